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
import org.airguide.api.notification.Inbox;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.api.notification.NotificationListener.End;
import org.airguide.api.time.ReceiverClock;
import org.airguide.notification.References.Reach;
import org.airguide.wire.Serial;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a message is news, and is the inbox of those in force. It does no I/O, and any
 * thread may call it.
 */
final class Register implements Inbox {
  /** For so long after a verified change, an unsigned copy of the earlier words is merely late. */
  private static final long LATE_MILLIS = 60_000;

  /** Hears what happens, under the register's lock. */
  interface News {
    /** Words that have not been delivered, which replace {@code old}. */
    void fresh(Entry entry, Message message, @Nullable Message old);

    /** The same words, to be presented otherwise. */
    void revised(Entry entry, Message message, Message old);

    /** The same revision, which has come verified or for more services, or is judged otherwise. */
    void reassessed(Entry entry, Message message, Message old);

    void ended(Message message, End why);

    /** It is no longer held, for whatever reason. */
    void released(Message message);
  }

  private final ReceiverClock clock;
  private final Findings findings;
  private final News news;
  private final Entries known;
  private final Holdings holdings;
  private final References references;
  private final Review review;

  Register(int inboxMessages, ReceiverClock clock, Findings findings, News news) {
    this.clock = clock;
    this.findings = findings;
    this.news = news;
    this.known = new Entries(clock);
    this.holdings = new Holdings(inboxMessages, known, findings, news);
    this.references = new References(known, holdings, clock, findings);
    this.review = new Review(known, holdings, clock, news);
  }

  /**
   * Takes a message.
   *
   * @param outdated whether its own table updates or cancels it
   */
  synchronized void take(Message incoming, boolean outdated) {
    if (incoming.body.cancels) {
      references.follow(incoming, null, Reach.CHAIN, End.CANCELLED);
      return;
    }
    Entry found = known.find(incoming);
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
  synchronized void review(Place present) {
    review.place = present;
    review.run();
  }

  /** Shows the alerts in force, in order of arrival, while no other can arrive. */
  synchronized void withAlerts(Consumer<List<Message>> action) {
    review.run();
    action.accept(
        holdings.messages().stream()
            .filter(message -> message.body.isEmergency())
            .map(Message::repeated)
            .collect(toList()));
  }

  /** Takes what was stored, less what has been heard since, and shows those that are in force. */
  synchronized void restore(List<Entry> stored, BiConsumer<Entry, Message> inForce) {
    known.markUnrecorded();
    List<Entry> added = new ArrayList<>();
    for (Entry entry : stored) {
      Entry heard = known.exact(entry.origin, entry.id).orElse(null);
      if (heard != null && (!entry.isProtected() || heard.isVouchedFor())) {
        known.markRecorded(heard);
        continue;
      } else if (heard != null) {
        holdings.end(heard, End.REPLACED);
      }
      Message message = entry.message;
      entry.message = null;
      known.adopt(entry);
      // Nobody has heard of it in this run, so nobody is told of its end or its change.
      if (message != null
          && !message.hasExpired(clock.steadyNow())
          && holdings.hold(entry, message, false)) {
        review.judge(entry, message);
        added.add(entry);
      } else if (message != null) {
        known.change(entry);
      }
    }
    review.run();
    added.removeIf(entry -> entry.message == null);
    added.sort(Comparator.comparing(entry -> requireNonNull(entry.message), Message.BY_GRAVITY));
    added.forEach(entry -> inForce.accept(entry, requireNonNull(entry.message)));
  }

  /** Works on what is to be recorded, while nothing else changes it. */
  synchronized void withEntries(Consumer<Entries> action) {
    action.accept(known);
  }

  synchronized void markActed(Message message) {
    holdings
        .holder(message.key())
        .filter(entry -> entry.says(message.body))
        .ifPresent(
            entry -> {
              entry.acted = true;
              known.change(entry);
            });
  }

  synchronized List<Message> all() {
    return holdings.messages();
  }

  @Override
  public synchronized List<Notification> messages() {
    review.run();
    List<Message> messages = all();
    messages.removeIf(message -> !NotificationFilter.FOR_USER.matches(message));
    Collections.reverse(messages);
    messages.sort(Message.BY_GRAVITY);
    return new ArrayList<>(messages);
  }

  @Override
  public synchronized boolean isRead(Key message) {
    return holdings.holder(message).filter(entry -> entry.read).isPresent();
  }

  @Override
  public synchronized boolean markRead(Key message) {
    Optional<Entry> entry = holdings.holder(message);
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
    Optional<Entry> entry = holdings.holder(message);
    entry.ifPresent(
        one -> {
          holdings.release(one);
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
    return holdings.holder(message).filter(entry -> entry.revision == revision).isPresent();
  }

  /** An unverified change does not replace a verified alert. It may be true, so it is shown too. */
  private void challenge(Entry verified, Message incoming, boolean outdated) {
    if (Serial.isAfter(verified.version, incoming.version(), 32)
        || (verified.knows(incoming.body)
            && clock.elapsedMillis() - verified.changedAt < LATE_MILLIS)) {
      return;
    }
    findings.report(
        NotificationFinding.UNVERIFIED_CHANGE,
        incoming.source(),
        "a change of " + incoming + " is not verified, so the verified alert stays");
    if (incoming.body.isEmergency()) {
      String origin = Entry.RIVAL + verified.origin;
      take(known.exact(origin, verified.id).orElse(null), origin, incoming, outdated);
    }
  }

  private void take(@Nullable Entry found, String origin, Message incoming, boolean outdated) {
    Body body = incoming.body;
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
      Entry entry =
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
  private boolean isSuperseded(Entry entry, Message incoming, boolean outdated) {
    Supersession ended = entry.supersession;
    return ended != null
        && ended.covers(incoming, clock.elapsedMillis())
        && (outdated || ended.lasting || entry.isBlank() || entry.knows(incoming.body));
  }

  private boolean isNews(Entry entry, Message message) {
    Body body = message.body;
    boolean moreTrusted = message.isVerified() && !entry.verified;
    if (entry.isBlank() || Serial.isAfter(message.version(), entry.version, 32)) {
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
    return entry.message == null && (!entry.deleted || isOlder(entry, holdings.lifeOf(message)));
  }

  private void raise(Entry entry, Message incoming) {
    Body body = incoming.body;
    boolean returning = entry.says(body) && entry.supersession == null && !entry.deleted;
    Message old = holdings.release(entry);
    entry.scope = entry.scope.isEmpty() ? incoming.scope() : entry.scope;
    entry.verified = incoming.isVerified();
    if (old == null && !returning && body.format == Body.Format.ATSC) {
      entry.startChain();
    }
    entry.deleted = false;
    entry.heard = clock.steadyNow();
    entry.learn(body);
    known.remember(entry, body.isEmergency());
    references.follow(incoming, entry, returning ? Reach.NAMED : Reach.CHAIN, End.REPLACED);
    Message message =
        incoming.as(entry.origin, entry.revision + 1, Applicability.of(body, review.place, clock));
    boolean fits = holdings.hold(entry, message, returning);
    if (fits || !returning) {
      known.reinstate(entry);
      known.touch(entry);
    }
    if (fits) {
      Optional<Entry> rival = known.exact(Entry.RIVAL + entry.origin, entry.id);
      entry.read =
          rival.filter(one -> one.message != null && one.read && one.says(body)).isPresent();
      rival.ifPresent(one -> holdings.end(one, End.REPLACED));
      entry.revision++;
      entry.acted = false;
      entry.unsettledSince = Entry.NEVER;
      news.fresh(entry, message, old);
    } else if (old != null) {
      news.ended(old, End.REPLACED);
    }
  }

  private void repeat(Entry entry, Message incoming) {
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
    Message old = entry.message;
    if ((old == null ? entry.urgent : !old.validity().end().isPresent())
        && isOlder(entry, Duration.ofHours(1))) {
      entry.heard = clock.steadyNow();
      known.change(entry);
    }
    boolean vouched = old != null && widen(entry, old, incoming);
    references.follow(incoming, entry, vouched ? Reach.CHAIN : Reach.ENDED, End.REPLACED);
  }

  /** Takes what a copy adds, and tells whether that is that it is verified. */
  private boolean widen(Entry entry, Message old, Message copy) {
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
    Message wider =
        (vouched ? copy : old).about(subjects).as(entry.origin, entry.revision, old.applicability);
    if (!holdings.exchange(entry, wider)) {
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
  private void expired(@Nullable Entry entry, Message message) {
    findings.report(
        NotificationFinding.EXPIRED,
        message.source(),
        "left out: " + message + " expired at " + message.validity().end().orElse(null));
    if (entry != null && entry.message != null) {
      if (message.version() != entry.version) {
        entry.learn(message.body);
        holdings.end(entry, End.EXPIRED);
      } else if (message.alert().isPresent() && !entry.knows(message.body)) {
        holdings.end(entry, End.EXPIRED);
      }
    }
    references.follow(message, null, Reach.NAMED, End.EXPIRED);
  }

  private boolean isOlder(Entry entry, Duration age) {
    Optional<Instant> now = clock.steadyNow();
    return now.isPresent()
        && entry.heard.filter(then -> now.get().isAfter(then.plus(age))).isPresent();
  }
}
