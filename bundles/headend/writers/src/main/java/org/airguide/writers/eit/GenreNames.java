package org.airguide.writers.eit;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.airguide.base.si.ContentGenres;

/** Finds a genre's nibbles by its name in table 29, or by a word that listings use for it. */
final class GenreNames {
  private static final Map<String, Integer> WORDS = words();

  private GenreNames() {}

  static OptionalInt nibblesOf(String name) {
    Integer nibbles = WORDS.get(name.toLowerCase(Locale.ROOT));
    return nibbles != null ? OptionalInt.of(nibbles) : ContentGenres.nibblesOf(name);
  }

  /** A name such as "Movie / Drama" lists words, each of which means the first genre to have it. */
  private static Map<String, Integer> words() {
    Map<String, Integer> words = new HashMap<>();
    put(words, 0x10, "film / movies");
    put(words, 0x11, "crime");
    put(words, 0x14, "sitcom");
    put(words, 0x21, "weather");
    put(words, 0x30, "entertainment");
    put(words, 0x33, "talk");
    put(words, 0x40, "sport");
    put(words, 0x50, "children / kids");
    put(words, 0x55, "animation / cartoon");
    put(words, 0x66, "ballet");
    put(words, 0x80, "politics");
    put(words, 0xA5, "food");
    for (int nibbles = 0; nibbles < 256; nibbles++) {
      Optional<String> name = ContentGenres.name(nibbles);
      if (name.isPresent()) {
        put(words, nibbles, name.get().toLowerCase(Locale.ROOT));
      }
    }
    return words;
  }

  private static void put(Map<String, Integer> words, int nibbles, String list) {
    for (String word : list.split(" / ", -1)) {
      words.putIfAbsent(word, nibbles);
    }
  }
}
