package org.airguide.base.time;

import java.time.Instant;
import java.util.function.Function;

/**
 * Formats times, and remembers the texts: a guide's programmes share a few thousand times, and
 * formatting one costs more than the rest of its line. It is for one thread.
 */
public final class TimeTexts {
  /** A prime, so that the times of a fortnight, five minutes apart, have a slot each. */
  private static final int SLOTS = 4093;

  private final Instant[] times = new Instant[SLOTS];
  private final String[] texts = new String[SLOTS];
  private final Function<Instant, String> format;

  public TimeTexts(Function<Instant, String> format) {
    this.format = format;
  }

  public String of(Instant time) {
    int slot = (int) Math.floorMod(time.getEpochSecond(), (long) SLOTS);
    if (!time.equals(times[slot])) {
      texts[slot] = format.apply(time);
      times[slot] = time;
    }
    return texts[slot];
  }
}
