package org.airguide.store;

import java.text.Normalizer;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.model.Content;

/** The text that the search index is given, and the queries that it is asked. */
public final class SearchText {
  // These scripts put no spaces between words, so each of their characters is indexed alone.
  private static final Pattern UNSPACED =
      Pattern.compile(
          "[\\u0E00-\\u0EFF\\u3040-\\u30FF\\u3400-\\u9FFF\\uAC00-\\uD7AF\\x{20000}-\\x{2FFFF}]");
  private static final Pattern MARKS = Pattern.compile("[\\u0300-\\u036F]");
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]+");
  private static final int MAX_WORDS = 64;

  private SearchText() {}

  public static String of(Content content) {
    return fold(
        String.join(" ", content.names().byLanguage().values())
            + " "
            + String.join(" ", content.descriptions().byLanguage().values()));
  }

  /** An FTS5 query for every word as a prefix. Only letters and digits reach it. */
  public static Optional<String> query(String typed) {
    Set<String> terms = new LinkedHashSet<>();
    for (Matcher word = WORD.matcher(fold(typed)); word.find(); ) {
      terms.add('"' + word.group() + "\"*");
      if (terms.size() > MAX_WORDS) {
        throw new IllegalArgumentException("a search is past the limit of " + MAX_WORDS + " words");
      }
    }
    return terms.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", terms));
  }

  private static String fold(String text) {
    if (text.chars().allMatch(c -> c < 0x80)) {
      return text;
    }
    String bare = MARKS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD)).replaceAll("");
    // Upper case first, so that "ß" and "ss" meet.
    String folded =
        Normalizer.normalize(bare, Normalizer.Form.NFC)
            .toUpperCase(Locale.ROOT)
            .toLowerCase(Locale.ROOT);
    return UNSPACED.matcher(folded).replaceAll(" $0 ");
  }
}
