package org.airguide.flute.object;

import java.time.Instant;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The times that a receiver was last told. The receiver's lock guards it. */
public final class ReceiverTime {
  /** The time of day while it is unknown, at which nothing has expired. */
  private static final long UNKNOWN = Long.MIN_VALUE;

  private final @Nullable LongSupplier fineClock;
  private long epochSecond = UNKNOWN;
  private long elapsedMillis;
  private boolean told;

  /** Takes a clock to time rounds by, if there is one that is finer than what it is told. */
  public ReceiverTime(@Nullable LongSupplier fineClock) {
    this.fineClock = fineClock;
  }

  /** Takes the times, and gives the milliseconds that have passed. */
  public long advance(long elapsed, Optional<Instant> timeOfDay) {
    long passed = told ? Math.max(0, elapsed - elapsedMillis) : 0;
    told = true;
    elapsedMillis = elapsed;
    epochSecond = timeOfDay.isPresent() ? timeOfDay.get().getEpochSecond() : UNKNOWN;
    return passed;
  }

  public long epochSecond() {
    return epochSecond;
  }

  public long elapsedMillis() {
    return elapsedMillis;
  }

  public long roundMillis() {
    return fineClock == null ? elapsedMillis : fineClock.getAsLong();
  }
}
