package org.airguide.mbms.driver;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A temporary mobile group identity: 24 bits of service id, then the network's country and code.
 */
public final class Tmgi {
  private final long value;

  /** Takes the 48 bits, as an SDP's {@code mbms-mode} gives them in decimal. */
  public Tmgi(long value) {
    if (value >> 48 != 0) {
      throw new IllegalArgumentException("the TMGI " + value + " does not fit 48 bits");
    }
    this.value = value;
  }

  public long value() {
    return value;
  }

  public int serviceId() {
    return (int) (value >> 24);
  }

  /** The mobile country code and network code, such as {@code 901-56}. */
  public String network() {
    return digit(16)
        + digit(20)
        + digit(8)
        + "-"
        + digit(0)
        + digit(4)
        + digit(12).replace("f", "");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tmgi && value == ((Tmgi) other).value;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(value);
  }

  /** Its twelve hexadecimal digits. */
  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%012x", value);
  }

  private String digit(int shift) {
    return Long.toHexString(value >> shift & 15);
  }
}
