package org.airguide.base.carousel;

/**
 * Counts the time during which there was a signal, so that a tunnel makes nothing look silent. Each
 * reading is later than the one before, which also puts the events of one millisecond in order.
 */
final class ReceptionClock {
  static final long MILLISECOND = 1 << 20;
  static final long SECOND = 1000 * MILLISECOND;

  /** Keeps the count far from overflow, whatever the stamps of a capture are. */
  private static final long LONGEST_GAP_MILLIS = 6 * 3_600_000;

  private long now;
  private long lastMillis;
  private long lastPeriod;

  long now() {
    return now;
  }

  /**
   * Moves on to an event. With a signal, the gap between two events is no longer than the period of
   * either.
   *
   * @param period of the object that is heard, or 0 if it is unknown
   */
  long advance(long millis, long period) {
    long gap = now == 0 ? 0 : Math.max(0, Math.min(millis - lastMillis, LONGEST_GAP_MILLIS));
    long passed = gap * MILLISECOND;
    passed = period > 0 ? Math.min(passed, 2 * period) : passed;
    passed = lastPeriod > 0 ? Math.min(passed, 2 * lastPeriod) : passed;
    lastMillis = millis;
    lastPeriod = period;
    now += passed + 1;
    return now;
  }

  /** Moves on to an event that comes with no time. */
  long step() {
    return ++now;
  }
}
