package org.airguide.notification.message;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.airguide.api.guide.Viewer;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.TargetAudience;
import org.airguide.base.text.UntrustedText;

/** A TargetProfile: whom auxiliary data is for, and what its files are called. */
final class TargetProfile {
  /** One that nobody has, for a filter that is unknown. */
  static final TargetProfile NOBODY = new TargetProfile(false);

  private final Map<String, Set<String>> audience = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final boolean possible;

  private TargetProfile(boolean possible) {
    this.possible = possible;
  }

  static TargetProfile of(LenientElement element, Consumer<String> faults) {
    TargetProfile profile = ofRules(element.value("FilterRules").orElse(""), faults);
    for (LenientElement attribute : element.all("Attribute")) {
      attribute
          .value("name")
          .ifPresent(name -> profile.add(name, attribute.value("value").orElse("")));
    }
    return profile;
  }

  /** No text gives these a grammar. They are read as {@code name=value}, parted by ';' or '&'. */
  static TargetProfile ofRules(String rules, Consumer<String> faults) {
    TargetProfile profile = new TargetProfile(true);
    for (String rule : rules.trim().split("\\s*[;&\\n]\\s*", -1)) {
      String[] sides = rule.split("=", -1);
      if (sides.length == 2 && sides[0].matches("[\\w.:/ -]+")) {
        profile.add(sides[0].trim(), sides[1].trim());
      } else if (!rule.isEmpty()) {
        faults.accept(
            "the filter rule '"
                + UntrustedText.excerpt(rule)
                + "' is not understood, and filters nothing");
      }
    }
    return profile;
  }

  boolean suits(Viewer viewer) {
    return possible && TargetAudience.suits(audience, viewer);
  }

  /** The attribute called URI has words to look for in the names of stored files. */
  boolean selects(MessageAttachment file) {
    Set<String> words = audience.get("URI");
    return words == null || words.stream().anyMatch(file.uri()::contains);
  }

  private void add(String name, String value) {
    audience.computeIfAbsent(name, any -> new HashSet<>()).add(value);
  }
}
