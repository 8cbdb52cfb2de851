package org.airguide.xmltv;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.model.Rating;
import org.airguide.base.model.RatingAges;

/** Writes one rating for each system. The strictest comes first, since readers take the first. */
final class XmltvRatings {
  private static final Pattern US_TELEVISION = Pattern.compile("TV-?(Y7|Y|G|PG|14|MA)(?:[ -].*)?");

  /** G, PG and X are other countries' too. */
  private static final Pattern US_FILM = Pattern.compile("PG-13|R|NC-17|NR");

  private static final Pattern BODY_AND_AGE = Pattern.compile("([A-Z]{3,6})[ -](\\d{1,2})");

  private XmltvRatings() {}

  static void write(Writer xml, List<Rating> given) throws IOException {
    List<Rating> ratings = new ArrayList<>(given);
    ratings.sort(
        Comparator.comparingInt(
            one -> one.system().equals(Rating.AGE) ? -one.level() : -RatingAges.in(one.label())));
    Set<String> written = new HashSet<>();
    for (Rating rating : ratings) {
      String value = rating.label();
      String system = rating.system().equals(Rating.AGE) ? "" : rating.system();
      Matcher television = US_TELEVISION.matcher(value);
      Matcher named = BODY_AND_AGE.matcher(value);
      if (television.matches()) {
        system = "VCHIP";
        value = "TV-" + television.group(1);
      } else if (US_FILM.matcher(value).matches()) {
        system = "MPAA";
      } else if (named.matches()) {
        system = named.group(1);
        value = named.group(2);
      }
      String text = XmltvText.escaped(value);
      if (!text.isEmpty() && written.add(system.isEmpty() ? " " + text : system)) {
        xml.write(
            "    <rating"
                + XmltvText.attribute("system", system)
                + "><value>"
                + text
                + "</value></rating>\n");
      }
    }
  }
}
