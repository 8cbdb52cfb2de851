package org.airguide.store.search;

import java.io.IOException;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.LongConsumer;
import org.airguide.api.model.Content;
import org.airguide.store.part.RunIndex;

/** The words that were typed. No character is an operator. It is for one thread. */
public final class SearchQuery {
  private static final int MAX_WORDS = 64;

  /** Where a content has all the words. */
  public enum Match {
    TITLE,
    /** In its descriptions, or in those and its titles together. */
    DESCRIPTION
  }

  private final Set<String> words = new LinkedHashSet<>();
  private final SearchText text = new SearchText();

  /**
   * Reads what was typed.
   *
   * @throws IllegalArgumentException if it has more than 64 different words
   */
  public SearchQuery(String typed) {
    text.add(typed);
    int start = 0;
    for (int at = 0; at < text.length; at++) {
      char c = text.chars[at];
      if (at > start && (c == ' ' || changesScript(text.chars[at - 1], c))) {
        String word = new String(text.chars, start, at - start);
        words.add(
            SearchText.withoutArticle(word.replace(String.valueOf(SearchText.APOSTROPHE), "")));
        words.remove("");
        start = at;
      }
      start = c == ' ' ? at + 1 : start;
      if (words.size() > MAX_WORDS) {
        throw new IllegalArgumentException("a search is past the limit of " + MAX_WORDS + " words");
      }
    }
  }

  /** Whether a content matches just so. */
  public boolean matches(Content content, Match wanted) {
    text.clear();
    content.names().byLanguage().values().forEach(text::add);
    boolean inTitle = hasAll();
    if (inTitle || wanted == Match.TITLE) {
      return inTitle && wanted == Match.TITLE;
    }
    content.descriptions().byLanguage().values().forEach(text::add);
    return hasAll();
  }

  /** The contents that may match so, as {@link SearchEntries#content} names them. */
  public BitSet candidates(RunIndex index, Match wanted) throws IOException {
    BitSet all = new BitSet();
    boolean first = true;
    for (String word : words) {
      BitSet own = new BitSet(SearchEntries.CONTENT + 1);
      char[] chars = (word + ' ').toCharArray();
      long low = SearchEntries.word(chars, 0, 0);
      long high = SearchEntries.word(chars, 0, -1) | SearchEntries.CONTENT;
      LongConsumer note = entry -> own.set((int) entry & SearchEntries.CONTENT);
      index.scan(low | SearchEntries.TITLE, high | SearchEntries.TITLE, note);
      if (wanted == Match.DESCRIPTION) {
        index.scan(low | SearchEntries.DESCRIPTION, high | SearchEntries.DESCRIPTION, note);
      }
      if (!first) {
        own.and(all);
      }
      all = own;
      first = false;
      if (all.isEmpty()) {
        break;
      }
    }
    return all;
  }

  private boolean hasAll() {
    for (String word : words) {
      if (!text.has(word)) {
        return false;
      }
    }
    return !words.isEmpty();
  }

  /** A text may or may not have a space between a Latin word and a Japanese one. */
  private static boolean changesScript(char before, char c) {
    return before > '9' && c > '9' && SearchText.isUnspaced(before) != SearchText.isUnspaced(c);
  }
}
