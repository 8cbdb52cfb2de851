package org.airguide.xmltv;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.si.ContentGenres;
import org.airguide.base.si.GenreNames;

/** The names by which Tvheadend and Jellyfin know a genre. Each matches only whole names. */
final class Categories {
  private static final int SPORTS = 0x40;
  private static final int ARTS_MAGAZINES = 0x7A;
  private static final int FIRST_UNKNOWN_TO_TVHEADEND = 0xB0;

  private final Map<String, List<String>> known = BoundedMap.byUse(1024);

  /** The categories to write for a genre's name, which starts with that name itself. */
  List<String> of(String name) {
    return name.length() > 100
        ? Collections.singletonList(name)
        : known.computeIfAbsent(name, Categories::find);
  }

  private static List<String> find(String name) {
    List<String> names = new ArrayList<>(Collections.singleton(name));
    // Which football it is depends on the country.
    OptionalInt found =
        name.equalsIgnoreCase("football") ? OptionalInt.of(SPORTS) : GenreNames.nibblesOf(name);
    int nibbles = found.orElse(FIRST_UNKNOWN_TO_TVHEADEND);
    if (nibbles >= FIRST_UNKNOWN_TO_TVHEADEND) {
      return names;
    }
    String standard = ContentGenres.name(nibbles).orElse(name);
    String spelt =
        nibbles == ARTS_MAGAZINES
            ? "Arts magazines / Culture magazines"
            : standard.replace("programmes", "programs");
    if (name.equals(standard)) {
      names.set(0, spelt);
    }
    // Jellyfin's "Movie" is not among these, since DVB has one genre for films and drama series.
    String general =
        nibbles >> 4 == 4
            ? "Sports"
            : nibbles >> 4 == 5 ? "Children" : nibbles >= 0x20 && nibbles <= 0x22 ? "News" : spelt;
    Collections.addAll(names, general, spelt);
    return names;
  }
}
