package org.airguide.headend.source;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;

/** Reads the times of XMLTV, {@code YYYYMMDDhhmmss} or a start of it, and those of ISO 8601. */
final class XmltvTime {
  private static final String ZONE = "\\s*([+-].*|[A-Za-z].*)?";
  private static final Pattern COMPACT =
      Pattern.compile(
          "(\\d{4})(?:(\\d\\d)(?:(\\d\\d)(?:[Tt ]?(\\d\\d)(?::?(\\d\\d)(?::?(\\d\\d)(?:[.,]\\d+)?)?)?)?)?)?"
              + ZONE);

  /** With the year first, the order of month and day is in no doubt. */
  private static final Pattern SEPARATED =
      Pattern.compile(
          "(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)(?:[Tt ]\\s*(\\d\\d?)(?::?(\\d\\d)(?::?(\\d\\d)(?:[.,]\\d+)?)?)?)?"
              + ZONE);

  /** A name after an offset only repeats it. */
  private static final Pattern OFFSET =
      Pattern.compile(
          "(?i)(?:GMT|UTC?)?\\s*([+-])\\s*(\\d\\d?)(?::?(\\d\\d))?(?::00)?(?:\\s+\\(?[a-z]{3,5}\\)?|\\[.*\\])?");

  /** Only names that have one meaning in listings. The DTD itself fixes BST. */
  private static final String ZONES =
      " Z+00 UT+00 UTC+00 GMT+00 WET+00 WEST+01 BST+01 CET+01 MET+01 CEST+02 MEST+02 EET+02 EEST+03"
          + " MSK+03 JST+09 AEST+10 AEDT+11 NZST+12 NZDT+13 EST-05 EDT-04 CDT-05 MST-07 MDT-06 PST-08 PDT-07";

  /** The range that receivers read from 32 bits of NTP seconds. */
  private static final int FIRST_YEAR = 1971;

  private static final int LAST_YEAR = 2064;

  private XmltvTime() {}

  /**
   * Reads a time.
   *
   * @param zone for one that names none
   * @param notBefore picks the later of a local time that comes twice, if the earlier is not after
   *     it
   */
  static Instant parse(String text, ZoneId zone, Instant notBefore) throws MalformedException {
    String plain = text.replace('\u2212', '-').replace('\u00A0', ' ').trim();
    Matcher parts = (plain.matches("\\d{4}[-/.].*") ? SEPARATED : COMPACT).matcher(plain);
    String problem =
        "'" + UntrustedText.excerpt(text) + "' is no time such as 20300501200000 +0200";
    if (!parts.matches()) {
      throw new MalformedException(problem);
    }
    int[] field = {0, 1, 1, 0, 0, 0};
    for (int i = 0; i < field.length && parts.group(i + 1) != null; i++) {
      field[i] = Integer.parseInt(parts.group(i + 1));
    }
    if (field[0] < FIRST_YEAR || field[0] > LAST_YEAR) {
      throw new MalformedException(
          "'" + text + "' is not between " + FIRST_YEAR + " and " + LAST_YEAR);
    }
    try {
      boolean midnight = field[3] == 24 && field[4] == 0 && field[5] == 0;
      ZonedDateTime time =
          LocalDateTime.of(
                  field[0], field[1], field[2], midnight ? 0 : field[3], field[4], field[5])
              .plusDays(midnight ? 1 : 0)
              .atZone(parts.group(7) == null ? zone : offset(parts.group(7)));
      return (time.toInstant().isAfter(notBefore) ? time : time.withLaterOffsetAtOverlap())
          .toInstant();
    } catch (DateTimeException e) {
      throw new MalformedException(problem, e);
    }
  }

  private static ZoneId offset(String name) throws MalformedException {
    Matcher offset = OFFSET.matcher(name);
    if (offset.matches()) {
      int sign = offset.group(1).equals("-") ? -1 : 1;
      return ZoneOffset.ofHoursMinutes(
          sign * Integer.parseInt(offset.group(2)),
          offset.group(3) == null ? 0 : sign * Integer.parseInt(offset.group(3)));
    } else if (name.contains("/")) {
      return ZoneId.of(name);
    }
    Matcher known = Pattern.compile("(?i) " + Pattern.quote(name) + "([+-]\\d\\d)").matcher(ZONES);
    if (!known.find()) {
      throw new MalformedException(
          "the zone '"
              + UntrustedText.excerpt(name)
              + "' is unknown or ambiguous; write an offset such as +0200");
    }
    return ZoneOffset.of(known.group(1));
  }
}
