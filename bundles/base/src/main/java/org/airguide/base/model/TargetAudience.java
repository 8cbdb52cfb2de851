package org.airguide.base.model;

import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.guide.Viewer;

/** Matches a target audience with what a viewer has said of themselves. */
public final class TargetAudience {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})\\s*(?:\\+|-\\s*(\\d{1,9})?)");

  private TargetAudience() {}

  /**
   * Only the facts that the viewer gave count. A value such as {@code 18-34} or {@code 50+} is a
   * range.
   */
  public static boolean suits(Map<String, Set<String>> audience, Viewer viewer) {
    return audience.entrySet().stream()
        .allMatch(
            wanted -> {
              String given = viewer.profile().get(wanted.getKey());
              return given == null
                  || wanted.getValue().stream().anyMatch(value -> matches(value, given));
            });
  }

  private static boolean matches(String value, String given) {
    Matcher range = RANGE.matcher(value);
    if (range.matches() && given.matches("\\d{1,9}")) {
      int number = Integer.parseInt(given);
      return number >= Integer.parseInt(range.group(1))
          && (range.group(2) == null || number <= Integer.parseInt(range.group(2)));
    }
    return value.equalsIgnoreCase(given);
  }
}
