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
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlReader;

/** One version of an InteractivityMediaDocument. */
final class MediaDocument {
  static final String ROOT = "InteractivityMediaDocument";
  static final int MAX_BYTES = 64 * 1024;

  /** Its origin is empty if it is from a recording, and may be any guide's. */
  final Key key;

  final String group;
  final long position;
  final long version;
  final Span validity;
  final Map<String, MediaObjectGroup> groups = new LinkedHashMap<>();
  final MediaObjectGroup start;
  final int size;

  /** By the elapsed time. */
  long arrivedAt;

  MediaDocument(String origin, byte[] bytes, Consumer<String> faults) throws MalformedException {
    LenientElement root = new LenientElement(new XmlReader().document(bytes));
    if (!root.is(ROOT)) {
      throw new MalformedException("its root element is " + UntrustedText.excerpt(root.name()));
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
    for (LenientElement element : root.all("MediaObjectGroup")) {
      MediaObjectGroup objectGroup = new MediaObjectGroup(element, faults);
      if (groups.putIfAbsent(objectGroup.id, objectGroup) != null) {
        faults.accept(
            "a second group called '" + UntrustedText.excerpt(objectGroup.id) + "' is left out");
      }
    }
    start =
        groups.values().stream()
            .filter(objectGroup -> objectGroup.starts)
            .findFirst()
            .orElse(groups.values().iterator().next());
    if (groups.values().stream().filter(objectGroup -> objectGroup.starts).count() != 1) {
      faults.accept(
          "it has not exactly one start group, and starts with '"
              + UntrustedText.excerpt(start.id)
              + "'");
    }
    groups.values().stream()
        .flatMap(objectGroup -> Stream.of(objectGroup.onAction, objectGroup.onTimeOut))
        .filter(pointer -> pointer.isPresent() && !groups.containsKey(pointer.get()))
        .forEach(
            pointer ->
                faults.accept(
                    "it has no group called '" + UntrustedText.excerpt(pointer.get()) + "'"));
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

  Stream<MediaObjectSet> sets() {
    return groups.values().stream()
        .flatMap(objectGroup -> objectGroup.alternatives.stream())
        .filter(MediaObjectSet.class::isInstance)
        .map(MediaObjectSet.class::cast);
  }

  /** The set that each step would show on a device, where that is still to come. */
  Stream<MediaObjectSet> awaited(Capabilities device) {
    return groups.values().stream()
        .flatMap(objectGroup -> objectGroup.suiting(device).limit(1))
        .filter(MediaObjectSet.class::isInstance)
        .map(MediaObjectSet.class::cast)
        .filter(set -> set.state == MediaObjectSet.State.AWAITED);
  }

  /** Its name in the message store, with which the names of its media start too. */
  String name() {
    return Long.toHexString(KeyHash.of(key.toString())) + " ";
  }

  String prefixOf(MediaObjectSet set) {
    return name() + version + " " + Long.toHexString(KeyHash.of(set.location + set.objects)) + " ";
  }
}
