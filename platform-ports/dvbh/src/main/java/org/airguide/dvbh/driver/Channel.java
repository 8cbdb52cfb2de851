package org.airguide.dvbh.driver;

import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a transport stream is on the air. A tuner finds the other parameters in the signal itself.
 */
public final class Channel {
  private final long frequency;
  private final int bandwidth;
  private final boolean highPriority;

  /** Takes the centre frequency and the bandwidth in hertz. */
  public Channel(long frequency, int bandwidth, boolean highPriority) {
    this.frequency = frequency;
    this.bandwidth = bandwidth;
    this.highPriority = highPriority;
  }

  public long frequency() {
    return frequency;
  }

  public int bandwidth() {
    return bandwidth;
  }

  /** False for the low-priority stream of a hierarchical signal. */
  public boolean isHighPriority() {
    return highPriority;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Channel
        && frequency == ((Channel) other).frequency
        && bandwidth == ((Channel) other).bandwidth
        && highPriority == ((Channel) other).highPriority;
  }

  @Override
  public int hashCode() {
    return Objects.hash(frequency, bandwidth, highPriority);
  }

  @Override
  public String toString() {
    return BigDecimal.valueOf(frequency, 6).stripTrailingZeros().toPlainString() + " MHz";
  }
}
