package org.airguide.oma.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.api.model.Rating;

/** Reads ParentalRating, and the ratings of ATSC A/332 5.2.2.1.4. */
final class Ratings {
  /** The United States' ratings name no age below 7, so these are our reading of their order. */
  private static final List<String> AGES =
      Arrays.asList(
          "TV-Y", "0", "TV-G", "0", "G", "0", "U", "0", "TV-PG", "10", "PG", "10", "TV-MA", "17",
          "R", "17", "NC-17", "18", "X", "18");

  private static final Pattern WITH_AGE = Pattern.compile("\\D{0,16}?(\\d{1,2})\\D{0,16}");
  private static final int OLDEST = 21;

  private Ratings() {}

  static List<Rating> of(Node fragment) {
    List<Rating> ratings = new ArrayList<>();
    for (Node rating : fragment.all("ParentalRating")) {
      OptionalLong system = rating.number("ratingSystem");
      OptionalLong level = Values.unsigned(rating.words());
      String label = rating.attribute("ratingValueName").orElse(rating.words());
      if (system.isPresent() && level.isPresent()) {
        ratings.add(
            new Rating("oma:" + system.getAsLong(), (int) Math.min(level.getAsLong(), 255), label));
      } else if (!label.isEmpty()) {
        ratings.add(inWords(Collections.singletonList(rating.words()), label));
      }
    }
    for (Node advisory : fragment.all("ContentAdvisoryRatings")) {
      List<Node> dimensions = advisory.all("RatingDimVal");
      // The scales come before the letters that qualify them.
      dimensions.sort(
          Comparator.comparingLong(one -> (one.number("RatingDimension").orElse(0) + 3) % 8));
      List<String> values =
          dimensions.stream()
              .map(one -> one.value("RatingValueString").orElse(""))
              .filter(value -> !value.isEmpty())
              .collect(Collectors.toList());
      values.sort(Comparator.comparing(value -> age(value) < 0));
      if (values.isEmpty() && age(advisory.part("RatingDescription").words()) >= 0) {
        values.add(advisory.part("RatingDescription").words());
      }
      if (!values.isEmpty()) {
        ratings.add(inWords(values, String.join(" ", values)));
      }
    }
    for (Node other : fragment.all("OtherRatings")) {
      other
          .value("RatingInformationString")
          .ifPresent(value -> ratings.add(inWords(Collections.singletonList(value), value)));
    }
    return ratings;
  }

  private static Rating inWords(List<String> values, String label) {
    int age = values.stream().mapToInt(Ratings::age).max().orElse(-1);
    return age < 0 ? new Rating("", 0, label) : new Rating(Rating.AGE, age, label);
  }

  /** The age in words such as "12", "16+", "FSK 16" or "TV-MA-LV", or -1. */
  private static int age(String words) {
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
