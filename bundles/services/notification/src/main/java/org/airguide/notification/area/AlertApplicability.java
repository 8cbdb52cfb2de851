package org.airguide.notification.area;

import java.time.Instant;
import java.util.Optional;
import org.airguide.api.time.ReceiverClock;
import org.airguide.notification.message.MessageBody;

/** Whether a message applies here, and whether it does now. It is immutable. */
public final class AlertApplicability {
  public static final AlertApplicability FULL =
      new AlertApplicability(AlertVerdict.YES, AlertVerdict.YES);
  public static final AlertApplicability UNKNOWN =
      new AlertApplicability(AlertVerdict.UNKNOWN, AlertVerdict.UNKNOWN);

  public final AlertVerdict place;
  public final AlertVerdict time;

  public AlertApplicability(AlertVerdict place, AlertVerdict time) {
    this.place = place;
    this.time = time;
  }

  /** Only emergencies are judged. */
  public static AlertApplicability of(MessageBody body, ReceiverPlace place, ReceiverClock clock) {
    return body.isEmergency()
        ? new AlertApplicability(body.area.contains(place), timeOf(body, clock))
        : FULL;
  }

  /**
   * Takes what of a new judgement counts at once: that an alert applies, and the end of a doubt.
   * The rest must last a while, or a tunnel or a road along a border would raise it over and over.
   */
  public AlertApplicability towards(AlertApplicability judged) {
    return new AlertApplicability(towards(place, judged.place), towards(time, judged.time));
  }

  public boolean isSameAs(AlertApplicability other) {
    return place == other.place && time == other.time;
  }

  private static AlertVerdict towards(AlertVerdict current, AlertVerdict judged) {
    return judged == AlertVerdict.YES || current == AlertVerdict.UNKNOWN ? judged : current;
  }

  private static AlertVerdict timeOf(MessageBody body, ReceiverClock clock) {
    Optional<Instant> now = clock.now();
    if (!now.isPresent()) {
      return body.delayedUntil.isPresent() || body.validity.end().isPresent()
          ? AlertVerdict.UNKNOWN
          : AlertVerdict.YES;
    } else if (!body.delayedUntil.filter(now.get()::isBefore).isPresent()) {
      return AlertVerdict.YES;
    }
    return clock.confirmedNow().isPresent() ? AlertVerdict.NO : AlertVerdict.UNKNOWN;
  }
}
