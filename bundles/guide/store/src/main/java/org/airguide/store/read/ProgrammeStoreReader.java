package org.airguide.store.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.collections.BoundedMap;
import org.airguide.store.FragmentKind;
import org.airguide.store.VersionStanding;
import org.airguide.store.Visitor;
import org.airguide.store.block.ProgrammeSlot;
import org.airguide.store.block.RecordTable;
import org.airguide.store.block.SlotCursor;
import org.airguide.store.part.HashIndex;
import org.airguide.store.search.SearchQuery;
import org.jspecify.annotations.Nullable;

/** Reads the slots that are shown. Use one for one question. */
public final class ProgrammeStoreReader {
  private static final int MAX_STARTS = 4096;
  private static final String LINKS = " FROM link WHERE target = ? AND origin = ?";

  private final StoreSnapshot snapshot;
  private final RecordTable records;
  private final ServiceRenumbering renumbering;
  private final Map<Long, Optional<ShownVersion>> owners = BoundedMap.byArrival(8);

  /** A run of each service's starts with none left out. It ends in OPEN if no more follow. */
  private final Map<Key, TreeSet<Long>> nextStarts = new HashMap<>();

  private @Nullable Key scheduledService;

  /** The sorted hashes of the contents that the schedules of that service list. */
  private long[] scheduled = {};

  private SlotSorter.@Nullable Row lastScheduled;

  ProgrammeStoreReader(StoreSnapshot snapshot, ServiceRenumbering renumbering) {
    this.renumbering = renumbering;
    this.snapshot = snapshot;
    this.records = snapshot.records;
  }

  /**
   * Shows a service's slots that overlap a span, by start, stop and content id. One with no stop
   * counts until the next one starts.
   */
  public void of(Key service, Span span, Visitor<ProgrammeSlot> visitor) throws IOException {
    // A service inherits from the two best of its predecessors.
    List<Key> predecessors = renumbering.predecessors(service);
    long[] hashes = new long[1 + Math.min(predecessors.size(), 2)];
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = KeyHash.of((i == 0 ? service : predecessors.get(i - 1)).id());
    }
    long from = from(span);
    long to = to(span);
    OverlapResolver resolver =
        new OverlapResolver(
            this::hasContent,
            slot -> slot.stop() <= from || slot.start() >= to || visitor.visit(slot));
    long[] lastBegun = {ProgrammeSlot.OPEN};
    Visitor<SlotSorter.Row> take =
        row -> {
          if (row.stop == ProgrammeSlot.OPEN && row.start < from) {
            if (lastBegun[0] == ProgrammeSlot.OPEN) {
              lastBegun[0] = lastStartBy(service, from);
            }
            if (row.start < lastBegun[0]) {
              return true;
            }
          }
          if (!resolver.reach(row.start)) {
            return false;
          }
          Key owner = row.service == hashes[0] ? service : service.sibling(row.serviceId);
          candidate(service, owner, row).ifPresent(resolver::add);
          return !row.isAlone || resolver.flush();
        };
    if (SlotSorter.each(records, snapshot.origin(service.origin()), hashes, from, to, take)) {
      resolver.flush();
    }
  }

  /**
   * Shows the slots in a span whose content matches a search just so, by the minute of their start.
   *
   * @param isHit tells whether the content under a key does
   */
  public void matching(
      SearchQuery query,
      SearchQuery.Match wanted,
      Span span,
      Visitor<Key> isHit,
      Visitor<ProgrammeSlot> visitor)
      throws IOException {
    new ProgrammeSearch(snapshot, this, from(span), to(span), isHit, visitor).run(query, wanted);
  }

  /** The start of the service's next slot after a time. */
  public OptionalLong nextStart(Key service, long time) throws IOException {
    TreeSet<Long> starts = nextStarts.getOrDefault(service, new TreeSet<>());
    if (starts.floor(time) == null || starts.higher(time) == null) {
      // Each reading starts over in its blocks, so a long listing reads ever further ahead.
      int count = Math.min(2 * starts.size() + 2, MAX_STARTS);
      if (nextStarts.values().stream().mapToInt(Set::size).sum() > 4 * MAX_STARTS) {
        nextStarts.clear();
      }
      starts.clear();
      starts.add(time);
      of(
          service,
          new Span(Instant.ofEpochSecond(time), null),
          other -> {
            starts.add(Math.max(other.start(), time));
            return starts.size() < count;
          });
      if (starts.size() < count) {
        starts.add(ProgrammeSlot.OPEN);
      }
      nextStarts.put(service, starts);
    }
    long next = requireNonNull(starts.higher(time));
    return next == ProgrammeSlot.OPEN ? OptionalLong.empty() : OptionalLong.of(next);
  }

  /** From the first start to the last stop of a service. */
  public Optional<Span> coverage(Key service) throws IOException {
    long hash = KeyHash.of(service.id());
    long[] ends = {Long.MAX_VALUE, Long.MIN_VALUE};
    RecordTable.SlotVisitor widen =
        (owner, slot) -> {
          long stop = slot.stop == ProgrammeSlot.OPEN ? slot.start : slot.stop;
          if ((slot.start < ends[0] || stop > ends[1]) && isListed(owner.row)) {
            ends[0] = Math.min(ends[0], slot.start);
            ends[1] = Math.max(ends[1], stop);
          }
          return true;
        };
    long origin = snapshot.origin(service.origin());
    snapshot.sql.each(
        "SELECT block, first_start" + LINKS + " ORDER BY first_start",
        row -> row.getLong(2) < ends[0] && records.eachSlotIn(row.getLong(1), hash, widen),
        HashIndex.mix(hash),
        origin);
    snapshot.sql.each(
        "SELECT block, last_stop" + LINKS + " AND last_stop NOT NULL ORDER BY last_stop DESC",
        row -> row.getLong(2) > ends[1] && records.eachSlotIn(row.getLong(1), hash, widen),
        HashIndex.mix(hash),
        origin);
    return ends[0] == Long.MAX_VALUE
        ? Optional.empty()
        : Optional.of(new Span(Instant.ofEpochSecond(ends[0]), Instant.ofEpochSecond(ends[1])));
  }

  /** Shows as much of a slot as its service shows. */
  boolean showHit(Key service, SlotSorter.Row row, Visitor<ProgrammeSlot> visitor)
      throws IOException {
    OverlapResolver.Candidate hit = candidate(service, service, row).orElse(null);
    if (hit == null) {
      return true;
    }
    Key listed = renumbering.successor(service);
    // A record's standing is dear to look up, and counts only where slots overlap.
    boolean unrivalled =
        row.isAlone
            && row.stop != ProgrammeSlot.OPEN
            && hit.owner.isInForce()
            && renumbering.predecessors(service).isEmpty();
    if (listed.equals(service)
        && (unrivalled || hit.owner.standing() == VersionStanding.CONFIRMED)) {
      return visitor.visit(hit.slot);
    }
    ProgrammeSlot slot = hit.slot;
    long stop = slot.stop() == ProgrammeSlot.OPEN ? slot.start() + 1 : slot.stop();
    boolean[] wanted = {true};
    of(
        listed,
        new Span(
            Instant.ofEpochSecond(slot.start()),
            Instant.ofEpochSecond(Math.max(stop, slot.start()))),
        part -> {
          if (part.contentId().equals(slot.contentId())
              && part.scheduleId().equals(slot.scheduleId())) {
            wanted[0] = visitor.visit(part);
          }
          return wanted[0];
        });
    return wanted[0];
  }

  /** The last start of a service's listed slots that is not after a time. */
  private long lastStartBy(Key service, long time) throws IOException {
    long hash = KeyHash.of(service.id());
    long[] last = {Long.MIN_VALUE};
    RecordTable.SlotVisitor later =
        (owner, slot) -> {
          if (slot.start > last[0]
              && slot.start <= time
              && candidate(service, service, new SlotSorter.Row(owner, slot))
                  .filter(one -> !one.owner.isFormer())
                  .isPresent()) {
            last[0] = slot.start;
          }
          return true;
        };
    snapshot.sql.each(
        "SELECT block, last_stop" + LINKS + " AND first_start <= ? ORDER BY first_start DESC",
        row -> row.getLong(2) < last[0] || records.eachSlotIn(row.getLong(1), hash, later),
        HashIndex.mix(hash),
        snapshot.origin(service.origin()),
        time);
    return last[0];
  }

  /** The slot in a row of one service, as that of the service that lists it. */
  private Optional<OverlapResolver.Candidate> candidate(Key listed, Key service, SlotSorter.Row row)
      throws IOException {
    ShownVersion owner = owner(row.record).orElse(null);
    if (owner == null || (!row.scheduled && isScheduled(service, row))) {
      return Optional.empty();
    }
    lastScheduled = row.scheduled && !owner.isFormer() ? row : lastScheduled;
    String schedule = row.scheduled ? owner.held.key().id() : null;
    return Optional.of(
        new OverlapResolver.Candidate(
            new ProgrammeSlot(
                listed, row.start, row.stop, row.content, schedule, row.isRepeat, row.isAlone),
            owner,
            !listed.equals(service)));
  }

  private boolean hasContent(ProgrammeSlot slot) throws IOException {
    return snapshot.findEvenRetired(slot.service().sibling(slot.contentId())).isPresent();
  }

  private boolean isListed(long record) throws IOException {
    return owner(record).filter(owner -> !owner.isFormer()).isPresent();
  }

  /** Whether a schedule lists a content on a service. Mostly it has just done so. */
  private boolean isScheduled(Key service, SlotSorter.Row own) throws IOException {
    OriginState origin = snapshot.originOf(service.origin());
    if (lastScheduled != null
        && lastScheduled.origin == origin.key
        && lastScheduled.service == own.service
        && lastScheduled.content.equals(own.content)) {
      return true;
    } else if (origin.unscheduled.contains(own.service)) {
      return false;
    } else if (!service.equals(scheduledService)) {
      if (records.eachReferrer(origin.key, service.id(), FragmentKind.SCHEDULE, any -> false)) {
        origin.unscheduled.add(own.service);
        return false;
      }
      LongStream.Builder hashes = LongStream.builder();
      records.eachReferrer(
          origin.key,
          service.id(),
          FragmentKind.SCHEDULE,
          held -> {
            for (SlotCursor slot = held.slots(); slot.next() && isListed(held.row); ) {
              if (slot.serviceHash() == own.service) {
                hashes.add(KeyHash.of(slot.contentId()));
              }
            }
            return true;
          });
      scheduled = hashes.build().sorted().toArray();
      scheduledService = service;
    }
    return Arrays.binarySearch(scheduled, KeyHash.of(own.content)) >= 0;
  }

  private Optional<ShownVersion> owner(long record) throws IOException {
    Optional<ShownVersion> owner = owners.get(record);
    if (owner == null) {
      owner = snapshot.shown(requireNonNull(records.ofRow(record)));
      owners.put(record, owner);
    }
    return owner;
  }

  private static long from(Span span) {
    return span.start().orElse(Instant.MIN).getEpochSecond();
  }

  private static long to(Span span) {
    Instant end = span.end().orElse(Instant.MAX);
    return end.getEpochSecond() + (end.getNano() > 0 ? 1 : 0);
  }
}
