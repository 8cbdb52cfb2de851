package org.airguide.headend.source;

import java.util.LinkedHashSet;
import java.util.Set;

/** How often one kind of repair was made, and its first ten places. */
public final class Tally {
  private static final int MOST_NAMED = 10;

  final Set<String> places = new LinkedHashSet<>();
  int count;

  public void add(String place) {
    count++;
    if (places.size() < MOST_NAMED) {
      places.add(place);
    }
  }

  @Override
  public String toString() {
    return (count == 1 ? "once: " : count + " times: ")
        + String.join(", ", places)
        + (places.size() == MOST_NAMED && count > MOST_NAMED ? ", ..." : "");
  }
}
