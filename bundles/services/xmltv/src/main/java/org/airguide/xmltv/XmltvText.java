package org.airguide.xmltv;

import java.io.IOException;
import java.io.Writer;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlWriter;

/** Writes texts from the air as XMLTV's validator takes them. */
final class XmltvText {
  private XmltvText() {}

  /** Writes an element, unless nothing is left of its text. */
  static boolean element(Writer xml, String name, String attributes, String text)
      throws IOException {
    String clean = escaped(text);
    if (!clean.isEmpty()) {
      // A text may have a megabyte, and is not copied.
      xml.append("    <" + name + attributes + ">").append(clean).append("</" + name + ">\n");
    }
    return !clean.isEmpty();
  }

  static String attribute(String name, String value) {
    String clean = escaped(value);
    return clean.isEmpty() ? "" : " " + name + "=\"" + clean + "\"";
  }

  static String escaped(String text) {
    return isPlain(text) ? text : XmlWriter.escape(clean(text));
  }

  /** Drops what XML forbids, and the C1 controls and U+FFFD that XMLTV's validator refuses. */
  private static String clean(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (Character.isWhitespace(c) || c == 0x85) {
        out.append(' ');
      } else if (!Character.isISOControl(c)
          && Character.getType(c) != Character.SURROGATE
          && (c < 0xFFFD || c > 0xFFFF)) {
        out.appendCodePoint(c);
      }
    }
    // U+FFFD that has been through Latin-1 once more.
    String words = UntrustedText.collapse(out.toString().replace("ï¿½", ""));
    return words.chars().allMatch(Character::isSpaceChar) ? "" : words;
  }

  /** True for most texts, which are then not copied. */
  private static boolean isPlain(String text) {
    char before = ' ';
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 0x7F
          ? c < ' ' || (c == ' ' && before == ' ') || c == '&' || c == '<' || c == '>' || c == '"'
          : c <= 0xA0 || (c == '¿' && before == 'ï') || c >= 0xD800 || Character.isSpaceChar(c)) {
        return false;
      }
      before = c;
    }
    return before != ' ' || text.isEmpty();
  }
}
