package org.airguide.analyser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The last ten minutes of reception, second by second, over all sessions. */
public final class ReceptionHistory {
  static final int SECONDS = 600;

  /** What one second brought. */
  public static final class Sample {
    private final long second;
    long bytes;
    long packets;
    long lost;
    long enclosed;
    long repaired;

    private Sample(long second) {
      this.second = second;
    }

    public long bits() {
      return 8 * bytes;
    }

    public long lost() {
      return lost;
    }

    /** The packets, lost or not, of which a loss would have shown. */
    public long judged() {
      return lost + enclosed;
    }

    public long repaired() {
      return repaired;
    }
  }

  private final @Nullable Sample[] ring = new Sample[SECONDS];

  ReceptionHistory() {}

  Sample at(long millis) {
    long second = Math.floorDiv(millis, 1000L);
    int index = (int) Math.floorMod(second, (long) SECONDS);
    Sample sample = ring[index];
    if (sample == null || sample.second != second) {
      sample = new Sample(second);
      ring[index] = sample;
    }
    return sample;
  }

  /** Copies of the seconds in a range, oldest first. A silent one is there too. */
  List<Sample> between(long fromMillis, long toMillis) {
    long last = Math.floorDiv(toMillis, 1000L);
    List<Sample> samples = new ArrayList<>();
    for (long second = Math.max(Math.floorDiv(fromMillis, 1000L), last - SECONDS + 2);
        second <= last;
        second++) {
      Sample own = at(1000 * second);
      Sample copy = new Sample(second);
      copy.bytes = own.bytes;
      copy.packets = own.packets;
      copy.lost = own.lost;
      copy.enclosed = own.enclosed;
      copy.repaired = own.repaired;
      samples.add(copy);
    }
    return samples;
  }
}
