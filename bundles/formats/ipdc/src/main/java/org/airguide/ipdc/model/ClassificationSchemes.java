package org.airguide.ipdc.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Service;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.RatingAges;
import org.airguide.base.text.UntrustedText;

/** Reads controlled terms (TS 102 471 annexes A to C). */
public final class ClassificationSchemes {
  public static final String SERVICE_TYPE = "urn:dvb:ipdc:esg:cs:ServiceTypeCS";
  public static final String ZAPPING = "urn:dvb:ipdc:cs:ZappingSupportCS:2005";

  private ClassificationSchemes() {}

  /** Reads a ParentalGuidance. A term's number is no age, so only its name may give one. */
  public static Rating rating(LenientElement guidance) {
    OptionalLong years = guidance.number("MinimumAge");
    if (years.isPresent()) {
      return new Rating(
          Rating.AGE, (int) Math.min(years.getAsLong(), 255), Long.toString(years.getAsLong()));
    }
    LenientElement term = guidance.part("ParentalRating");
    String label =
        term.value("Name")
            .map(UntrustedText::collapse)
            .orElse(
                termOf(term).matches("[\\d.]*") ? term.attribute("href").orElse("") : termOf(term));
    int age = label.contains(":") ? -1 : RatingAges.in(label);
    return age < 0 ? new Rating("", 0, label) : new Rating(Rating.AGE, age, label);
  }

  /** What follows the scheme in a term's href. */
  static String termOf(LenientElement term) {
    String href = term.attribute("href").orElse("");
    return href.substring(Math.max(href.lastIndexOf(':'), href.lastIndexOf('#')) + 1);
  }

  /** Whether a term is this one or a narrower one. */
  static boolean isUnder(LenientElement term, String broader) {
    return (termOf(term) + ".").startsWith(broader + ".");
  }

  /** Empty for a term that only says that a service is streamed. */
  static Optional<Service.Type> serviceType(LenientElement term) {
    if (!term.attribute("href").orElse("").contains("ServiceTypeCS")) {
      return Optional.of(Service.Type.OTHER);
    } else if (isUnder(term, "1.1")) {
      return Optional.of(Service.Type.TV);
    } else if (isUnder(term, "1.2")) {
      return Optional.of(Service.Type.RADIO);
    } else if (isUnder(term, "1.3.1")) {
      return Optional.of(Service.Type.RIGHTS_ISSUER);
    } else if (isUnder(term, "1.3.2") || isUnder(term, "2.2")) {
      return Optional.of(Service.Type.FILE_DOWNLOAD);
    }
    return isUnder(term, "2") ? Optional.empty() : Optional.of(Service.Type.OTHER);
  }

  static Service.Likeness likeness(LenientElement term) {
    return isUnder(term, "1")
        ? Service.Likeness.IDENTICAL
        : isUnder(term, "2")
            ? Service.Likeness.VARIATION
            : isUnder(term, "3") ? Service.Likeness.ASSOCIATED : Service.Likeness.UNSPECIFIED;
  }

  /** A term of C.4 by the name that the guide's model has for it. */
  static Optional<String> protocol(LenientElement term) {
    List<String> names = Arrays.asList("HTTP", "3GPP-PSS", "RTSP", "FLUTE", "OMA Push");
    return IntStream.range(0, names.size())
        .filter(i -> isUnder(term, Integer.toString(i + 1)))
        .mapToObj(names::get)
        .findFirst();
  }
}
