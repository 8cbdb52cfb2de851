package org.airguide.api.notification;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.model.Key;

/**
 * The messages that a listener wants. Start from {@link #FOR_USER} or {@link #ALL}. An empty set
 * limits nothing.
 */
public final class NotificationFilter {
  /** What is meant for the viewer, less alerts for a closed audience. */
  public static final NotificationFilter FOR_USER = new NotificationFilter();

  /** Messages for the terminal too, alerts for any audience, and every service's own channels. */
  public static final NotificationFilter ALL =
      FOR_USER.withTerminalMessages().withClosedAudiences().withEveryService();

  // Each is set only on a fresh copy, before that is handed out.
  private Set<Notification.Kind> kinds = Collections.emptySet();
  private Set<Notification.Presentation> presentations = Collections.emptySet();
  private Set<Integer> eventTypes = Collections.emptySet();
  private Set<Key> services = Collections.emptySet();
  private boolean everyService;
  private boolean terminal;
  private boolean closedAudiences;
  private boolean verifiedOnly;

  private NotificationFilter() {}

  public NotificationFilter withKinds(Notification.Kind... wanted) {
    return changed(copy -> copy.kinds = setOf(Arrays.asList(wanted)));
  }

  public NotificationFilter withPresentations(Notification.Presentation... wanted) {
    return changed(copy -> copy.presentations = setOf(Arrays.asList(wanted)));
  }

  public NotificationFilter withEventTypes(Integer... wanted) {
    return changed(copy -> copy.eventTypes = setOf(Arrays.asList(wanted)));
  }

  /**
   * Opens these services' own channels, and leaves out the messages about other subjects. General
   * messages and emergencies still come. A key may name content too.
   */
  public NotificationFilter withServices(Collection<Key> wanted) {
    return changed(
        copy -> {
          copy.services = setOf(wanted);
          copy.everyService = false;
        });
  }

  /** Opens the own channels of every service, which costs a tuner power. */
  public NotificationFilter withEveryService() {
    return changed(
        copy -> {
          copy.services = Collections.emptySet();
          copy.everyService = true;
        });
  }

  /** Takes messages for the terminal too, and with them each {@link Insertion}. */
  public NotificationFilter withTerminalMessages() {
    return changed(copy -> copy.terminal = true);
  }

  /** Takes alerts whose audience is restricted or private too. */
  public NotificationFilter withClosedAudiences() {
    return changed(copy -> copy.closedAudiences = true);
  }

  /** Leaves out whatever is not {@linkplain Notification#isVerified verified}. */
  public NotificationFilter withVerifiedOnly() {
    return changed(copy -> copy.verifiedOnly = true);
  }

  public Set<Key> services() {
    return services;
  }

  public boolean wantsEveryService() {
    return everyService;
  }

  public boolean matches(Notification message) {
    return (terminal || message.isForUser())
        && (!verifiedOnly || message.isVerified())
        && (kinds.isEmpty() || kinds.contains(message.kind()))
        && (presentations.isEmpty() || presentations.contains(message.presentation()))
        && (eventTypes.isEmpty() || eventTypes.contains(message.eventType().orElse(-1)))
        && (closedAudiences
            || message.alert().map(alert -> alert.audience().equals("public")).orElse(true))
        && concerns(message);
  }

  private boolean concerns(Notification message) {
    String origin = message.key().origin();
    return services.isEmpty()
        || message.subjects().isEmpty()
        || message.kind() == Notification.Kind.EMERGENCY
        || services.stream()
            .filter(service -> origin.isEmpty() || origin.equals(service.origin()))
            .anyMatch(service -> message.subjects().contains(service.id()));
  }

  private static <T> Set<T> setOf(Collection<T> values) {
    return Collections.unmodifiableSet(new HashSet<>(values));
  }

  private NotificationFilter changed(Consumer<NotificationFilter> change) {
    NotificationFilter copy = new NotificationFilter();
    copy.kinds = kinds;
    copy.presentations = presentations;
    copy.eventTypes = eventTypes;
    copy.services = services;
    copy.everyService = everyService;
    copy.terminal = terminal;
    copy.closedAudiences = closedAudiences;
    copy.verifiedOnly = verifiedOnly;
    change.accept(copy);
    return copy;
  }
}
