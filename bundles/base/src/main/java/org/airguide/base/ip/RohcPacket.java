package org.airguide.base.ip;

import java.nio.ByteBuffer;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/**
 * One ROHC packet (RFC 3095 5.2), which can be tried against one context after another. One
 * instance reads them all.
 */
final class RohcPacket {
  /** Room before the packet, for the headers that take the place of its own. */
  private static final int START = RohcContext.MAX_HEADER;

  private static final int PADDING = 0xE0;
  private static final int UOR_2 = 0xC0;
  private static final int IR_DYN = 0xF8;
  private static final int IR = 0xFC;

  /** What the last reading gave. */
  final RohcFields fields = new RohcFields();

  final RohcContext staticChain = new RohcContext();
  boolean crcHolds;
  boolean checksumHolds;

  private final ByteBuffer header = ByteBuffer.allocate(RohcContext.MAX_HEADER);
  private ByteBuffer copy = ByteBuffer.allocate(0);
  private final ByteReader in = new ByteReader(copy);
  private int end;
  private int sum;
  private int padding;
  private int addCid;
  private int type;

  /** Where what follows the type octet starts. */
  private int body;

  /** Takes a copy of a packet, from position to limit, and reads as far as its type. */
  void load(ByteBuffer packet) throws MalformedException {
    end = START + packet.remaining();
    if (copy.capacity() < end) {
      copy = ByteBuffer.allocate(end + end / 2);
    }
    copy.clear().position(START);
    copy.put(packet).limit(end).position(START);
    sum = sum(end);
    in.reset(copy);
    for (padding = 0, type = in.u8(); type == PADDING; type = in.u8()) {
      padding++;
    }
    addCid = type >> 4 == PADDING >> 4 ? type & 15 : 0;
    type = addCid == 0 ? type : in.u8();
    body = in.position();
    if (type >= PADDING && !isIr() && !isIrDyn()) {
      throw new MalformedException("A/330 allows no packet of type " + Integer.toHexString(type));
    }
  }

  boolean isIr() {
    return (type & ~1) == IR;
  }

  boolean isIrDyn() {
    return type == IR_DYN;
  }

  /** Whether its CRC has 7 bits or 8, and not 3. */
  boolean hasLongCrc() {
    return type >= UOR_2;
  }

  /** Reads its context id, in the large form or the small. It is -1 if it has none in that form. */
  int cid(boolean large) throws MalformedException {
    in.reset(copy);
    in.skip(body);
    if (!large) {
      return addCid;
    }
    int first = addCid != 0 || in.remaining() == 0 ? 0xFF : in.u8();
    if (first < 0x80) {
      return first;
    }
    return first < 0xC0 && in.remaining() > 0 ? (first & 0x3F) << 8 | in.u8() : -1;
  }

  /** Reads an IR packet, whose context is {@link #staticChain}, or an IR-DYN packet (5.7.7). */
  void readChains(boolean large, RohcContext context) throws MalformedException {
    if (cid(large) < 0) {
      throw new MalformedException("it has no large context id");
    }
    int profile = in.u8();
    if (profile != RohcContexts.UDP_PROFILE) {
      throw new MalformedException(RohcFields.UNSUPPORTED + "profile " + profile);
    }
    int crcAt = START + in.position();
    int stated = in.u8();
    if (isIr()) {
      context.readChain(in);
    }
    fields.known = type != IR;
    if (fields.known) {
      fields.readChain(in, context.isV6());
    }
    RohcCrc kind = RohcCrc.CRC8;
    copy.put(crcAt, (byte) 0);
    crcHolds =
        kind.update(kind.initial, copy.array(), START + padding, START + in.position()) == stated;
    copy.put(crcAt, (byte) stated);
    rebuild(context);
  }

  /** Reads a compressed header against {@link #fields}. See {@link RohcFields#readHeader}. */
  void readHeader(boolean large, RohcContext context, int step, int wraps)
      throws MalformedException {
    cid(large);
    fields.readHeader(type, in, context.isV6(), step, wraps);
    rebuild(context);
    crcHolds =
        context.crc(hasLongCrc() ? RohcCrc.CRC7 : RohcCrc.CRC3, header.array()) == fields.crc;
  }

  boolean hasPayload() {
    return in.remaining() > 0;
  }

  /** The IP packet of the last reading, after which there can be no other. */
  ByteBuffer decompressed(RohcContext context) {
    int start = START + in.position() - context.headerSize();
    System.arraycopy(header.array(), 0, copy.array(), start, context.headerSize());
    copy.position(start);
    return copy;
  }

  /**
   * The payload's sum is the packet's less the header's, so that a reading costs no pass over it.
   */
  private void rebuild(RohcContext context) throws MalformedException {
    context.write(fields, in.remaining(), header);
    int payload = sum + 0xFFFF - sum(START + in.position());
    int total =
        (in.position() % 2 == 0 ? payload : payload << 8)
            + context.addressSum()
            + 2 * (IpReader.UDP_HEADER + in.remaining())
            + fields.checksum;
    checksumHolds = fields.known && fields.checksum != 0 && total % 0xFFFF == 0;
  }

  private int sum(int to) {
    return ~IpPackets.checksum(copy.array(), START, to, 0) & 0xFFFF;
  }
}
