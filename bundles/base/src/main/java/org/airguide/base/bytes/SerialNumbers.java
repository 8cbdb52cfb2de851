package org.airguide.base.bytes;

/** The order of version numbers that wrap (RFC 1982). */
public final class SerialNumbers {
  private SerialNumbers() {}

  /** Whether {@code a} follows {@code b}. Of two that lie half the range apart, neither does. */
  public static boolean isAfter(long a, long b, int bits) {
    long distance = (a - b) & ((1L << bits) - 1);
    return distance != 0 && distance < 1L << (bits - 1);
  }
}
