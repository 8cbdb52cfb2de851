package org.airguide.base.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import org.airguide.base.bytes.ByteWriter;

/** Percent-encoding of UTF-8 (RFC 3986 2.1), in which a plus is no space. */
public final class PercentEncoding {
  private PercentEncoding() {}

  /** Escapes all but the unreserved characters. */
  public static String encode(String text) {
    return encode(text, "-._~");
  }

  /** Escapes all but ASCII letters, digits and the given marks. */
  public static String encode(String text, String marks) {
    StringBuilder out = new StringBuilder();
    for (byte b : text.getBytes(UTF_8)) {
      boolean plain = b > 0 && (Character.isLetterOrDigit(b) || marks.indexOf(b) >= 0);
      out.append(plain ? String.valueOf((char) b) : String.format(Locale.ROOT, "%%%02X", b & 0xFF));
    }
    return out.toString();
  }

  /** A '%' that begins no escape stays as it is. */
  public static String decode(String text) {
    return new String(bytesOf(text), UTF_8);
  }

  static byte[] bytesOf(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    ByteWriter out = new ByteWriter();
    for (int i = 0; i < bytes.length; i++) {
      int high = bytes[i] == '%' && i + 2 < bytes.length ? Character.digit(bytes[i + 1], 16) : -1;
      int low = high < 0 ? -1 : Character.digit(bytes[i + 2], 16);
      out.u8(low < 0 ? bytes[i] & 0xFF : high << 4 | low);
      i += low < 0 ? 0 : 2;
    }
    return out.toByteArray();
  }
}
