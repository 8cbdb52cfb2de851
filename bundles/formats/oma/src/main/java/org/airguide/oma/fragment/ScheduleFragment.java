package org.airguide.oma.fragment;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Span;
import org.airguide.api.model.Window;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.DialectElement;

/** A Schedule fragment (OMA SG 5.1.2.2), with the draft's RepeatInterval. */
final class ScheduleFragment extends OmaFragment implements Schedule {
  private static final Duration SECOND = Duration.ofSeconds(1);

  ScheduleFragment(FragmentRecord record, DialectElement root) {
    super(record, root);
  }

  @Override
  public Set<String> references() {
    return referencesBut("ContentReference");
  }

  @Override
  public String serviceId() {
    return root.part("ServiceReference").plain();
  }

  @Override
  public boolean isDefault() {
    return root.isSet("defaultSchedule");
  }

  @Override
  public boolean isOnDemand() {
    return root.isSet("onDemand");
  }

  @Override
  public List<Entry> contents() {
    return entries("ContentReference");
  }

  @Override
  public List<Entry> interactivities() {
    return entries("InteractivityDataReference");
  }

  @Override
  public Optional<String> audioLanguageId() {
    return root.part("ServiceReference").attribute("AudioLanguageIDRef");
  }

  private List<Entry> entries(String name) {
    return root.all(name).stream()
        .filter(element -> !element.plain().isEmpty())
        .map(Scheduled::new)
        .collect(Collectors.toList());
  }

  private static List<Window> windows(List<DialectElement> elements) {
    List<Window> windows = new ArrayList<>();
    for (DialectElement element : elements) {
      Span span = element.span("startTime", "endTime");
      if (span.end().orElse(Instant.MAX).isBefore(span.start().orElse(Instant.MIN))) {
        continue;
      }
      Duration length =
          element
              .attribute("duration")
              .flatMap(text -> XmlValues.duration(text, SECOND))
              .orElse(null);
      DialectElement repeat = element.part("RepeatInterval");
      Duration interval = XmlValues.duration(repeat.plain(), SECOND).orElse(Duration.ZERO);
      long count =
          interval.isZero()
              ? 1
              : Math.max(
                  1, Math.min(repeat.number("Num").orElse(1), FragmentValidator.MAX_WINDOWS));
      String id = element.attribute("id").orElse("");
      for (long i = 0; i < count; i++) {
        Duration shift = interval.multipliedBy(i);
        Span shifted =
            new Span(
                span.start().map(time -> time.plus(shift)).orElse(null),
                span.end().map(time -> time.plus(shift)).orElse(null));
        windows.add(new Window(shifted, length, id));
      }
    }
    return windows;
  }

  private static final class Scheduled implements Entry {
    private final DialectElement element;

    Scheduled(DialectElement element) {
      this.element = element;
    }

    @Override
    public String id() {
      return element.plain();
    }

    @Override
    public List<Window> presentations() {
      return windows(element.all("PresentationWindow"));
    }

    @Override
    public List<Window> distributions() {
      return windows(element.all("DistributionWindow"));
    }

    // The draft's table lists it both as an element and as an attribute.
    @Override
    public List<Instant> autoStarts() {
      List<Instant> times = new ArrayList<>();
      element.attribute("AutoStart").flatMap(XmlValues::time).ifPresent(times::add);
      element.values("AutoStart").forEach(text -> XmlValues.time(text).ifPresent(times::add));
      return times;
    }

    @Override
    public boolean repeatsPlayback() {
      return element.isSet("repeatPlayback");
    }

    @Override
    public Optional<String> audioLanguageId() {
      return element.attribute("AudioLanguageIDRef");
    }
  }
}
