package org.airguide.base.text;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.host.Location;

/** The ways to write a place, in an alert (A/331 6.5) and in the setting {@code areas}. */
public final class AreaSyntax {
  private static final String DEGREES = "([+-]?(?:\\d{1,3}(?:\\.\\d*)?|\\.\\d+))";
  private static final Pattern POSITION = Pattern.compile(DEGREES + " ?, ?" + DEGREES);

  private AreaSyntax() {}

  /** PSSCCC: a part of a county, its state, the county. ATSC's own example leaves the part out. */
  public static boolean isFips(String text) {
    return text.matches("\\d{5,6}");
  }

  /** A province, its census division, a subdivision; or 9999 for all. */
  public static boolean isSgc(String text) {
    return text.matches("9999|(00|1[0-3]|24|35|4[6-8]|59|6[0-2])(\\d\\d(\\d{3})?)?");
  }

  /** Reads a latitude and a longitude with a comma between them. */
  public static Optional<Location> position(String pair) {
    Matcher parts = POSITION.matcher(pair);
    try {
      return parts.matches()
          ? Optional.of(
              Location.UNKNOWN.withPosition(
                  Double.parseDouble(parts.group(1)), Double.parseDouble(parts.group(2))))
          : Optional.empty();
    } catch (IllegalArgumentException offTheEarth) {
      return Optional.empty();
    }
  }

  public static boolean isArea(String text) {
    return isFips(text) || isSgc(text) || position(text).isPresent();
  }
}
