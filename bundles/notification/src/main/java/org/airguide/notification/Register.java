package org.airguide.notification;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.airguide.api.finding.Findings;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Inbox;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.api.notification.NotificationListener.End;
import org.airguide.api.time.ReceiverClock;
import org.airguide.wire.Serial;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a message is news, and holds those in force. Emergencies, the inbox and the
 * terminal's messages each have room of their own, so a flood of one kind pushes out no other. It
 * does no I/O, and any thread may call it.
 */
final class Register implements Inbox {
  private static final int MAX_KEPT_BYTES = 512 * 1024;
  private static final long BAR_MILLIS = 600_000;

  /** Hears what happens, under the register's lock. */
  interface News {
    /** A version that has not been delivered, which replaces {@code old}. */
    void fresh(Entry entry, Message message, @Nullable Message old);

    /** The same version, which has now come verified, or for more services. */
    void widened(Entry entry, Message message, Message old);

    void ended(Message message, End why);

    /** It is no longer held, for whatever reason. */
    void released(Message message);
  }

  private final ReceiverClock clock;
  private final Findings findings;
  private final News news;
  private final Entries known;
  private final Room alerts = new Room(64, "alerts in force", Duration.ofDays(1));
  private final Room orders = new Room(32, "messages for the terminal", Duration.ofDays(1));
  private final Room notices;

  /** The entries that hold a message, in order of arrival. */
  private final Set<Entry> held = new LinkedHashSet<>();

  Register(int inboxMessages, ReceiverClock clock, Findings findings, News news) {
    this.clock = clock;
    this.findings = findings;
    this.news = news;
    this.known = new Entries(clock);
    this.notices = new Room(inboxMessages, "messages in the inbox", Duration.ofDays(30));
  }

  synchronized void take(Message incoming) {
    Body body = incoming.body;
    long digest = body.digest();
    Optional<Instant> now = clock.confirmedNow();
    Entry found = known.find(incoming, digest);
    if (found != null && !isNews(found, incoming, digest)) {
      repeat(found, incoming, digest, now);
      return;
    }
    if (incoming.hasExpired(now)) {
      expired(found, incoming, digest);
      return;
    }
    Entry entry =
        found != null ? found : known.enter(incoming.key().origin(), Entry.idOf(incoming, body.id));
    boolean barred = entry.isBlank() && clock.elapsedMillis() < entry.barredUntil;
    Message old = release(entry);
    entry.scope = entry.scope.isEmpty() ? incoming.key().origin() : entry.scope;
    entry.version = body.version;
    entry.verified = incoming.isVerified();
    entry.read = false;
    entry.acted = false;
    entry.heard = now;
    entry.learn(digest);
    known.remember(entry, body.isEmergency());
    known.touch(entry);
    endReferred(entry, incoming, barred);
    if (body.cancels || barred) {
      if (old != null) {
        news.ended(old, End.CANCELLED);
      }
      return;
    }
    Message message = incoming.under(entry.origin);
    hold(entry, message);
    news.fresh(entry, message, old);
  }

  /**
   * Ends what has expired. A message with no end of its own lasts a while after it was last heard.
   */
  synchronized void expire() {
    Optional<Instant> now = clock.confirmedNow();
    for (Entry entry : now.isPresent() ? new ArrayList<>(held) : Collections.<Entry>emptyList()) {
      Message message = requireNonNull(entry.message);
      if (!entry.heard.isPresent()) {
        entry.heard = now;
        known.touch(entry);
      }
      Instant end = message.validity().end().orElse(entry.heard.get().plus(roomOf(message).life));
      if (now.get().isAfter(end)) {
        end(entry, End.EXPIRED);
      }
    }
  }

  /** Shows the alerts in force, the oldest first, while no other can arrive. */
  synchronized void withAlerts(Consumer<List<Message>> action) {
    expire();
    action.accept(
        held.stream()
            .map(entry -> requireNonNull(entry.message))
            .filter(message -> message.body.isEmergency())
            .map(Message::repeated)
            .collect(toList()));
  }

  /** Takes what was stored, less what has been heard since, and shows those that are in force. */
  synchronized void restore(List<Entry> stored, BiConsumer<Entry, Message> inForce) {
    known.markUnrecorded();
    List<Entry> added = new ArrayList<>();
    for (Entry entry : stored) {
      if (known.adopt(entry)) {
        Optional.ofNullable(entry.message).ifPresent(message -> hold(entry, message));
        added.add(entry);
      }
    }
    for (Entry entry : added) {
      // Nobody has heard of it in this run, so nobody is told of its end.
      Message message = entry.message;
      if (message != null && message.hasExpired(clock.confirmedNow())) {
        release(entry);
        known.touch(entry);
      }
    }
    expire();
    added.stream()
        .filter(held::contains)
        .forEach(entry -> inForce.accept(entry, requireNonNull(entry.message)));
  }

  /** Works on what is to be recorded, while nothing else changes it. */
  synchronized void withEntries(Consumer<Entries> action) {
    action.accept(known);
  }

  synchronized void markActed(Message message) {
    holder(message)
        .ifPresent(
            entry -> {
              entry.acted = true;
              known.change(entry);
            });
  }

  synchronized List<Message> all() {
    return held.stream().map(entry -> requireNonNull(entry.message)).collect(toList());
  }

  @Override
  public synchronized List<Notification> messages() {
    expire();
    List<Notification> messages = new ArrayList<>(all());
    messages.removeIf(message -> !NotificationFilter.FOR_USER.matches(message));
    Collections.reverse(messages);
    return messages;
  }

  @Override
  public synchronized boolean isRead(Key message) {
    return holder(message).filter(entry -> entry.read).isPresent();
  }

  @Override
  public synchronized boolean markRead(Key message) {
    Optional<Entry> entry = holder(message);
    entry.filter(one -> !one.read).ifPresent(known::change);
    entry.ifPresent(one -> one.read = true);
    return entry.isPresent();
  }

  @Override
  public synchronized boolean delete(Key message) {
    Optional<Entry> entry = holder(message);
    entry.ifPresent(this::release);
    entry.ifPresent(known::change);
    return entry.isPresent();
  }

  private Optional<Entry> holder(Key key) {
    return held.stream().filter(entry -> requireNonNull(entry.message).key().equals(key)).findAny();
  }

  private Optional<Entry> holder(Message message) {
    return holder(message.key())
        .filter(entry -> requireNonNull(entry.message).body.equals(message.body));
  }

  /**
   * An emergency in new words is never taken for a repeat, nor a verified one barred by a forgery.
   */
  private static boolean isNews(Entry entry, Message message, long digest) {
    if (entry.isBlank() || Serial.isAfter(message.version(), entry.version, 32)) {
      return true;
    }
    return message.body.isEmergency()
        && !entry.knows(digest)
        && (message.version() == entry.version || (message.isVerified() && !entry.verified));
  }

  private void repeat(Entry entry, Message incoming, long digest, Optional<Instant> now) {
    known.remember(entry, entry.urgent);
    Message old = entry.message;
    if (incoming.version() != entry.version && !entry.knows(digest)) {
      findings.report(
          NotificationFinding.OLD,
          incoming.source(),
          "left out: " + incoming + " is older than one that was heard");
    }
    if (old == null || old.body.digest() != digest) {
      return;
    }
    if (entry.scope.isEmpty() && !incoming.key().origin().isEmpty()) {
      entry.scope = incoming.key().origin();
      known.change(entry);
    }
    if (!old.validity().end().isPresent()
        && now.isPresent()
        && entry.heard.filter(then -> now.get().isAfter(then.plusSeconds(3600))).isPresent()) {
      entry.heard = now;
      known.change(entry);
    }
    Set<String> subjects = new LinkedHashSet<>(old.subjects());
    if (incoming.subjects().isEmpty() && !incoming.key().origin().isEmpty()) {
      subjects.clear();
    } else if (!subjects.isEmpty() && subjects.size() < 256) {
      subjects.addAll(incoming.subjects());
    }
    boolean vouched = incoming.isVerified() && !entry.verified;
    if (vouched || subjects.size() != old.subjects().size()) {
      // Only the verified copy's own links and media may be called verified.
      Message basis = vouched ? incoming : old;
      Message wider = new Message(basis.body, basis.arrival, entry.origin, subjects, false);
      roomOf(old).remove(entry, old);
      entry.verified |= vouched;
      hold(entry, wider);
      known.touch(entry);
      news.widened(entry, wider, old);
    }
  }

  /**
   * A newer version that has expired is how OMA withdraws a message. Any other is not remembered,
   * in case the clock is wrong.
   */
  private void expired(@Nullable Entry entry, Message message, long digest) {
    findings.report(
        NotificationFinding.EXPIRED, message.source(), "left out: " + message + " has expired");
    if (entry != null
        && entry.message != null
        && (message.alert().isPresent() || message.version() != entry.version)) {
      entry.version = message.version();
      entry.learn(digest);
      end(entry, End.EXPIRED);
    }
    message
        .alert()
        .flatMap(Alert::updates)
        .ifPresent(
            id -> {
              for (Entry referred : new ArrayList<>(known.entriesOf(Entry.idOf(message, id)))) {
                if (referred.origin.equals(message.key().origin()) && !id.equals(message.body.id)) {
                  end(referred, End.EXPIRED);
                }
              }
            });
  }

  /** An update or a cancellation ends every earlier alert of its chain, heard yet or not. */
  private void endReferred(Entry entry, Message message, boolean isOutdated) {
    Optional<Long> id =
        message.alert().flatMap(Alert::updates).map(text -> Entry.idOf(message, text));
    if (!id.isPresent()) {
      entry.root = entry.id;
      return;
    }
    Entry referred =
        known.entriesOf(id.get()).stream()
            .filter(one -> one.origin.equals(entry.origin))
            .findAny()
            .orElseGet(() -> known.enter(entry.origin, id.get()));
    if (referred.isBlank()) {
      referred.barredUntil = clock.elapsedMillis() + BAR_MILLIS;
      known.remember(referred, true);
    }
    entry.root = referred.root;
    for (Entry other : new ArrayList<>(alerts.entries)) {
      if (other.origin.equals(entry.origin)
          && (isOutdated ? other.equals(referred) : other.root == entry.root)) {
        end(other, message.body.cancels ? End.CANCELLED : End.REPLACED);
      }
    }
  }

  private void hold(Entry entry, Message message) {
    Room room = roomOf(message);
    while (!room.entries.isEmpty()
        && (room.entries.size() >= room.most || room.bytes + message.size() > MAX_KEPT_BYTES)) {
      // What is read or done goes before what is not, and what anyone could have sent before what
      // is
      // verified.
      Entry victim =
          Collections.min(
              room.entries,
              Comparator.comparing((Entry one) -> one.verified)
                  .thenComparing(one -> !(room.equals(orders) ? one.acted : one.read)));
      Message gone = requireNonNull(release(victim));
      known.change(victim);
      if (gone.isForUser() || (gone.body.instructs && !victim.acted)) {
        findings.report(
            NotificationFinding.LIMIT,
            gone.source(),
            gone
                + " is no longer kept: past the limit of "
                + room.most
                + " "
                + room.name
                + ", or of their bytes");
      }
    }
    entry.message = message;
    room.entries.add(entry);
    room.bytes += message.size();
    held.add(entry);
  }

  private void end(Entry entry, End why) {
    Message message = release(entry);
    if (message != null) {
      known.change(entry);
      news.ended(message, why);
    }
  }

  private @Nullable Message release(Entry entry) {
    Message message = entry.message;
    if (message != null) {
      roomOf(message).remove(entry, message);
      held.remove(entry);
      entry.message = null;
      news.released(message);
    }
    return message;
  }

  private Room roomOf(Message message) {
    return message.body.isEmergency() ? alerts : message.isForUser() ? notices : orders;
  }

  /** The messages of one kind that are held. */
  private static final class Room {
    final Set<Entry> entries = new LinkedHashSet<>();
    final int most;
    final String name;
    final Duration life;
    long bytes;

    Room(int most, String name, Duration life) {
      this.most = most;
      this.name = name;
      this.life = life;
    }

    void remove(Entry entry, Message message) {
      entries.remove(entry);
      bytes -= message.size();
    }
  }
}
