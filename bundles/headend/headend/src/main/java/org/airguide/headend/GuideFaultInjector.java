package org.airguide.headend;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.model.Span;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.base.xml.XmlWriter;
import org.airguide.headend.source.FragmentBuilder;
import org.airguide.headend.source.MutableFragmentGroup;

/** Spoils a guide on purpose, in ways that any format can carry. A format may offer more. */
public final class GuideFaultInjector {
  static final String GAP = "guide.gap";
  static final String OVERLAP = "guide.overlap";
  private static final String DANGLING = "guide.dangling-reference";
  private static final String NO_NAME = "guide.missing-field";
  private static final String OVER = "guide.over";
  private static final List<String> OF_ONE_SERVICE = Arrays.asList(DANGLING, GAP, OVERLAP, NO_NAME);

  /** Each of these gets a sound service, whose sections a writer of tables spoils. */
  private static final String OF_SECTIONS = "si.";

  private static final Duration HOUR = Duration.ofHours(1);
  private static final Pattern TIME = Pattern.compile("(?i)(\\w+_)?(start|end)_?time|autostart");

  private GuideFaultInjector() {}

  /** The codes of all the findings that can be provoked in a dialect. */
  public static List<String> offered(GuideWriter writer, String dialect) {
    List<String> codes = new ArrayList<>(OF_ONE_SERVICE);
    codes.add(OVER);
    codes.addAll(writer.faults(dialect));
    Collections.sort(codes);
    return codes;
  }

  /** The id of the service that is added for a fault. */
  public static String serviceId(String code) {
    return "urn:airguide:fault:" + code;
  }

  /** Adds a service with each fault, and for a guide that is over moves every programme back. */
  static Iterable<FragmentGroup> inject(
      Iterable<FragmentGroup> guide, Set<String> codes, Instant now) throws IOException {
    if (codes.isEmpty()) {
      return guide;
    }
    List<FragmentGroup> groups = new ArrayList<>();
    guide.forEach(groups::add);
    List<String> ofServices = new ArrayList<>(OF_ONE_SERVICE);
    codes.stream().filter(code -> code.startsWith(OF_SECTIONS)).sorted().forEach(ofServices::add);
    Instant tomorrow = now.truncatedTo(ChronoUnit.DAYS).plus(1, ChronoUnit.DAYS);
    for (int i = 0; i < ofServices.size(); i++) {
      if (codes.contains(ofServices.get(i))) {
        groups.add(service(ofServices.get(i), i + 1, tomorrow));
      }
    }
    if (codes.contains(OVER)) {
      Instant end =
          groups.stream()
              .map(group -> group.span().end().orElse(now))
              .max(Comparator.naturalOrder())
              .orElse(now);
      Duration back = Duration.ofDays(Math.max(0, Duration.between(now, end).toDays()) + 2);
      for (int i = 0; i < groups.size(); i++) {
        groups.set(i, earlier(groups.get(i), back));
      }
    }
    return groups;
  }

  private static FragmentGroup service(String code, int minor, Instant start) {
    String id = serviceId(code);
    Instant second =
        start.plus(Duration.ofMinutes(code.equals(GAP) ? 90 : code.equals(OVERLAP) ? 30 : 60));
    MutableFragmentGroup group =
        new MutableFragmentGroup(new Span(start, second.plus(HOUR)), Optional.empty());
    group.add(FragmentBuilder.service(id, code, 999, minor));
    XmlElement content =
        FragmentBuilder.content(id + ":first", id, "A fault", "Sent on purpose.", HOUR);
    group.add(content);
    if (!code.equals(DANGLING)) {
      group.add(
          content
              .withAttribute("id", id + ":second")
              .withChildren(
                  content.children().stream()
                      .filter(part -> !code.equals(NO_NAME) || !part.name().equals("Name"))
                      .collect(Collectors.toList())));
    }
    group.add(
        FragmentBuilder.schedule(
            id + ":schedule",
            id,
            Arrays.asList(
                FragmentBuilder.showing(id + ":first", start, HOUR),
                FragmentBuilder.showing(id + ":second", second, HOUR))));
    return group;
  }

  private static FragmentGroup earlier(FragmentGroup group, Duration back) throws IOException {
    Span span = group.span();
    MutableFragmentGroup moved =
        new MutableFragmentGroup(
            new Span(
                span.start().map(time -> time.minus(back)).orElse(null),
                span.end().map(time -> time.minus(back)).orElse(null)),
            group.serviceId());
    XmlReader xml = new XmlReader();
    for (Map.Entry<String, byte[]> fragment : group.fragments().entrySet()) {
      byte[] bytes = fragment.getValue();
      moved.add(
          fragment.getKey(),
          XmlReader.startsLikeXml(bytes)
              ? XmlWriter.document(earlier(xml.document(bytes), back))
              : bytes);
    }
    return moved;
  }

  private static XmlElement earlier(XmlElement element, Duration back) {
    Map<String, String> attributes = element.attributes();
    attributes.replaceAll((name, value) -> earlier(name, value, back));
    return element
        .withAttributes(attributes)
        .withText(earlier(element.name(), element.text(), back))
        .withChildren(
            element.children().stream()
                .map(child -> earlier(child, back))
                .collect(Collectors.toList()));
  }

  private static String earlier(String name, String value, Duration back) {
    Optional<Instant> time =
        TIME.matcher(name).matches()
            ? XmlValues.time(value.trim()).map(given -> given.minus(back))
            : Optional.empty();
    return time.map(
            moved ->
                XmlValues.unsigned(value.trim()).isPresent()
                    ? Long.toString(NtpTime.seconds(moved))
                    : moved.toString())
        .orElse(value);
  }
}
