package org.airguide.base.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;

/** Writes elements as UTF-8 XML. Names are the caller's to get right; any value stays text. */
public final class XmlWriter {
  private XmlWriter() {}

  /** A whole document, with its declaration. */
  public static byte[] document(XmlElement root) {
    return ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + text(root)).getBytes(UTF_8);
  }

  static String text(XmlElement element) {
    StringBuilder out = new StringBuilder();
    write(element, "", out);
    return out.toString();
  }

  /** Escapes character data or an attribute value. What XML cannot hold becomes U+FFFD. */
  public static String escape(String text) {
    int plain = 0;
    while (plain < text.length() && isPlain(text.charAt(plain))) {
      plain++;
    }
    if (plain == text.length()) {
      return text;
    }
    StringBuilder out = new StringBuilder(text.length()).append(text, 0, plain);
    for (int i = plain; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (c == '&' || c == '<' || c == '>' || c == '"') {
        out.append(c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&quot;");
      } else if (c == '\t' || c == '\n' || c == '\r') {
        out.append("&#").append(c).append(';');
      } else {
        out.appendCodePoint(isXmlCharacter(c) ? c : 0xFFFD);
      }
    }
    return out.toString();
  }

  private static boolean isPlain(char c) {
    return c >= ' ' && c < 0xD800 && c != '&' && c != '<' && c != '>' && c != '"';
  }

  /** XML 1.0, production 2. */
  public static boolean isXmlCharacter(int c) {
    return c < ' '
        ? c == '\t' || c == '\n' || c == '\r'
        : c < 0xD800 || (c >= 0xE000 && c < 0xFFFE) || (c >= 0x10000 && c <= 0x10FFFF);
  }

  private static void write(XmlElement element, String inherited, StringBuilder out) {
    out.append('<').append(element.name());
    if (!element.namespace().equals(inherited)) {
      attribute("xmlns", element.namespace(), out);
    }
    int prefixes = 0;
    for (Map.Entry<String, String> attribute : element.attributes().entrySet()) {
      String key = attribute.getKey();
      String name = XmlElement.localName(key);
      if (key.startsWith("{http://www.w3.org/XML/1998/namespace}")) {
        name = "xml:" + name;
      } else if (!name.equals(key)) {
        String prefix = "n" + prefixes++;
        attribute("xmlns:" + prefix, key.substring(1, key.lastIndexOf('}')), out);
        name = prefix + ":" + name;
      }
      attribute(name, attribute.getValue(), out);
    }
    if (element.text().isEmpty() && element.children().isEmpty()) {
      out.append("/>");
      return;
    }
    out.append('>').append(escape(element.text()));
    for (XmlElement child : element.children()) {
      write(child, element.namespace(), out);
    }
    out.append("</").append(element.name()).append('>');
  }

  private static void attribute(String name, String value, StringBuilder out) {
    out.append(' ').append(name).append("=\"").append(escape(value)).append('"');
  }
}
