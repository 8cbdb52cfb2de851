package org.airguide.ipdc.bootstrap;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.airguide.api.host.Location;
import org.airguide.base.xml.XmlValues;

/** How well a description of a place fits where the receiver is. */
final class LocationMatch {
  private final Location location;
  private int matches;
  private boolean contradicted;

  LocationMatch(Location location) {
    this.location = location;
  }

  /** Compares codes, numbers by their value. Where either side has none, nothing is learnt. */
  LocationMatch with(Location.Code code, Collection<String> described) {
    List<String> here = location.values(code);
    if (!here.isEmpty() && !described.isEmpty()) {
      note(described.stream().anyMatch(one -> here.stream().anyMatch(own -> covers(one, own))));
    }
    return this;
  }

  LocationMatch withCircle(double north, double east, double kilometres) {
    if (location.hasPosition()) {
      double from = Math.toRadians(location.latitude());
      double to = Math.toRadians(north);
      double cosine =
          Math.sin(from) * Math.sin(to)
              + Math.cos(from)
                  * Math.cos(to)
                  * Math.cos(Math.toRadians(east - location.longitude()));
      note(6371 * Math.acos(Math.min(1, cosine)) <= kilometres);
    }
    return this;
  }

  /** How many facts agree, or -1 if one does not. */
  int score() {
    return contradicted ? -1 : matches;
  }

  private void note(boolean agrees) {
    matches++;
    contradicted |= !agrees;
  }

  /** A country covers its parts, as DE does DE-BY. */
  private static boolean covers(String described, String own) {
    OptionalLong number = XmlValues.unsigned(described);
    return number.isPresent()
        ? number.equals(XmlValues.unsigned(own))
        : (own + "-").toUpperCase(Locale.ROOT).startsWith(described.toUpperCase(Locale.ROOT) + "-");
  }
}
