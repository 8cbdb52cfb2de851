package org.airguide.oma.model;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.model.Span;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlReader;

/** Looks over a fragment when it arrives, since its views pass over faults in silence. */
public final class Checks {
  /** The most windows in one fragment, with every repeat spelled out. */
  static final int MAX_WINDOWS = 20_000;

  /** The most characters in an id, and so in a reference. */
  public static final int MAX_ID = 1024;

  private static final Duration SECOND = Duration.ofSeconds(1);

  private final Consumer<String> ignored;
  private long windows;

  private Checks(Consumer<String> ignored) {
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
    Node root = ((OmaFragment) fragment).root;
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
    Checks checks = new Checks(ignored);
    checks.optional(
        root, root.attribute("weight"), "weight", value -> Values.unsigned(value).isPresent());
    for (Node child : root.all()) {
      checks.walk(child);
    }
  }

  /** Refuses times that are there but unreadable, or in the wrong order. */
  public static void checkTimes(Node node, String from, String to) throws MalformedException {
    for (String name : Arrays.asList(from, to)) {
      Optional<String> time = node.attribute(name);
      if (time.isPresent() && !Values.isUnset(time.get()) && !Values.time(time.get()).isPresent()) {
        throw new MalformedException(
            node.name()
                + " has '"
                + Text.excerpt(time.get())
                + "' for "
                + name
                + ", which is no time");
      }
    }
  }

  /** Each file gets a copy of its description's attributes. */
  private static void checkFiles(Node root) throws MalformedException {
    long inherited = 0;
    for (Node description : root.within("FileDescription")) {
      inherited += (long) description.attributes().size() * description.all("File").size();
    }
    if (inherited > XmlReader.MAX_NODES) {
      throw new MalformedException(
          "its files inherit past the limit of " + XmlReader.MAX_NODES + " attributes");
    }
  }

  private void walk(Node node) throws MalformedException {
    String name = node.name();
    if (name.equals("PrivateExt") || name.equals("SMIL")) {
      return;
    }
    if (name.toLowerCase(Locale.ROOT).endsWith("window")) {
      window(node);
    } else if (name.equals("StartTime") || name.equals("EndTime") || name.equals("AutoStart")) {
      optional(
          node,
          Optional.of(node.plain()),
          "its time",
          value -> Values.isUnset(value) || Values.time(value).isPresent());
    } else if (name.equals("Length")) {
      optional(
          node,
          Optional.of(node.plain()),
          "its duration",
          value -> Values.duration(value, SECOND).isPresent());
    } else if (name.endsWith("Price")) {
      optional(
          node,
          Optional.of(node.plain()),
          "its amount",
          value -> Values.decimal(value).isPresent());
    } else if (name.equalsIgnoreCase("shape")) {
      optional(
          node, Optional.of(node.toString()), "its geometry", value -> Shapes.of(node).isPresent());
    }
    for (Node child : node.all()) {
      walk(child);
    }
  }

  private void window(Node window) throws MalformedException {
    checkTimes(window, "startTime", "endTime");
    Span span = window.span("startTime", "endTime");
    if (span.end().orElse(Instant.MAX).isBefore(span.start().orElse(Instant.MIN))) {
      ignored.accept(window.name() + " " + span + " ends before it starts");
    }
    optional(
        window,
        window.attribute("duration"),
        "duration",
        value -> Values.duration(value, SECOND).isPresent());
    windows += Math.max(1, window.part("RepeatInterval").number("Num").orElse(1));
    if (windows > MAX_WINDOWS) {
      throw new MalformedException("it is past the limit of " + MAX_WINDOWS + " windows");
    }
  }

  private void optional(Node node, Optional<String> value, String what, Predicate<String> isSound) {
    if (value.isPresent() && !isSound.test(value.get())) {
      ignored.accept(node.name() + " has '" + Text.excerpt(value.get()) + "' for " + what);
    }
  }
}
