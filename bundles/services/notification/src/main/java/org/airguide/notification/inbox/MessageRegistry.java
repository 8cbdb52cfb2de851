package org.airguide.notification.inbox;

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
import org.airguide.api.notification.Inbox;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.api.notification.NotificationListener.End;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.notification.NotificationFinding;
import org.airguide.notification.area.AlertApplicability;
import org.airguide.notification.area.ReceiverPlace;
import org.airguide.notification.inbox.MessageReferences.Reach;
import org.airguide.notification.message.MessageBody;
import org.airguide.notification.message.ReceivedMessage;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a message is news, and is the inbox of those in force. It does no I/O, and any
 * thread may call it.
 */
public final class MessageRegistry implements Inbox {
  /** For so long after a verified change, an unsigned copy of the earlier words is merely late. */
  private static final long LATE_MILLIS = 60_000;

  /** Hears what happens, under the registry's lock. */
  public interface News {
    /** Words that have not been delivered, which replace {@code old}. */
    void fresh(MessageEntry entry, ReceivedMessage message, @Nullable ReceivedMessage old);

    /** The same words, to be presented otherwise. */
    void revised(MessageEntry entry, ReceivedMessage message, ReceivedMessage old);

    /** The same revision, which has come verified or for more services, or is judged otherwise. */
    void reassessed(MessageEntry entry, ReceivedMessage message, ReceivedMessage old);

    void ended(ReceivedMessage message, End why);

    /** It is no longer held, for whatever reason. */
    void released(ReceivedMessage message);
  }

  private final ReceiverClock clock;
  private final Findings findings;
  private final News news;
  private final MessageEntries known;
  private final ActiveMessages active;
  private final MessageReferences references;
  private final MessageReassessor review;

  public MessageRegistry(int inboxMessages, ReceiverClock clock, Findings findings, News news) {
    this.clock = clock;
    this.findings = findings;
    this.news = news;
    this.known = new MessageEntries(clock);
    this.active = new ActiveMessages(inboxMessages, known, findings, news);
    this.references = new MessageReferences(known, active, clock, findings);
    this.review = new MessageReassessor(known, active, clock, news);
  }

  /**
   * Takes a message.
   *
   * @param outdated whether its own table updates or cancels it
   */
  public synchronized void take(ReceivedMessage incoming, boolean outdated) {
    if (incoming.body.cancels) {
      references.follow(incoming, null, Reach.CHAIN, End.CANCELLED);
      return;
    }
    MessageEntry found = known.find(incoming);
    if (found != null
        && found.isProtected()
        && !incoming.isVerified()
        && !found.says(incoming.body)) {
      challenge(found, incoming, outdated);
    } else {
      take(found, incoming.key().origin(), incoming, outdated);
    }
  }

  /** Takes the receiver's place, and does what that and the time call for. */
  public synchronized void review(ReceiverPlace present) {
    review.place = present;
    review.run();
  }

  /** Shows the alerts in force, in order of arrival, while no other can arrive. */
  public synchronized void withAlerts(Consumer<List<ReceivedMessage>> action) {
    review.run();
    action.accept(
        active.messages().stream()
            .filter(message -> message.body.isEmergency())
            .map(ReceivedMessage::repeated)
            .collect(toList()));
  }

  /** Takes what was stored, less what has been heard since, and shows those that are in force. */
  synchronized void restore(
      List<MessageEntry> stored, BiConsumer<MessageEntry, ReceivedMessage> inForce) {
    known.markUnrecorded();
    List<MessageEntry> added = new ArrayList<>();
    for (MessageEntry entry : stored) {
      MessageEntry heard = known.exact(entry.origin, entry.id).orElse(null);
      if (heard != null && (!entry.isProtected() || heard.isVouchedFor())) {
        known.markRecorded(heard);
        continue;
      } else if (heard != null) {
        active.end(heard, End.REPLACED);
      }
      ReceivedMessage message = entry.message;
      entry.message = null;
      known.adopt(entry);
      // Nobody has heard of it in this run, so nobody is told of its end or its change.
      if (message != null
          && !message.hasExpired(clock.steadyNow())
          && active.hold(entry, message, false)) {
        review.judge(entry, message);
        added.add(entry);
      } else if (message != null) {
        known.change(entry);
      }
    }
    review.run();
    added.removeIf(entry -> entry.message == null);
    added.sort(
        Comparator.comparing(entry -> requireNonNull(entry.message), ReceivedMessage.BY_GRAVITY));
    added.forEach(entry -> inForce.accept(entry, requireNonNull(entry.message)));
  }

  /** Works on what is to be recorded, while nothing else changes it. */
  synchronized void withEntries(Consumer<MessageEntries> action) {
    action.accept(known);
  }

  public synchronized void markActed(ReceivedMessage message) {
    active
        .holder(message.key())
        .filter(entry -> entry.says(message.body))
        .ifPresent(
            entry -> {
              entry.acted = true;
              known.change(entry);
            });
  }

  synchronized List<ReceivedMessage> all() {
    return active.messages();
  }

  @Override
  public synchronized List<Notification> messages() {
    review.run();
    List<ReceivedMessage> messages = all();
    messages.removeIf(message -> !NotificationFilter.FOR_USER.matches(message));
    Collections.reverse(messages);
    messages.sort(ReceivedMessage.BY_GRAVITY);
    return new ArrayList<>(messages);
  }

  @Override
  public synchronized boolean isRead(Key message) {
    return active.holder(message).filter(entry -> entry.read).isPresent();
  }

  @Override
  public synchronized boolean markRead(Key message) {
    Optional<MessageEntry> entry = active.holder(message);
    entry.filter(one -> !one.read).ifPresent(known::change);
    entry.ifPresent(one -> one.read = true);
    return entry.isPresent();
  }

  @Override
  public synchronized boolean markRead(Key message, long revision) {
    return isAt(message, revision) && markRead(message);
  }

  @Override
  public synchronized boolean delete(Key message) {
    Optional<MessageEntry> entry = active.holder(message);
    entry.ifPresent(
        one -> {
          active.release(one);
          one.deleted = true;
          known.change(one);
        });
    return entry.isPresent();
  }

  @Override
  public synchronized boolean delete(Key message, long revision) {
    return isAt(message, revision) && delete(message);
  }

  private boolean isAt(Key message, long revision) {
    return active.holder(message).filter(entry -> entry.revision == revision).isPresent();
  }

  /** An unverified change does not replace a verified alert. It may be true, so it is shown too. */
  private void challenge(MessageEntry verified, ReceivedMessage incoming, boolean outdated) {
    if (SerialNumbers.isAfter(verified.version, incoming.version(), 32)
        || (verified.knows(incoming.body)
            && clock.elapsedMillis() - verified.changedAt < LATE_MILLIS)) {
      return;
    }
    findings.report(
        NotificationFinding.UNVERIFIED_CHANGE,
        incoming.source(),
        "a change of " + incoming + " is not verified, so the verified alert stays");
    if (incoming.body.isEmergency()) {
      String origin = MessageEntry.RIVAL + verified.origin;
      take(known.exact(origin, verified.id).orElse(null), origin, incoming, outdated);
    }
  }

  private void take(
      @Nullable MessageEntry found, String origin, ReceivedMessage incoming, boolean outdated) {
    MessageBody body = incoming.body;
    long now = clock.elapsedMillis();
    if (found != null && isSuperseded(found, incoming, outdated)) {
      if (found.isBlank()) {
        found.learn(body);
        known.change(found);
      }
      references.follow(incoming, found, Reach.NAMED, End.REPLACED);
    } else if (found != null && !isNews(found, incoming)) {
      repeat(found, incoming);
    } else if (incoming.hasExpired(clock.steadyNow())) {
      expired(found, incoming);
    } else {
      MessageEntry entry =
          found != null
              ? found
              : known.enter(origin, incoming.scope(), body.format.hashOf(body.id));
      raise(entry, incoming);
      if (body.isEmergency()) {
        entry.noteCarrier(incoming, now);
      }
      return;
    }
    if (found != null && body.isEmergency()) {
      found.noteCarrier(incoming, now);
    }
  }

  /** New words under an id whose end is on air may be a new alert, unless its own table ends it. */
  private boolean isSuperseded(MessageEntry entry, ReceivedMessage incoming, boolean outdated) {
    Supersession ended = entry.supersession;
    return ended != null
        && ended.covers(incoming, clock.elapsedMillis())
        && (outdated || ended.lasting || entry.isBlank() || entry.knows(incoming.body));
  }

  private boolean isNews(MessageEntry entry, ReceivedMessage message) {
    MessageBody body = message.body;
    boolean moreTrusted = message.isVerified() && !entry.verified;
    if (entry.isBlank() || SerialNumbers.isAfter(message.version(), entry.version, 32)) {
      return true;
    } else if (!body.isEmergency()) {
      return false;
    } else if (message.version() != entry.version) {
      // A forged higher version does not keep a verified one out.
      return moreTrusted && !entry.knows(body);
    } else if (!entry.says(body)) {
      return moreTrusted || !entry.isLaggingCopy(message, clock.elapsedMillis());
    }
    // It was crowded out or ended, and is on air all the same.
    return entry.message == null && (!entry.deleted || isOlder(entry, active.lifeOf(message)));
  }

  private void raise(MessageEntry entry, ReceivedMessage incoming) {
    MessageBody body = incoming.body;
    boolean returning = entry.says(body) && entry.supersession == null && !entry.deleted;
    ReceivedMessage old = active.release(entry);
    entry.scope = entry.scope.isEmpty() ? incoming.scope() : entry.scope;
    entry.verified = incoming.isVerified();
    if (old == null && !returning && body.format == MessageBody.Format.ATSC) {
      entry.startChain();
    }
    entry.deleted = false;
    entry.heard = clock.steadyNow();
    entry.learn(body);
    known.remember(entry, body.isEmergency());
    references.follow(incoming, entry, returning ? Reach.NAMED : Reach.CHAIN, End.REPLACED);
    ReceivedMessage message =
        incoming.as(
            entry.origin, entry.revision + 1, AlertApplicability.of(body, review.place, clock));
    boolean fits = active.hold(entry, message, returning);
    if (fits || !returning) {
      known.reinstate(entry);
      known.touch(entry);
    }
    if (fits) {
      Optional<MessageEntry> rival = known.exact(MessageEntry.RIVAL + entry.origin, entry.id);
      entry.read =
          rival.filter(one -> one.message != null && one.read && one.says(body)).isPresent();
      rival.ifPresent(one -> active.end(one, End.REPLACED));
      entry.revision++;
      entry.acted = false;
      entry.unsettledSince = MessageEntry.NEVER;
      news.fresh(entry, message, old);
    } else if (old != null) {
      news.ended(old, End.REPLACED);
    }
  }

  private void repeat(MessageEntry entry, ReceivedMessage incoming) {
    known.remember(entry, entry.urgent);
    if (incoming.version() != entry.version && !entry.knows(incoming.body)) {
      findings.report(
          NotificationFinding.OLD,
          incoming.source(),
          "left out: " + incoming + " is older than one that was heard");
    }
    if (!entry.says(incoming.body)) {
      return;
    }
    if (entry.scope.isEmpty() && !incoming.scope().isEmpty()) {
      known.change(entry);
    }
    // An alert follows a receiver that drives on to the next channel that carries it.
    if (entry.scope.isEmpty() || !incoming.arrival.channel.isEmpty()) {
      entry.scope = incoming.scope();
    }
    ReceivedMessage old = entry.message;
    if ((old == null ? entry.urgent : !old.validity().end().isPresent())
        && isOlder(entry, Duration.ofHours(1))) {
      entry.heard = clock.steadyNow();
      known.change(entry);
    }
    boolean vouched = old != null && widen(entry, old, incoming);
    references.follow(incoming, entry, vouched ? Reach.CHAIN : Reach.ENDED, End.REPLACED);
  }

  /** Takes what a copy adds, and tells whether that is that it is verified. */
  private boolean widen(MessageEntry entry, ReceivedMessage old, ReceivedMessage copy) {
    Set<String> subjects = new LinkedHashSet<>(old.subjects());
    if (copy.subjects().isEmpty() && !copy.key().origin().isEmpty()) {
      subjects.clear();
    } else if (!subjects.isEmpty() && subjects.size() < 256) {
      subjects.addAll(copy.subjects());
    }
    boolean vouched = copy.isVerified() && !entry.verified;
    if (!vouched && subjects.size() == old.subjects().size()) {
      return false;
    }
    // Only the verified copy's own links and media may be called verified.
    ReceivedMessage wider =
        (vouched ? copy : old).about(subjects).as(entry.origin, entry.revision, old.applicability);
    if (!active.exchange(entry, wider)) {
      return false;
    }
    entry.verified |= vouched;
    known.touch(entry);
    news.reassessed(entry, wider, old);
    return vouched;
  }

  /**
   * A change that has expired is how a message is withdrawn. Any other is not remembered, in case
   * the clock is wrong.
   */
  private void expired(@Nullable MessageEntry entry, ReceivedMessage message) {
    findings.report(
        NotificationFinding.EXPIRED,
        message.source(),
        "left out: " + message + " expired at " + message.validity().end().orElse(null));
    if (entry != null && entry.message != null) {
      if (message.version() != entry.version) {
        entry.learn(message.body);
        active.end(entry, End.EXPIRED);
      } else if (message.alert().isPresent() && !entry.knows(message.body)) {
        active.end(entry, End.EXPIRED);
      }
    }
    references.follow(message, null, Reach.NAMED, End.EXPIRED);
  }

  private boolean isOlder(MessageEntry entry, Duration age) {
    Optional<Instant> now = clock.steadyNow();
    return now.isPresent()
        && entry.heard.filter(then -> now.get().isAfter(then.plus(age))).isPresent();
  }
}
