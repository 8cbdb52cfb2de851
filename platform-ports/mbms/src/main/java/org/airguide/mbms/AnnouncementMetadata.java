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
import org.airguide.base.carousel.ContentConflict;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.jspecify.annotations.Nullable;

/**
 * The fragments of one announcement channel, under the rules of their envelopes (TS 26.346 11.1).
 */
final class AnnouncementMetadata {
  private static final int MAX_FRAGMENTS = 1024;

  private final Map<String, Slot> slots = new LinkedHashMap<>();

  private static final class Slot {
    /** The location of the file that last listed it. */
    String file = "";

    /** The object that its current version came in. */
    int object;

    @Nullable MetadataFragment current;

    /** A higher version that was not yet valid when it came. */
    @Nullable MetadataFragment pending;
  }

  /**
   * Takes a file. What its last issue listed and this one does not is withdrawn.
   *
   * @param room the most bytes that it may hold afterwards
   */
  void take(
      String location,
      AnnouncementFile file,
      ContentConflict conflict,
      Optional<Instant> now,
      long room,
      Findings findings,
      String where) {
    Set<String> superseded = new HashSet<>();
    file.fragments.forEach(
        (uri, fragment) -> {
          Slot slot = slots.get(uri);
          if (slot != null
              && contradicts(fragment, slot, conflict, now)
              && !conflict.outlasts(slot.object)) {
            superseded.add(uri);
          }
        });
    slots
        .entrySet()
        .removeIf(
            slot ->
                superseded.isEmpty()
                    && slot.getValue().file.equals(location)
                    && !file.listed.containsKey(slot.getKey())
                    && !file.fragments.containsKey(slot.getKey())
                    && !file.faults.containsKey(slot.getKey()));
    file.faults.forEach(
        (uri, fault) ->
            findings.report(
                MbmsFinding.FRAGMENT,
                where,
                UntrustedText.excerpt(uri) + " is left out: " + fault));
    file.listed.forEach(
        (uri, entry) -> {
          Slot slot = slots.get(uri);
          if (slot != null && !file.faults.containsKey(uri)) {
            slot.current = revalidated(slot.current, entry);
            slot.pending = revalidated(slot.pending, entry);
          }
        });
    file.fragments.forEach(
        (uri, fragment) -> {
          if (bytes() + fragment.bytes.length - bytesOf(slots.get(uri)) > room
              || (slots.size() == MAX_FRAGMENTS && !slots.containsKey(uri))) {
            findings.report(
                MbmsFinding.LIMIT,
                where,
                UntrustedText.excerpt(uri) + " is past the limit of announced metadata");
            return;
          }
          Slot slot = slots.computeIfAbsent(uri, any -> new Slot());
          if (superseded.contains(uri)) {
            findings.report(
                MbmsFinding.VERSION,
                where,
                UntrustedText.excerpt(uri)
                    + " is left out: its version "
                    + fragment.version
                    + (fragment.version < requireNonNull(slot.current).version
                        ? " is below " + slot.current.version
                        : " is on air with other content"));
            return;
          }
          slot.file = location;
          if (slot.current == null || hasBegun(fragment, now)) {
            if (slot.current != null && !Arrays.equals(slot.current.bytes, fragment.bytes)) {
              conflict.displaced(slot.object);
            }
            slot.object = conflict.fingerprint();
          }
          enter(slot, fragment, now)
              .ifPresent(
                  note ->
                      findings.report(
                          MbmsFinding.VERSION, where, UntrustedText.excerpt(uri) + " " + note));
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
  Optional<MetadataFragment> find(String uri, MetadataFragment.Kind kind) {
    return Optional.ofNullable(slots.get(uri))
        .map(slot -> slot.current)
        .filter(fragment -> fragment.kind == kind);
  }

  /** The user service descriptions, those with the higher versions last. */
  List<MetadataFragment> bundles() {
    List<MetadataFragment> found = new ArrayList<>();
    slots.keySet().forEach(uri -> find(uri, MetadataFragment.Kind.USD).ifPresent(found::add));
    found.sort(Comparator.comparingLong(fragment -> fragment.version));
    return found;
  }

  long bytes() {
    return slots.values().stream().mapToLong(AnnouncementMetadata::bytesOf).sum();
  }

  private static long bytesOf(@Nullable Slot slot) {
    return slot == null
        ? 0
        : (slot.current == null ? 0L : slot.current.bytes.length)
            + (slot.pending == null ? 0 : slot.pending.bytes.length);
  }

  /** Whether an item is taken only if the file with the one in force has left the air. */
  private static boolean contradicts(
      MetadataFragment fragment, Slot slot, ContentConflict conflict, Optional<Instant> now) {
    MetadataFragment held = slot.current;
    return held != null
        && !hasExpired(held, now)
        && (fragment.version < held.version
            || (fragment.version == held.version
                && conflict.hasLostBefore()
                && !Arrays.equals(fragment.bytes, held.bytes)));
  }

  private static boolean hasExpired(MetadataFragment fragment, Optional<Instant> now) {
    return now.isPresent()
        && !new Span(null, fragment.validity.end().orElse(null)).includes(now.get());
  }

  /** Gives what was odd about the version, if anything. */
  private static Optional<String> enter(
      Slot slot, MetadataFragment fragment, Optional<Instant> now) {
    MetadataFragment held = slot.current;
    if (held == null || hasExpired(held, now)) {
      slot.current = fragment;
    } else if (fragment.version < held.version) {
      slot.current = fragment;
      slot.pending = null;
      return Optional.of(
          "is taken in version "
              + fragment.version
              + ", since "
              + held.version
              + " has left the air");
    } else if (fragment.version > held.version && !hasBegun(fragment, now)) {
      slot.pending =
          slot.pending != null && slot.pending.version > fragment.version ? slot.pending : fragment;
    } else {
      slot.current = fragment;
      slot.pending =
          slot.pending != null && slot.pending.version > fragment.version ? slot.pending : null;
      // Real head-ends leave every version at 1.
      if (fragment.version == held.version && !Arrays.equals(fragment.bytes, held.bytes)) {
        return Optional.of("has changed, though its version is still " + fragment.version);
      }
    }
    return Optional.empty();
  }

  private static boolean hasBegun(MetadataFragment fragment, Optional<Instant> now) {
    return !now.isPresent() || !fragment.validity.start().orElse(Instant.MIN).isAfter(now.get());
  }

  private static @Nullable MetadataFragment revalidated(
      @Nullable MetadataFragment fragment, LenientElement entry) {
    return fragment == null || fragment.version != AnnouncementFile.versionOf(entry)
        ? fragment
        : new MetadataFragment(
            fragment.kind, fragment.version, AnnouncementFile.validityOf(entry), fragment.bytes);
  }
}
