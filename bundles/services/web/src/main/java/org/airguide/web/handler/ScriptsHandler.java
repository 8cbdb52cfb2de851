package org.airguide.web.handler;

import java.io.IOException;
import java.lang.Character.UnicodeScript;
import java.text.Normalizer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.web.WebExchange;

/** Tells which scripts, letters and languages the titles have, for a keyboard on the screen. */
public final class ScriptsHandler {
  /** About how many hours of one service are looked through. */
  private static final int SERVICE_HOURS = 2400;

  private static final int MOST_HOURS = 7 * 24;
  private static final int LONGEST_TITLE = 200;
  private static final int MOST_COUNTED = 4000;
  private static final int MOST_SCRIPTS = 8;
  private static final int MOST_LETTERS = 600;
  private static final int MOST_LANGUAGES = 32;
  private static final int KATAKANA_TO_HIRAGANA = 'ア' - 'あ';

  /** A search does without their marks. */
  private static final Set<UnicodeScript> UNMARKED =
      EnumSet.of(UnicodeScript.GREEK, UnicodeScript.ARABIC, UnicodeScript.HEBREW);

  private final GuideQueries queries;

  public ScriptsHandler(GuideQueries queries) {
    this.queries = queries;
  }

  public void scripts(WebExchange exchange) throws IOException {
    Instant from = exchange.time("from").orElseGet(queries::start);
    Collection<Key> services = queries.summary().services.values();
    int hours = Math.max(1, Math.min(MOST_HOURS, SERVICE_HOURS / Math.max(1, services.size())));
    Span span = new Span(from, from.plus(Duration.ofHours(hours)));
    Tally tally =
        queries.ask(
            view -> {
              Tally counted = new Tally();
              for (Key service : services) {
                view.programmes(
                    service,
                    span,
                    one -> {
                      one.content().ifPresent(it -> it.names().byLanguage().forEach(counted::add));
                      return true;
                    });
              }
              return counted;
            });
    exchange.sendJson(
        WebExchange.json(
            json -> {
              JsonMembers.objects(
                  json,
                  "items",
                  commonest(tally.scripts, MOST_SCRIPTS).collect(Collectors.toList()),
                  script ->
                      json.write("script", JsonMembers.word(script))
                          .write("letters", tally.lettersOf(script)));
              JsonMembers.strings(json, "languages", commonest(tally.languages, MOST_LANGUAGES));
            }));
  }

  private static <T> Stream<T> commonest(Map<T, Integer> counts, int most) {
    return counts.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(most)
        .map(Map.Entry::getKey);
  }

  private static final class Tally {
    final Map<UnicodeScript, Integer> scripts = new EnumMap<>(UnicodeScript.class);
    final Map<String, Integer> languages = new TreeMap<>();
    private final Map<UnicodeScript, Map<Integer, Integer>> letters =
        new EnumMap<>(UnicodeScript.class);

    void add(String language, String title) {
      if (language.length() <= 35 && languages.size() < MOST_COUNTED) {
        languages.merge(language, 1, Integer::sum);
      }
      String start = title.substring(0, Math.min(title.length(), LONGEST_TITLE));
      Normalizer.normalize(start, Normalizer.Form.NFKC)
          .toLowerCase(Locale.ROOT)
          .codePoints()
          .forEach(this::add);
    }

    private void add(int written) {
      int letter = written >= 'ァ' && written <= 'ヶ' ? written - KATAKANA_TO_HIRAGANA : written;
      UnicodeScript script = UnicodeScript.of(letter);
      int type = Character.getType(letter);
      boolean isMark =
          type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
      if (script == UnicodeScript.COMMON
          || script == UnicodeScript.INHERITED
          || !(isMark ? !UNMARKED.contains(script) : Character.isLetter(letter))) {
        return;
      }
      scripts.merge(script, 1, Integer::sum);
      // A search finds every Latin letter by a to z.
      if (script != UnicodeScript.LATIN) {
        Map<Integer, Integer> counts = letters.computeIfAbsent(script, any -> new HashMap<>());
        if (counts.size() < MOST_COUNTED || counts.containsKey(letter)) {
          counts.merge(UNMARKED.contains(script) ? base(letter) : letter, 1, Integer::sum);
        }
      }
    }

    private static int base(int letter) {
      return Normalizer.normalize(new String(Character.toChars(letter)), Normalizer.Form.NFD)
          .codePointAt(0);
    }

    String lettersOf(UnicodeScript script) {
      List<Integer> chosen =
          commonest(letters.getOrDefault(script, new HashMap<>()), MOST_LETTERS)
              .sorted()
              .collect(Collectors.toList());
      StringBuilder text = new StringBuilder();
      chosen.forEach(text::appendCodePoint);
      return text.toString();
    }
  }
}
