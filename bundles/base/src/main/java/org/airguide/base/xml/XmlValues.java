package org.airguide.base.xml;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.base.time.NtpTime;

/** Reads the simple types of a guide's XML. Each gives empty for what is not of its type. */
public final class XmlValues {
  /** 2000-01-01 as Unix seconds. */
  private static final long EARLIEST_UNIX = 946_684_800L;

  private static final long CENTURY = 100L * 366 * 86_400;

  /** The letters of a duration in their order, and the seconds that each stands for. */
  private static final String DESIGNATORS = "YMWDTHMS";

  private static final long[] SECONDS_IN = {
    365 * 86_400, 30 * 86_400, 7 * 86_400, 86_400, 0, 3600, 60, 1
  };
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(\\d{4})-?(\\d\\d)-?(\\d\\d)[T ](\\d\\d):?(\\d\\d)(?::?(\\d\\d)(?:\\.\\d*)?)?(Z|[+-]\\d\\d(?::?\\d\\d)?)?");

  private XmlValues() {}

  public static OptionalLong unsigned(String text) {
    int start = text.startsWith("+") ? 1 : 0;
    int count = text.length() - start;
    long value = count == 0 || count > 18 ? -1 : digits(text, start, count);
    return value < 0 ? OptionalLong.empty() : OptionalLong.of(value);
  }

  public static Optional<BigDecimal> decimal(String text) {
    return text.matches("[+-]?(\\d{1,18}(\\.\\d{0,18})?|\\.\\d{1,18})")
        ? Optional.of(new BigDecimal(text))
        : Optional.empty();
  }

  public static Optional<Boolean> flag(String text) {
    boolean yes = text.equalsIgnoreCase("true") || text.equals("1");
    return yes || text.equalsIgnoreCase("false") || text.equals("0")
        ? Optional.of(yes)
        : Optional.empty();
  }

  /** Whether a time is left unset, as some head-ends do with 0. */
  public static boolean isUnset(String time) {
    return time.isEmpty() || unsigned(time).orElse(1) == 0;
  }

  /** Reads NTP seconds, or a date and time, which is in UTC unless it says otherwise. */
  public static Optional<Instant> time(String text) {
    // The draft types its times as int, so they may come with a sign.
    boolean negative = text.startsWith("-");
    OptionalLong seconds = unsigned(negative ? text.substring(1) : text);
    if (!seconds.isPresent()) {
      return dateTime(text);
    }
    long value = seconds.getAsLong();
    return value > (negative ? 1L << 31 : 0xFFFFFFFFL)
        ? Optional.empty()
        : time((negative ? -value : value) & 0xFFFFFFFFL);
  }

  /**
   * Reads NTP seconds, where 0 is unset. Some head-ends send Unix seconds instead. The values that
   * would be NTP for 2066 onward, or for before 1970, are Unix for 2000 to 2039, and are read so.
   */
  public static Optional<Instant> time(long seconds) {
    if (seconds == 0) {
      return Optional.empty();
    }
    return Optional.of(
        seconds >= EARLIEST_UNIX && seconds < NtpTime.UNIX_EPOCH
            ? Instant.ofEpochSecond(seconds)
            : NtpTime.toInstant(seconds));
  }

  /** Reads an xs:duration, with a month as 30 days, or a bare number of some unit. */
  public static Optional<Duration> duration(String text, Duration unit) {
    long seconds =
        text.startsWith("P")
            ? secondsOf(text)
            : Math.min(unsigned(text).orElse(Long.MAX_VALUE), CENTURY + 1) * unit.getSeconds();
    return seconds < 0 || seconds > CENTURY
        ? Optional.empty()
        : Optional.of(Duration.ofSeconds(seconds));
  }

  /** The length of PnYnMnWnDTnHnMn.nS, in which any part may be left out, or else -1. */
  private static long secondsOf(String duration) {
    int time = DESIGNATORS.indexOf('T');
    long seconds = 0;
    int next = 0;
    for (int at = 1; at < duration.length(); at++) {
      int start = at;
      at = pastDigits(duration, at);
      int count = at - start;
      boolean fraction = duration.startsWith(".", at);
      at = fraction ? pastDigits(duration, at + 1) : at;
      int place = at < duration.length() ? DESIGNATORS.indexOf(duration.charAt(at), next) : -1;
      if (place < 0
          || (place > time && next <= time)
          || (place == time ? count > 0 : count == 0 || count > 9)
          || (fraction && duration.charAt(at) != 'S')) {
        return -1;
      }
      seconds += digits(duration, start, count) * SECONDS_IN[place];
      next = place + 1;
    }
    return next == 0 || next == time + 1 ? -1 : seconds;
  }

  private static int pastDigits(String text, int from) {
    int at = from;
    while (at < text.length() && digits(text, at, 1) >= 0) {
      at++;
    }
    return at;
  }

  /** Reads base64 as XML holds it, with white space anywhere. */
  public static Optional<byte[]> base64(String text) {
    try {
      return Optional.of(Base64.getDecoder().decode(text.replaceAll("\\s", "")));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Reads a date and time, which is in UTC unless it says otherwise. */
  public static Optional<Instant> dateTime(String text) {
    int[] field = new int[6];
    if (text.length() == 20 && hasUsualForm(text, field)) {
      return instantOf(field, "Z");
    }
    Matcher parts = DATE_TIME.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    for (int i = 0; i < field.length; i++) {
      field[i] = Integer.parseInt(Objects.toString(parts.group(i + 1), "0"));
    }
    return instantOf(field, Objects.toString(parts.group(7), "Z"));
  }

  /** Reads 2030-05-01T12:00:00Z. A guide has a million of them, and the pattern is slow. */
  private static boolean hasUsualForm(String text, int[] field) {
    for (int i = 0; i < field.length; i++) {
      field[i] = (int) (i == 0 ? digits(text, 0, 4) : digits(text, 2 + 3 * i, 2));
      if (field[i] < 0 || text.charAt(4 + 3 * i) != "--T::Z".charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Their value, or -1 if any is no digit. */
  private static long digits(String text, int start, int count) {
    long value = 0;
    for (int i = start; i < start + count; i++) {
      char c = text.charAt(i);
      if (c < '0' || c > '9') {
        return -1;
      }
      value = 10 * value + c - '0';
    }
    return value;
  }

  private static Optional<Instant> instantOf(int[] field, String offset) {
    try {
      boolean midnight = field[3] == 24 && field[4] == 0 && field[5] == 0;
      LocalDateTime local =
          LocalDateTime.of(
              field[0], field[1], field[2], midnight ? 0 : field[3], field[4], field[5]);
      return Optional.of(
          local
              .plusDays(midnight ? 1 : 0)
              .toInstant(offset.equals("Z") ? ZoneOffset.UTC : ZoneOffset.of(offset)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
