package org.airguide.oma.element;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.airguide.api.model.Rating;
import org.airguide.base.model.RatingAges;
import org.airguide.base.xml.XmlValues;

/** Reads ParentalRating, and the ratings of ATSC A/332 5.2.2.1.4. */
public final class ParentalRatings {

  private ParentalRatings() {}

  public static List<Rating> of(DialectElement fragment) {
    List<Rating> ratings = new ArrayList<>();
    for (DialectElement rating : fragment.all("ParentalRating")) {
      OptionalLong system = rating.number("ratingSystem");
      OptionalLong level = XmlValues.unsigned(rating.words());
      String label = rating.attribute("ratingValueName").orElse(rating.words());
      if (system.isPresent() && level.isPresent()) {
        ratings.add(
            new Rating("oma:" + system.getAsLong(), (int) Math.min(level.getAsLong(), 255), label));
      } else if (!label.isEmpty()) {
        ratings.add(RatingAges.rating(Collections.singletonList(rating.words()), label));
      }
    }
    for (DialectElement advisory : fragment.all("ContentAdvisoryRatings")) {
      List<DialectElement> dimensions = advisory.all("RatingDimVal");
      // The scales come before the letters that qualify them.
      dimensions.sort(
          Comparator.comparingLong(one -> (one.number("RatingDimension").orElse(0) + 3) % 8));
      List<String> values =
          dimensions.stream()
              .map(one -> one.value("RatingValueString").orElse(""))
              .filter(value -> !value.isEmpty())
              .collect(Collectors.toList());
      values.sort(Comparator.comparing(value -> RatingAges.in(value) < 0));
      if (values.isEmpty() && RatingAges.in(advisory.part("RatingDescription").words()) >= 0) {
        values.add(advisory.part("RatingDescription").words());
      }
      if (!values.isEmpty()) {
        ratings.add(RatingAges.rating(values, String.join(" ", values)));
      }
    }
    for (DialectElement other : fragment.all("OtherRatings")) {
      other
          .value("RatingInformationString")
          .ifPresent(
              value -> ratings.add(RatingAges.rating(Collections.singletonList(value), value)));
    }
    return ratings;
  }
}
