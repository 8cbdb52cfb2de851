package org.airguide.bcmcs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;

/** Finds the BCMCS controllers in a DHCP or DHCPv6 message (RFC 4280). */
final class DhcpControllerOptions {
  private static final int OPTIONS_AT = 240;
  private static final int COOKIE = 0x63825363;
  private static final int V6_REPLY = 7;
  private static final int OVERLOAD = 52;
  private static final int END = 255;
  private static final int NAMES = 88;
  private static final int ADDRESSES = 89;
  private static final int V6_NAMES = 33;
  private static final int V6_ADDRESSES = 34;

  /** The value of each option. Repeats of one are joined (RFC 3396). */
  private final Map<Integer, ByteWriter> options = new HashMap<>();

  private DhcpControllerOptions() {}

  /** The names and then the addresses, each in the order in which to try them. */
  static List<String> controllers(byte[] message) throws MalformedException {
    DhcpControllerOptions controllerOptions = new DhcpControllerOptions();
    if (message.length >= OPTIONS_AT && ByteBuffer.wrap(message).getInt(OPTIONS_AT - 4) == COOKIE) {
      controllerOptions.readV4(Arrays.copyOfRange(message, OPTIONS_AT, message.length));
      byte[] overload = Arrays.copyOf(controllerOptions.option(OVERLOAD), 1);
      if ((overload[0] & 1) != 0) {
        controllerOptions.readV4(Arrays.copyOfRange(message, 108, 236));
      }
      if ((overload[0] & 2) != 0) {
        controllerOptions.readV4(Arrays.copyOfRange(message, 44, 108));
      }
      return hosts(controllerOptions.option(NAMES), controllerOptions.option(ADDRESSES), 4);
    }
    ByteReader in = new ByteReader(message);
    if (message.length < 4 || in.u32() >> 24 != V6_REPLY) {
      throw new MalformedException("it is neither a DHCP message nor a DHCPv6 reply");
    }
    while (in.remaining() > 0) {
      controllerOptions.add(in.u16(), in.bytes(in.u16()));
    }
    return hosts(controllerOptions.option(V6_NAMES), controllerOptions.option(V6_ADDRESSES), 16);
  }

  private void readV4(byte[] field) throws MalformedException {
    ByteReader in = new ByteReader(field);
    while (in.remaining() > 0) {
      int code = in.u8();
      if (code == END) {
        return;
      }
      if (code != 0) {
        add(code, in.bytes(in.u8()));
      }
    }
  }

  private void add(int code, byte[] value) {
    options.computeIfAbsent(code, any -> new ByteWriter()).bytes(value);
  }

  private byte[] option(int code) {
    return options.getOrDefault(code, new ByteWriter()).toByteArray();
  }

  private static List<String> hosts(byte[] names, byte[] addresses, int width)
      throws MalformedException {
    List<String> hosts = new ArrayList<>();
    for (ByteReader in = new ByteReader(names); in.remaining() > 0; ) {
      hosts.add(name(in));
    }
    try {
      for (ByteReader in = new ByteReader(addresses); in.remaining() > 0; ) {
        hosts.add(InetAddress.getByAddress(in.bytes(width)).getHostAddress());
      }
    } catch (UnknownHostException e) {
      throw new AssertionError("an address has 4 or 16 bytes", e);
    }
    return hosts;
  }

  /** RFC 1035 3.1. RFC 4280 4.6 forbids compression. */
  private static String name(ByteReader in) throws MalformedException {
    StringJoiner name = new StringJoiner(".");
    for (int length = in.u8(); length > 0 || name.length() == 0; length = in.u8()) {
      String label = new String(in.bytes(length), ISO_8859_1);
      if (!label.matches("[\\w-]{1,63}")) {
        throw new MalformedException(
            "a controller's name has the label '" + UntrustedText.excerpt(label) + "'");
      }
      name.add(label);
    }
    return name.toString();
  }
}
