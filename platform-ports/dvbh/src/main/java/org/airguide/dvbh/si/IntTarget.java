package org.airguide.dvbh.si;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.airguide.api.bearer.Flow;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.ip.IpPackets;
import org.airguide.base.si.SiDescriptor;

/** One address, range or receiver that an INT entry is for. */
public final class IntTarget {
  public static final int IPV4_SLASH = 0x0F;
  public static final int IPV6_SLASH = 0x11;
  public static final int NO_MATCH = -1;
  private static final int MAC = 6;

  /** Any IP target is more exact than a MAC address, which many groups share. */
  private static final int IP_RANK = 100;

  private final String text;
  private final ToIntFunction<Flow> match;

  private IntTarget(String text, ToIntFunction<Flow> match) {
    this.text = text;
    this.match = match;
  }

  /** The targets in a descriptor. There are none in a descriptor of another kind. */
  static List<IntTarget> in(SiDescriptor descriptor) throws MalformedException {
    ByteReader in = descriptor.body();
    List<IntTarget> targets = new ArrayList<>();
    int tag = descriptor.tag;
    int width =
        tag == 0x07 || tag == 0x0E ? MAC : tag == 0x0A || tag == IPV6_SLASH || tag == 0x12 ? 16 : 4;
    if (tag == 0x07 || tag == 0x09 || tag == 0x0A) {
      for (byte[] mask = in.bytes(width); in.remaining() > 0; ) {
        targets.add(masked(in.bytes(width), mask));
      }
    } else if (tag == IPV4_SLASH || tag == IPV6_SLASH) {
      while (in.remaining() > 0) {
        targets.add(masked(in.bytes(width), mask(in.u8(), width)));
      }
    } else if (tag == 0x10 || tag == 0x12) {
      while (in.remaining() > 0) {
        targets.add(
            sourced(
                in.bytes(width),
                mask(in.u8(), width),
                masked(in.bytes(width), mask(in.u8(), width))));
      }
    } else if (tag == 0x0E) {
      while (in.remaining() > 0) {
        targets.add(range(in.bytes(MAC), in.bytes(MAC)));
      }
    } else if (tag == 0x06 || tag == 0x08) {
      targets.add(
          new IntTarget(tag == 0x06 ? "a smart card" : "a serial number", flow -> NO_MATCH));
    }
    return targets;
  }

  /** How exactly it names a flow: higher is closer. */
  public int match(Flow flow) {
    return match.applyAsInt(flow);
  }

  @Override
  public String toString() {
    return text;
  }

  private static IntTarget masked(byte[] address, byte[] mask) {
    int bits = new BigInteger(1, mask).bitCount();
    String text =
        text(address)
            + "/"
            + (address.length != MAC && Arrays.equals(mask, mask(bits, mask.length))
                ? bits
                : text(mask));
    return address.length == MAC
        ? new IntTarget(
            text,
            flow ->
                agrees(address, mask, IpPackets.mac(flow.destination().getAddress()))
                    ? 1 + bits
                    : NO_MATCH)
        : new IntTarget(
            text,
            flow ->
                agrees(address, mask, flow.destination().getAddress())
                    ? IP_RANK + 2 * bits
                    : NO_MATCH);
  }

  /** A flow from any source takes this source's too. */
  private static IntTarget sourced(byte[] source, byte[] mask, IntTarget destination) {
    return new IntTarget(
        masked(source, mask) + " to " + destination,
        flow -> {
          int rank = destination.match(flow);
          if (rank == NO_MATCH || !flow.source().isPresent()) {
            return rank;
          }
          return agrees(source, mask, flow.source().get().getAddress()) ? rank + 1 : NO_MATCH;
        });
  }

  private static IntTarget range(byte[] low, byte[] high) {
    return new IntTarget(
        text(low) + " up to " + text(high),
        flow -> {
          BigInteger mac = new BigInteger(1, IpPackets.mac(flow.destination().getAddress()));
          return mac.compareTo(new BigInteger(1, low)) >= 0
                  && mac.compareTo(new BigInteger(1, high)) <= 0
              ? 1
              : NO_MATCH;
        });
  }

  private static boolean agrees(byte[] address, byte[] mask, byte[] actual) {
    return actual.length == address.length
        && IntStream.range(0, mask.length).allMatch(i -> ((address[i] ^ actual[i]) & mask[i]) == 0);
  }

  private static byte[] mask(int prefix, int width) {
    byte[] mask = new byte[width];
    for (int i = 0; i < width; i++) {
      mask[i] = (byte) (0xFF00 >> Math.max(0, Math.min(8, prefix - 8 * i)));
    }
    return mask;
  }

  private static String text(byte[] address) {
    try {
      return address.length == MAC
          ? IntStream.range(0, MAC)
              .mapToObj(i -> String.format(Locale.ROOT, "%02x", address[i]))
              .collect(Collectors.joining(":"))
          : InetAddress.getByAddress(address).getHostAddress();
    } catch (UnknownHostException e) {
      throw new IllegalStateException("an address has 4 or 16 bytes", e);
    }
  }
}
