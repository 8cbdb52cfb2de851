package org.airguide.store.search;

import java.io.IOException;
import java.util.BitSet;
import java.util.Collection;
import org.airguide.store.part.HashIndex;
import org.airguide.store.part.RunIndexWriter;

/**
 * The entries of the two indexes of a search. They meet in 21 bits of the content's hash, so
 * neither changes when the other's fragment does.
 *
 * <pre>
 * word:     in a description 1 | the word's start 42 | content 21
 * showing:  minute 26 | service 14 | content 21 | length 3
 * </pre>
 */
public final class SearchEntries {
  static final int CONTENT_BITS = 21;
  static final int CONTENT = (1 << CONTENT_BITS) - 1;
  static final long TITLE = Long.MIN_VALUE;
  static final long DESCRIPTION = 0;

  private static final int WORD_BITS = 42;
  private static final int BELOW_SERVICE = CONTENT_BITS + 3;
  private static final int SERVICE_BITS = 14;
  private static final int BELOW_MINUTE = BELOW_SERVICE + SERVICE_BITS;

  /** The minutes reach from 1970 to 2097, and each end stands for all that lies beyond it. */
  private static final long LAST_MINUTE = (1 << 26) - 1;

  /** The most seconds that a programme of each length lasts. The eighth length is any. */
  private static final long[] LENGTHS = {900, 1800, 3600, 7200, 14_400, 28_800, 86_400};

  private final SearchText text = new SearchText();

  /** Adds the words of a content's titles or descriptions. */
  public void addWords(
      Collection<String> texts, boolean titles, long hash, long block, RunIndexWriter words)
      throws IOException {
    long rest = (titles ? TITLE : DESCRIPTION) | content(hash);
    for (String one : texts) {
      text.clear();
      text.add(one);
      for (int at = text.nextStart(0); at >= 0; at = text.nextStart(at + 1)) {
        words.add(word(text.chars, at, 0) | rest, block);
      }
    }
  }

  public static long showing(long service, long start, long stop, long content) {
    long minute = Math.max(0, Math.min(Math.floorDiv(start, 60L), LAST_MINUTE));
    int length = minute == 0 || minute == LAST_MINUTE ? LENGTHS.length : 0;
    while (length < LENGTHS.length && stop > start + LENGTHS[length]) {
      length++;
    }
    return ((minute << BELOW_MINUTE) ^ Long.MIN_VALUE)
        | (HashIndex.mix(service) >>> (Long.SIZE - SERVICE_BITS) << BELOW_SERVICE)
        | ((long) content(content) << 3)
        | length;
  }

  /** A set with room for each {@link #content}. */
  public static BitSet noContents() {
    return new BitSet(CONTENT + 1);
  }

  public static int content(long hash) {
    return (int) (HashIndex.mix(hash) >>> (Long.SIZE - CONTENT_BITS));
  }

  public static int contentOf(long showing) {
    return (int) (showing >>> 3) & CONTENT;
  }

  /** The first second at which it may start. */
  public static long startOf(long showing) {
    long minute = (showing ^ Long.MIN_VALUE) >>> BELOW_MINUTE;
    return minute == 0 ? Long.MIN_VALUE : minute * 60;
  }

  /** The second before which it starts. */
  public static long startsBefore(long showing) {
    long minute = (showing ^ Long.MIN_VALUE) >>> BELOW_MINUTE;
    return minute == LAST_MINUTE ? Long.MAX_VALUE : minute * 60 + 60;
  }

  public static boolean mayLastBeyond(long showing, long time) {
    int length = (int) showing & 7;
    return length == LENGTHS.length || startsBefore(showing) + LENGTHS[length] > time;
  }

  /** The least that the mixed hash of its service may be. */
  public static long firstService(long showing) {
    return showing >>> BELOW_SERVICE << (Long.SIZE - SERVICE_BITS);
  }

  public static long lastService(long showing) {
    return firstService(showing) | (-1L >>> SERVICE_BITS);
  }

  /** Whether two are of one minute, and perhaps of one service. */
  public static boolean areTogether(long showing, long other) {
    return (showing ^ other) >>> BELOW_SERVICE == 0;
  }

  /**
   * The start of the word at a place, as an entry has it: six bits for a letter, and eighteen for a
   * character of East Asia. The bits that it leaves unused are taken from the filling.
   */
  static long word(char[] chars, int from, long filling) {
    long bits = 0;
    int free = WORD_BITS;
    for (int at = from; free > 0 && chars[at] != ' '; at++) {
      char c = chars[at];
      if (c == SearchText.APOSTROPHE) {
        continue;
      }
      int width = c < 0x2E80 ? 6 : 18;
      long code = c <= '9' ? c - '0' + 27 : c <= 'z' ? c - 'a' + 1 : width == 6 ? c % 63 + 1 : c;
      free -= width;
      bits |= free >= 0 ? code << free : code >>> -free;
    }
    return (bits | (filling & ((1L << Math.max(free, 0)) - 1))) << CONTENT_BITS;
  }
}
