package org.airguide.notification.inbox;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.finding.Findings;
import org.airguide.api.model.Key;
import org.airguide.api.notification.NotificationListener.End;
import org.airguide.notification.NotificationFinding;
import org.airguide.notification.message.ReceivedMessage;
import org.jspecify.annotations.Nullable;

/**
 * The messages in force. Verified emergencies, other emergencies, the inbox and the terminal's
 * messages each have room of their own, so a flood of one kind pushes out no other. The {@link
 * MessageRegistry}'s lock guards it.
 */
final class ActiveMessages {
  private final MessageEntries known;
  private final Findings findings;
  private final MessageRegistry.News news;
  private final MessageQuota verifiedAlerts =
      new MessageQuota(64, "verified alerts in force", Duration.ofDays(1));
  private final MessageQuota alerts = new MessageQuota(64, "alerts in force", Duration.ofDays(1));
  private final MessageQuota orders =
      new MessageQuota(32, "messages for the terminal", Duration.ofDays(1));
  private final MessageQuota notices;

  /** In order of arrival. */
  private final Set<MessageEntry> held = new LinkedHashSet<>();

  ActiveMessages(
      int inboxMessages, MessageEntries known, Findings findings, MessageRegistry.News news) {
    this.known = known;
    this.findings = findings;
    this.news = news;
    this.notices = new MessageQuota(inboxMessages, "messages in the inbox", Duration.ofDays(30));
  }

  /** A copy, in order of arrival. */
  List<MessageEntry> entries() {
    return new ArrayList<>(held);
  }

  /** A copy of those that hold an emergency. */
  List<MessageEntry> alerts() {
    List<MessageEntry> all = new ArrayList<>(verifiedAlerts.entries);
    all.addAll(alerts.entries);
    return all;
  }

  List<ReceivedMessage> messages() {
    return held.stream().map(entry -> requireNonNull(entry.message)).collect(toList());
  }

  Optional<MessageEntry> holder(Key key) {
    return held.stream().filter(entry -> requireNonNull(entry.message).key().equals(key)).findAny();
  }

  /**
   * Gives an entry that holds nothing a message, unless all that fills the room is graver.
   *
   * @param returning whether the entry has said the same before
   */
  boolean hold(MessageEntry entry, ReceivedMessage message, boolean returning) {
    MessageQuota quota = roomOf(message);
    Optional<List<MessageEntry>> leaving = quota.displacedBy(message, returning);
    if (!leaving.isPresent()) {
      reportLimit(message, "is left out", quota);
      return false;
    }
    for (MessageEntry evicted : leaving.get()) {
      ReceivedMessage gone = requireNonNull(release(evicted));
      known.change(evicted);
      if (gone.body.isEmergency()) {
        news.ended(gone, End.REPLACED);
      }
      if (gone.isForUser() || (gone.body.instructs && !evicted.acted)) {
        reportLimit(gone, "is no longer kept", quota);
      }
    }
    entry.message = message;
    quota.add(entry, message);
    held.add(entry);
    return true;
  }

  /**
   * Exchanges an entry's message for another copy of it, whose files and jobs stay. One that has
   * come verified stays as it was if there is no room for it as such.
   */
  boolean exchange(MessageEntry entry, ReceivedMessage copy) {
    ReceivedMessage old = requireNonNull(entry.message);
    MessageQuota quota = roomOf(old);
    quota.remove(entry, old);
    boolean fits = hold(entry, copy, false);
    if (!fits) {
      quota.add(entry, old);
    }
    return fits;
  }

  void end(MessageEntry entry, End why) {
    ReceivedMessage message = release(entry);
    if (message != null) {
      known.change(entry);
      news.ended(message, why);
    }
  }

  /** Takes its message away, and tells no listener. */
  @Nullable ReceivedMessage release(MessageEntry entry) {
    ReceivedMessage message = entry.message;
    if (message != null) {
      roomOf(message).remove(entry, message);
      held.remove(entry);
      entry.message = null;
      news.released(message);
    }
    return message;
  }

  Duration lifeOf(ReceivedMessage message) {
    return roomOf(message).life;
  }

  private MessageQuota roomOf(ReceivedMessage message) {
    if (message.body.isEmergency()) {
      return message.isVerified() ? verifiedAlerts : alerts;
    }
    return message.isForUser() ? notices : orders;
  }

  private void reportLimit(ReceivedMessage message, String fate, MessageQuota quota) {
    findings.report(
        NotificationFinding.LIMIT, message.source(), message + " " + fate + ": " + quota.limit());
  }
}
