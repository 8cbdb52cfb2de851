package org.airguide.writers.ipdc;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;

/**
 * Writes ScheduleEvent fragments. An event's acquisitions replace its service's, so it names those
 * again: after its own if its schedule is the default, and else before them.
 */
final class ScheduleEventXml {
  private final SourceGuideIndex source;
  private final List<XmlElement> events = new ArrayList<>();
  private final Map<String, Integer> sameName = new HashMap<>();

  ScheduleEventXml(SourceGuideIndex source) {
    this.source = source;
  }

  /** The acquisitions for the service itself to name: its default schedule's, or else its own. */
  List<String> leading(String service) {
    List<String> ids =
        source.schedulesOf(service).stream()
            .filter(ScheduleEventXml::isDefault)
            .flatMap(schedule -> source.accessesOf(SourceGuideIndex.idOf(schedule)).stream())
            .distinct()
            .collect(Collectors.toList());
    return ids.isEmpty() ? source.accessesOf(service) : ids;
  }

  /** An event with no time and no content has a service's other acquisitions. */
  List<XmlElement> ofService(LenientElement service) {
    String id = SourceGuideIndex.idOf(service);
    Set<String> rest = generic(id);
    rest.removeAll(leading(id));
    if (!rest.isEmpty()) {
      add(id + "/alternatives", id, Span.ALWAYS, "", rest, "");
    }
    return events;
  }

  /** A content's own times count where no schedule places it. */
  List<XmlElement> ofContent(LenientElement content) {
    String id = SourceGuideIndex.idOf(content);
    Span span = spanOf(content, "StartTime", "EndTime");
    if (span.start().isPresent() && !source.placed.contains(id)) {
      SourceGuideIndex.idsOf(content, "ServiceReference")
          .forEach(service -> showing(id + "/showing", service, span, id, Collections.emptyList()));
    }
    return events;
  }

  List<XmlElement> ofSchedule(LenientElement schedule) throws MalformedException {
    String id = SourceGuideIndex.idOf(schedule);
    String service = SourceGuideIndex.targetOf(schedule.part("ServiceReference"));
    if (service.isEmpty()) {
      throw new MalformedException("it names no service");
    }
    List<String> own = source.accessesOf(id);
    boolean onDemand = schedule.flag("onDemand").orElse(false);
    for (LenientElement reference : schedule.all("ContentReference")) {
      String content = SourceGuideIndex.targetOf(reference);
      for (Span span : windows(reference, "PresentationWindow")) {
        showing(
            id,
            service,
            span,
            content,
            onDemand ? Collections.emptyList() : Collections.singletonList(schedule));
      }
      // Only the file that an acquisition names tells a download from a showing.
      for (Span span :
          own.isEmpty()
              ? Collections.<Span>emptyList()
              : windows(reference, "DistributionWindow")) {
        add(
            id + "/download",
            service,
            span,
            content,
            own,
            reference.value("contentLocation").orElse(content));
      }
      if (onDemand && !own.isEmpty()) {
        add(id + "/on-demand", service, Span.ALWAYS, content, own, "");
      }
    }
    return events;
  }

  private void showing(
      String name, String service, Span span, String content, List<LenientElement> given) {
    List<LenientElement> schedules = new ArrayList<>(given);
    source.schedulesOf(content).stream()
        .filter(one -> SourceGuideIndex.targetOf(one.part("ServiceReference")).equals(service))
        .forEach(schedules::add);
    Set<String> first = new LinkedHashSet<>();
    Set<String> last = new LinkedHashSet<>();
    schedules.forEach(
        schedule ->
            (isDefault(schedule) ? first : last)
                .addAll(source.accessesOf(SourceGuideIndex.idOf(schedule))));
    if (!first.isEmpty() || !last.isEmpty()) {
      first.addAll(generic(service));
      first.addAll(last);
    }
    add(name, service, span, content, first, "");
  }

  private void add(
      String name,
      String service,
      Span span,
      String content,
      Collection<String> acquisitions,
      String location) {
    List<XmlElement> parts = new ArrayList<>();
    span.start().ifPresent(time -> parts.add(EsgXml.leaf("PublishedStartTime", time)));
    span.end().ifPresent(time -> parts.add(EsgXml.leaf("PublishedEndTime", time)));
    parts.add(EsgXml.reference("ServiceRef", service));
    if (!content.isEmpty()) {
      parts.add(EsgXml.reference("ContentFragmentRef", content));
    }
    for (String acquisition : acquisitions) {
      parts.add(EsgXml.reference("AcquisitionRef", acquisition));
      if (!location.isEmpty()) {
        parts.add(EsgXml.leaf("ContentLocation", location));
      }
    }
    String id = name + span.start().map(time -> "/" + time.getEpochSecond()).orElse("");
    int count = sameName.merge(id, 1, Integer::sum);
    XmlElement event =
        EsgXml.element("ScheduleEvent", "scheduleID", count == 1 ? id : id + "/" + count)
            .withChildren(parts);
    events.add(source.repeats.contains(content) ? event.withAttribute("repeat", true) : event);
  }

  /** Every acquisition of a service as a whole. */
  private Set<String> generic(String service) {
    Set<String> ids = new LinkedHashSet<>(leading(service));
    ids.addAll(source.accessesOf(service));
    source
        .schedulesOf(service)
        .forEach(schedule -> ids.addAll(source.accessesOf(SourceGuideIndex.idOf(schedule))));
    return ids;
  }

  private static List<Span> windows(LenientElement reference, String name)
      throws MalformedException {
    List<Span> spans = new ArrayList<>();
    for (LenientElement window : reference.all(name)) {
      for (String time : Arrays.asList("startTime", "endTime")) {
        String text = window.attribute(time).orElse("");
        if (!XmlValues.isUnset(text) && !XmlValues.time(text).isPresent()) {
          throw new MalformedException(
              name
                  + " has '"
                  + UntrustedText.excerpt(text)
                  + "' for "
                  + time
                  + ", which is no time");
        }
      }
      Span span = spanOf(window, "startTime", "endTime");
      Optional<Duration> length =
          window.value("duration").flatMap(text -> XmlValues.duration(text, Duration.ofSeconds(1)));
      Span whole =
          span.orElse(
              new Span(
                  span.end().flatMap(end -> length.map(end::minus)).orElse(null),
                  span.start().flatMap(start -> length.map(start::plus)).orElse(null)));
      if (whole.start().isPresent()
          && !whole.end().orElse(Instant.MAX).isBefore(whole.start().get())) {
        spans.add(whole);
      }
    }
    return spans;
  }

  private static Span spanOf(LenientElement owner, String from, String to) {
    return new Span(
        owner.value(from).flatMap(XmlValues::time).orElse(null),
        owner.value(to).flatMap(XmlValues::time).orElse(null));
  }

  private static boolean isDefault(LenientElement schedule) {
    return schedule.flag("defaultSchedule").orElse(false);
  }
}
