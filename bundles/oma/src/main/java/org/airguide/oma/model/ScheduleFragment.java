package org.airguide.oma.model;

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
import org.airguide.wire.xml.Values;

/** A Schedule fragment (OMA SG 5.1.2.2), with the draft's RepeatInterval. */
final class ScheduleFragment extends OmaFragment implements Schedule {
  private static final Duration SECOND = Duration.ofSeconds(1);

  ScheduleFragment(FragmentRecord record, Node root) {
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
        .filter(node -> !node.plain().isEmpty())
        .map(Scheduled::new)
        .collect(Collectors.toList());
  }

  private static List<Window> windows(List<Node> nodes) {
    List<Window> windows = new ArrayList<>();
    for (Node node : nodes) {
      Span span = node.span("startTime", "endTime");
      if (span.end().orElse(Instant.MAX).isBefore(span.start().orElse(Instant.MIN))) {
        continue;
      }
      Duration length =
          node.attribute("duration").flatMap(text -> Values.duration(text, SECOND)).orElse(null);
      Node repeat = node.part("RepeatInterval");
      Duration interval = Values.duration(repeat.plain(), SECOND).orElse(Duration.ZERO);
      long count =
          interval.isZero()
              ? 1
              : Math.max(1, Math.min(repeat.number("Num").orElse(1), Checks.MAX_WINDOWS));
      String id = node.attribute("id").orElse("");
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
    private final Node node;

    Scheduled(Node node) {
      this.node = node;
    }

    @Override
    public String id() {
      return node.plain();
    }

    @Override
    public List<Window> presentations() {
      return windows(node.all("PresentationWindow"));
    }

    @Override
    public List<Window> distributions() {
      return windows(node.all("DistributionWindow"));
    }

    // The draft's table lists it both as an element and as an attribute.
    @Override
    public List<Instant> autoStarts() {
      List<Instant> times = new ArrayList<>();
      node.attribute("AutoStart").flatMap(Values::time).ifPresent(times::add);
      node.values("AutoStart").forEach(text -> Values.time(text).ifPresent(times::add));
      return times;
    }

    @Override
    public boolean repeatsPlayback() {
      return node.isSet("repeatPlayback");
    }

    @Override
    public Optional<String> audioLanguageId() {
      return node.attribute("AudioLanguageIDRef");
    }
  }
}
