package org.airguide.api.bearer;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URL;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The UDP datagrams sent to one address and port, from one source or from any. */
public final class Flow {
  private static final Pattern IPV4 = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}");
  private static final Pattern IPV6 = Pattern.compile("[0-9a-fA-F]*:[0-9a-fA-F:.]+");
  private static final Pattern URL =
      Pattern.compile("(?i)udp://(?:([^@]*)@)?(\\[[^\\]]*\\]|[^:\\[\\]]*):(\\d{1,5})/?");

  private final @Nullable InetAddress source;
  private final InetAddress destination;
  private final int port;
  private final int hash;

  /**
   * Names a flow.
   *
   * @param source the sender, or null for any
   */
  public Flow(@Nullable InetAddress source, InetAddress destination, int port) {
    if (port < 0 || port > 0xFFFF) {
      throw new IllegalArgumentException("port " + port + " is not between 0 and 65535");
    }
    this.source = source;
    this.destination = destination;
    this.port = port;
    this.hash = Objects.hash(source, destination, port);
  }

  /**
   * Reads {@code udp://[source@]group:port}, with IPv6 addresses in brackets.
   *
   * @throws IllegalArgumentException naming what is wrong
   */
  public static Flow parse(String url) {
    Matcher parts = URL.matcher(url.trim());
    if (!parts.matches()) {
      throw new IllegalArgumentException(url + " is not of the form udp://[source@]group:port");
    }
    String source = parts.group(1);
    return new Flow(
        source == null || source.isEmpty() ? null : address(source),
        address(parts.group(2)),
        Integer.parseInt(parts.group(3)));
  }

  /**
   * Reads a numeric IPv4 or IPv6 address. It never asks a name server.
   *
   * @throws IllegalArgumentException if the text is anything else
   */
  public static InetAddress address(String literal) {
    String text = literal.trim().replaceAll("^\\[(.*)\\]$", "$1");
    String problem = "'" + literal + "' is not a numeric IP address";
    try {
      if (IPV6.matcher(text).matches()) {
        return InetAddress.getByName("[" + text + "]");
      }
      if (!IPV4.matcher(text).matches()) {
        throw new IllegalArgumentException(problem);
      }
      String[] parts = text.split("\\.", -1);
      byte[] bytes = new byte[parts.length];
      for (int i = 0; i < parts.length; i++) {
        int part = Integer.parseInt(parts[i]);
        if (part > 255) {
          throw new IllegalArgumentException(problem);
        }
        bytes[i] = (byte) part;
      }
      return InetAddress.getByAddress(bytes);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(problem, e);
    }
  }

  /** Whether a group can be joined only with its source: 232.0.0.0/8 or FF3x::/32 (RFC 4607 1). */
  public static boolean isSourceSpecific(InetAddress group) {
    byte[] bytes = group.getAddress();
    return bytes.length == 4
        ? bytes[0] == (byte) 232
        : bytes[0] == (byte) 0xFF && (bytes[1] & 0xF0) == 0x30;
  }

  public Optional<InetAddress> source() {
    return Optional.ofNullable(source);
  }

  public InetAddress destination() {
    return destination;
  }

  public int port() {
    return port;
  }

  /** The same address and port, from any source. */
  public Flow fromAnySource() {
    return source == null ? this : new Flow(null, destination, port);
  }

  /** Whether a datagram of {@code actual} belongs to this flow. */
  public boolean includes(Flow actual) {
    return port == actual.port
        && destination.equals(actual.destination)
        && (source == null || source.equals(actual.source));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Flow
        && includes((Flow) other)
        && Objects.equals(source, ((Flow) other).source);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /** The form that {@link #parse} reads. */
  @Override
  public String toString() {
    return "udp://" + (source == null ? "" : text(source) + "@") + text(destination) + ":" + port;
  }

  private static String text(InetAddress address) {
    String text = address.getHostAddress();
    return address instanceof Inet6Address ? "[" + text.replaceFirst("%.*", "") + "]" : text;
  }
}
