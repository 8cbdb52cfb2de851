package org.airguide.mbms;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlValues;

/** When one service is sent, from a serviceSchedule element (TS 26.346 11.2A). */
final class ServiceSchedule {
  /** The most sessions that are spelled out. Later ones follow as time passes. */
  static final int MAX_SESSIONS = 400;

  private static final int MAX_ENTRIES = 512;

  private final LenientElement schedule;

  ServiceSchedule(LenientElement schedule) {
    this.schedule = schedule;
  }

  /** About the bytes that it takes in the guide. */
  long weight() {
    return schedule.toString().length()
        + (schedule.within("reoccurencePattern").isEmpty() ? 0L : 80L * MAX_SESSIONS);
  }

  /**
   * The sessions in order, with recurrences and overrides applied, but for recurrences long past.
   */
  List<Span> sessions(Optional<Instant> now) throws MalformedException {
    if (schedule.all().size() > MAX_ENTRIES) {
      throw new MalformedException("past the limit of " + MAX_ENTRIES + " entries in a schedule");
    }
    Map<Long, LenientElement> overrides = new HashMap<>();
    for (LenientElement override : schedule.all("sessionScheduleOverride")) {
      override.number("index").ifPresent(index -> overrides.put(index, override));
    }
    List<Span> all = new ArrayList<>();
    for (LenientElement session : schedule.all("sessionSchedule")) {
      spellOut(session, overrides, now, all);
      all.sort(Comparator.comparing(span -> span.start().orElse(Instant.MIN)));
      all.subList(Math.min(all.size(), MAX_SESSIONS), all.size()).clear();
    }
    return all;
  }

  /** When each file that is not cancelled is sent, by its URI. */
  Map<String, List<Span>> files() {
    Map<String, List<Span>> files = new LinkedHashMap<>();
    for (LenientElement file : schedule.all("fileSchedule")) {
      Optional<String> uri = file.value("fileURI");
      if (uri.isPresent() && !file.part("fileURI").flag("cancelled").orElse(false)) {
        List<Span> spans = files.computeIfAbsent(uri.get(), any -> new ArrayList<>());
        for (LenientElement info : file.all("deliveryInfo")) {
          spans.add(new Span(time(info, "start").orElse(null), time(info, "end").orElse(null)));
        }
      }
    }
    return files;
  }

  private static void spellOut(
      LenientElement session,
      Map<Long, LenientElement> overrides,
      Optional<Instant> now,
      List<Span> all)
      throws MalformedException {
    Instant start = required(session, "start");
    Duration length = Duration.between(start, required(session, "stop"));
    if (length.isNegative()) {
      throw new MalformedException("a session stops before it starts");
    }
    Optional<ChronoUnit> step = stepOf(session);
    ChronoUnit unit = step.orElse(ChronoUnit.DAYS);
    long times = step.isPresent() ? session.number("numberOfTimes").orElse(Long.MAX_VALUE) : 1;
    Instant last = time(session, "reoccurenceStopTime").orElse(Instant.MAX);
    OffsetDateTime first = start.atOffset(ZoneOffset.UTC);
    long past =
        now.isPresent()
            ? unit.between(first.plus(length), now.get().atOffset(ZoneOffset.UTC)) - 1
            : 0;
    long from = times <= MAX_SESSIONS ? 0 : Math.max(0, past);
    for (long n = from; n < times && n < from + MAX_SESSIONS; n++) {
      Instant begins = first.plus(n, unit).toInstant();
      if (n > 0 && begins.isAfter(last)) {
        break;
      }
      OptionalLong index = session.number("index");
      LenientElement override = index.isPresent() ? overrides.get(index.getAsLong() + n) : null;
      if (override == null) {
        all.add(new Span(begins, begins.plus(length)));
      } else if (!override.flag("cancelled").orElse(false)) {
        Instant moved = time(override, "start").orElse(begins);
        all.add(new Span(moved, time(override, "stop").orElse(moved.plus(length))));
      }
    }
  }

  private static Optional<ChronoUnit> stepOf(LenientElement session) throws MalformedException {
    String pattern = session.value("reoccurencePattern").orElse("");
    switch (pattern.toLowerCase(Locale.ROOT)) {
      case "":
        return Optional.empty();
      case "daily":
        return Optional.of(ChronoUnit.DAYS);
      case "weekly":
        return Optional.of(ChronoUnit.WEEKS);
      case "monthly":
        return Optional.of(ChronoUnit.MONTHS);
      default:
        throw new MalformedException("a session recurs '" + UntrustedText.excerpt(pattern) + "'");
    }
  }

  private static Instant required(LenientElement element, String name) throws MalformedException {
    return time(element, name)
        .orElseThrow(() -> new MalformedException("a session has no readable " + name));
  }

  private static Optional<Instant> time(LenientElement element, String name) {
    return element.value(name).flatMap(XmlValues::dateTime);
  }
}
