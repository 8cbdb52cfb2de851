package org.airguide.headend.source;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;

/**
 * Sorts fragments into quarters of a UTC day, by when their programmes start. The quarters are
 * fixed, so that the passing of time changes no unit.
 */
public final class TimeGroups {
  private static final long QUARTER_SECONDS = 6 * 3600;

  final MutableFragmentGroup timeless = new MutableFragmentGroup(Span.ALWAYS, Optional.empty());

  private final Map<Instant, MutableFragmentGroup> quarters = new TreeMap<>();

  static Instant quarterOf(Instant time) {
    return Instant.ofEpochSecond(
        Math.floorDiv(time.getEpochSecond(), QUARTER_SECONDS) * QUARTER_SECONDS);
  }

  /** Groups fragments by their schedules: a content goes with its first showing. */
  public static List<FragmentGroup> of(Map<String, byte[]> fragments) throws MalformedException {
    XmlReader xml = new XmlReader();
    Map<String, String> ids = new HashMap<>();
    Map<String, Span> spans = new HashMap<>();
    for (Map.Entry<String, byte[]> fragment : fragments.entrySet()) {
      if (XmlReader.startsLikeXml(fragment.getValue())) {
        try {
          XmlElement root = xml.document(fragment.getValue());
          String id = FragmentBuilder.idOf(root).orElse(fragment.getKey());
          ids.put(fragment.getKey(), id);
          if (root.name().equals("Schedule")) {
            noteShowings(id, root, spans);
          }
        } catch (MalformedException e) {
          throw new MalformedException(fragment.getKey() + ": " + e.getMessage(), e);
        }
      }
    }
    TimeGroups groups = new TimeGroups();
    fragments.forEach(
        (name, bytes) -> {
          String id = ids.getOrDefault(name, name);
          groups.at(spans.getOrDefault(id, Span.ALWAYS)).add(name, id, bytes);
        });
    return groups.all();
  }

  /** The group for what is on during a span. */
  MutableFragmentGroup at(Span span) {
    if (!span.start().isPresent()) {
      return timeless;
    }
    MutableFragmentGroup group =
        quarters.computeIfAbsent(
            quarterOf(span.start().get()),
            start ->
                new MutableFragmentGroup(
                    new Span(start, start.plusSeconds(QUARTER_SECONDS)), Optional.empty()));
    span.end().ifPresent(group::cover);
    return group;
  }

  List<FragmentGroup> all() {
    List<FragmentGroup> all = new ArrayList<>(Collections.singleton(timeless));
    all.addAll(quarters.values());
    all.removeIf(group -> group.fragments().isEmpty());
    return all;
  }

  private static void noteShowings(String id, XmlElement schedule, Map<String, Span> spans) {
    for (XmlElement content : schedule.children("ContentReference")) {
      for (XmlElement window : content.children("PresentationWindow")) {
        Optional<Instant> start = window.attribute("startTime").flatMap(XmlValues::time);
        Optional<Instant> end = window.attribute("endTime").flatMap(XmlValues::time);
        if (start.isPresent() && end.isPresent()) {
          Span span = new Span(start.get(), end.get());
          spans.merge(id, span, TimeGroups::union);
          spans.merge(content.attribute("idRef").orElse(id), span, TimeGroups::union);
        }
      }
    }
  }

  private static Span union(Span one, Span other) {
    return new Span(
        Collections.min(
            Arrays.asList(one.start().orElse(Instant.MAX), other.start().orElse(Instant.MAX))),
        Collections.max(
            Arrays.asList(one.end().orElse(Instant.MIN), other.end().orElse(Instant.MIN))));
  }
}
