package org.airguide.notification.inbox;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import java.time.Instant;
import java.util.Optional;
import org.airguide.api.notification.Notification.Presentation;
import org.airguide.api.notification.NotificationListener.End;
import org.airguide.api.time.ReceiverClock;
import org.airguide.notification.area.AlertApplicability;
import org.airguide.notification.area.AlertVerdict;
import org.airguide.notification.area.ReceiverPlace;
import org.airguide.notification.message.ReceivedMessage;

/**
 * Does what the time and the receiver's place call for: it ends messages, holds alerts back and
 * raises them. The {@link MessageRegistry}'s lock guards it.
 */
final class MessageReassessor {
  /**
   * How long a judgement must last that does not count {@linkplain AlertApplicability#towards at
   * once}.
   */
  private static final long SETTLE_MILLIS = 120_000;

  ReceiverPlace place = ReceiverPlace.UNKNOWN;

  private final MessageEntries known;
  private final ActiveMessages active;
  private final ReceiverClock clock;
  private final MessageRegistry.News news;

  MessageReassessor(
      MessageEntries known, ActiveMessages active, ReceiverClock clock, MessageRegistry.News news) {
    this.known = known;
    this.active = active;
    this.clock = clock;
    this.news = news;
  }

  void run() {
    Optional<Instant> now = clock.steadyNow();
    for (MessageEntry entry : active.entries()) {
      ReceivedMessage message = requireNonNull(entry.message);
      if (now.isPresent() && !entry.heard.isPresent()) {
        entry.heard = now;
        known.touch(entry);
      }
      if (now.isPresent() && now.get().isAfter(endOf(entry, message))) {
        active.end(entry, End.EXPIRED);
      } else if (message.body.isEmergency() && judge(entry, message)) {
        ReceivedMessage judged = requireNonNull(entry.message);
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
  private Instant endOf(MessageEntry entry, ReceivedMessage message) {
    Instant heard = entry.heard.orElseThrow(AssertionError::new);
    Instant from = message.body.delayedUntil.filter(heard::isBefore).orElse(heard);
    return message.validity().end().orElse(from.plus(active.lifeOf(message)));
  }

  /** Judges a message anew, and tells whether that has changed it. */
  boolean judge(MessageEntry entry, ReceivedMessage old) {
    AlertApplicability judged = AlertApplicability.of(old.body, place, clock);
    AlertApplicability next = old.applicability.towards(judged);
    long now = clock.elapsedMillis();
    if (!next.isSameAs(judged) && entry.unsettledSince == MessageEntry.NEVER) {
      entry.unsettledSince = now;
    } else if (next.isSameAs(judged) || now - entry.unsettledSince >= SETTLE_MILLIS) {
      entry.unsettledSince = MessageEntry.NEVER;
      next = judged;
    }
    if (next.isSameAs(old.applicability)) {
      return false;
    }
    Presentation presentation = old.as(entry.origin, 0, next).presentation();
    // One that a doubtful clock had shown ahead of its start is raised again when that comes.
    boolean starts =
        old.applicability.time == AlertVerdict.UNKNOWN
            && next.time == AlertVerdict.YES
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
