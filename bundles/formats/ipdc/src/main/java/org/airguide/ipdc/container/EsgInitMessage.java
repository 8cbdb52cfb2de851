package org.airguide.ipdc.container;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;

/** The ESG Init Message with its textual DecoderInit (TS 102 471 6.2). */
public final class EsgInitMessage {
  public static final int BIM = 0xF1;
  public static final int GZIP = 0xF2;
  public static final int RAW = 0xF3;

  private static final int DECODER_VERSION = 1;

  public final int encoding;

  /** Each namespace by its prefix. The default one's is empty. */
  public final Map<String, String> prefixes;

  /** The XPath of each private type of fragment. */
  public final Map<Integer, String> fragmentTypes = new LinkedHashMap<>();

  public EsgInitMessage(int encoding, Map<String, String> prefixes) {
    this.encoding = encoding;
    this.prefixes = new LinkedHashMap<>(prefixes);
  }

  /** Of a message that is not textual, it reads only the encoding. */
  static EsgInitMessage read(byte[] bytes, byte[] strings) throws MalformedException {
    ByteReader in = new ByteReader(bytes);
    EsgInitMessage message = new EsgInitMessage(in.u8(), Collections.emptyMap());
    if (!message.isTextual()) {
      return message;
    }
    boolean indexed = in.u8() >= 0x80;
    int pointer = in.u8();
    // IndexingVersion, and CharacterEncoding, which each fragment's first bytes tell as well.
    in.skip(indexed ? 2 : 1);
    if (pointer > bytes.length) {
      throw new MalformedException("its DecoderInitptr of " + pointer + " is out of range");
    }
    // Table E.2 points one byte past a header that the DecoderInit follows at once.
    if (pointer > in.position() && pointer < bytes.length && bytes[pointer] == DECODER_VERSION) {
      in.skip(pointer - in.position());
    }
    int version = in.u8();
    if (version != DECODER_VERSION) {
      throw new MalformedException("its DecoderInit has the unknown version " + version);
    }
    ByteReader body = in.slice(Vluimsbf8.read(in));
    for (int left = body.u8(); left > 0; left--) {
      message.prefixes.put(string(strings, body), string(strings, body));
    }
    for (int left = body.u16(); left > 0; left--) {
      String path = UntrustedText.excerpt(string(strings, body));
      message.fragmentTypes.put(body.u16(), path);
    }
    return message;
  }

  public boolean isTextual() {
    return encoding == GZIP || encoding == RAW;
  }

  /** Its encoding as queries name it (10.5.1.1), or else by number. */
  public String encodingName() {
    return encoding == BIM
        ? "BiM"
        : encoding == GZIP
            ? "GZip"
            : encoding == RAW ? "Unencoded" : String.format(Locale.ROOT, "0x%02X", encoding);
  }

  public byte[] write(StringRepository strings) {
    ByteWriter body = new ByteWriter().u8(prefixes.size());
    prefixes.forEach((prefix, uri) -> body.u16(strings.add(prefix)).u16(strings.add(uri)));
    body.u16(fragmentTypes.size());
    fragmentTypes.forEach((type, path) -> body.u16(strings.add(path)).u16(type));
    ByteWriter out = new ByteWriter().u8(encoding).u8(0x7F).u8(4).u8(1).u8(DECODER_VERSION);
    return Vluimsbf8.prefix(out, body.toByteArray()).toByteArray();
  }

  private static String string(byte[] strings, ByteReader in) throws MalformedException {
    return StringRepository.read(strings, in.u16(), 1).get(0);
  }
}
