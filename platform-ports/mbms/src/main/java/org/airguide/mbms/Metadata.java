package org.airguide.mbms;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.finding.Findings;
import org.airguide.api.model.Span;
import org.airguide.wire.Text;
import org.airguide.wire.carousel.Contest;
import org.airguide.wire.model.Tag;
import org.jspecify.annotations.Nullable;

/**
 * The fragments of one announcement channel, under the rules of their envelopes (TS 26.346 11.1).
 */
final class Metadata {
  private static final int MAX_FRAGMENTS = 1024;

  private final Map<String, Slot> slots = new LinkedHashMap<>();

  private static final class Slot {
    /** The location of the file that last listed it. */
    String file = "";

    /** The object that its current version came in. */
    int object;

    @Nullable Item current;

    /** A higher version that was not yet valid when it came. */
    @Nullable Item pending;
  }

  /**
   * Takes a file. What its last issue listed and this one does not is withdrawn.
   *
   * @param room the most bytes that it may hold afterwards
   */
  void take(
      String location,
      AnnouncementFile file,
      Contest contest,
      Optional<Instant> now,
      long room,
      Findings findings,
      String where) {
    Set<String> losers = new HashSet<>();
    file.items.forEach(
        (uri, item) -> {
          Slot slot = slots.get(uri);
          if (slot != null
              && contradicts(item, slot, contest, now)
              && !contest.outlasts(slot.object)) {
            losers.add(uri);
          }
        });
    slots
        .entrySet()
        .removeIf(
            slot ->
                losers.isEmpty()
                    && slot.getValue().file.equals(location)
                    && !file.listed.containsKey(slot.getKey())
                    && !file.items.containsKey(slot.getKey())
                    && !file.faults.containsKey(slot.getKey()));
    file.faults.forEach(
        (uri, fault) ->
            findings.report(
                MbmsFinding.FRAGMENT, where, Text.excerpt(uri) + " is left out: " + fault));
    file.listed.forEach(
        (uri, entry) -> {
          Slot slot = slots.get(uri);
          if (slot != null && !file.faults.containsKey(uri)) {
            slot.current = revalidated(slot.current, entry);
            slot.pending = revalidated(slot.pending, entry);
          }
        });
    file.items.forEach(
        (uri, item) -> {
          if (bytes() + item.bytes.length - bytesOf(slots.get(uri)) > room
              || (slots.size() == MAX_FRAGMENTS && !slots.containsKey(uri))) {
            findings.report(
                MbmsFinding.LIMIT,
                where,
                Text.excerpt(uri) + " is past the limit of announced metadata");
            return;
          }
          Slot slot = slots.computeIfAbsent(uri, any -> new Slot());
          if (losers.contains(uri)) {
            findings.report(
                MbmsFinding.VERSION,
                where,
                Text.excerpt(uri)
                    + " is left out: its version "
                    + item.version
                    + (item.version < requireNonNull(slot.current).version
                        ? " is below " + slot.current.version
                        : " is on air with other content"));
            return;
          }
          slot.file = location;
          if (slot.current == null || hasBegun(item, now)) {
            if (slot.current != null && !Arrays.equals(slot.current.bytes, item.bytes)) {
              contest.displaced(slot.object);
            }
            slot.object = contest.fingerprint();
          }
          enter(slot, item, now)
              .ifPresent(
                  note ->
                      findings.report(MbmsFinding.VERSION, where, Text.excerpt(uri) + " " + note));
        });
  }

  /** Withdraws what a file that has left the air was the last to list. */
  void withdraw(String location) {
    slots.values().removeIf(slot -> slot.file.equals(location));
  }

  /** Lets the versions that have become valid take over, and tells whether any did. */
  boolean advance(Optional<Instant> now) {
    boolean changed = false;
    for (Slot slot : slots.values()) {
      if (slot.pending != null && hasBegun(slot.pending, now)) {
        slot.current = slot.pending;
        slot.pending = null;
        changed = true;
      }
    }
    return changed;
  }

  /** A reference is a name, equal as a string to a fragment's URI. It is never fetched. */
  Optional<Item> find(String uri, Item.Kind kind) {
    return Optional.ofNullable(slots.get(uri))
        .map(slot -> slot.current)
        .filter(item -> item.kind == kind);
  }

  /** The user service descriptions, those with the higher versions last. */
  List<Item> bundles() {
    List<Item> found = new ArrayList<>();
    slots.keySet().forEach(uri -> find(uri, Item.Kind.USD).ifPresent(found::add));
    found.sort(Comparator.comparingLong(item -> item.version));
    return found;
  }

  long bytes() {
    return slots.values().stream().mapToLong(Metadata::bytesOf).sum();
  }

  private static long bytesOf(@Nullable Slot slot) {
    return slot == null
        ? 0
        : (slot.current == null ? 0L : slot.current.bytes.length)
            + (slot.pending == null ? 0 : slot.pending.bytes.length);
  }

  /** Whether an item is taken only if the file with the one in force has left the air. */
  private static boolean contradicts(Item item, Slot slot, Contest contest, Optional<Instant> now) {
    Item held = slot.current;
    return held != null
        && !hasExpired(held, now)
        && (item.version < held.version
            || (item.version == held.version
                && contest.hasLostBefore()
                && !Arrays.equals(item.bytes, held.bytes)));
  }

  private static boolean hasExpired(Item item, Optional<Instant> now) {
    return now.isPresent() && !new Span(null, item.validity.end().orElse(null)).includes(now.get());
  }

  /** Gives what was odd about the version, if anything. */
  private static Optional<String> enter(Slot slot, Item item, Optional<Instant> now) {
    Item held = slot.current;
    if (held == null || hasExpired(held, now)) {
      slot.current = item;
    } else if (item.version < held.version) {
      slot.current = item;
      slot.pending = null;
      return Optional.of(
          "is taken in version " + item.version + ", since " + held.version + " has left the air");
    } else if (item.version > held.version && !hasBegun(item, now)) {
      slot.pending =
          slot.pending != null && slot.pending.version > item.version ? slot.pending : item;
    } else {
      slot.current = item;
      slot.pending =
          slot.pending != null && slot.pending.version > item.version ? slot.pending : null;
      // Real head-ends leave every version at 1.
      if (item.version == held.version && !Arrays.equals(item.bytes, held.bytes)) {
        return Optional.of("has changed, though its version is still " + item.version);
      }
    }
    return Optional.empty();
  }

  private static boolean hasBegun(Item item, Optional<Instant> now) {
    return !now.isPresent() || !item.validity.start().orElse(Instant.MIN).isAfter(now.get());
  }

  private static @Nullable Item revalidated(@Nullable Item item, Tag entry) {
    return item == null || item.version != AnnouncementFile.versionOf(entry)
        ? item
        : new Item(item.kind, item.version, AnnouncementFile.validityOf(entry), item.bytes);
  }
}
