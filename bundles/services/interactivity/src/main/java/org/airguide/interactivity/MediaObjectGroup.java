package org.airguide.interactivity;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.airguide.api.host.Capabilities;
import org.airguide.api.model.Element;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Texts;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlValues;

/** A MediaObjectGroup: what is shown at one point, and where it leads. */
final class MediaObjectGroup {
  private static final long LONGEST_MILLIS = 86_400_000;

  final String id;
  final boolean starts;
  final Optional<Instant> deadline;
  final Optional<String> onTimeOut;
  final Optional<String> onAction;
  final boolean updates;
  final Texts alternativeText;

  /** The best first. */
  final List<MediaAlternative> alternatives = new ArrayList<>();

  private final Optional<Element> backOff;

  MediaObjectGroup(LenientElement element, Consumer<String> faults) {
    id = element.value("id").orElse("");
    starts = element.flag("startMediaFlag").orElse(false);
    LenientElement action = element.part("ActionDescriptor");
    deadline = action.time("inputAllowedTime");
    onTimeOut = action.value("onTimeOutPointer");
    onAction = action.value("onActionPointer");
    updates = action.flag("updateFlag").orElse(false);
    backOff = element.child("BackOffTiming");
    alternativeText = element.texts("AlternativeText");
    for (LenientElement child : element.all()) {
      try {
        if (child.is("MediaObjectSet")) {
          alternatives.add(new MediaObjectSet(child));
        } else {
          DispatchTemplate.read(child).ifPresent(alternatives::add);
        }
      } catch (MalformedException e) {
        faults.accept("a " + child.name() + " is left out: " + e.getMessage());
      }
    }
    alternatives.sort(Comparator.comparingLong(one -> -one.preference));
  }

  Stream<MediaAlternative> suiting(Capabilities device) {
    return alternatives.stream().filter(one -> one.suits(device));
  }

  boolean isClosed(Optional<Instant> now) {
    return now.isPresent() && deadline.filter(now.get()::isAfter).isPresent();
  }

  /** Its own timing, or else the fragment's, at a point between 0 and 1 of the random time. */
  Duration backOff(Interactivity fragment, double share) {
    Optional<Element> timing =
        backOff.isPresent() ? backOff : fragment.element().child("BackOffTiming");
    return Duration.ofMillis(
        timing
            .map(
                given ->
                    millis(given, "offsetTime") + Math.round(share * millis(given, "randomTime")))
            .orElse(0L));
  }

  private static long millis(Element timing, String name) {
    double seconds =
        timing.value(name).flatMap(XmlValues::decimal).map(BigDecimal::doubleValue).orElse(0.0);
    return Math.max(0, Math.min(LONGEST_MILLIS, Math.round(1000 * seconds)));
  }
}
