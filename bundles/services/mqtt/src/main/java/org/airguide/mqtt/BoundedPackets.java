package org.airguide.mqtt;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.airguide.base.bytes.BulkInputStream;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;

/**
 * A broker's stream, with each long packet cut short. Paho would make room for whatever length a
 * packet claims, up to 256 MiB. Dropping the connection would not do, since the broker sends an
 * unacknowledged message again. It goes on where it was after a time-out.
 */
final class BoundedPackets extends BulkInputStream {
  /** A payload that has been cut is still longer than any that is taken. */
  static final int MAX_PAYLOAD = 256 * 1024;

  private static final int MAX_PACKET = MAX_PAYLOAD + 1 + 0xFFFF + 4;

  private final InputStream in;
  private ByteBuffer head = ByteBuffer.allocate(0);
  private int type = -1;
  private int length;
  private int shift;
  private int left;
  private int surplus;

  BoundedPackets(InputStream in) {
    this.in = in;
  }

  @Override
  public int read(byte[] into, int offset, int count) throws IOException {
    if (count == 0) {
      return 0;
    } else if (!head.hasRemaining() && left == 0 && !nextPacket()) {
      return -1;
    } else if (head.hasRemaining()) {
      into[offset] = head.get();
      return 1;
    }
    int read = in.read(into, offset, Math.min(count, left));
    left -= Math.max(read, 0);
    return read;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** Reads a fixed header (MQTT 3.1.1 2.2), and tells whether there was one. */
  private boolean nextPacket() throws IOException {
    while (surplus > 0) {
      int read = in.read(new byte[Math.min(surplus, 8192)]);
      if (read < 0) {
        return false;
      }
      surplus -= read;
    }
    type = type >= 0 ? type : in.read();
    for (int next = 0x80; next >= 0x80; shift += 7) {
      next = type < 0 ? -1 : in.read();
      if (next < 0) {
        return false;
      } else if (shift > 21) {
        throw new MalformedException("a packet's length has more than four bytes");
      }
      length |= (next & 0x7F) << shift;
    }
    left = Math.min(length, MAX_PACKET);
    surplus = length - left;
    ByteWriter out = new ByteWriter().u8(type);
    int rest = left;
    for (; rest >= 0x80; rest >>= 7) {
      out.u8(0x80 | (rest & 0x7F));
    }
    head = out.u8(rest).buffer();
    type = -1;
    length = 0;
    shift = 0;
    return true;
  }
}
