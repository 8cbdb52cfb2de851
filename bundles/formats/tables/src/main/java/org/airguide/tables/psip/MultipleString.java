package org.airguide.tables.psip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.util.Map;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.model.Languages;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.tables.TableFinding;

/** The multiple string structure of A/65 6.10: a text in several languages, each in segments. */
final class MultipleString {
  private static final int LAST_UNICODE_PAGE = 0x33;
  private static final int UTF_16 = 0x3F;

  private MultipleString() {}

  /** Adds each text under its language. One that cannot be read is left out, and is a fault. */
  static void read(byte[] bytes, Map<String, String> into, Map<FindingCode, String> faults) {
    try {
      ByteReader in = new ByteReader(bytes);
      for (int strings = bytes.length == 0 ? 0 : in.u8(); strings > 0; strings--) {
        String language = Languages.tagOf(new String(in.bytes(3), ISO_8859_1));
        StringBuilder text = new StringBuilder();
        String fault = "";
        for (int segments = in.u8(); segments > 0; segments--) {
          int compression = in.u8();
          int mode = in.u8();
          byte[] segment = in.bytes(in.u8());
          if (compression != 0) {
            fault = "it is in a Huffman code";
          } else if (mode == UTF_16) {
            text.append(new String(segment, UTF_16BE));
          } else if (mode <= LAST_UNICODE_PAGE) {
            for (byte low : segment) {
              text.append((char) (mode << 8 | (low & 0xFF)));
            }
          } else {
            fault = "its mode is 0x" + Integer.toHexString(mode);
          }
        }
        String plain = plain(text.toString());
        if (!fault.isEmpty()) {
          faults.put(TableFinding.TEXT, "a text is left out, since " + fault);
        } else if (!plain.isEmpty()) {
          into.putIfAbsent(language, plain);
        }
      }
    } catch (MalformedException e) {
      faults.put(TableFinding.TEXT, "a text is left out: " + e.getMessage());
    }
  }

  /** Senders pad with spaces and NULs. */
  static String plain(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = Character.isISOControl(chars[i]) ? ' ' : chars[i];
    }
    return UntrustedText.collapse(new String(chars));
  }
}
