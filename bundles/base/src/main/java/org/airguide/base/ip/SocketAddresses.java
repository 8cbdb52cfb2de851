package org.airguide.base.ip;

import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.bearer.Flow;

/** Reads {@code address[:port]}. */
public final class SocketAddresses {
  private SocketAddresses() {}

  /**
   * Throws {@link IllegalArgumentException} unless it is a numeric address, with a port or none.
   */
  public static InetSocketAddress parse(String text, int usualPort) {
    Matcher withPort = Pattern.compile("(\\[.*\\]|[^:]*):(\\d{1,5})").matcher(text);
    return withPort.matches()
        ? new InetSocketAddress(
            Flow.address(withPort.group(1)), Integer.parseInt(withPort.group(2)))
        : new InetSocketAddress(Flow.address(text), usualPort);
  }
}
