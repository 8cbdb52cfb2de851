package org.airguide.store.part;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import org.airguide.api.model.Span;

/** Writes the fields of a part, as {@link FieldReader} reads them. */
public final class FieldWriter {
  private byte[] bytes;
  private int size;

  public FieldWriter() {
    this(64);
  }

  public FieldWriter(int capacity) {
    bytes = new byte[capacity];
  }

  public int size() {
    return size;
  }

  /** Empties it, and keeps its memory unless that has grown large. */
  public void reset() {
    size = 0;
    bytes = bytes.length > 1 << 17 ? new byte[256] : bytes;
  }

  public FieldWriter u8(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
    return this;
  }

  /** Writes the lowest bytes of a number, big-endian. */
  public FieldWriter fixed(int width, long value) {
    reserve(width);
    for (int shift = 8 * (width - 1); shift >= 0; shift -= 8) {
      bytes[size++] = (byte) (value >>> shift);
    }
    return this;
  }

  /** Writes seven bits to a byte, the lowest first. */
  public FieldWriter varint(long value) {
    reserve(10);
    long left = value;
    for (; left >>> 7 != 0; left >>>= 7) {
      bytes[size++] = (byte) (left | 0x80);
    }
    bytes[size++] = (byte) left;
    return this;
  }

  /** A varint with the sign in its lowest bit. */
  public FieldWriter signed(long value) {
    return varint((value << 1) ^ (value >> 63));
  }

  public FieldWriter raw(byte[] source, int offset, int length) {
    reserve(length);
    System.arraycopy(source, offset, bytes, size, length);
    size += length;
    return this;
  }

  public FieldWriter raw(byte[] source) {
    return raw(source, 0, source.length);
  }

  public FieldWriter raw(FieldWriter source) {
    return raw(source.bytes, 0, source.size);
  }

  /** Writes them after their length. */
  public FieldWriter bytes(byte[] source) {
    return varint(source.length).raw(source);
  }

  public FieldWriter text(String text) {
    return text.isEmpty() ? u8(0) : bytes(text.getBytes(UTF_8));
  }

  /** Writes an id without the start that it shares with another. */
  public FieldWriter id(String id, String other) {
    int most = Math.min(id.length(), other.length());
    int shared = 0;
    while (shared < most && id.charAt(shared) == other.charAt(shared)) {
      shared++;
    }
    shared -= shared > 0 && Character.isHighSurrogate(id.charAt(shared - 1)) ? 1 : 0;
    return varint(shared).text(id.substring(shared));
  }

  /** Writes it to the second. */
  public FieldWriter span(Span span) {
    Instant start = span.start().orElse(null);
    Instant end = span.end().orElse(null);
    u8((start == null ? 0 : 1) | (end == null ? 0 : 2));
    if (start != null) {
      signed(start.getEpochSecond());
    }
    if (end != null) {
      signed(end.getEpochSecond());
    }
    return this;
  }

  public FieldWriter map(Map<String, String> map) {
    varint(map.size());
    if (!map.isEmpty()) {
      map.forEach((key, value) -> text(key).text(value));
    }
    return this;
  }

  public FieldWriter list(List<String> list) {
    varint(list.size());
    list.forEach(this::text);
    return this;
  }

  /**
   * Appends what others hold as one deflate stream, with all that it holds so far as the
   * dictionary.
   */
  public void deflate(Deflater deflater, FieldWriter... sources) {
    deflater.reset();
    deflater.setDictionary(bytes, 0, size);
    for (int i = 0; i < sources.length; i++) {
      boolean last = i == sources.length - 1;
      deflater.setInput(sources[i].bytes, 0, sources[i].size);
      if (last) {
        deflater.finish();
      }
      while (last ? !deflater.finished() : !deflater.needsInput()) {
        reserve(8192);
        size += deflater.deflate(bytes, size, bytes.length - size);
      }
    }
  }

  public void writeTo(OutputStream out) throws IOException {
    out.write(bytes, 0, size);
  }

  public byte[] toByteArray() {
    return Arrays.copyOf(bytes, size);
  }

  /** Its bytes and their CRC-32, for {@link PartTable#checked} to read. */
  public byte[] withChecksum() {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, size);
    return fixed(PartTable.CHECKSUM_BYTES, crc.getValue()).toByteArray();
  }

  private void reserve(int count) {
    if (count > bytes.length - size) {
      grow(count);
    }
  }

  private void grow(int count) {
    bytes = Arrays.copyOf(bytes, Math.addExact(size, count) + Math.min(size, 1 << 16) + size / 4);
  }
}
