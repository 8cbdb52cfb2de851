package org.airguide.flute;

import java.nio.ByteBuffer;
import org.airguide.flute.lct.LctHeader;
import org.airguide.wire.ByteReader;
import org.airguide.wire.MalformedException;

/** The ALC packet being handled (RFC 5775 4). One instance serves them all. */
final class Packet {

  final LctHeader header = new LctHeader();
  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private final ByteReader reader = new ByteReader(buffer);
  private int start;
  private int payloadStart;

  void read(ByteBuffer datagram) throws MalformedException {
    buffer = datagram;
    start = datagram.position();
    reader.reset(datagram);
    header.read(reader);
    payloadStart = start + reader.position();
  }

  int length() {
    return buffer.limit() - start;
  }

  boolean hasPayload() {
    return payloadStart < buffer.limit();
  }

  /** The FEC Payload ID and the symbols, from position to limit. */
  ByteBuffer payload() {
    buffer.position(payloadStart);
    return buffer;
  }

  byte[] oti() {
    byte[] oti = new byte[header.otiLength];
    buffer.position(start + header.otiOffset);
    buffer.get(oti);
    return oti;
  }
}
