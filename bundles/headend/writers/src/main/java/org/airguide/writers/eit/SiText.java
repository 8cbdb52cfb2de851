package org.airguide.writers.eit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.MissingResourceException;
import org.airguide.api.model.Texts;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.si.DvbText;

/** A text in ASCII or UTF-8, to be taken in pieces that each can be decoded alone. */
final class SiText {
  static final String UNDETERMINED = "und";

  private final byte[] bytes;

  /** The length of the character table's selector (EN 300 468 A.2). */
  private final int selector;

  private int at;

  SiText(String text) {
    bytes = DvbText.encode(text);
    selector = bytes.length > 0 && bytes[0] >= 0 && bytes[0] < ' ' ? 1 : 0;
    at = selector;
  }

  /** Texts by their ISO 639-2 code. Of two varieties of one language, the first is kept. */
  static Map<String, String> byCode(Texts texts, String unlabelled, Runnable leftOut) {
    Map<String, String> byCode = new LinkedHashMap<>();
    texts
        .byLanguage()
        .forEach(
            (tag, text) -> {
              String first = byCode.putIfAbsent(tag.isEmpty() ? unlabelled : codeOf(tag), text);
              if (first != null && !first.equals(text)) {
                leftOut.run();
              }
            });
    return byCode;
  }

  static ByteWriter code(ByteWriter out, String code) {
    return out.bytes(code.getBytes(US_ASCII));
  }

  /** The bytes that the rest takes as one piece. */
  int remaining() {
    return at == bytes.length ? 0 : selector + bytes.length - at;
  }

  /** Takes the most whole characters that fit in so many bytes. */
  byte[] take(int room) {
    int end = Math.min(bytes.length, at + Math.max(0, room - selector));
    while (end > at && end < bytes.length && (bytes[end] & 0xC0) == 0x80) {
      end--;
    }
    if (end == at) {
      return new byte[0];
    }
    byte[] piece = Arrays.copyOfRange(bytes, at - selector, end);
    System.arraycopy(bytes, 0, piece, 0, selector);
    at = end;
    return piece;
  }

  /** Takes a piece, and writes it after its length. */
  ByteWriter writeTo(ByteWriter out, int room) {
    byte[] piece = take(room);
    return out.u8(piece.length).bytes(piece);
  }

  private static String codeOf(String tag) {
    try {
      String code = Locale.forLanguageTag(tag.replace('_', '-')).getISO3Language();
      return code.length() == 3 ? code : UNDETERMINED;
    } catch (MissingResourceException e) {
      return UNDETERMINED;
    }
  }
}
