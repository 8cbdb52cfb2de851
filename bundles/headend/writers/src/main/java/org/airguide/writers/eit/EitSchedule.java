package org.airguide.writers.eit;

import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.si.Section;

/** The EIT schedule of every service, as of one day (TR 101 211 4.1.4.2.1). */
final class EitSchedule {
  static final int DAY = 86_400;
  static final int DAYS = 64;

  private static final int ACTUAL = 0x50;
  private static final int OTHER = 0x60;
  private static final int SEGMENT_SECONDS = 3 * 3600;
  private static final int SEGMENTS_PER_TABLE = 32;
  private static final int SECTIONS_PER_SEGMENT = 8;

  /** Today's and tomorrow's, which hold the next 24 hours at any time of today. */
  private static final int NEAR_SEGMENTS = 16;

  /** The sections of today and tomorrow, with those of each sub-table spread evenly. */
  final List<RepeatedSection> near;

  /** The rest, likewise. */
  final List<RepeatedSection> far;

  final long day;

  private final EitSettings settings;
  private final Omissions omissions;
  private int events;

  EitSchedule(List<SiService> services, long second, EitSettings settings, Omissions omissions) {
    this.day = Math.floorDiv(second, DAY);
    this.settings = settings;
    this.omissions = omissions;
    List<RepeatedSection> soon = new ArrayList<>();
    List<RepeatedSection> later = new ArrayList<>();
    for (SiService service : services) {
      List<List<Part>> segments = segmentsOf(service, second);
      for (int segment = 0; segment < segments.size(); segment++) {
        for (int index = 0; index < segments.get(segment).size(); index++) {
          (segment < NEAR_SEGMENTS ? soon : later).add(section(service, segments, segment, index));
        }
      }
    }
    near = interleaved(soon);
    far = interleaved(later);
  }

  /** How many events it has. */
  int events() {
    return events;
  }

  /** A service's segments up to its last event, each with one section or more. */
  private List<List<Part>> segmentsOf(SiService service, long second) {
    List<Event> all = service.events;
    long midnight = day * DAY;
    int first = service.firstFrom(midnight);
    int end = service.firstFrom(midnight + DAYS * DAY);
    for (Event event : all.subList(0, first)) {
      if (event.end() <= second) {
        omit("a programme of an earlier day is left out", service, event);
      }
    }
    for (Event event : all.subList(end, all.size())) {
      omit("a programme past the schedule's 64 days is left out", service, event);
    }
    while (end > first && all.get(end - 1).number - all.get(first).number > 0xFFFF) {
      omit("a programme for which no event_id is left is left out", service, all.get(--end));
    }
    List<List<Part>> segments = new ArrayList<>();
    do {
      long segmentEnd = midnight + (segments.size() + 1L) * SEGMENT_SECONDS;
      int next = Math.min(end, service.firstFrom(segmentEnd));
      segments.add(fit(service, all.subList(first, next)));
      first = next;
    } while (first < end);
    return segments;
  }

  /** An over-full segment loses its longest descriptions first, and only then its last events. */
  private List<Part> fit(SiService service, List<Event> segment) {
    int most = EitHeader.MAX_EVENT_BYTES;
    List<Part> parts = split(segment, most);
    while (parts.size() > SECTIONS_PER_SEGMENT && most > 0) {
      most = most * 9 / 10;
      parts = split(segment, most);
    }
    for (int index = 0; index < parts.size(); index++) {
      for (Event event : parts.get(index).events) {
        if (index >= SECTIONS_PER_SEGMENT) {
          omit("a programme is left out, since its three hours fill 8 sections", service, event);
          continue;
        }
        events++;
        if (event.length(most) < event.length(Integer.MAX_VALUE)) {
          omit(
              "a description is only in present/following, since its three hours fill 8 sections",
              service,
              event);
        }
      }
    }
    return parts.subList(0, Math.min(parts.size(), SECTIONS_PER_SEGMENT));
  }

  private static List<Part> split(List<Event> segment, int most) {
    List<Part> parts = new ArrayList<>(1);
    int first = 0;
    int bytes = 0;
    for (int i = 0; i < segment.size(); i++) {
      int length = segment.get(i).length(most);
      if (bytes + length > EitHeader.MAX_EVENT_BYTES) {
        parts.add(new Part(segment.subList(first, i), most, bytes));
        first = i;
        bytes = 0;
      }
      bytes += length;
    }
    parts.add(new Part(segment.subList(first, segment.size()), most, bytes));
    return parts;
  }

  private RepeatedSection section(
      SiService service, List<List<Part>> segments, int segment, int index) {
    int firstTable = service.multiplex == 0 ? ACTUAL : OTHER;
    int tableId = firstTable + segment / SEGMENTS_PER_TABLE;
    int lastTable = firstTable + (segments.size() - 1) / SEGMENTS_PER_TABLE;
    int number = firstSectionOf(segment) + index;
    int segmentLast = lastSectionOf(segments, segment);
    int last =
        lastSectionOf(segments, Math.min(segments.size() - 1, segment | (SEGMENTS_PER_TABLE - 1)));
    // Each midnight moves every event to another section, so it is a change.
    int version = service.version + (int) day;
    Part part = segments.get(segment).get(index);
    return new RepeatedSection(
        EitHeader.PID,
        tableId,
        service.id,
        EitHeader.EMPTY + part.bytes,
        second -> {
          ByteWriter body = EitHeader.body(settings, service, segmentLast, lastTable);
          part.events.forEach(event -> event.writeTo(body, Event.UNDEFINED, part.most));
          return Section.write(tableId, service.id, version, number, last, body.toByteArray());
        });
  }

  private static int firstSectionOf(int segment) {
    return segment % SEGMENTS_PER_TABLE * SECTIONS_PER_SEGMENT;
  }

  private static int lastSectionOf(List<List<Part>> segments, int segment) {
    return firstSectionOf(segment) + segments.get(segment).size() - 1;
  }

  /** Orders sections by how far into its sub-table each is. */
  private static List<RepeatedSection> interleaved(List<RepeatedSection> sections) {
    Map<Integer, List<RepeatedSection>> subTables =
        sections.stream()
            .collect(Collectors.groupingBy(one -> one.subTable, TreeMap::new, Collectors.toList()));
    List<Map.Entry<Double, RepeatedSection>> places = new ArrayList<>();
    double phase = 0;
    for (List<RepeatedSection> own : subTables.values()) {
      for (int i = 0; i < own.size(); i++) {
        places.add(new SimpleImmutableEntry<>((i + phase) / own.size(), own.get(i)));
      }
      phase += 1.0 / subTables.size();
    }
    places.sort(Map.Entry.comparingByKey());
    return places.stream().map(Map.Entry::getValue).collect(Collectors.toList());
  }

  private void omit(String what, SiService service, Event event) {
    omissions.add(what, service.placeOf(event));
  }

  /** The events of one section. */
  private static final class Part {
    final List<Event> events;

    /** Descriptors longer than this lose their description. */
    final int most;

    final int bytes;

    Part(List<Event> events, int most, int bytes) {
      this.events = events;
      this.most = most;
      this.bytes = bytes;
    }
  }
}
