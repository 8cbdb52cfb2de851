package org.airguide.base.time;

import java.time.Instant;

/** The 32-bit seconds of an NTP time stamp, which wrap on 7 February 2036. */
public final class NtpTime {
  /** The NTP seconds of 1970-01-01T00:00:00Z. */
  public static final long UNIX_EPOCH = 2_208_988_800L;

  private NtpTime() {}

  /** Seconds since 1970. A value with its top bit clear is after the wrap, so 1968 to 2104 fit. */
  public static long toEpochSecond(long seconds) {
    long value = seconds & 0xFFFFFFFFL;
    return (value < 1L << 31 ? value + (1L << 32) : value) - UNIX_EPOCH;
  }

  public static Instant toInstant(long seconds) {
    return Instant.ofEpochSecond(toEpochSecond(seconds));
  }

  public static long seconds(Instant time) {
    return (time.getEpochSecond() + UNIX_EPOCH) & 0xFFFFFFFFL;
  }
}
