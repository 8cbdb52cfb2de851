package org.airguide.store.part;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.model.Span;

/** Reads what a {@link FieldWriter} wrote. It is for bytes whose checksum has been found right. */
public final class FieldReader {
  private final byte[] bytes;
  private int at;

  public FieldReader(byte[] bytes, int at) {
    this.bytes = bytes;
    this.at = at;
  }

  public static long fixed(byte[] bytes, int from, int width) {
    long value = 0;
    for (int i = 0; i < width; i++) {
      value = value << 8 | (bytes[from + i] & 0xFF);
    }
    return value;
  }

  public int position() {
    return at;
  }

  public int u8() {
    return bytes[at++] & 0xFF;
  }

  public long fixed(int width) {
    at += width;
    return fixed(bytes, at - width, width);
  }

  public long varint() {
    byte[] own = bytes;
    int next = at;
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte part = own[next++];
      value |= (long) (part & 0x7F) << shift;
      if (part >= 0) {
        at = next;
        return value;
      }
    }
  }

  public int count() {
    return (int) varint();
  }

  public long signed() {
    long value = varint();
    return (value >>> 1) ^ -(value & 1);
  }

  /** Steps over a text, or any other bytes that follow their length. */
  public FieldReader skip() {
    int length = count();
    at += length;
    return this;
  }

  public byte[] bytes() {
    int length = count();
    at += length;
    return Arrays.copyOfRange(bytes, at - length, at);
  }

  public String text() {
    int length = count();
    at += length;
    return length == 0 ? "" : new String(bytes, at - length, length, UTF_8);
  }

  public String id(String other) {
    return other.substring(0, count()).concat(text());
  }

  public FieldReader skipId() {
    varint();
    return skip();
  }

  public Span span() {
    int ends = u8();
    return ends == 0
        ? Span.ALWAYS
        : new Span(
            (ends & 1) == 0 ? null : Instant.ofEpochSecond(signed()),
            (ends & 2) == 0 ? null : Instant.ofEpochSecond(signed()));
  }

  public Map<String, String> map() {
    Map<String, String> map = new LinkedHashMap<>(4);
    for (int left = count(); left > 0; left--) {
      map.put(text(), text());
    }
    return map;
  }

  public List<String> list() {
    List<String> list = new ArrayList<>();
    for (int left = count(); left > 0; left--) {
      list.add(text());
    }
    return list;
  }
}
