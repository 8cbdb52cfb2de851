package org.airguide.tables.dvb;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.model.Content;
import org.airguide.api.model.Credit;
import org.airguide.base.model.ProductionFacts;
import org.airguide.base.text.UntrustedText;

/**
 * What the items of an event say of its episode and its makers. The standard leaves their labels
 * open, so these are the ones that are on air, in English, French and German.
 */
final class EventItems {
  final Map<String, String> episodeTitles = new LinkedHashMap<>(0);
  final List<Credit> credits = new ArrayList<>();
  final Set<Content.Flag> flags = EnumSet.noneOf(Content.Flag.class);
  OptionalInt year = OptionalInt.empty();

  /** As they are written, with any total, such as 4/6. */
  String season = "";

  String episode = "";
  String part = "";

  /** Takes an item, and tells whether it has a field, and so needs no line in the description. */
  boolean take(String language, String label, String text) {
    String value = UntrustedText.collapse(text);
    boolean isNumber = value.matches("[1-9]\\d{0,4}(/\\d{1,5})?");
    switch (value.isEmpty() ? "" : ProductionFacts.keyOf(label)) {
      case "episodetitle":
      case "episodentitel":
      case "tde":
        episodeTitles.putIfAbsent(language, value);
        return true;
      case "season":
      case "saison":
      case "staffel":
        season = isNumber ? value : season;
        return isNumber;
      case "episode":
      case "numerodelpisode":
      case "folge":
        episode = isNumber ? value : episode;
        return isNumber;
      case "part":
        part = isNumber ? value : part;
        return isNumber;
      case "year":
      case "anne":
      case "jahr":
      case "produktionsjahr":
        year = year.isPresent() ? year : ProductionFacts.yearIn(value);
        return year.isPresent() && value.length() == 4;
      case "repeat":
        if (value.equalsIgnoreCase("yes")) {
          flags.add(Content.Flag.REPEAT);
        }
        return flags.contains(Content.Flag.REPEAT);
      default:
        Credit.Role role = ProductionFacts.roleOf(label);
        // Each language lists the same people.
        for (String name : value.split(",(?! ?[JS]r\\b)", -1)) {
          if (role != Credit.Role.OTHER
              && credits.stream()
                  .noneMatch(one -> one.role() == role && one.name().equals(name.trim()))) {
            ProductionFacts.add(credits, role, name, "");
          }
        }
        return role != Credit.Role.OTHER;
    }
  }
}
