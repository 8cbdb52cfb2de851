package org.airguide.base.text;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Comparator;
import java.util.Locale;
import org.airguide.base.bytes.MalformedException;

/** Handles text that came from the air. */
public final class UntrustedText {
  /** Orders by code point, as UTF-8 bytes sort. {@link String#compareTo} does not. */
  public static final Comparator<String> CODE_POINT_ORDER = UntrustedText::compare;

  private UntrustedText() {}

  /** Decodes UTF-8, and refuses anything else. */
  public static String utf8(byte[] bytes) throws MalformedException {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new MalformedException("text is not valid UTF-8", e);
    }
  }

  /**
   * The text of a file that a user saved: UTF-8, or UTF-16 if its byte-order mark says so. A bad
   * byte becomes U+FFFD.
   */
  public static String ofFile(byte[] bytes) {
    boolean utf16 = bytes.length >= 2 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
    return new String(bytes, utf16 ? UTF_16 : UTF_8).replaceFirst("^\uFEFF", "");
  }

  /** Trims XML white space, and turns each run of it into one space. */
  public static String collapse(String text) {
    char[] chars = text.toCharArray();
    int length = 0;
    boolean gap = false;
    boolean changed = false;
    for (char c : chars) {
      if (c <= ' ' && (c == ' ' || c == '\t' || c == '\n' || c == '\r')) {
        gap = length > 0;
        changed |= c != ' ';
      } else {
        if (gap) {
          chars[length++] = ' ';
          gap = false;
        }
        chars[length++] = c;
      }
    }
    return changed || length < chars.length ? new String(chars, 0, length) : text;
  }

  /** Spells out whatever would steer a terminal, break a line or reverse the rest of it. */
  public static String forTerminal(String text) {
    int plain = 0;
    while (plain < text.length() && !steersTerminal(text.charAt(plain))) {
      plain++;
    }
    if (plain == text.length()) {
      return text;
    }
    StringBuilder out = new StringBuilder(text.length()).append(text, 0, plain);
    for (int i = plain; i < text.length(); i++) {
      char c = text.charAt(i);
      if (steersTerminal(c)) {
        out.append(String.format(Locale.ROOT, "\\u%04X", (int) c));
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  /** Whether {@link #forTerminal} spells it out. */
  public static boolean steersTerminal(char c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }

  /** Cuts a quotation for a message to 80 characters. */
  public static String excerpt(String text) {
    return text.codePointCount(0, text.length()) <= 80
        ? text
        : text.substring(0, text.offsetByCodePoints(0, 77)) + "...";
  }

  private static int compare(String a, String b) {
    for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return Integer.compare(a.length(), b.length());
  }
}
