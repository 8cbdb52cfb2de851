package org.airguide.notification;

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
import org.jspecify.annotations.Nullable;

/**
 * The messages in force. Verified emergencies, other emergencies, the inbox and the terminal's
 * messages each have room of their own, so a flood of one kind pushes out no other. The {@link
 * Register}'s lock guards it.
 */
final class Holdings {
  private final Entries known;
  private final Findings findings;
  private final Register.News news;
  private final Room verifiedAlerts = new Room(64, "verified alerts in force", Duration.ofDays(1));
  private final Room alerts = new Room(64, "alerts in force", Duration.ofDays(1));
  private final Room orders = new Room(32, "messages for the terminal", Duration.ofDays(1));
  private final Room notices;

  /** In order of arrival. */
  private final Set<Entry> held = new LinkedHashSet<>();

  Holdings(int inboxMessages, Entries known, Findings findings, Register.News news) {
    this.known = known;
    this.findings = findings;
    this.news = news;
    this.notices = new Room(inboxMessages, "messages in the inbox", Duration.ofDays(30));
  }

  /** A copy, in order of arrival. */
  List<Entry> entries() {
    return new ArrayList<>(held);
  }

  /** A copy of those that hold an emergency. */
  List<Entry> alerts() {
    List<Entry> all = new ArrayList<>(verifiedAlerts.entries);
    all.addAll(alerts.entries);
    return all;
  }

  List<Message> messages() {
    return held.stream().map(entry -> requireNonNull(entry.message)).collect(toList());
  }

  Optional<Entry> holder(Key key) {
    return held.stream().filter(entry -> requireNonNull(entry.message).key().equals(key)).findAny();
  }

  /**
   * Gives an entry that holds nothing a message, unless all that fills the room is graver.
   *
   * @param returning whether the entry has said the same before
   */
  boolean hold(Entry entry, Message message, boolean returning) {
    Room room = roomOf(message);
    Optional<List<Entry>> leaving = room.displacedBy(message, returning);
    if (!leaving.isPresent()) {
      reportLimit(message, "is left out", room);
      return false;
    }
    for (Entry victim : leaving.get()) {
      Message gone = requireNonNull(release(victim));
      known.change(victim);
      if (gone.body.isEmergency()) {
        news.ended(gone, End.REPLACED);
      }
      if (gone.isForUser() || (gone.body.instructs && !victim.acted)) {
        reportLimit(gone, "is no longer kept", room);
      }
    }
    entry.message = message;
    room.add(entry, message);
    held.add(entry);
    return true;
  }

  /**
   * Exchanges an entry's message for another copy of it, whose files and jobs stay. One that has
   * come verified stays as it was if there is no room for it as such.
   */
  boolean exchange(Entry entry, Message copy) {
    Message old = requireNonNull(entry.message);
    Room room = roomOf(old);
    room.remove(entry, old);
    boolean fits = hold(entry, copy, false);
    if (!fits) {
      room.add(entry, old);
    }
    return fits;
  }

  void end(Entry entry, End why) {
    Message message = release(entry);
    if (message != null) {
      known.change(entry);
      news.ended(message, why);
    }
  }

  /** Takes its message away, and tells no listener. */
  @Nullable Message release(Entry entry) {
    Message message = entry.message;
    if (message != null) {
      roomOf(message).remove(entry, message);
      held.remove(entry);
      entry.message = null;
      news.released(message);
    }
    return message;
  }

  Duration lifeOf(Message message) {
    return roomOf(message).life;
  }

  private Room roomOf(Message message) {
    if (message.body.isEmergency()) {
      return message.isVerified() ? verifiedAlerts : alerts;
    }
    return message.isForUser() ? notices : orders;
  }

  private void reportLimit(Message message, String fate, Room room) {
    findings.report(
        NotificationFinding.LIMIT, message.source(), message + " " + fate + ": " + room.limit());
  }
}
