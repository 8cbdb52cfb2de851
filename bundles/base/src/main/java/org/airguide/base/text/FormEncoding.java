package org.airguide.base.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;

/** Keys and values as {@code application/x-www-form-urlencoded} (HTML 4.01 17.13.4), in UTF-8. */
public final class FormEncoding {
  private final List<Map.Entry<String, String>> pairs = new ArrayList<>();

  /** Reads a form, or a URL's query. A pair with no equals sign has an empty value. */
  public static FormEncoding parse(String text) throws MalformedException {
    FormEncoding encoding = new FormEncoding();
    for (String pair : text.trim().split("&", -1)) {
      int mark = pair.indexOf('=');
      if (!pair.isEmpty()) {
        encoding.add(
            decode(mark < 0 ? pair : pair.substring(0, mark)),
            mark < 0 ? "" : decode(pair.substring(mark + 1)));
      }
    }
    return encoding;
  }

  public FormEncoding add(String key, Object value) {
    pairs.add(new java.util.AbstractMap.SimpleImmutableEntry<>(key, value.toString()));
    return this;
  }

  /** The values of each key, both in order. */
  public Map<String, List<String>> byKey() {
    Map<String, List<String>> all = new LinkedHashMap<>();
    for (Map.Entry<String, String> pair : pairs) {
      all.computeIfAbsent(pair.getKey(), key -> new ArrayList<>()).add(pair.getValue());
    }
    return all;
  }

  /** Escapes all but letters, digits and {@code -._~:/@}, which suits a form and a query alike. */
  public static String encode(String text) {
    StringBuilder out = new StringBuilder();
    for (byte b : text.getBytes(UTF_8)) {
      if (b > 0 && (Character.isLetterOrDigit(b) || "-._~:/@".indexOf(b) >= 0)) {
        out.append((char) b);
      } else {
        out.append(String.format(Locale.ROOT, "%%%02X", b & 0xFF));
      }
    }
    return out.toString();
  }

  /** Undoes escapes, and reads a plus sign as a space. */
  public static String decode(String text) throws MalformedException {
    byte[] in = text.getBytes(UTF_8);
    ByteWriter out = new ByteWriter();
    int at = 0;
    while (at < in.length) {
      int c = in[at++] & 0xFF;
      if (c != '%') {
        out.u8(c == '+' ? ' ' : c);
        continue;
      }
      int value =
          at + 1 < in.length
              ? Character.digit(in[at], 16) << 4 | Character.digit(in[at + 1], 16)
              : -1;
      if (value < 0) {
        throw new MalformedException("'" + UntrustedText.excerpt(text) + "' has a broken escape");
      }
      out.u8(value);
      at += 2;
    }
    return UntrustedText.utf8(out.toByteArray());
  }

  /** The encoded form. */
  @Override
  public String toString() {
    return pairs.stream()
        .map(pair -> encode(pair.getKey()) + "=" + encode(pair.getValue()))
        .collect(Collectors.joining("&"));
  }
}
