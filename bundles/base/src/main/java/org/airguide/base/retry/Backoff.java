package org.airguide.base.retry;

import java.util.concurrent.ThreadLocalRandom;

/** A wait that doubles with each failure, up to a limit. Its owner keeps it to one thread. */
public final class Backoff {
  private final long firstMillis;
  private final long longestMillis;
  private long lastMillis;

  public Backoff(long firstMillis, long longestMillis) {
    this.firstMillis = firstMillis;
    this.longestMillis = longestMillis;
  }

  /** A wait times a random factor between two, so that a fleet does not come back all at once. */
  public static long jitter(long millis, double least, double most) {
    return (long) (millis * (least + (most - least) * ThreadLocalRandom.current().nextDouble()));
  }

  /** Counts a failure, and gives the wait after it. */
  public long next() {
    lastMillis = Math.min(longestMillis, Math.max(firstMillis, 2 * lastMillis));
    return lastMillis;
  }

  public void reset() {
    lastMillis = 0;
  }

  /** Whether there has been a failure since the last reset. */
  public boolean hasFailed() {
    return lastMillis > 0;
  }
}
