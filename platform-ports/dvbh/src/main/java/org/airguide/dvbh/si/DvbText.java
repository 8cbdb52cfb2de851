package org.airguide.dvbh.si;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.Arrays;

/**
 * The text encodings of EN 300 468 annex A. A character set that the runtime lacks is read as
 * ASCII.
 */
public final class DvbText {
  /**
   * ISO 6937 from 0xA0, with DVB's euro sign. The row from 0xC0 has accents, sent before their
   * letter.
   */
  private static final String LATIN =
      "\u00A0¡¢£€¥\uFFFD§¤‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿"
          + "\uFFFD\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\uFFFD\u030A\u0327\uFFFD\u030B\u0328\u030C"
          + "—¹®©™♪¬¦\uFFFD\uFFFD\uFFFD\uFFFD⅛⅜⅝⅞ΩÆÐªĦ\uFFFDĲĿŁØŒºÞŦŊŉĸæđðħıĳŀłøœßþŧŋ\u00AD";

  private DvbText() {}

  public static String decode(byte[] bytes) {
    int first = bytes.length == 0 ? ' ' : bytes[0] & 0xFF;
    String text;
    if (first >= ' ') {
      text = latin(bytes);
    } else if (first == 0x10 && bytes.length >= 3) {
      text = decode(bytes, 3, "ISO-8859-" + bytes[2]);
    } else if (first >= 0x11 && first <= 0x15) {
      text =
          decode(
              bytes,
              1,
              Arrays.asList("UTF-16BE", "EUC-KR", "GB2312", "UTF-16BE", "UTF-8").get(first - 0x11));
    } else {
      text = decode(bytes, 1, first == 7 ? "TIS-620" : "ISO-8859-" + (first + 4));
    }
    // Of the control codes, only the line break means anything in plain text.
    return text.replaceAll("[\\x8A\\uE08A]", "\n").replaceAll("[\\x80-\\x9F\\uE080-\\uE09F]", "");
  }

  public static byte[] encode(String text) {
    return (text.matches("[ -~]*") ? text : (char) 0x15 + text).getBytes(UTF_8);
  }

  private static String decode(byte[] bytes, int from, String charset) {
    return new String(
        bytes,
        from,
        bytes.length - from,
        Charset.isSupported(charset) ? Charset.forName(charset) : US_ASCII);
  }

  private static String latin(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    String accent = "";
    for (byte one : bytes) {
      int code = one & 0xFF;
      char c = code < 0xA0 ? (char) code : LATIN.charAt(code - 0xA0);
      if (code >> 4 == 0xC) {
        accent = String.valueOf(c);
      } else {
        text.append(c).append(accent);
        accent = "";
      }
    }
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }
}
