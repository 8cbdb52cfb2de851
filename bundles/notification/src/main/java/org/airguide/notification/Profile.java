package org.airguide.notification;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.airguide.api.guide.Viewer;
import org.airguide.wire.Text;
import org.airguide.wire.model.Audience;
import org.airguide.wire.model.Tag;

/** A TargetProfile: whom auxiliary data is for, and what its files are called. */
final class Profile {
  /** One that nobody has, for a filter that is unknown. */
  static final Profile NOBODY = new Profile(false);

  private final Map<String, Set<String>> audience = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final boolean possible;

  private Profile(boolean possible) {
    this.possible = possible;
  }

  static Profile of(Tag element, Consumer<String> faults) {
    Profile profile = ofRules(element.value("FilterRules").orElse(""), faults);
    for (Tag attribute : element.all("Attribute")) {
      attribute
          .value("name")
          .ifPresent(name -> profile.add(name, attribute.value("value").orElse("")));
    }
    return profile;
  }

  /** No text gives these a grammar. They are read as {@code name=value}, parted by ';' or '&'. */
  static Profile ofRules(String rules, Consumer<String> faults) {
    Profile profile = new Profile(true);
    for (String rule : rules.trim().split("\\s*[;&\\n]\\s*", -1)) {
      String[] sides = rule.split("=", -1);
      if (sides.length == 2 && sides[0].matches("[\\w.:/ -]+")) {
        profile.add(sides[0].trim(), sides[1].trim());
      } else if (!rule.isEmpty()) {
        faults.accept(
            "the filter rule '" + Text.excerpt(rule) + "' is not understood, and filters nothing");
      }
    }
    return profile;
  }

  boolean suits(Viewer viewer) {
    return possible && Audience.suits(audience, viewer);
  }

  /** The attribute called URI has words to look for in the names of stored files. */
  boolean selects(Media file) {
    Set<String> words = audience.get("URI");
    return words == null || words.stream().anyMatch(file.uri()::contains);
  }

  private void add(String name, String value) {
    audience.computeIfAbsent(name, any -> new HashSet<>()).add(value);
  }
}
