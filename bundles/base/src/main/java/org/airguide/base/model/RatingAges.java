package org.airguide.base.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.model.Rating;

/** Finds the least age that a parental rating stands for. */
public final class RatingAges {
  /** The United States' ratings name no age below 7, so these are our reading of their order. */
  private static final List<String> AGES =
      Arrays.asList(
          "TV-Y", "0", "TV-G", "0", "G", "0", "U", "0", "TV-PG", "10", "PG", "10", "TV-MA", "17",
          "R", "17", "NC-17", "18", "X", "18");

  private static final Pattern WITH_AGE = Pattern.compile("\\D{0,16}?(\\d{1,2})\\D{0,16}");
  private static final int OLDEST = 21;

  private RatingAges() {}

  /** A rating by the highest age in these values, or with no level if none has one. */
  public static Rating rating(List<String> values, String label) {
    int age = values.stream().mapToInt(RatingAges::in).max().orElse(-1);
    return age < 0 ? new Rating("", 0, label) : new Rating(Rating.AGE, age, label);
  }

  /** The age in words such as "12", "16+", "FSK 16" or "TV-MA-LV", or -1. */
  public static int in(String words) {
    String upper = words.toUpperCase(Locale.ROOT);
    for (int i = 0; i < AGES.size(); i += 2) {
      String name = AGES.get(i);
      if (upper.equals(name)
          || (name.startsWith("TV-")
              && (upper.startsWith(name + "-") || upper.startsWith(name + " ")))) {
        return Integer.parseInt(AGES.get(i + 1));
      }
    }
    Matcher number = WITH_AGE.matcher(upper);
    int age = number.matches() ? Integer.parseInt(number.group(1)) : -1;
    return age <= OLDEST ? age : -1;
  }
}
