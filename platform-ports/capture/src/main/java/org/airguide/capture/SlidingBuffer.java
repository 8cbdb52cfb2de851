package org.airguide.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A view that slides over a stream, so that records are read where they lie. */
final class SlidingBuffer {
  /** The longest record that can be in view: the largest snapshot length, with room for options. */
  static final int MAX_RECORD = 320 * 1024;

  private final InputStream in;
  private final byte[] bytes = new byte[MAX_RECORD];
  private final ByteBuffer fields = ByteBuffer.wrap(bytes);
  private final ByteBuffer lent = ByteBuffer.wrap(bytes);
  private int start;
  private int end;
  private long offset;

  SlidingBuffer(InputStream in) {
    this.in = in;
  }

  /** Where the view starts, counted from the start of the stream. */
  long offset() {
    return offset;
  }

  void order(ByteOrder order) {
    fields.order(order);
  }

  boolean atEnd() throws IOException {
    return !fill(1);
  }

  /** Brings the next {@code length} bytes into view. It waits for no more than those. */
  void require(int length) throws IOException {
    if (!fill(length)) {
      throw new EOFException();
    }
  }

  /** Moves on, past bytes that need not be in view. */
  void skip(long length) throws IOException {
    for (long left = length; left > 0; ) {
      require(1);
      int step = (int) Math.min(left, end - start);
      start += step;
      offset += step;
      left -= step;
    }
  }

  int u8(int at) {
    return bytes[start + at] & 0xFF;
  }

  int u16(int at) {
    return fields.getShort(start + at) & 0xFFFF;
  }

  int s32(int at) {
    return fields.getInt(start + at);
  }

  long u32(int at) {
    return Integer.toUnsignedLong(s32(at));
  }

  long s64(int at) {
    return fields.getLong(start + at);
  }

  /** Lends a part of the view, big-endian, until the view moves. */
  ByteBuffer lend(int at, int length) {
    lent.order(ByteOrder.BIG_ENDIAN).limit(start + at + length).position(start + at);
    return lent;
  }

  private boolean fill(int length) throws IOException {
    if (end - start >= length) {
      return true;
    }
    System.arraycopy(bytes, start, bytes, 0, end - start);
    end -= start;
    start = 0;
    while (end < length) {
      // FileInputStream and its kin allocate natively for each read that is much larger.
      int count = in.read(bytes, end, Math.min(bytes.length - end, 64 * 1024));
      if (count < 0) {
        return false;
      }
      end += count;
    }
    return true;
  }
}
