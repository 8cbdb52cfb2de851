package org.airguide.base.ip;

import java.nio.ByteBuffer;

/** What a link layer needs to know of the IP packets that it carries. */
public final class IpPackets {
  private IpPackets() {}

  /** The length that a packet's header gives, or -1 if it is no IP packet that fits the room. */
  public static int length(byte[] bytes, int at, int room) {
    int version = room < IpReader.V4_HEADER ? 0 : bytes[at] >> 4;
    int length =
        version == 4
            ? u16(bytes, at + 2)
            : version == 6 ? IpReader.V6_HEADER + u16(bytes, at + 4) : 0;
    return length >= IpReader.V4_HEADER && length <= room ? length : -1;
  }

  /** Checks the IPv4 header's checksum, and that of UDP where it is set and the packet is whole. */
  public static boolean hasRightChecksums(byte[] bytes, int at, int length) {
    boolean v6 = bytes[at] >> 4 == 6;
    int header = v6 ? IpReader.V6_HEADER : 4 * (bytes[at] & 15);
    if (header < IpReader.V4_HEADER
        || header > length
        || (!v6 && checksum(bytes, at, at + header, 0) != 0)) {
      return false;
    }
    boolean wholeUdp =
        bytes[at + (v6 ? 6 : 9)] == IpReader.UDP && (v6 || (u16(bytes, at + 6) & 0x3FFF) == 0);
    if (!wholeUdp || length < header + IpReader.UDP_HEADER || u16(bytes, at + header + 6) == 0) {
      return true;
    }
    int pseudoHeader =
        ~checksum(bytes, at + (v6 ? 8 : 12), at + (v6 ? 40 : 20), IpReader.UDP + length - header)
            & 0xFFFF;
    return checksum(bytes, at + header, at + length, pseudoHeader) == 0;
  }

  /**
   * The destination of a packet whose {@link #length} is known to be sound, from the buffer's
   * position.
   */
  public static byte[] destination(ByteBuffer packet) {
    boolean v6 = packet.get(packet.position()) >> 4 == 6;
    byte[] address = new byte[v6 ? 16 : 4];
    for (int i = 0; i < address.length; i++) {
      address[i] = packet.get(packet.position() + (v6 ? 24 : 16) + i);
    }
    return address;
  }

  /**
   * A group's MAC address (RFC 1112 6.4, RFC 2464 7). Any other address gets one fixed local one.
   */
  public static byte[] mac(byte[] address) {
    boolean v6 = address.length == 16;
    int low = ByteBuffer.wrap(address).getInt(address.length - 4);
    ByteBuffer mac = ByteBuffer.allocate(6);
    if (v6 ? address[0] != (byte) 0xFF : (address[0] & 0xF0) != 0xE0) {
      return mac.putShort((short) 0x0200).putInt(2).array();
    }
    return (v6
            ? mac.putShort((short) 0x3333).putInt(low)
            : mac.putShort((short) 0x0100).putInt(0x5E000000 | (low & 0x7FFFFF)))
        .array();
  }

  /** The Internet checksum (RFC 1071) of a range, on top of an earlier sum. */
  static short checksum(byte[] bytes, int from, int end, int start) {
    long sum = start;
    for (int i = from; i < end; i += 2) {
      sum += i + 1 < end ? u16(bytes, i) : (bytes[i] & 0xFF) << 8;
    }
    while (sum > 0xFFFF) {
      sum = (sum & 0xFFFF) + (sum >> 16);
    }
    return (short) ~sum;
  }

  private static int u16(byte[] bytes, int at) {
    return (bytes[at] & 0xFF) << 8 | (bytes[at + 1] & 0xFF);
  }
}
