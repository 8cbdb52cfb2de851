package org.airguide.notification;

import java.time.Instant;
import java.util.Optional;
import org.airguide.api.time.ReceiverClock;

/** Whether a message applies here, and whether it does now. It is immutable. */
final class Applicability {
  static final Applicability FULL = new Applicability(Verdict.YES, Verdict.YES);
  static final Applicability UNKNOWN = new Applicability(Verdict.UNKNOWN, Verdict.UNKNOWN);

  final Verdict place;
  final Verdict time;

  Applicability(Verdict place, Verdict time) {
    this.place = place;
    this.time = time;
  }

  /** Only emergencies are judged. */
  static Applicability of(Body body, Place place, ReceiverClock clock) {
    return body.isEmergency()
        ? new Applicability(body.area.contains(place), timeOf(body, clock))
        : FULL;
  }

  /**
   * Takes what of a new judgement counts at once: that an alert applies, and the end of a doubt.
   * The rest must last a while, or a tunnel or a road along a border would raise it over and over.
   */
  Applicability towards(Applicability judged) {
    return new Applicability(towards(place, judged.place), towards(time, judged.time));
  }

  boolean isSameAs(Applicability other) {
    return place == other.place && time == other.time;
  }

  private static Verdict towards(Verdict current, Verdict judged) {
    return judged == Verdict.YES || current == Verdict.UNKNOWN ? judged : current;
  }

  private static Verdict timeOf(Body body, ReceiverClock clock) {
    Optional<Instant> now = clock.now();
    if (!now.isPresent()) {
      return body.delayedUntil.isPresent() || body.validity.end().isPresent()
          ? Verdict.UNKNOWN
          : Verdict.YES;
    } else if (!body.delayedUntil.filter(now.get()::isBefore).isPresent()) {
      return Verdict.YES;
    }
    return clock.confirmedNow().isPresent() ? Verdict.NO : Verdict.UNKNOWN;
  }
}
