package org.airguide.oma.element;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import org.airguide.api.model.Rating;
import org.airguide.base.model.RatingAges;
import org.airguide.base.model.XmlView;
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
      List<List<String>> scales = scales(advisory);
      if (scales.isEmpty() && RatingAges.in(advisory.part("RatingDescription").words()) >= 0) {
        scales.add(Collections.singletonList(advisory.part("RatingDescription").words()));
      }
      scales.forEach(values -> ratings.add(RatingAges.rating(values, String.join(" ", values))));
    }
    for (DialectElement other : fragment.all("OtherRatings")) {
      other
          .value("RatingInformationString")
          .ifPresent(
              value -> ratings.add(RatingAges.rating(Collections.singletonList(value), value)));
    }
    return ratings;
  }

  /** Each rating of one region's advisory, such as film's and television's, with its letters. */
  public static <V extends XmlView<V>> List<List<String>> scales(V advisory) {
    List<V> dimensions = advisory.all("RatingDimVal");
    // In the United States, each scale then comes just before the letters that qualify it.
    dimensions.sort(
        Comparator.comparingLong(one -> (one.number("RatingDimension").orElse(0) + 3) % 8));
    List<List<String>> scales = new ArrayList<>();
    boolean hasAge = false;
    for (V dimension : dimensions) {
      String value = dimension.value("RatingValueString").orElse("");
      boolean isAge = RatingAges.in(value) >= 0;
      if (!value.isEmpty()) {
        if (scales.isEmpty() || (isAge && hasAge)) {
          scales.add(new ArrayList<>());
        }
        List<String> last = scales.get(scales.size() - 1);
        last.add(isAge ? 0 : last.size(), value);
        hasAge |= isAge;
      }
    }
    return scales;
  }
}
