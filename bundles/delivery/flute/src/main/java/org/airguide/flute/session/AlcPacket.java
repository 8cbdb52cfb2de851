package org.airguide.flute.session;

import java.nio.ByteBuffer;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.LctHeader;

/** The ALC packet being handled (RFC 5775 4). One instance serves them all. */
public final class AlcPacket {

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

  int length() {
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
}
