package org.airguide.base.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the word that a misspelt one stands for. */
public final class Spelling {
  private static final int LONGEST = 200;

  private Spelling() {}

  /** The nearest of some words, if it is near enough to have been meant. */
  public static Optional<String> nearest(String given, Collection<String> words) {
    String typed = given.toLowerCase(Locale.ROOT);
    return words.stream()
        .filter(word -> typed.length() <= LONGEST && isNear(typed, word.toLowerCase(Locale.ROOT)))
        .min(Comparator.comparingInt(word -> distance(typed, word.toLowerCase(Locale.ROOT))));
  }

  /** A slip of the fingers, or a name without its unit, as {@code budget} for budgetBytes. */
  private static boolean isNear(String typed, String word) {
    return distance(typed, word) <= Math.min(3, Math.max(1, word.length() / 3))
        || (typed.length() >= 4 && word.startsWith(typed));
  }

  /** The letters to add, drop, change or swap. */
  private static int distance(String one, String other) {
    int[][] edits = new int[one.length() + 1][other.length() + 1];
    for (int i = 0; i <= one.length(); i++) {
      for (int j = 0; j <= other.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int changed = edits[i - 1][j - 1] + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(changed, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && one.charAt(i - 1) == other.charAt(j - 2)
            && one.charAt(i - 2) == other.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[one.length()][other.length()];
  }
}
