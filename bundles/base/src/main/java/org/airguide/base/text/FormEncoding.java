package org.airguide.base.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.base.bytes.MalformedException;

/** Keys and values as {@code application/x-www-form-urlencoded} (HTML 4.01 17.13.4), in UTF-8. */
public final class FormEncoding {
  private static final Pattern BROKEN_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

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
    return PercentEncoding.encode(text, "-._~:/@");
  }

  /** Undoes escapes, and reads a plus sign as a space. */
  public static String decode(String text) throws MalformedException {
    if (BROKEN_ESCAPE.matcher(text).find()) {
      throw new MalformedException("'" + UntrustedText.excerpt(text) + "' has a broken escape");
    }
    return UntrustedText.utf8(PercentEncoding.bytesOf(text.replace('+', ' ')));
  }

  /** The encoded form. */
  @Override
  public String toString() {
    return pairs.stream()
        .map(pair -> encode(pair.getKey()) + "=" + encode(pair.getValue()))
        .collect(Collectors.joining("&"));
  }
}
