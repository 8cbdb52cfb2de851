package org.airguide.api.notification;

import static java.util.Collections.emptyList;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.WebAddress;
import org.jspecify.annotations.Nullable;

/** The ways by which notifications come. It is immutable. */
public final class NotificationChannel {
  private final String origin;

  // Each is set only on a fresh copy, before that is handed out.
  private String format = "oma";
  private Optional<String> service = Optional.empty();
  private List<Flow> flows = emptyList();
  private List<SessionRequest> sessions = emptyList();
  private List<WebAddress> polls = emptyList();
  private Optional<Duration> period = Optional.empty();
  private Optional<WebAddress> subscription = Optional.empty();

  /** A general channel with no way yet. The origin is its guide's, or empty. */
  public NotificationChannel(String origin) {
    this.origin = origin;
  }

  public NotificationChannel withFormat(String name) {
    return changed(copy -> copy.format = name);
  }

  /** Makes it one service's own. */
  public NotificationChannel withService(String id) {
    return changed(copy -> copy.service = Optional.of(id));
  }

  /** Adds a flow that carries a message in each datagram, or files of a notification's type. */
  public NotificationChannel withFlow(Flow flow) {
    return changed(copy -> copy.flows = plus(flows, flow));
  }

  /** Adds a file session whose objects are messages and their media. */
  public NotificationChannel withSession(SessionRequest session) {
    return changed(copy -> copy.sessions = plus(sessions, session));
  }

  /** Adds a URL to poll. Several are alternatives. */
  public NotificationChannel withPoll(WebAddress address) {
    return changed(copy -> copy.polls = plus(polls, address));
  }

  public NotificationChannel withPeriod(Duration between) {
    return changed(copy -> copy.period = Optional.of(between));
  }

  /** Says where to ask for messages to be pushed. */
  public NotificationChannel withSubscription(WebAddress address) {
    return changed(copy -> copy.subscription = Optional.of(address));
  }

  public String origin() {
    return origin;
  }

  /** {@code oma}, or else {@code ipdc}, whose messages an application must read for itself. */
  public String format() {
    return format;
  }

  public Optional<String> service() {
    return service;
  }

  public List<Flow> flows() {
    return flows;
  }

  public List<SessionRequest> sessions() {
    return sessions;
  }

  public List<WebAddress> polls() {
    return polls;
  }

  /** How often to poll, if the guide says. */
  public Optional<Duration> period() {
    return period;
  }

  public Optional<WebAddress> subscription() {
    return subscription;
  }

  /** Whether it names no way at all. */
  public boolean isEmpty() {
    return flows.isEmpty() && sessions.isEmpty() && polls.isEmpty() && !subscription.isPresent();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NotificationChannel
        && parts().equals(((NotificationChannel) other).parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }

  private List<Object> parts() {
    return Arrays.asList(origin, format, service, flows, sessions, polls, period, subscription);
  }

  private static <T> List<T> plus(List<T> values, T more) {
    Set<T> all = new LinkedHashSet<>(values);
    all.add(more);
    return Collections.unmodifiableList(new ArrayList<>(all));
  }

  private NotificationChannel changed(Consumer<NotificationChannel> change) {
    NotificationChannel copy = new NotificationChannel(origin);
    copy.format = format;
    copy.service = service;
    copy.flows = flows;
    copy.sessions = sessions;
    copy.polls = polls;
    copy.period = period;
    copy.subscription = subscription;
    change.accept(copy);
    return copy;
  }
}
