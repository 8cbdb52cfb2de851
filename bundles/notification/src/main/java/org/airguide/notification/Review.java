package org.airguide.notification;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import java.time.Instant;
import java.util.Optional;
import org.airguide.api.notification.Notification.Presentation;
import org.airguide.api.notification.NotificationListener.End;
import org.airguide.api.time.ReceiverClock;

/**
 * Does what the time and the receiver's place call for: it ends messages, holds alerts back and
 * raises them. The {@link Register}'s lock guards it.
 */
final class Review {
  /**
   * How long a judgement must last that does not count {@linkplain Applicability#towards at once}.
   */
  private static final long SETTLE_MILLIS = 120_000;

  Place place = Place.UNKNOWN;

  private final Entries known;
  private final Holdings holdings;
  private final ReceiverClock clock;
  private final Register.News news;

  Review(Entries known, Holdings holdings, ReceiverClock clock, Register.News news) {
    this.known = known;
    this.holdings = holdings;
    this.clock = clock;
    this.news = news;
  }

  void run() {
    Optional<Instant> now = clock.steadyNow();
    for (Entry entry : holdings.entries()) {
      Message message = requireNonNull(entry.message);
      if (now.isPresent() && !entry.heard.isPresent()) {
        entry.heard = now;
        known.touch(entry);
      }
      if (now.isPresent() && now.get().isAfter(endOf(entry, message))) {
        holdings.end(entry, End.EXPIRED);
      } else if (message.body.isEmergency() && judge(entry, message)) {
        Message judged = requireNonNull(entry.message);
        if (judged.revision() != message.revision()) {
          news.revised(entry, judged, message);
        } else {
          news.reassessed(entry, judged, message);
        }
      }
    }
    long elapsed = clock.elapsedMillis();
    known.superseded().stream()
        .filter(entry -> requireNonNull(entry.supersession).isOver(elapsed))
        .collect(toList())
        .forEach(known::reinstate);
  }

  /** A message with no end of its own lasts a while after it was last heard. */
  private Instant endOf(Entry entry, Message message) {
    Instant heard = entry.heard.orElseThrow(AssertionError::new);
    Instant from = message.body.delayedUntil.filter(heard::isBefore).orElse(heard);
    return message.validity().end().orElse(from.plus(holdings.lifeOf(message)));
  }

  /** Judges a message anew, and tells whether that has changed it. */
  boolean judge(Entry entry, Message old) {
    Applicability judged = Applicability.of(old.body, place, clock);
    Applicability next = old.applicability.towards(judged);
    long now = clock.elapsedMillis();
    if (!next.isSameAs(judged) && entry.unsettledSince == Entry.NEVER) {
      entry.unsettledSince = now;
    } else if (next.isSameAs(judged) || now - entry.unsettledSince >= SETTLE_MILLIS) {
      entry.unsettledSince = Entry.NEVER;
      next = judged;
    }
    if (next.isSameAs(old.applicability)) {
      return false;
    }
    Presentation presentation = old.as(entry.origin, 0, next).presentation();
    // One that a doubtful clock had shown ahead of its start is raised again when that comes.
    boolean starts =
        old.applicability.time == Verdict.UNKNOWN
            && next.time == Verdict.YES
            && presentation != Presentation.STORE
            && old.received()
                .filter(then -> old.body.delayedUntil.filter(then::isBefore).isPresent())
                .isPresent();
    if (starts || presentation != old.presentation()) {
      entry.revision++;
      entry.read &= presentation == Presentation.STORE;
    }
    entry.message = old.as(entry.origin, entry.revision, next);
    known.touch(entry);
    return true;
  }
}
