package org.airguide.headend.source;

import java.util.Random;
import java.util.SplittableRandom;
import org.airguide.base.xml.XmlElement;

/**
 * Makes texts with the statistics of a real language, which matter to compression and to the search
 * index. Words follow Zipf's law: a few are common and short, and most are rare and long.
 */
public final class InventedLanguage {
  /** It passes for English, with about six characters and eleven bits to a word. */
  public static final InventedLanguage LATIN =
      new InventedLanguage(
          "en",
          "b c d f g h j k l m n p r s t v w y br ch st tr pl sh th",
          "a e i o u a e i o ea ou an en in ar er or es is at el",
          " ");

  private static final int VOCABULARY = 200_000;

  /** The ranks from which a word has two syllables, and three. */
  private static final int[] LONGER = {100, 10_000};

  private final String tag;
  private final String[] onsets;
  private final String[] rimes;
  private final String space;

  /**
   * A syllable is an onset and a rime.
   *
   * @param onsets separated by spaces, as the rimes are
   * @param space what stands between words
   */
  public InventedLanguage(String tag, String onsets, String rimes, String space) {
    this.tag = tag;
    this.onsets = onsets.split(" ", -1);
    this.rimes = rimes.split(" ", -1);
    this.space = space;
  }

  /** A fragment's element of text, such as its Name. */
  public XmlElement element(String name, Random random, int words) {
    return FragmentBuilder.words(name, tag, words(random, words));
  }

  String words(Random random, int count) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < count; i++) {
      int rank = (int) StrictMath.pow(VOCABULARY, random.nextDouble());
      SplittableRandom spelling = new SplittableRandom(rank);
      text.append(i == 0 ? "" : space);
      for (int left = rank < LONGER[0] ? 1 : rank < LONGER[1] ? 2 : 3; left > 0; left--) {
        text.append(onsets[spelling.nextInt(onsets.length)]);
        text.append(rimes[spelling.nextInt(rimes.length)]);
      }
    }
    text.setCharAt(0, Character.toUpperCase(text.charAt(0)));
    return text.toString();
  }
}
