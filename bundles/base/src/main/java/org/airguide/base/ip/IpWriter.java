package org.airguide.base.ip;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import org.airguide.api.bearer.Flow;
import org.airguide.base.bytes.MalformedException;

/** Wraps UDP payloads in IPv4 or IPv6 packets, with their checksums. One thread uses it. */
public final class IpWriter {
  private static final int HOPS = 64;

  // Addresses set aside for documentation (RFC 5737, RFC 3849).
  private static final InetAddress V4_SOURCE = Flow.address("192.0.2.1");
  private static final InetAddress V6_SOURCE = Flow.address("2001:db8::1");

  private final ByteBuffer packet = ByteBuffer.allocate(IpReader.V6_HEADER + 0xFFFF);
  private int identification;

  /**
   * Makes one unfragmented packet, whose source port is its destination port. A flow from any
   * source gets 192.0.2.1 or 2001:db8::1.
   *
   * @param payload from position to limit; it is left as it was
   * @return the packet, lent until the next call
   * @throws MalformedException if the payload is too long, or the flow mixes IPv4 and IPv6
   */
  public ByteBuffer write(Flow flow, ByteBuffer payload) throws MalformedException {
    byte[] destination = flow.destination().getAddress();
    boolean v6 = destination.length == 16;
    byte[] source = flow.source().orElse(v6 ? V6_SOURCE : V4_SOURCE).getAddress();
    if (source.length != destination.length) {
      throw new MalformedException(flow + " mixes IPv4 and IPv6");
    }
    int udpLength = IpReader.UDP_HEADER + payload.remaining();
    if (udpLength > 0xFFFF - (v6 ? 0 : IpReader.V4_HEADER)) {
      throw new MalformedException(payload.remaining() + " bytes do not fit one UDP datagram");
    }
    packet.clear();
    if (v6) {
      packet.putInt(6 << 28).putShort((short) udpLength).put((byte) IpReader.UDP).put((byte) HOPS);
      packet.put(source).put(destination);
    } else {
      packet.putShort((short) 0x4500).putShort((short) (IpReader.V4_HEADER + udpLength));
      packet.putShort((short) identification++).putShort((short) 0);
      packet.put((byte) HOPS).put((byte) IpReader.UDP).putShort((short) 0);
      packet.put(source).put(destination);
      packet.putShort(10, checksum(0, 0));
    }
    int udp = packet.position();
    packet.putShort((short) flow.port()).putShort((short) flow.port());
    packet.putShort((short) udpLength).putShort((short) 0).put(payload.duplicate());
    // The addresses lie just before the UDP header, so the pseudo-header needs no copy.
    short sum = checksum(udp - 2 * source.length, IpReader.UDP + udpLength);
    packet.putShort(udp + 6, sum == 0 ? (short) 0xFFFF : sum);
    packet.flip();
    return packet;
  }

  /** The Internet checksum (RFC 1071) of what has been written since {@code from}. */
  private short checksum(int from, int start) {
    return IpPackets.checksum(packet.array(), from, packet.position(), start);
  }
}
