package org.airguide.base.ip;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/** What a ROHC decompressor knows of one UDP flow. */
final class RohcContext {
  static final int MAX_HEADER = IpReader.V6_HEADER + IpReader.UDP_HEADER;

  /** After so many CRC failures, only a CRC of 7 or 8 bits is believed (RFC 3095 5.3.2.2.3 b). */
  static final int STATIC_CONTEXT = 4;

  /** After so many, the static chain has to come again (RFC 3095 5.3.2.2.3 c). */
  static final int NO_CONTEXT = 8;

  /** The fields of the last packet. */
  final RohcFields last = new RohcFields();

  /** The dynamic chain of the description table, which may be ahead of the packets or behind. */
  final RohcFields described = new RohcFields();

  /** Whether the packet that {@link #described} was taken from has not been seen. */
  boolean pending;

  /** The pipe whose description table has the static chain, or -1. */
  int pipe = -1;

  /** The round of description tables in which it was last of use. */
  int round;

  /** The CRC failures since the last packet that was passed on, and the successes since those. */
  int failures;

  int successes;

  /** The IP and UDP headers, with zeros for what the static chain does not give. */
  private final byte[] template = new byte[MAX_HEADER];

  private boolean v6;
  private int addressSum;

  boolean isV6() {
    return v6;
  }

  int headerSize() {
    return v6 ? MAX_HEADER : IpReader.V4_HEADER + IpReader.UDP_HEADER;
  }

  /** What the addresses and ports add to a UDP checksum. */
  int addressSum() {
    return addressSum;
  }

  /** Whether its packets are known to have UDP checksums. */
  boolean isChecksummed() {
    return (last.known ? last : described).checksummed;
  }

  boolean isSameFlow(RohcContext other) {
    return Arrays.equals(template, other.template);
  }

  /** Reads a static chain (RFC 3095 5.7.7.3 to 5.7.7.5). */
  void readChain(ByteReader in) throws MalformedException {
    int first = in.u8();
    v6 = first >> 4 == 6;
    if (!v6 && first >> 4 != 4) {
      throw new MalformedException("its static chain is of IP version " + (first >> 4));
    }
    Arrays.fill(template, (byte) 0);
    template[0] = (byte) (v6 ? 0x60 : 0x45);
    if (v6) {
      template[1] = (byte) (first & 15);
      template[2] = (byte) in.u8();
      template[3] = (byte) in.u8();
    }
    int protocol = in.u8();
    if (protocol != IpReader.UDP) {
      throw new MalformedException(RohcFields.UNSUPPORTED + "IP protocol " + protocol);
    }
    template[v6 ? 6 : 9] = IpReader.UDP;
    int addresses = v6 ? 8 : 12;
    for (int i = addresses; i < headerSize() - 4; i++) {
      template[i] = (byte) in.u8();
    }
    addressSum = ~IpPackets.checksum(template, addresses, headerSize(), IpReader.UDP) & 0xFFFF;
  }

  /** A new context with this one's static chain. */
  RohcContext copy() {
    RohcContext copy = new RohcContext();
    System.arraycopy(template, 0, copy.template, 0, MAX_HEADER);
    copy.v6 = v6;
    copy.addressSum = addressSum;
    return copy;
  }

  /** Writes the IP and UDP headers of a packet at the start of a buffer. */
  void write(RohcFields fields, int payload, ByteBuffer out) throws MalformedException {
    int size = headerSize();
    MalformedException.checkLimit(size + payload, 0xFFFF, "bytes in an IP packet");
    int start = out.arrayOffset();
    System.arraycopy(template, 0, out.array(), start, size);
    if (v6) {
      out.putInt(0, out.getInt(0) | fields.typeOfService << 20);
      out.putShort(4, (short) (IpReader.UDP_HEADER + payload)).put(7, (byte) fields.timeToLive);
    } else {
      out.put(1, (byte) fields.typeOfService).putShort(2, (short) (size + payload));
      out.putShort(4, (short) fields.identification);
      out.put(6, (byte) (fields.dontFragment() ? 0x40 : 0)).put(8, (byte) fields.timeToLive);
      out.putShort(10, IpPackets.checksum(out.array(), start, start + IpReader.V4_HEADER, 0));
    }
    out.putShort(size - 4, (short) (IpReader.UDP_HEADER + payload));
    out.putShort(size - 2, (short) fields.checksum);
  }

  /** The CRC of written headers: their static octets, then the others (RFC 3095 5.9.2). */
  int crc(RohcCrc kind, byte[] header) {
    int size = headerSize();
    int length = v6 ? 4 : 2;
    int crc = kind.update(kind.initial, header, 0, length);
    crc = kind.update(crc, header, 6, 10);
    crc = kind.update(crc, header, v6 ? 10 : 12, size - 4);
    crc = kind.update(crc, header, length, 6);
    crc = kind.update(crc, header, 10, v6 ? 10 : 12);
    return kind.update(crc, header, size - 4, size);
  }
}
