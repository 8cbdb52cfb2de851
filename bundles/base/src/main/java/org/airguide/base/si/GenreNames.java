package org.airguide.base.si;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** Finds a genre's nibbles by its name in table 29, or by a word that listings use for it. */
public final class GenreNames {
  /** Nibbles in hexadecimal, and the words of XMLTV's grabbers and of ATSC's genres for them. */
  private static final String OTHER_WORDS =
      "10 film,movies,classic film,miniseries;11 crime,crime drama,mystery,police,suspense;12 action;13 sci-fi;"
          + "14 sitcom;15 soap opera;20 headlines,news-international,news-local,news-national,news-regional;"
          + "21 weather;30 entertainment,reality;31 game/quiz;32 variety;33 talk;"
          + "40 sport,golf,gymnastics,extreme sports;41 olympics;45 baseball,basketball,hockey,volleyball;"
          + "46 track/field;47 auto racing,motorcycle racing;49 skating,skiing;4a horse racing;4b boxing,wrestling;"
          + "50 children,kids;55 animation,animated,cartoon;60 concert;61 rock & roll;62 classical;"
          + "63 country music;66 ballet;70 art;73 religious;80 politics,community,government;81 magazine;"
          + "82 business,consumer,financial;83 biography;90 history;91 pets/animals;93 medical;"
          + "a0 hobby,home;a3 automobile;a4 health,exercise;a5 food;a7 garden";

  private static final Map<String, Integer> WORDS = words();

  private GenreNames() {}

  public static OptionalInt nibblesOf(String name) {
    Integer nibbles = WORDS.get(name.toLowerCase(Locale.ROOT));
    return nibbles != null
        ? OptionalInt.of(nibbles)
        : ContentGenres.nibblesOf(
            name.replace("programs", "programmes").replace("Arts magazines", "Arts"));
  }

  /** A name such as "Movie / Drama" lists words, each of which means the first genre to have it. */
  private static Map<String, Integer> words() {
    Map<String, Integer> words = new HashMap<>();
    for (String line : OTHER_WORDS.split(";", -1)) {
      for (String word : line.substring(3).split(",", -1)) {
        words.put(word, Integer.parseInt(line.substring(0, 2), 16));
      }
    }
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
