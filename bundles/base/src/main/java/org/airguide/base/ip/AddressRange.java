package org.airguide.base.ip;

import java.math.BigInteger;
import org.airguide.api.bearer.Flow;

/** An IP address, or all that share a prefix, as in {@code 10.0.0.0/8}. */
public final class AddressRange {
  private final byte[] prefix;
  private final int bits;

  /** Throws {@link IllegalArgumentException} if the text is neither. */
  public AddressRange(String text) {
    String[] parts = text.split("/", 2);
    prefix = Flow.address(parts[0]).getAddress();
    int most = 8 * prefix.length;
    if (parts.length > 1 && !(parts[1].matches("\\d{1,3}") && Integer.parseInt(parts[1]) <= most)) {
      throw new IllegalArgumentException("'" + text + "' is no range such as 10.0.0.0/8");
    }
    bits = parts.length == 1 ? most : Integer.parseInt(parts[1]);
  }

  /** Tells a host's name from a range, where either may stand. */
  public static boolean isHostName(String text) {
    return text.matches("[\\w.-]*[A-Za-z][\\w.-]*");
  }

  public boolean holds(byte[] address) {
    return address.length == prefix.length
        && new BigInteger(1, address).xor(new BigInteger(1, prefix)).bitLength()
            <= 8 * prefix.length - bits;
  }
}
