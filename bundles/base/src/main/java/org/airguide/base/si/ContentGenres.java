package org.airguide.base.si;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The names of the content descriptor's nibbles (EN 300 468 table 29). */
public final class ContentGenres {
  /** A row for each first nibble from 1, with a name for each second one from 0. */
  private static final String[] ROWS = {
    "Movie / Drama;Detective / Thriller;Adventure / Western / War;Science fiction / Fantasy / Horror;"
        + "Comedy;Soap / Melodrama / Folkloric;Romance;"
        + "Serious / Classical / Religious / Historical movie / Drama;Adult movie / Drama",
    "News / Current affairs;News / Weather report;News magazine;Documentary;"
        + "Discussion / Interview / Debate",
    "Show / Game show;Game show / Quiz / Contest;Variety show;Talk show",
    "Sports;Special events (Olympic Games, World Cup, etc.);Sports magazines;Football / Soccer;"
        + "Tennis / Squash;Team sports (excluding football);Athletics;Motor sport;Water sport;"
        + "Winter sports;Equestrian;Martial sports",
    "Children's / Youth programmes;Pre-school children's programmes;"
        + "Entertainment programmes for 6 to 14;Entertainment programmes for 10 to 16;"
        + "Informational / Educational / School programmes;Cartoons / Puppets",
    "Music / Ballet / Dance;Rock / Pop;Serious music / Classical music;Folk / Traditional music;"
        + "Jazz;Musical / Opera;Ballet",
    "Arts / Culture (without music);Performing arts;Fine arts;Religion;"
        + "Popular culture / Traditional arts;Literature;Film / Cinema;Experimental film / Video;"
        + "Broadcasting / Press;New media;Arts / Culture magazines;Fashion",
    "Social / Political issues / Economics;Magazines / Reports / Documentary;"
        + "Economics / Social advisory;Remarkable people",
    "Education / Science / Factual topics;Nature / Animals / Environment;"
        + "Technology / Natural sciences;Medicine / Physiology / Psychology;"
        + "Foreign countries / Expeditions;Social / Spiritual sciences;Further education;Languages",
    "Leisure hobbies;Tourism / Travel;Handicraft;Motoring;Fitness and health;Cooking;"
        + "Advertisement / Shopping;Gardening",
    "Original language;Black and white;Unpublished;Live broadcast;Plano-stereoscopic;"
        + "Local or regional",
    "Adult"
  };

  private static final int SPECIAL_CHARACTERISTICS = 0xB;
  private static final List<String> NAMES = names();

  private ContentGenres() {}

  /** A second nibble that is reserved or the user's gives its row's general name. */
  public static Optional<String> name(int nibbles) {
    return Optional.of(NAMES.get(nibbles & 0xFF)).filter(name -> !name.isEmpty());
  }

  /** The nibbles that have this name, in any case. */
  public static OptionalInt nibblesOf(String name) {
    return IntStream.range(0, NAMES.size())
        .filter(nibbles -> !name.isEmpty() && NAMES.get(nibbles).equalsIgnoreCase(name))
        .findFirst();
  }

  private static List<String> names() {
    List<String> names = new ArrayList<>(Collections.nCopies(256, ""));
    for (int first = 1; first <= ROWS.length; first++) {
      String[] row = ROWS[first - 1].split(";", -1);
      for (int second = 0;
          second < (first == SPECIAL_CHARACTERISTICS ? row.length : 16);
          second++) {
        names.set(first << 4 | second, row[second < row.length ? second : 0]);
      }
    }
    return names;
  }
}
