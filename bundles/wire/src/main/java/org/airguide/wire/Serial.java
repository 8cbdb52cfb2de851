package org.airguide.wire;

/** The order of version numbers that wrap (RFC 1982). */
public final class Serial {
  private Serial() {}

  /** Whether {@code a} follows {@code b}. Of two that lie half the range apart, neither does. */
  public static boolean isAfter(long a, long b, int bits) {
    long distance = (a - b) & ((1L << bits) - 1);
    return distance != 0 && distance < 1L << (bits - 1);
  }
}
