package org.airguide.oma.fragment;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.MlpShapes;

/** Looks over a fragment when it arrives, since its views pass over faults in silence. */
public final class FragmentValidator {
  /** The most windows in one fragment, with every repeat spelled out. */
  static final int MAX_WINDOWS = 20_000;

  /** The most characters in an id, and so in a reference. */
  public static final int MAX_ID = 1024;

  private static final Duration SECOND = Duration.ofSeconds(1);

  private final Consumer<String> ignored;
  private long windows;

  private FragmentValidator(Consumer<String> ignored) {
    this.ignored = ignored;
  }

  /**
   * Checks a fragment.
   *
   * @param ignored is told of each faulty value that costs only itself
   * @throws MalformedException for a fault that would make answers wrong
   */
  public static void check(Fragment fragment, Consumer<String> ignored) throws MalformedException {
    if (fragment instanceof SessionDescription) {
      return;
    }
    DialectElement root = ((OmaFragment) fragment).root;
    checkTimes(root, "validFrom", "validTo");
    if (fragment instanceof Schedule && ((Schedule) fragment).serviceId().isEmpty()) {
      throw new MalformedException("it names no service");
    }
    if (fragment instanceof PurchaseData && ((PurchaseData) fragment).itemId().isEmpty()) {
      throw new MalformedException("it names no purchase item");
    }
    if (fragment instanceof AccessFragment) {
      ((AccessFragment) fragment).inlineDescriptions();
    }
    for (String id : ((OmaFragment) fragment).referencesBut("")) {
      if (id.length() > MAX_ID) {
        throw new MalformedException("a reference is past the limit of " + MAX_ID + " characters");
      }
    }
    checkFiles(root);
    FragmentValidator validator = new FragmentValidator(ignored);
    validator.optional(
        root, root.attribute("weight"), "weight", value -> XmlValues.unsigned(value).isPresent());
    for (DialectElement child : root.all()) {
      validator.walk(child);
    }
  }

  /** Refuses times that are there but unreadable, or in the wrong order. */
  public static void checkTimes(DialectElement element, String from, String to)
      throws MalformedException {
    for (String name : new String[] {from, to}) {
      Optional<String> time = element.attribute(name);
      if (time.isPresent()
          && !XmlValues.time(time.get()).isPresent()
          && !XmlValues.isUnset(time.get())) {
        throw new MalformedException(
            element.name()
                + " has '"
                + UntrustedText.excerpt(time.get())
                + "' for "
                + name
                + ", which is no time");
      }
    }
  }

  /** Each file gets a copy of its description's attributes. */
  private static void checkFiles(DialectElement root) throws MalformedException {
    long inherited = 0;
    for (DialectElement description : root.within("FileDescription")) {
      inherited += (long) description.attributes().size() * description.all("File").size();
    }
    if (inherited > XmlReader.MAX_NODES) {
      throw new MalformedException(
          "its files inherit past the limit of " + XmlReader.MAX_NODES + " attributes");
    }
  }

  private void walk(DialectElement element) throws MalformedException {
    String name = element.name();
    if (name.equals("PrivateExt") || name.equals("SMIL")) {
      return;
    }
    if (name.regionMatches(true, name.length() - 6, "window", 0, 6)) {
      window(element);
    } else if (name.equals("StartTime") || name.equals("EndTime") || name.equals("AutoStart")) {
      optional(
          element,
          Optional.of(element.plain()),
          "its time",
          value -> XmlValues.isUnset(value) || XmlValues.time(value).isPresent());
    } else if (name.equals("Length")) {
      optional(
          element,
          Optional.of(element.plain()),
          "its duration",
          value -> XmlValues.duration(value, SECOND).isPresent());
    } else if (name.endsWith("Price")) {
      optional(
          element,
          Optional.of(element.plain()),
          "its amount",
          value -> XmlValues.decimal(value).isPresent());
    } else if (name.equalsIgnoreCase("shape")) {
      optional(
          element,
          Optional.of(element.toString()),
          "its geometry",
          value -> MlpShapes.of(element).isPresent());
    }
    for (DialectElement child : element.all()) {
      walk(child);
    }
  }

  private void window(DialectElement window) throws MalformedException {
    checkTimes(window, "startTime", "endTime");
    Span span = window.span("startTime", "endTime");
    if (span.end().orElse(Instant.MAX).isBefore(span.start().orElse(Instant.MIN))) {
      ignored.accept(window.name() + " " + span + " ends before it starts");
    }
    optional(
        window,
        window.attribute("duration"),
        "duration",
        value -> XmlValues.duration(value, SECOND).isPresent());
    windows += Math.max(1, window.part("RepeatInterval").number("Num").orElse(1));
    if (windows > MAX_WINDOWS) {
      throw new MalformedException("it is past the limit of " + MAX_WINDOWS + " windows");
    }
  }

  private void optional(
      DialectElement element, Optional<String> value, String what, Predicate<String> isSound) {
    if (value.isPresent() && !isSound.test(value.get())) {
      ignored.accept(
          element.name() + " has '" + UntrustedText.excerpt(value.get()) + "' for " + what);
    }
  }
}
