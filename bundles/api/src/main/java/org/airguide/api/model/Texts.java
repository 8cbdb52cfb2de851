package org.airguide.api.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One text in each language that was broadcast. It comes from the air: escape it before display.
 */
public final class Texts {
  private final Map<String, String> byLanguage;

  /** Takes texts by language tag, in broadcast order. The tag of an unlabelled text is empty. */
  public Texts(Map<String, String> byLanguage) {
    if (byLanguage.size() == 1) {
      // Most have one text, and a listing makes several for each programme.
      Map.Entry<String, String> only = byLanguage.entrySet().iterator().next();
      this.byLanguage = Collections.singletonMap(only.getKey(), only.getValue());
    } else {
      this.byLanguage =
          byLanguage.isEmpty()
              ? Collections.emptyMap()
              : Collections.unmodifiableMap(new LinkedHashMap<>(byLanguage));
    }
  }

  public Map<String, String> byLanguage() {
    return byLanguage;
  }

  /** The text in the best of these languages, or else the first one broadcast, or else empty. */
  public String in(List<String> languages) {
    String best = null;
    int bestRank = 0;
    for (Map.Entry<String, String> text : byLanguage.entrySet()) {
      int rank = byLanguage.size() == 1 ? 0 : Languages.rank(text.getKey(), languages);
      if (best == null || rank < bestRank) {
        best = text.getValue();
        bestRank = rank;
      }
    }
    return best == null ? "" : best;
  }

  /** The first text broadcast, or empty. */
  @Override
  public String toString() {
    return in(Collections.emptyList());
  }
}
