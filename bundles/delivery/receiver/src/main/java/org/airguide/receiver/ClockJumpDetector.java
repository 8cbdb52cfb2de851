package org.airguide.receiver;

import java.time.Instant;

/** Watches one source of the time of day for jumps, against the elapsed time. */
final class ClockJumpDetector {
  static final long JUMP_MILLIS = 60_000;
  private static final long HOLD_MILLIS = 300_000;
  private static final long NONE = Long.MIN_VALUE;

  private long lastOffset = NONE;
  private long steadyFrom = NONE;

  void note(Instant now, long elapsedMillis) {
    long offset = now.toEpochMilli() - elapsedMillis;
    if (lastOffset != NONE && Math.abs(offset - lastOffset) > JUMP_MILLIS) {
      steadyFrom = elapsedMillis + HOLD_MILLIS;
    }
    lastOffset = offset;
  }

  /** Makes the next reading the first, which is no jump. */
  void restart() {
    lastOffset = NONE;
  }

  boolean hasJumped() {
    return steadyFrom != NONE;
  }

  /** Whether the time since the last jump, if there was one, has held for long enough. */
  boolean isSteady(long elapsedMillis) {
    return elapsedMillis >= steadyFrom;
  }
}
