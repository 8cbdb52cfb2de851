package org.airguide.interactivity;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.airguide.api.host.Capabilities;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.XmlReader;

/** One version of an InteractivityMediaDocument. */
final class Document {
  static final String ROOT = "InteractivityMediaDocument";
  static final int MAX_BYTES = 64 * 1024;

  /** Its origin is empty if it is from a recording, and may be any guide's. */
  final Key key;

  final String group;
  final long position;
  final long version;
  final Span validity;
  final Map<String, Step> steps = new LinkedHashMap<>();
  final Step start;
  final int size;

  /** By the elapsed time. */
  long arrivedAt;

  Document(String origin, byte[] bytes, Consumer<String> faults) throws MalformedException {
    Tag root = new Tag(new XmlReader().document(bytes));
    if (!root.is(ROOT)) {
      throw new MalformedException("its root element is " + Text.excerpt(root.name()));
    } else if (!root.value("id").isPresent()
        || !root.value("groupID").isPresent()
        || !root.has("MediaObjectGroup")) {
      throw new MalformedException("it needs an id, a groupID and a MediaObjectGroup");
    }
    size = bytes.length;
    key = new Key(origin, root.value("id").get());
    group = root.value("groupID").get();
    position = root.number("groupPosition").orElse(0);
    version = root.number("version").orElse(0) & 0xFFFFFFFFL;
    validity = new Span(root.time("validFrom").orElse(null), root.time("validTo").orElse(null));
    for (Tag element : root.all("MediaObjectGroup")) {
      Step step = new Step(element, faults);
      if (steps.putIfAbsent(step.id, step) != null) {
        faults.accept("a second group called '" + Text.excerpt(step.id) + "' is left out");
      }
    }
    start =
        steps.values().stream()
            .filter(step -> step.starts)
            .findFirst()
            .orElse(steps.values().iterator().next());
    if (steps.values().stream().filter(step -> step.starts).count() != 1) {
      faults.accept(
          "it has not exactly one start group, and starts with '" + Text.excerpt(start.id) + "'");
    }
    steps.values().stream()
        .flatMap(step -> Stream.of(step.onAction, step.onTimeOut))
        .filter(pointer -> pointer.isPresent() && !steps.containsKey(pointer.get()))
        .forEach(
            pointer ->
                faults.accept("it has no group called '" + Text.excerpt(pointer.get()) + "'"));
  }

  boolean belongsTo(Interactivity fragment) {
    return group.equals(fragment.mediaGroup())
        && (key.origin().isEmpty() || key.origin().equals(fragment.key().origin()));
  }

  /** While the time is unknown, one with a start has not begun, and none has expired. */
  boolean hasBegun(Optional<Instant> now) {
    return !validity.start().isPresent()
        || now.filter(time -> !time.isBefore(validity.start().get())).isPresent();
  }

  boolean hasExpired(Optional<Instant> now) {
    return now.isPresent() && validity.end().filter(now.get()::isAfter).isPresent();
  }

  Stream<MediaSet> sets() {
    return steps.values().stream()
        .flatMap(step -> step.alternatives.stream())
        .filter(MediaSet.class::isInstance)
        .map(MediaSet.class::cast);
  }

  /** The set that each step would show on a device, where that is still to come. */
  Stream<MediaSet> awaited(Capabilities device) {
    return steps.values().stream()
        .flatMap(step -> step.suiting(device).limit(1))
        .filter(MediaSet.class::isInstance)
        .map(MediaSet.class::cast)
        .filter(set -> set.state == MediaSet.State.AWAITED);
  }

  /** Its name on the shelf, with which the names of its media start too. */
  String name() {
    return Long.toHexString(Hash.of(key.toString())) + " ";
  }

  String prefixOf(MediaSet set) {
    return name() + version + " " + Long.toHexString(Hash.of(set.location + set.objects)) + " ";
  }
}
