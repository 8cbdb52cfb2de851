package org.airguide.receiver;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;

/** The operating system's clock, and how far it is believed. The caller keeps it to one thread. */
public final class SystemClock {
  /** 2020. An earlier time is that of a clock that nothing has set. */
  private static final Instant SET = Instant.ofEpochSecond(1_577_836_800);

  /** If the clock itself once read this much later, it was wrong then and not now. */
  private static final Duration FARTHEST_OWN_READING = Duration.ofDays(366);

  private final Supplier<Instant> readings;
  private final Instant earliest;
  private final boolean keptRight;
  private final ClockJumpDetector jumps = new ClockJumpDetector();
  private boolean wasUnset;

  private SystemClock(Supplier<Instant> readings, Instant earliest, boolean keptRight) {
    this.readings = readings;
    this.earliest = earliest;
    this.keptRight = keptRight;
  }

  /** One that the device keeps right. It counts as the host's word. */
  public static SystemClock keptRight(Supplier<Instant> readings) {
    return new SystemClock(readings, SET, true);
  }

  /** One of which nothing is known. It is the last resort, and cannot be before the release. */
  public static SystemClock unproven(Supplier<Instant> readings, Instant releaseBuilt) {
    return new SystemClock(readings, releaseBuilt, false);
  }

  Optional<Instant> ifKeptRight() {
    return keptRight ? Optional.of(readings.get()).filter(earliest::isBefore) : Optional.empty();
  }

  /**
   * Its reading, unless that is before the release was built or before the last time known.
   *
   * <p>A last time that came from this clock alone does not bind once the clock has been set anew,
   * or if it is far ahead. Otherwise one wrong date would leave the unit with no time for years.
   */
  Optional<Instant> ifPlausible(long elapsedMillis, Instant lastKnown, boolean confirmed) {
    Instant now = readings.get();
    if (now.isBefore(earliest)) {
      wasUnset = true;
      return Optional.empty();
    }
    jumps.note(now, elapsedMillis);
    boolean overruled =
        !confirmed
            && (wasUnset || jumps.hasJumped() || lastKnown.isAfter(now.plus(FARTHEST_OWN_READING)));
    return now.isBefore(lastKnown) && !overruled ? Optional.empty() : Optional.of(now);
  }

  boolean isSteady(long elapsedMillis) {
    return jumps.isSteady(elapsedMillis);
  }
}
