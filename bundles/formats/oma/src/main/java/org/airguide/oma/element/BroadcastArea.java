package org.airguide.oma.element;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.airguide.api.host.Location;
import org.airguide.api.model.Area;
import org.airguide.api.model.Span;
import org.airguide.base.xml.XmlValues;
import org.jspecify.annotations.Nullable;

/**
 * A BroadcastArea (OMA SG 5.1.2.1). A LocationFilter, where there is one, replaces its target
 * areas.
 */
public final class BroadcastArea implements Area {
  private interface Rule {
    ThreeValuedLogic holds(NavigableMap<Instant, Location> track, @Nullable Instant now);
  }

  private final boolean draft;
  private final boolean positive;
  private final Rule rule;

  public BroadcastArea(DialectElement area, boolean draft) {
    this.draft = draft;
    this.positive = area.flag("polarity").orElse(true);
    if (area.first("LocationFilter").isPresent()) {
      rule = filter(area.part("LocationFilter"));
    } else {
      Function<Location, ThreeValuedLogic> inside =
          inside(area, area.number("lev_conf").orElse(0) / 100.0);
      rule = (track, now) -> inside.apply(here(track));
    }
  }

  @Override
  public Verdict judge(NavigableMap<Instant, Location> track, @Nullable Instant now) {
    ThreeValuedLogic holds = rule.holds(track, now);
    return holds == ThreeValuedLogic.UNKNOWN
        ? Verdict.UNKNOWN
        : (holds == ThreeValuedLogic.YES) == positive ? Verdict.OFFERED : Verdict.NOT_OFFERED;
  }

  private Rule filter(DialectElement filter) {
    Rule second =
        filter
            .first("LocationFilter2")
            .map(this::filter)
            .orElseGet(() -> requirement(filter.part("LocationRequirement2")));
    long operation = filter.number("LogicalOperation").orElse(0);
    if (operation == 0) {
      return second;
    } else if (operation == 3) {
      return (track, now) -> second.holds(track, now).not();
    } else if (operation > 3 || !filter.first("LocationFilter1").isPresent()) {
      return (track, now) -> ThreeValuedLogic.UNKNOWN;
    }
    Rule first = filter(filter.part("LocationFilter1"));
    BinaryOperator<ThreeValuedLogic> join =
        operation == 1 ? ThreeValuedLogic::and : ThreeValuedLogic::or;
    return (track, now) -> join.apply(first.holds(track, now), second.holds(track, now));
  }

  private Rule requirement(DialectElement requirement) {
    Optional<BigDecimal> absent = requirement.value("Lev_Conf_Absent").flatMap(XmlValues::decimal);
    Optional<BigDecimal> present =
        requirement.value("Lev_Conf_Present").flatMap(XmlValues::decimal);
    Function<Location, ThreeValuedLogic> inside =
        inside(requirement, present.orElse(absent.orElse(BigDecimal.ZERO)).doubleValue());
    Function<Location, ThreeValuedLogic> test =
        absent.isPresent() && !present.isPresent() ? inside.andThen(ThreeValuedLogic::not) : inside;
    Span window = requirement.span("StartTime", "EndTime");
    OptionalLong duration = requirement.number("Duration");
    if (!window.start().isPresent() || !window.end().isPresent()) {
      return (track, now) -> test.apply(here(track));
    }
    long start = window.start().get().getEpochSecond();
    long end = window.end().get().getEpochSecond();
    long needed = Math.max(1, Math.min(duration.orElse(end - start), end - start));
    return (track, now) ->
        now == null
            ? ThreeValuedLogic.UNKNOWN
            : stayed(track, test, start, end, needed, now.getEpochSecond());
  }

  /**
   * Whether the test held for long enough in a window. Time that is untracked or yet to come could
   * go either way.
   */
  private static ThreeValuedLogic stayed(
      NavigableMap<Instant, Location> track,
      Function<Location, ThreeValuedLogic> test,
      long start,
      long end,
      long needed,
      long now) {
    long held = 0;
    long failed = 0;
    long until = Math.min(now, end);
    for (Map.Entry<Instant, Location> sample :
        track.headMap(Instant.ofEpochSecond(until), false).descendingMap().entrySet()) {
      // A sample from before the time was known is filed under 1970, and says nothing about a
      // window.
      if (until <= start || sample.getKey().equals(Instant.EPOCH)) {
        break;
      }
      long from = Math.max(start, sample.getKey().getEpochSecond());
      ThreeValuedLogic there = test.apply(sample.getValue());
      held += there == ThreeValuedLogic.YES ? until - from : 0;
      failed += there == ThreeValuedLogic.NO ? until - from : 0;
      until = from;
    }
    return held >= needed
        ? ThreeValuedLogic.YES
        : end - start - failed < needed ? ThreeValuedLogic.NO : ThreeValuedLogic.UNKNOWN;
  }

  private Function<Location, ThreeValuedLogic> inside(DialectElement owner, double confidence) {
    List<TargetArea> areas =
        owner.all("TargetArea").stream()
            .map(area -> new TargetArea(area, draft, !positive))
            .collect(Collectors.toList());
    // The draft's Content table puts cell areas beside the target areas, not in them.
    if (owner.first("CellTargetArea").isPresent()) {
      areas.add(new TargetArea(owner, draft, !positive));
    }
    return location ->
        location.confidence() < confidence
            ? ThreeValuedLogic.UNKNOWN
            : areas.stream()
                .map(area -> area.contains(location))
                .reduce(ThreeValuedLogic::or)
                .orElse(ThreeValuedLogic.UNKNOWN);
  }

  private static Location here(NavigableMap<Instant, Location> track) {
    Map.Entry<Instant, Location> last = track.lastEntry();
    return last == null ? Location.UNKNOWN : last.getValue();
  }
}
