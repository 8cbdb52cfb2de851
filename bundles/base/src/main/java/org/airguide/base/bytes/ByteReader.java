package org.airguide.base.bytes;

import java.nio.ByteBuffer;
import org.airguide.base.text.UntrustedText;

/** Reads big-endian fields, and never past its end. One instance can be pointed at new bytes. */
public final class ByteReader {
  private ByteBuffer buffer;
  private int start;
  private int at;
  private int end;

  public ByteReader(byte[] bytes) {
    this(ByteBuffer.wrap(bytes));
  }

  /** Reads a big-endian buffer from position to limit, and moves neither. */
  public ByteReader(ByteBuffer buffer) {
    this(buffer, buffer.position(), buffer.limit());
  }

  private ByteReader(ByteBuffer buffer, int start, int end) {
    this.buffer = buffer;
    this.start = start;
    this.at = start;
    this.end = end;
  }

  /** Starts again on other bytes, which spares the packet path an allocation. */
  public void reset(ByteBuffer next) {
    buffer = next;
    start = next.position();
    at = start;
    end = next.limit();
  }

  /** The number of bytes read so far. */
  public int position() {
    return at - start;
  }

  public int remaining() {
    return end - at;
  }

  public int u8() throws MalformedException {
    return buffer.get(take(1)) & 0xFF;
  }

  public int u16() throws MalformedException {
    return buffer.getShort(take(2)) & 0xFFFF;
  }

  public int u24() throws MalformedException {
    return (int) unsigned(3);
  }

  public long u32() throws MalformedException {
    return buffer.getInt(take(4)) & 0xFFFFFFFFL;
  }

  /** Reads a field of 0 to 8 bytes. One of 8 may come out negative. */
  public long unsigned(int width) throws MalformedException {
    int from = take(width);
    long value = 0;
    for (int i = 0; i < width; i++) {
      value = value << 8 | (buffer.get(from + i) & 0xFF);
    }
    return value;
  }

  public void skip(long count) throws MalformedException {
    take(count);
  }

  /** Copies bytes out. A count past the end is refused before anything is allocated. */
  public byte[] bytes(long count) throws MalformedException {
    int from = take(count);
    byte[] bytes = new byte[(int) count];
    ByteBuffer view = buffer.duplicate();
    view.position(from);
    view.get(bytes);
    return bytes;
  }

  /** Steps over the next bytes, and gives a reader of them alone. */
  public ByteReader slice(long count) throws MalformedException {
    int from = take(count);
    return new ByteReader(buffer, from, at);
  }

  /** Reads UTF-8 up to a NUL, and steps over the NUL. */
  public String terminatedString() throws MalformedException {
    int length = 0;
    while (at + length < end && buffer.get(at + length) != 0) {
      length++;
    }
    String text = UntrustedText.utf8(bytes(length));
    skip(1);
    return text;
  }

  private int take(long count) throws MalformedException {
    if (count < 0 || count > end - at) {
      throw new MalformedException(
          "cut short: "
              + count
              + " bytes needed at byte "
              + position()
              + ", "
              + remaining()
              + " left");
    }
    int from = at;
    at += (int) count;
    return from;
  }
}
