package org.airguide.dvbh.ts;

import java.time.Instant;

/** The time that has passed in a recording: by one PID's PCR, or else by the time tables. */
public final class RecordingClock {
  private static final long UNKNOWN = Integer.MAX_VALUE;
  private static final int TICKS_PER_MILLI = 90;

  /** PCRs are 100 ms apart at most. A longer step is a loss or a new time base. */
  private static final long LONGEST_PCR_STEP = 1000 * TICKS_PER_MILLI;

  private static final long LONGEST_TABLE_STEP_MILLIS = 300_000;

  private long ticks;
  private long resolutionMillis = UNKNOWN;
  private int pcrPid = -1;
  private long lastPcr;
  private long lastTableMillis;

  /** Whether a PCR has moved the clock since the last time table. */
  private boolean followsPcr;

  public long elapsedMillis() {
    return ticks / TICKS_PER_MILLI;
  }

  /** The longest step that it has made, and what its readings are rounded by. */
  public long resolutionMillis() {
    return resolutionMillis;
  }

  /** Takes the 33 bits of a PCR's base. */
  void pcr(int pid, long base) {
    if (pid == pcrPid) {
      long step = (base - lastPcr) & ((1L << 33) - 1);
      if (step <= LONGEST_PCR_STEP) {
        followsPcr = true;
        advance(step, 1);
      }
    } else if (pcrPid >= 0) {
      return;
    }
    pcrPid = pid;
    lastPcr = base;
  }

  /** Takes the time of a TDT, a TOT or an STT. */
  public void timeOfDay(Instant time) {
    long step = time.toEpochMilli() - lastTableMillis;
    if (step == 0) {
      return;
    } else if (!followsPcr && step > 0 && step <= LONGEST_TABLE_STEP_MILLIS) {
      pcrPid = -1;
      // A table has whole seconds, and may be sent at any time within one.
      advance(step * TICKS_PER_MILLI, 1000);
    }
    followsPcr = false;
    lastTableMillis = time.toEpochMilli();
  }

  private void advance(long step, int roundingMillis) {
    ticks += step;
    resolutionMillis =
        Math.max(
            resolutionMillis == UNKNOWN ? 0 : resolutionMillis,
            step / TICKS_PER_MILLI + roundingMillis);
  }
}
