package org.airguide.ipdc.container;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;

/** One encapsulated fragment: XML (TS 102 471 6.3.1) or auxiliary data (7.4.5). */
public final class EncapsulatedFragment {
  /** The type of ESGMain. The other types of table 3 follow it. */
  public static final int MAIN = 0x20;

  /** The type given to auxiliary data, which has none. */
  public static final int AUXILIARY = -1;

  public final int number;
  public final int version;
  public final int type;

  /** Of auxiliary data. Otherwise it is empty. */
  public final String uri;

  public final String mediaType;

  /** As sent, so perhaps gzipped. It is not copied. */
  public final byte[] bytes;

  private final String contentEncoding;

  private EncapsulatedFragment(
      int number, int version, int type, List<String> about, byte[] bytes) {
    this.number = number;
    this.version = version;
    this.type = type;
    this.contentEncoding = about.get(0);
    this.uri = about.get(1);
    this.mediaType = about.get(2);
    this.bytes = bytes;
  }

  public static EncapsulatedFragment xml(int number, int version, int type, byte[] bytes) {
    return new EncapsulatedFragment(
        number, version, type, Arrays.asList("", "", "text/xml"), bytes);
  }

  public static EncapsulatedFragment auxiliary(
      int number, int version, String uri, String mediaType, byte[] bytes) {
    return new EncapsulatedFragment(
        number, version, AUXILIARY, Arrays.asList("identity", uri, mediaType), bytes);
  }

  /**
   * Reads a piece.
   *
   * @param in its start, or all of it unless it is past the limit
   * @param room the bytes from its start to the next piece
   */
  static EncapsulatedFragment read(
      ByteReader in, long room, boolean isXml, int number, int version, byte[] strings)
      throws MalformedException {
    int typeOrPointer = in.u16();
    List<String> about =
        isXml
            ? Arrays.asList("", "", "text/xml")
            : StringRepository.read(strings, typeOrPointer, 3);
    if (!isXml) {
      skipAttributes(new Bits(in));
    }
    int length = Vluimsbf8.read(in);
    if (length > room - in.position()) {
      throw new MalformedException(
          "fragment " + number + " has a length of " + length + ", which is out of range");
    }
    return new EncapsulatedFragment(
        number,
        version,
        isXml ? typeOrPointer : AUXILIARY,
        about,
        in.bytes(Math.min(length, in.remaining())));
  }

  /** The fragment itself. Gzip is told by its bytes, whatever the init message says. */
  public byte[] content(int limit) throws IOException {
    if (!contentEncoding.isEmpty() && !contentEncoding.matches("(?i)identity|(x-)?gzip")) {
      throw new MalformedException(
          "its encoding " + UntrustedText.excerpt(contentEncoding) + " is not supported");
    }
    if (bytes.length <= limit && !Compression.isGzip(bytes)) {
      return bytes;
    }
    try (InputStream in = Compression.gunzipIfNeeded(new ByteArrayInputStream(bytes))) {
      return BoundedStreams.readAll(in, limit, "a fragment");
    }
  }

  public void write(ByteWriter out, StringRepository strings) {
    if (type == AUXILIARY) {
      out.u16(strings.add(contentEncoding, uri, mediaType)).u8(0);
    } else {
      out.u16(type);
    }
    Vluimsbf8.prefix(out, bytes);
  }

  /** No version of anyAttribute is defined, so each is stepped over by its length in bits. */
  private static void skipAttributes(Bits bits) throws MalformedException {
    while (bits.read(1) == 1) {
      bits.read(8);
      int nibbles = 1;
      while (bits.read(1) == 1) {
        if (++nibbles > 7) {
          throw new MalformedException("an extension of auxiliary data has a length out of range");
        }
      }
      bits.read(bits.read(4 * nibbles));
    }
  }

  /** What is left of its last byte is padding. */
  private static final class Bits {
    private final ByteReader in;
    private int current;
    private int left;

    Bits(ByteReader in) {
      this.in = in;
    }

    int read(int count) throws MalformedException {
      int value = 0;
      for (int i = 0; i < count; i++) {
        if (left == 0) {
          current = in.u8();
          left = 8;
        }
        value = value << 1 | (current >> --left & 1);
      }
      return value;
    }
  }
}
