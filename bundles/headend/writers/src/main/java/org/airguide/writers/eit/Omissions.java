package org.airguide.writers.eit;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.airguide.base.text.UntrustedText;
import org.airguide.headend.source.Tally;

/** What the tables cannot carry. Each kind gets one warning, with a count and its first places. */
final class Omissions {
  private final Map<String, Tally> kinds = new LinkedHashMap<>();

  void add(String what, String place) {
    kinds.computeIfAbsent(what, key -> new Tally()).add(UntrustedText.excerpt(place));
  }

  void tell(Consumer<String> warnings) {
    kinds.forEach((what, tally) -> warnings.accept("dvb-eit: " + what + " (" + tally + ")"));
  }
}
