package org.airguide.analyser;

import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.EitSection;

/** One service's EITs in one multiplex. It holds present/following against the schedule. */
final class ServiceEvents {
  private static final int SEGMENT = 8;
  private static final int SEGMENTS_PER_TABLE = 32;

  /** The schedule's events are kept for today and tomorrow. */
  private static final int NEAR_SEGMENTS = 16;

  /** A head-end that follows the playout moves times by seconds all day. */
  private static final int RETIMED_SECONDS = 60;

  /** What the time of day may lag by, and a change of programme. */
  private static final int MARGIN_SECONDS = 300;

  private static final int OFF_AIR = 5;

  /** An event's id and times, in seconds. */
  private static final class Event {
    final long start;
    final int duration;
    final char id;
    final boolean isOffAir;

    Event(EitSection.Event event) {
      start = event.start.get().getEpochSecond();
      duration = (int) event.duration.get().getSeconds();
      id = (char) event.id;
      isOffAir = event.runningStatus == OFF_AIR;
    }

    long end() {
      return start + duration;
    }

    @Override
    public String toString() {
      return "event 0x"
          + Integer.toHexString(id)
          + " from "
          + Instant.ofEpochSecond(start)
          + " to "
          + Instant.ofEpochSecond(end());
    }
  }

  /** A section's events, and its first and last arrival in the order of all sections. */
  private static final class Heard {
    final List<Event> events;
    final boolean isEmpty;
    final long first;
    long last;

    Heard(List<Event> events, boolean isEmpty, long order) {
      this.events = events;
      this.isEmpty = isEmpty;
      first = order;
    }

    /** Otherwise one may be the first sign of a change that the other has made too. */
    boolean wasOnAirWith(Heard other) {
      return last > other.first && other.last > first;
    }
  }

  final String url;

  /** By the id that each has in its own stream. */
  final Map<Integer, SubTableAudit> tables = new TreeMap<>();

  private final String place;
  private final FindingGroups findings;
  private final NavigableMap<Integer, Heard> presentFollowing = new TreeMap<>();
  private final NavigableMap<Integer, Heard> schedule = new TreeMap<>();
  private final Set<String> disputed = new TreeSet<>();
  private OptionalLong firstSegment = OptionalLong.empty();

  /** The time of day at which present/following last came, or 0. */
  private long second;

  private int size;

  ServiceEvents(String url, String source, FindingGroups findings) {
    this.url = url;
    this.place = url + " in " + source;
    this.findings = findings;
  }

  /** The events that it holds. */
  int size() {
    return size;
  }

  /** Is called before a sub-table takes a section, while it still shows the version before. */
  void beforeSection(byte[] bytes, SubTableAudit table) {
    if (bytes[0] < EitSection.SCHEDULE && table.version() != (bytes[5] >> 1 & 31)) {
      compare();
    }
  }

  /** Takes a section that its sub-table has taken. */
  void take(byte[] bytes, int length, SubTableAudit table, boolean isNews, long order, long now)
      throws MalformedException {
    int number = bytes[6] & 0xFF;
    int index = EitSection.asActual(bytes[0]) - EitSection.SCHEDULE;
    Map<Integer, Heard> kept = index < 0 ? presentFollowing : schedule;
    boolean keeps = index < 0 || (index == 0 && number < NEAR_SEGMENTS * SEGMENT);
    Heard heard = keeps ? kept.get(number) : null;
    if (isNews || (keeps && heard == null)) {
      List<Event> events = eventsOf(bytes, length);
      if (index >= 0 && !events.isEmpty()) {
        // Some senders begin a segment with the event that runs into it.
        long own =
            Math.floorDiv(events.get(events.size() - 1).start, ScheduleCoverage.SEGMENT_SECONDS);
        long first = own - (long) index * SEGMENTS_PER_TABLE - number / SEGMENT;
        firstSegment = Math.floorMod(first, 8L) == 0 ? OptionalLong.of(first) : firstSegment;
      }
      if (index <= 0) {
        kept.keySet().removeIf(other -> !table.has(other));
      }
      if (keeps) {
        heard = new Heard(events, length == EitSection.HEADER + 4, order);
        kept.put(number, heard);
      }
      size =
          Stream.of(presentFollowing, schedule)
              .flatMap(all -> all.values().stream())
              .mapToInt(one -> one.events.size())
              .sum();
    }
    if (heard != null) {
      heard.last = order;
    }
    second = index < 0 ? now : second;
  }

  /** Reports where present/following, as it was last heard, is at odds with the rest. */
  void compare() {
    disputed.clear();
    Heard present = presentFollowing.get(0);
    Heard following = presentFollowing.get(1);
    // A reference service has several events in each.
    if (present == null
        || following == null
        || present.events.size() > 1
        || following.events.size() > 1) {
      return;
    }
    Optional<Event> now = present.events.stream().findFirst();
    Optional<Event> next = following.events.stream().findFirst();
    Optional<Event> last = next.isPresent() ? next : now;
    if (last.isPresent() && second > last.get().end() + MARGIN_SECONDS) {
      report(
          SiFinding.OVER, "all that present/following has is over, the last being " + last.get());
      return;
    }
    Optional<Event> scheduledNow = now.flatMap(event -> findTwin("present", event, present));
    Optional<Event> scheduledNext = next.flatMap(event -> findTwin("following", event, following));
    if (present.isEmpty) {
      find(
              present,
              one ->
                  !one.isOffAir
                      && second > one.start + MARGIN_SECONDS
                      && second < one.end() - MARGIN_SECONDS)
          .filter(one -> !next.isPresent() || next.get().id != one.id)
          .ifPresent(
              one -> report(SiFinding.DIFFERS, "no event is present, but the schedule has " + one));
    } else if (scheduledNow.isPresent() && scheduledNext.isPresent() && disputed.isEmpty()) {
      long from = scheduledNow.get().end();
      long to = scheduledNext.get().start;
      find(
              following,
              one -> !one.isOffAir && one.duration > 0 && one.start >= from && one.end() <= to)
          .ifPresent(
              one ->
                  report(
                      SiFinding.DIFFERS,
                      "following is " + next.get() + ", but the schedule first has " + one));
    }
  }

  ScheduleCoverage coverage() {
    ScheduleCoverage coverage = new ScheduleCoverage();
    coverage.first = firstSegment;
    coverage.disputed.addAll(disputed);
    presentFollowing
        .values()
        .forEach(
            section -> section.events.forEach(event -> coverage.presentFollowing.add(idOf(event))));
    tables.forEach(
        (id, table) -> {
          int base = (id - EitSection.SCHEDULE) * SEGMENTS_PER_TABLE;
          if (base >= 0 && table.everHeard.isEmpty()) {
            coverage.incomplete.set(base, base + SEGMENTS_PER_TABLE);
          } else if (base >= 0) {
            BitSet missing = table.missing();
            missing.stream().forEach(number -> coverage.incomplete.set(base + number / SEGMENT));
            missing.and(table.everHeard);
            missing.stream().forEach(number -> coverage.outdated.set(base + number / SEGMENT));
          }
        });
    return coverage;
  }

  /** Gives the schedule's event of the same id, and reports one that differs or is not there. */
  private Optional<Event> findTwin(String role, Event event, Heard section) {
    Optional<Event> twin = find(section, one -> one.id == event.id);
    if (twin.isPresent()) {
      long shift =
          Math.max(
              Math.abs(twin.get().start - event.start), Math.abs(twin.get().end() - event.end()));
      if (shift > 0) {
        dispute(event);
      }
      if (shift >= RETIMED_SECONDS) {
        report(SiFinding.RETIMED, role + " is " + event + ", but the schedule has " + twin.get());
      }
    } else if (isScheduleKnownAround(event, section)) {
      // What has begun may have left the schedule (4.1.4.2.1 l), and a schedule may end soon.
      long middle = event.start + event.duration / 2;
      Optional<Event> other = find(section, one -> one.start <= middle && middle < one.end());
      if (other.isPresent()
          || (find(section, one -> one.start < event.start).isPresent()
              && find(section, one -> one.start > event.start).isPresent())) {
        dispute(event);
        report(
            SiFinding.DIFFERS,
            role
                + " is "
                + event
                + ", but the schedule has "
                + other.map(Event::toString).orElse("nothing then"));
      }
    }
    return twin;
  }

  private boolean isScheduleKnownAround(Event event, Heard section) {
    SubTableAudit table = tables.get(EitSection.SCHEDULE);
    if (table == null || !firstSegment.isPresent()) {
      return false;
    }
    long segment =
        Math.floorDiv(event.start, ScheduleCoverage.SEGMENT_SECONDS) - firstSegment.getAsLong();
    if (segment < 0 || segment + 1 >= NEAR_SEGMENTS) {
      return false;
    }
    int from = (int) Math.max(0, segment - 1) * SEGMENT;
    int to = (int) (segment + 2) * SEGMENT;
    return IntStream.range(from, to).noneMatch(table.missing()::get)
        && schedule.subMap(from, to).values().stream().allMatch(section::wasOnAirWith);
  }

  private Optional<Event> find(Heard beside, Predicate<Event> test) {
    return schedule.values().stream()
        .filter(beside::wasOnAirWith)
        .flatMap(section -> section.events.stream())
        .filter(test)
        .findFirst();
  }

  private void dispute(Event event) {
    disputed.add(idOf(event));
  }

  private String idOf(Event event) {
    return url + ";" + Integer.toHexString(event.id);
  }

  private void report(FindingCode code, String detail) {
    findings.add(code, place, url, detail);
  }

  private static List<Event> eventsOf(byte[] section, int length) throws MalformedException {
    ArrayList<Event> events = new ArrayList<>();
    for (ByteReader in = EitSection.events(section, length); in.remaining() > 0; ) {
      EitSection.Event event = new EitSection.Event(in);
      if (event.start.isPresent() && event.duration.isPresent()) {
        events.add(new Event(event));
      }
    }
    events.trimToSize();
    return events.isEmpty() ? Collections.emptyList() : events;
  }
}
