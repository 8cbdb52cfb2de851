package org.airguide.writers.eit;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Content;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Window;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.OmaDialect;
import org.airguide.oma.fragment.FragmentEncoding;
import org.airguide.oma.fragment.FragmentTypes;
import org.jspecify.annotations.Nullable;

/** Reads a guide's fragments once, and keeps of each programme only its times and descriptors. */
final class SourceGuide {
  /**
   * An event_id for each two minutes lasts 91 days. It follows from the start, so that an event
   * keeps it from edition to edition.
   */
  private static final int SECONDS_PER_ID = 120;

  /** The first day that a 16-bit Modified Julian Date cannot name. */
  private static final long LAST_DATE = Instant.parse("2038-04-23T00:00:00Z").getEpochSecond();

  /** In the order of the source. */
  final Map<String, Service> services = new LinkedHashMap<>();

  private final Instant now;
  private final String country;
  private final Omissions omissions;
  private final XmlReader xml = new XmlReader();
  private final Map<String, Programme> programmes = new HashMap<>();
  private final Map<String, Showings> schedules = new LinkedHashMap<>();
  private final Map<String, List<Showing>> byService = new HashMap<>();

  /** The showings that contents give themselves, which count unless a schedule has them. */
  private final Map<Programme, List<Showings>> ownTimes = new LinkedHashMap<>();

  SourceGuide(Iterable<FragmentGroup> groups, Instant now, String country, Omissions omissions)
      throws IOException {
    this.now = now;
    this.country = country;
    this.omissions = omissions;
    for (FragmentGroup group : groups) {
      for (Map.Entry<String, byte[]> fragment : group.fragments().entrySet()) {
        try {
          read(fragment.getValue());
        } catch (MalformedException e) {
          throw new MalformedException(
              UntrustedText.excerpt(fragment.getKey()) + ": " + e.getMessage(), e);
        }
      }
    }
    schedules.values().forEach(one -> one.all.forEach(showing -> ownTimes.remove(showing.of)));
    schedules.values().forEach(this::place);
    ownTimes.values().forEach(all -> all.forEach(this::place));
    programmes.clear();
    schedules.clear();
  }

  /** Hands over a service's events, in the order of their starts. */
  List<Event> takeEvents(String serviceId) {
    List<Showing> showings =
        Optional.ofNullable(byService.remove(serviceId)).orElseGet(ArrayList::new);
    showings.sort(Comparator.comparingLong(showing -> showing.start));
    List<Event> events = new ArrayList<>(showings.size());
    long number = Long.MIN_VALUE;
    for (Showing showing : showings) {
      byte[] descriptors = showing.of.descriptors;
      long length = showing.length > 0 ? showing.length : showing.of.length;
      String trouble = null;
      if (descriptors == null) {
        trouble = "a showing whose content is missing or not valid now is left out";
      } else if (length <= 0) {
        trouble = "a showing with no end and no length is left out";
      } else if (length > Event.LONGEST) {
        trouble = "a length is cut to 99:59:59";
      } else if (showing.start >= LAST_DATE) {
        trouble = "dates wrap after 2038-04-22, and not every receiver knows that";
      }
      if (trouble != null) {
        omissions.add(trouble, Instant.ofEpochSecond(showing.start) + " " + serviceId);
      }
      if (descriptors != null && length > 0) {
        number = Math.max(number + 1, showing.start / SECONDS_PER_ID);
        Event event =
            new Event(number, showing.start, (int) Math.min(length, Event.LONGEST), descriptors);
        if (events.isEmpty() || !isSame(event, events.get(events.size() - 1))) {
          events.add(event);
        }
      }
    }
    return events;
  }

  /** Two schedules may list one showing, such as one for each sound track. */
  private static boolean isSame(Event one, Event other) {
    return one.start == other.start
        && one.duration == other.duration
        && Arrays.equals(one.descriptors, other.descriptors);
  }

  private void place(Showings showings) {
    if (services.containsKey(showings.serviceId)) {
      byService.computeIfAbsent(showings.serviceId, id -> new ArrayList<>()).addAll(showings.all);
    } else if (!showings.all.isEmpty()) {
      omissions.add("the schedule of a missing service is left out", showings.serviceId);
    }
  }

  private void read(byte[] bytes) throws MalformedException {
    if (!XmlReader.startsLikeXml(bytes)) {
      return;
    }
    XmlElement root = xml.document(bytes);
    FragmentEncoding encoding = FragmentEncoding.of(root, OmaDialect.PUBLISHED);
    if (!encoding.isGuideXml()) {
      return;
    }
    DialectElement own = new DialectElement(root);
    String id =
        own.attribute("id")
            .filter(text -> !text.isEmpty())
            .orElseThrow(() -> new MalformedException("it has no id"));
    long version = own.number("version").orElse(0);
    Fragment fragment =
        FragmentTypes.of(
            new FragmentRecord(
                new Key("", id), version, Span.ALWAYS, false, encoding.context(), bytes),
            root);
    if (own.attribute("validFrom").flatMap(XmlValues::time).orElse(now).isAfter(now)
        || own.attribute("validTo").flatMap(XmlValues::time).orElse(now).isBefore(now)) {
      omissions.add("a fragment that is not valid now is left out", id);
    } else if (fragment instanceof Service) {
      services.merge(id, (Service) fragment, (old, next) -> old.version() > version ? old : next);
    } else if (fragment instanceof Content) {
      add((Content) fragment);
    } else if (fragment instanceof Schedule) {
      add((Schedule) fragment);
    } else {
      omissions.add("a type of fragment that SI has no table for is left out", root.name());
    }
  }

  private void add(Content content) {
    Programme programme = programme(content.key().id());
    if (programme.descriptors != null && programme.version > content.version()) {
      return;
    }
    programme.version = content.version();
    programme.descriptors = EventDescriptors.of(content, country, omissions);
    programme.length = content.length().map(Duration::getSeconds).orElse(0L);
    ownTimes.remove(programme);
    Span times = content.times();
    if (times.start().isPresent()) {
      List<Showing> own = Collections.singletonList(new Showing(programme, times, 0));
      for (String serviceId : content.serviceIds()) {
        ownTimes
            .computeIfAbsent(programme, key -> new ArrayList<>())
            .add(new Showings(serviceId, 0, own));
      }
    }
  }

  private void add(Schedule schedule) {
    List<Showing> all = new ArrayList<>();
    for (Schedule.Entry entry : schedule.contents()) {
      List<Window> windows = entry.presentations();
      if (schedule.isOnDemand() || windows.isEmpty()) {
        omissions.add("content that has no air time is left out", entry.id());
        continue;
      }
      for (Window window : windows) {
        if (window.span().start().isPresent()) {
          long length = window.duration().map(Duration::getSeconds).orElse(0L);
          all.add(new Showing(programme(entry.id()), window.span(), length));
        } else {
          omissions.add("content that has no air time is left out", entry.id());
        }
      }
    }
    schedules.merge(
        schedule.key().id(),
        new Showings(schedule.serviceId(), schedule.version(), all),
        (old, next) -> old.version > next.version ? old : next);
  }

  private Programme programme(String id) {
    return programmes.computeIfAbsent(id, key -> new Programme());
  }

  /** A content. A schedule may name it before it is read. */
  private static final class Programme {
    byte @Nullable [] descriptors;
    long version;
    long length;
  }

  private static final class Showing {
    final Programme of;
    final long start;
    final long length;

    /** The span has a start, and its end outranks the length. */
    Showing(Programme of, Span span, long length) {
      this.of = of;
      start = span.start().map(Instant::getEpochSecond).orElse(0L);
      this.length = span.end().map(Instant::getEpochSecond).orElse(start + length) - start;
    }
  }

  private static final class Showings {
    final String serviceId;
    final long version;
    final List<Showing> all;

    Showings(String serviceId, long version, List<Showing> all) {
      this.serviceId = serviceId;
      this.version = version;
      this.all = all;
    }
  }
}
