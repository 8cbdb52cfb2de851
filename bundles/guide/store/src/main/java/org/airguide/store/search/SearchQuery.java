package org.airguide.store.search;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.airguide.api.model.Content;
import org.airguide.store.block.Synopsis;
import org.airguide.store.part.RunIndex;

/** The words that were typed. No character is an operator. It is for one thread. */
public final class SearchQuery {
  private static final int MAX_WORDS = 64;

  /** Reading so many pages of the index takes about as long as checking one content. */
  private static final int PAGES_FOR_A_CHECK = 8;

  /** Where a content has all the words. */
  public enum Match {
    TITLE,
    /** In its {@link Synopsis}, or in that and its titles together. */
    DESCRIPTION
  }

  /** The entries of the index that start as a word does. */
  private static final class Range {
    final long low;
    final long high;
    int pages;

    Range(String word) {
      char[] chars = (word + ' ').toCharArray();
      low = SearchEntries.word(chars, 0, 0);
      high = SearchEntries.word(chars, 0, -1) | SearchEntries.CONTENT;
    }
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
    new Synopsis(content).texts().forEach(text::add);
    return hasAll();
  }

  /**
   * Sets the contents that may match so, as {@link SearchEntries#content} names them. The rarest
   * word goes first, and one that is dearer to look up than the rest are to check is left out.
   *
   * @param spare is used up
   */
  public void findCandidates(RunIndex index, Match wanted, BitSet all, BitSet spare)
      throws IOException {
    long[] fields =
        wanted == Match.TITLE
            ? new long[] {SearchEntries.TITLE}
            : new long[] {SearchEntries.TITLE, SearchEntries.DESCRIPTION};
    List<Range> ranges = new ArrayList<>();
    for (String word : words) {
      Range range = new Range(word);
      for (long field : fields) {
        range.pages += index.pages(range.low | field, range.high | field);
      }
      ranges.add(range);
    }
    ranges.sort((one, other) -> Integer.compare(one.pages, other.pages));
    all.clear();
    for (int i = 0; i < ranges.size(); i++) {
      Range range = ranges.get(i);
      if (i > 0 && (long) all.cardinality() * PAGES_FOR_A_CHECK <= range.pages) {
        return;
      }
      BitSet found = i == 0 ? all : spare;
      found.clear();
      for (long field : fields) {
        index.scan(
            range.low | field,
            range.high | field,
            entry -> found.set((int) entry & SearchEntries.CONTENT));
      }
      all.and(found);
    }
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
