package org.airguide.store.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.base.text.UntrustedText;
import org.airguide.store.VersionStanding;
import org.airguide.store.Visitor;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.ProgrammeSlot;

/**
 * Takes a service's slots by start, and passes on those to show. Where slots of different standing
 * overlap, the better one that has its content is shown, and what is left of the other.
 */
final class OverlapResolver {
  /** Tells whether a slot's content can be shown. */
  interface Titles {
    boolean has(ProgrammeSlot slot) throws IOException;
  }

  private static final int MAX_OVERLAPPING = 2048;

  /** Below the confirmed ones the latest is best, and those of one unit are equals. */
  private static final Comparator<Candidate> RANK =
      Comparator.<Candidate, VersionStanding>comparing(one -> one.standing)
          .thenComparing(one -> one.inherited)
          .thenComparingLong(one -> -one.arrival);

  private static final Comparator<ProgrammeSlot> ORDER =
      Comparator.comparingLong(ProgrammeSlot::start)
          .thenComparingLong(ProgrammeSlot::stop)
          .thenComparing(ProgrammeSlot::contentId, UntrustedText.CODE_POINT_ORDER);

  /** A slot with the record that makes it. */
  static final class Candidate {
    final ProgrammeSlot slot;
    final ShownVersion owner;

    /** Whether it is of a service that this one has succeeded. */
    final boolean inherited;

    /** Its rank, which is worked out only if it overlaps another. */
    VersionStanding standing = VersionStanding.CONFIRMED;

    long arrival;

    Candidate(ProgrammeSlot slot, ShownVersion owner, boolean inherited) {
      this.slot = slot;
      this.owner = owner;
      this.inherited = inherited;
    }

    private Candidate(ProgrammeSlot part, Candidate whole) {
      this(part, whole.owner, whole.inherited);
      this.standing = whole.standing;
      this.arrival = whole.arrival;
    }
  }

  private final Titles titles;
  private final Visitor<ProgrammeSlot> visitor;
  private final List<Candidate> overlapping = new ArrayList<>();
  private final Map<Integer, Long> arrivals = new HashMap<>();
  private long end;

  OverlapResolver(Titles titles, Visitor<ProgrammeSlot> visitor) {
    this.titles = titles;
    this.visitor = visitor;
  }

  /** Passes on what a slot with this start cannot affect, and tells whether more are wanted. */
  boolean reach(long start) throws IOException {
    return (start < end && overlapping.size() < MAX_OVERLAPPING) || flush();
  }

  void add(Candidate candidate) {
    end = Math.max(overlapping.isEmpty() ? Long.MIN_VALUE : end, endOf(candidate.slot));
    overlapping.add(candidate);
  }

  /** Passes on all that it holds, and tells whether more are wanted. */
  boolean flush() throws IOException {
    if (overlapping.size() == 1) {
      Candidate only = overlapping.remove(0);
      return only.owner.isFormer() || visitor.visit(only.slot);
    }
    List<ProgrammeSlot> shown = new ArrayList<>(overlapping.size());
    boolean mixed = false;
    for (Candidate one : overlapping) {
      rank(one);
      mixed |= RANK.compare(one, overlapping.get(0)) != 0;
      if (one.standing != VersionStanding.FORMER) {
        shown.add(one.slot);
      }
    }
    if (mixed) {
      shown = choose();
    }
    overlapping.clear();
    for (ProgrammeSlot slot : shown) {
      if (!visitor.visit(slot)) {
        return false;
      }
    }
    return true;
  }

  private void rank(Candidate one) throws IOException {
    HeldVersion held = one.owner.held;
    one.standing = one.owner.standing();
    if (one.standing == VersionStanding.UNCONFIRMED && held.state.unit != 0) {
      one.arrival = arrivals.computeIfAbsent(held.state.unit, unit -> held.row);
    } else if (one.standing != VersionStanding.CONFIRMED) {
      one.arrival = held.row;
    }
  }

  private List<ProgrammeSlot> choose() throws IOException {
    List<Candidate> titled = new ArrayList<>();
    List<Candidate> untitled = new ArrayList<>();
    for (Candidate one : overlapping) {
      (titles.has(one.slot) ? titled : untitled).add(one);
    }
    untitled.removeIf(one -> one.standing == VersionStanding.FORMER);
    titled.sort(RANK);
    untitled.sort(RANK);
    List<Candidate> shown = new ArrayList<>();
    for (Candidate one : titled) {
      for (ProgrammeSlot part : remainder(one, shown)) {
        if (one.standing != VersionStanding.FORMER
            || untitled.stream().anyMatch(other -> overlap(other.slot, part))) {
          shown.add(new Candidate(part, one));
        }
      }
    }
    for (Candidate one : untitled) {
      for (ProgrammeSlot part : remainder(one, shown)) {
        shown.add(new Candidate(part, one));
      }
    }
    List<ProgrammeSlot> slots = new ArrayList<>();
    shown.forEach(one -> slots.add(one.slot));
    slots.sort(ORDER);
    return slots;
  }

  /** The parts of a slot that none of another rank covers. */
  private static List<ProgrammeSlot> remainder(Candidate one, List<Candidate> shown) {
    ProgrammeSlot slot = one.slot;
    Map<Long, Long> covered = new TreeMap<>();
    for (Candidate other : shown) {
      if (one.owner.isInForce() && ORDER.compare(slot, other.slot) == 0) {
        // Two schedules repeat one programme, and the reader joins them.
        return Collections.singletonList(slot);
      } else if (RANK.compare(one, other) != 0 && overlap(slot, other.slot)) {
        covered.merge(other.slot.start(), endOf(other.slot), Math::max);
      }
    }
    if (covered.isEmpty()) {
      return Collections.singletonList(slot);
    }
    List<ProgrammeSlot> parts = new ArrayList<>();
    long from = slot.start();
    for (Map.Entry<Long, Long> cover : covered.entrySet()) {
      if (cover.getKey() > from) {
        parts.add(slot.between(from, cover.getKey()));
      }
      from = Math.max(from, cover.getValue());
    }
    if (from < endOf(slot)) {
      parts.add(slot.between(from, slot.stop()));
    }
    return Collections.unmodifiableList(parts);
  }

  private static boolean overlap(ProgrammeSlot one, ProgrammeSlot other) {
    return one.start() < endOf(other) && other.start() < endOf(one);
  }

  /** A slot with no stop lasts until the next, so only its first second is its own for certain. */
  private static long endOf(ProgrammeSlot slot) {
    return slot.stop() == ProgrammeSlot.OPEN
        ? slot.start() + 1
        : Math.max(slot.stop(), slot.start() + 1);
  }
}
