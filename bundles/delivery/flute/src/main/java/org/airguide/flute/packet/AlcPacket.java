package org.airguide.flute.packet;

import java.nio.ByteBuffer;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.LctHeader;

/** The ALC packet being handled (RFC 5775 4). One instance serves them all. */
public final class AlcPacket {

  /** The FEC Encoding ID whose Payload ID has a block length in its middle (RFC 5445 5.2.1). */
  private static final int SMALL_BLOCK_SYSTEMATIC = 129;

  public final LctHeader header = new LctHeader();
  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private final ByteReader reader = new ByteReader(buffer);
  private int start;
  private int payloadStart;

  public void read(ByteBuffer datagram) throws MalformedException {
    buffer = datagram;
    start = datagram.position();
    reader.reset(datagram);
    header.read(reader);
    payloadStart = start + reader.position();
  }

  public int length() {
    return buffer.limit() - start;
  }

  public boolean hasPayload() {
    return payloadStart < buffer.limit();
  }

  /** The FEC Payload ID and the symbols, from position to limit. */
  public ByteBuffer payload() {
    buffer.position(payloadStart);
    return buffer;
  }

  public byte[] oti() {
    byte[] oti = new byte[header.otiLength];
    buffer.position(start + header.otiOffset);
    buffer.get(oti);
    return oti;
  }

  /** The FEC Payload ID or ROUTE offset. It is 0 for the first symbol alone. */
  public long position() {
    ByteBuffer payload = payload();
    int at = payload.position();
    if (header.codepoint == SMALL_BLOCK_SYSTEMATIC && !header.sourcePacket) {
      return payload.remaining() < 8
          ? -1
          : (payload.getInt(at) & 0xFFFFFFFFL) << 16 | (payload.getShort(at + 6) & 0xFFFF);
    }
    return payload.remaining() < 4 ? -1 : payload.getInt(at) & 0xFFFFFFFFL;
  }
}
