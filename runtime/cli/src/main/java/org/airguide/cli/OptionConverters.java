package org.airguide.cli;

import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of options. Every option of these types gets them. */
public final class OptionConverters {
  private static final Pattern DURATION =
      Pattern.compile("(?i)(\\d{1,9}(?:\\.\\d{1,3})?) ?(ms|s|m|min|h|d|)");

  private OptionConverters() {}

  /** Seconds, or a number with a unit. */
  static Duration duration(String text) {
    Matcher parts = DURATION.matcher(text.trim());
    if (!parts.matches()) {
      throw new TypeConversionException("'" + text + "' is not a duration such as 30s, 10m or 2h");
    }
    BigDecimal unit = BigDecimal.valueOf(millisIn(parts.group(2).toLowerCase(Locale.ROOT)));
    return Duration.ofMillis(new BigDecimal(parts.group(1)).multiply(unit).longValue());
  }

  /**
   * An ISO 8601 date, with or without a time. One with no offset is in this machine's time zone.
   */
  static Instant instant(String text) {
    String typed =
        text.trim()
            .toUpperCase(Locale.ROOT)
            .replaceFirst(" ", "T")
            .replaceFirst("(T.*[+-]\\d\\d)(\\d\\d)$", "$1:$2");
    try {
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              typed.contains("T") ? typed : typed + "T00:00",
              ZonedDateTime::from,
              LocalDateTime::from);
      return time instanceof LocalDateTime
          ? ((LocalDateTime) time).atZone(ZoneId.systemDefault()).toInstant()
          : Instant.from(time);
    } catch (DateTimeException e) {
      throw new TypeConversionException(
          "'" + text + "' is not an ISO 8601 time such as 2020-11-17T20:00Z");
    }
  }

  /** A shell leaves the tilde of {@code --out=~/x} alone, and an unset variable gives no name. */
  public static Path path(String text) {
    if (text.isEmpty()) {
      throw new TypeConversionException("the name is empty");
    }
    try {
      return Paths.get(
          text.startsWith("~/") ? System.getProperty("user.home") + text.substring(1) : text);
    } catch (InvalidPathException e) {
      throw new TypeConversionException("'" + text + "' is not a possible file name here");
    }
  }

  private static long millisIn(String unit) {
    switch (unit) {
      case "ms":
        return 1;
      case "m":
      case "min":
        return TimeUnit.MINUTES.toMillis(1);
      case "h":
        return TimeUnit.HOURS.toMillis(1);
      case "d":
        return TimeUnit.DAYS.toMillis(1);
      default:
        return 1000;
    }
  }
}
