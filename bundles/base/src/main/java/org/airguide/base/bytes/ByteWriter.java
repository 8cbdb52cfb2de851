package org.airguide.base.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes big-endian fields. A value that does not fit its field is the caller's bug. */
public final class ByteWriter {
  private byte[] bytes = new byte[64];
  private int size;

  public int size() {
    return size;
  }

  /** Empties it, and keeps its memory. */
  public void reset() {
    size = 0;
  }

  public ByteWriter u8(int value) {
    return unsigned(1, value);
  }

  public ByteWriter u16(int value) {
    return unsigned(2, value);
  }

  public ByteWriter u24(int value) {
    return unsigned(3, value);
  }

  public ByteWriter u32(long value) {
    return unsigned(4, value);
  }

  /** Writes a field of 0 to 8 bytes. */
  public ByteWriter unsigned(int width, long value) {
    if (width < 8 && value >>> (8 * width) != 0) {
      throw new IllegalArgumentException(value + " does not fit " + 8 * width + " bits");
    }
    reserve(width);
    for (int shift = 8 * (width - 1); shift >= 0; shift -= 8) {
      bytes[size++] = (byte) (value >>> shift);
    }
    return this;
  }

  public ByteWriter bytes(byte[] source) {
    return bytes(source, 0, source.length);
  }

  public ByteWriter bytes(byte[] source, int offset, int length) {
    reserve(length);
    System.arraycopy(source, offset, bytes, size, length);
    size += length;
    return this;
  }

  /** Writes UTF-8 and a NUL. */
  public ByteWriter terminatedString(String text) {
    if (text.indexOf(0) >= 0) {
      throw new IllegalArgumentException("a NUL inside a string that a NUL ends");
    }
    return bytes(text.getBytes(UTF_8)).u8(0);
  }

  public byte[] toByteArray() {
    return Arrays.copyOf(bytes, size);
  }

  /** A view of what was written, good until the next write. */
  public ByteBuffer buffer() {
    return ByteBuffer.wrap(bytes, 0, size);
  }

  private void reserve(int count) {
    if (count > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, Math.addExact(size, count)));
    }
  }
}
