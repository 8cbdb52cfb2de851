package org.airguide.ipdc.send;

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
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;

/**
 * Writes ScheduleEvent fragments. An event's acquisitions replace its service's, so it names those
 * again: after its own if its schedule is the default, and else before them.
 */
final class EventXml {
  private final Survey survey;
  private final List<XmlElement> events = new ArrayList<>();
  private final Map<String, Integer> namesakes = new HashMap<>();

  EventXml(Survey survey) {
    this.survey = survey;
  }

  /** The acquisitions for the service itself to name: its default schedule's, or else its own. */
  List<String> leading(String service) {
    List<String> ids =
        survey.schedulesOf(service).stream()
            .filter(EventXml::isDefault)
            .flatMap(schedule -> survey.accessesOf(Survey.idOf(schedule)).stream())
            .distinct()
            .collect(Collectors.toList());
    return ids.isEmpty() ? survey.accessesOf(service) : ids;
  }

  /** An event with no time and no content has a service's other acquisitions. */
  List<XmlElement> ofService(Tag service) {
    String id = Survey.idOf(service);
    Set<String> rest = generic(id);
    rest.removeAll(leading(id));
    if (!rest.isEmpty()) {
      add(id + "/alternatives", id, Span.ALWAYS, "", rest, "");
    }
    return events;
  }

  /** A content's own times count where no schedule places it. */
  List<XmlElement> ofContent(Tag content) {
    String id = Survey.idOf(content);
    Span span = spanOf(content, "StartTime", "EndTime");
    if (span.start().isPresent() && !survey.placed.contains(id)) {
      Survey.idsOf(content, "ServiceReference")
          .forEach(service -> showing(id + "/showing", service, span, id, Collections.emptyList()));
    }
    return events;
  }

  List<XmlElement> ofSchedule(Tag schedule) throws MalformedException {
    String id = Survey.idOf(schedule);
    String service = Survey.targetOf(schedule.part("ServiceReference"));
    if (service.isEmpty()) {
      throw new MalformedException("it names no service");
    }
    List<String> own = survey.accessesOf(id);
    boolean onDemand = schedule.flag("onDemand").orElse(false);
    for (Tag reference : schedule.all("ContentReference")) {
      String content = Survey.targetOf(reference);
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

  private void showing(String name, String service, Span span, String content, List<Tag> given) {
    List<Tag> schedules = new ArrayList<>(given);
    survey.schedulesOf(content).stream()
        .filter(one -> Survey.targetOf(one.part("ServiceReference")).equals(service))
        .forEach(schedules::add);
    Set<String> first = new LinkedHashSet<>();
    Set<String> last = new LinkedHashSet<>();
    schedules.forEach(
        schedule ->
            (isDefault(schedule) ? first : last).addAll(survey.accessesOf(Survey.idOf(schedule))));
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
    span.start().ifPresent(time -> parts.add(Xml.leaf("PublishedStartTime", time)));
    span.end().ifPresent(time -> parts.add(Xml.leaf("PublishedEndTime", time)));
    parts.add(Xml.reference("ServiceRef", service));
    if (!content.isEmpty()) {
      parts.add(Xml.reference("ContentFragmentRef", content));
    }
    for (String acquisition : acquisitions) {
      parts.add(Xml.reference("AcquisitionRef", acquisition));
      if (!location.isEmpty()) {
        parts.add(Xml.leaf("ContentLocation", location));
      }
    }
    String id = name + span.start().map(time -> "/" + time.getEpochSecond()).orElse("");
    int count = namesakes.merge(id, 1, Integer::sum);
    events.add(
        Xml.element("ScheduleEvent", "scheduleID", count == 1 ? id : id + "/" + count)
            .withChildren(parts));
  }

  /** Every acquisition of a service as a whole. */
  private Set<String> generic(String service) {
    Set<String> ids = new LinkedHashSet<>(leading(service));
    ids.addAll(survey.accessesOf(service));
    survey
        .schedulesOf(service)
        .forEach(schedule -> ids.addAll(survey.accessesOf(Survey.idOf(schedule))));
    return ids;
  }

  private static List<Span> windows(Tag reference, String name) throws MalformedException {
    List<Span> spans = new ArrayList<>();
    for (Tag window : reference.all(name)) {
      for (String time : Arrays.asList("startTime", "endTime")) {
        String text = window.attribute(time).orElse("");
        if (!Values.isUnset(text) && !Values.time(text).isPresent()) {
          throw new MalformedException(
              name + " has '" + Text.excerpt(text) + "' for " + time + ", which is no time");
        }
      }
      Span span = spanOf(window, "startTime", "endTime");
      Optional<Duration> length =
          window.value("duration").flatMap(text -> Values.duration(text, Duration.ofSeconds(1)));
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

  private static Span spanOf(Tag owner, String from, String to) {
    return new Span(
        owner.value(from).flatMap(Values::time).orElse(null),
        owner.value(to).flatMap(Values::time).orElse(null));
  }

  private static boolean isDefault(Tag schedule) {
    return schedule.flag("defaultSchedule").orElse(false);
  }
}
