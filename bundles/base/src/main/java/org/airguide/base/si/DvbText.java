package org.airguide.base.si;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.airguide.base.bytes.ByteWriter;

/** The text encodings of EN 300 468 annex A. */
public final class DvbText {
  /** Figure A.1, which holds where a text names no table. Any other is a part of ISO 8859. */
  public static final int LATIN = 0;

  public static final int UTF8 = 0x15;

  private static final int BMP = 0x11;
  private static final int KOREAN = 0x12;
  private static final int CHINESE = 0x13;
  private static final int BIG5_SUBSET = 0x14;
  private static final int UNKNOWN = -1;

  /** Figure A.1 from 0xA0. The row from 0xC0 has accents, which are sent before their letter. */
  private static final String FIGURE_A1 =
      "\u00A0¡¢£€¥\uFFFD§¤‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿"
          + "\uFFFD\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\uFFFD\u030A\u0327\uFFFD\u030B\u0328\u030C"
          + "\u2015¹®©™♪¬¦\uFFFD\uFFFD\uFFFD\uFFFD⅛⅜⅝⅞ΩÆ\u0110ªĦ\uFFFDĲĿŁØŒºÞŦŊŉĸæđðħıĳŀłøœßþŧŋ\u00AD";

  // The JDK has neither of these two.
  private static final String PART_10 =
      "\u00A0ĄĒĢĪĨĶ§ĻĐŠŦŽ\u00ADŪŊ°ąēģīĩķ·ļđšŧž―ūŋ"
          + "ĀÁÂÃÄÅÆĮČÉĘËĖÍÎÏÐŅŌÓÔÕÖŨØŲÚÛÜÝÞßāáâãäåæįčéęëėíîïðņōóôõöũøųúûüýþĸ";
  private static final String PART_14 =
      "\u00A0Ḃḃ£ĊċḊ§Ẁ©ẂḋỲ\u00AD®ŸḞḟĠġṀṁ¶ṖẁṗẃṠỳẄẅṡ"
          + "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏŴÑÒÓÔÕÖṪØÙÚÛÜÝŶßàáâãäåæçèéêëìíîïŵñòóôõöṫøùúûüýŷÿ";

  private DvbText() {}

  /** The table for a name such as {@code ISO-8859-9}, {@code UTF-8} or {@code ISO-6937}. */
  public static int tableNamed(String name) {
    String plain = name.toUpperCase(Locale.ROOT).replaceAll("[-_ /]|IEC", "");
    if (plain.matches("ISO8859([1-9]|1[01345])")) {
      return Integer.parseInt(plain.substring("ISO8859".length()));
    } else if (plain.matches("UTF8|ISO6937")) {
      return plain.equals("UTF8") ? UTF8 : LATIN;
    }
    throw new IllegalArgumentException("name ISO-8859-1 to ISO-8859-15, UTF-8 or ISO-6937");
  }

  /** Gives an empty text for one that cannot be read. */
  public static String decode(byte[] bytes) {
    return decode(bytes, LATIN).orElse("");
  }

  /**
   * Empty if it is in a private code, a reserved table, or one that the runtime lacks.
   *
   * @param undeclared the table of a text that names none
   */
  public static Optional<String> decode(byte[] bytes, int undeclared) {
    int from = selectorLength(bytes);
    int table = from == 0 ? undeclared : declaredTable(bytes);
    if (from >= bytes.length || table == UNKNOWN) {
      return from >= bytes.length ? Optional.of("") : Optional.empty();
    }
    String text;
    if (table != BMP && table != BIG5_SUBSET && isAscii(bytes, from)) {
      text = new String(bytes, from, bytes.length - from, ISO_8859_1);
    } else if (table == LATIN || table == 10 || table == 14) {
      text = byTable(bytes, from, table);
    } else if (!Charset.isSupported(charsetOf(table))) {
      return Optional.empty();
    } else {
      byte[] plain = table == KOREAN || table == CHINESE ? withoutControlPairs(bytes) : bytes;
      text = new String(plain, from, plain.length - from, Charset.forName(charsetOf(table)));
    }
    return Optional.of(withoutControls(text));
  }

  /** How many of its first bytes name its table. */
  public static int selectorLength(byte[] bytes) {
    int first = bytes.length == 0 ? ' ' : bytes[0] & 0xFF;
    return first >= ' ' ? 0 : first == 0x10 ? Math.min(3, bytes.length) : 1;
  }

  public static byte[] encode(String text) {
    return (text.matches("[ -~]*") ? text : (char) UTF8 + text).getBytes(UTF_8);
  }

  /** Tables A.3 and A.4. */
  private static int declaredTable(byte[] bytes) {
    int first = bytes[0];
    if (first >= BMP && first <= UTF8) {
      return first;
    }
    int part = first == 0x10 && bytes.length >= 3 && bytes[1] == 0 ? bytes[2] : first + 4;
    return first != 0 && part >= 1 && part <= 15 && part != 12 ? part : UNKNOWN;
  }

  private static String charsetOf(int table) {
    return table >= BMP
        ? Arrays.asList("UTF-16BE", "EUC-KR", "GB2312", "UTF-16BE", "UTF-8").get(table - BMP)
        : "ISO-8859-" + table;
  }

  private static boolean isAscii(byte[] bytes, int from) {
    int all = 0;
    for (int i = from; i < bytes.length; i++) {
      all |= bytes[i];
    }
    return all >= 0;
  }

  private static String byTable(byte[] bytes, int from, int table) {
    String upper = table == LATIN ? FIGURE_A1 : table == 10 ? PART_10 : PART_14;
    StringBuilder text = new StringBuilder(bytes.length);
    for (int i = from; i < bytes.length; i++) {
      int code = bytes[i] & 0xFF;
      if (table != LATIN || code >> 4 != 0xC) {
        text.append(code < 0xA0 ? (char) code : upper.charAt(code - 0xA0));
      } else if (++i < bytes.length) {
        int letter = bytes[i] & 0xFF;
        // ISO 6937 sends the Latvian g with the acute, since its cedilla is drawn above.
        char accent = code == 0xC2 && letter == 'g' ? '\u0327' : upper.charAt(code - 0xA0);
        text.append(letter < 0xA0 ? (char) letter : upper.charAt(letter - 0xA0)).append(accent);
      }
    }
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** Table A.2's codes are no characters of KS X 1001 or GB 2312. */
  private static byte[] withoutControlPairs(byte[] bytes) {
    ByteWriter out = new ByteWriter();
    for (int i = 0; i < bytes.length; ) {
      int length = bytes[i] < 0 && i + 1 < bytes.length ? 2 : 1;
      if (length == 1 || bytes[i] != (byte) 0xE0 || (bytes[i + 1] & 0xE0) != 0x80) {
        out.bytes(bytes, i, length);
      } else if (bytes[i + 1] == (byte) 0x8A) {
        out.u8('\n');
      }
      i += length;
    }
    return out.toByteArray();
  }

  /** Of the control codes, only the line break means anything in plain text. */
  private static String withoutControls(String text) {
    char[] chars = text.toCharArray();
    int length = 0;
    for (char c : chars) {
      int code = c >= 0xE080 && c <= 0xE09F ? c & 0xFF : c;
      if (code >= 0xA0 || (code >= ' ' && code < 0x7F)) {
        chars[length++] = c;
      } else if (code == 0x8A || code == '\n' || code == '\t') {
        chars[length++] = code == '\t' ? ' ' : '\n';
      }
    }
    return new String(chars, 0, length);
  }
}
