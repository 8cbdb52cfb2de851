package org.airguide.notification;

import static java.util.Collections.emptyMap;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Notification;
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/** What a message says, in any dialect. A reader fills it in, and it does not change after that. */
final class Body {
  static final int MAX_ID = 1024;

  /** The most of each kind of part, such as links, that are taken from one message. */
  static final int MAX_PARTS = 32;

  /** The message alone, as XML. Its tree would take ten times the room. */
  final byte[] document;

  final String id;
  long version;
  Notification.Kind kind = Notification.Kind.NOTICE;
  OptionalInt eventType = OptionalInt.empty();
  boolean forUser = true;
  Notification.Presentation presentation = Notification.Presentation.STORE;
  Texts titles = new Texts(emptyMap());
  Texts descriptions = titles;
  Span validity = Span.ALWAYS;
  final Set<String> subjects = new LinkedHashSet<>();
  final Map<String, Texts> links = new LinkedHashMap<>();
  final List<Media> media = new ArrayList<>();
  Optional<Alert> alert = Optional.empty();

  /** Whether it does nothing but end the alert that it refers to. */
  boolean cancels;

  /** Whether it has more for the terminal to do than fetch its media. */
  boolean instructs;

  Body(byte[] document, Optional<String> id) throws MalformedException {
    this.document = document;
    this.id = id.orElseThrow(() -> new MalformedException("it has no id"));
    if (this.id.length() > MAX_ID) {
      throw new MalformedException("its id is past the limit of " + MAX_ID + " characters");
    }
  }

  /**
   * Reads a NotificationMessage or one AEA.
   *
   * @param faults hears of each part that is left out
   */
  static Body read(Tag root, byte[] document, Consumer<String> faults) throws MalformedException {
    return root.is("AEA")
        ? AtscAlert.read(root, document, faults)
        : OmaMessage.read(root, document, faults);
  }

  /** The first such children, with a fault if there are more. */
  static List<Tag> some(Tag parent, String name, Consumer<String> faults) {
    List<Tag> all = parent.all(name);
    if (all.size() > MAX_PARTS) {
      faults.accept("its " + name + " elements are past the limit of " + MAX_PARTS);
    }
    return all.subList(0, Math.min(all.size(), MAX_PARTS));
  }

  /** A time. One that cannot be read is an open end, so that it suppresses nothing. */
  static @Nullable Instant time(Tag element, String name, Consumer<String> faults) {
    Optional<Instant> time = element.time(name);
    if (!time.isPresent() && !Values.isUnset(element.value(name).orElse(""))) {
      faults.accept(name + " is no time");
    }
    return time.orElse(null);
  }

  Tag tree() {
    try {
      return new Tag(new XmlReader().document(document));
    } catch (MalformedException e) {
      throw new IllegalStateException("it was read when it arrived", e);
    }
  }

  boolean isEmergency() {
    return kind == Notification.Kind.EMERGENCY;
  }

  /** The same for a message in either dialect, and however it is laid out. */
  long digest() {
    List<Object> parts =
        new ArrayList<>(
            Arrays.asList(
                version,
                new TreeMap<>(titles.byLanguage()),
                new TreeMap<>(descriptions.byLanguage())));
    alert.ifPresent(
        more -> {
          Collections.addAll(
              parts,
              cancels,
              validity,
              more.priority().orElse(-1),
              more.audience(),
              more.locations(),
              more.eventCodes());
          media.forEach(file -> parts.add(file.uri()));
        });
    return Hash.of(parts.toString());
  }
}
