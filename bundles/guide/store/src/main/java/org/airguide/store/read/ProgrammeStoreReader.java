package org.airguide.store.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.collections.BoundedMap;
import org.airguide.store.SearchText;
import org.airguide.store.SqlConnection;
import org.airguide.store.VersionStanding;
import org.airguide.store.write.HeldVersion;
import org.jspecify.annotations.Nullable;

/** Reads the slots that are shown. Use one for one question. */
public final class ProgrammeStoreReader {
  private static final String COLUMNS = "SELECT start, stop, content, record, scheduled, service";
  private static final String OF_SERVICE = " FROM slot WHERE origin = ?1 AND service = ?2";

  private static final int MAX_STARTS = 4096;

  private final SqlConnection sql;
  private final StoreSnapshot snapshot;
  private final ServiceRenumbering renumbering;
  private final Map<Long, Optional<StoreSnapshot.Shown>> owners = BoundedMap.byArrival(4096);
  private final Set<String> scheduled = new HashSet<>();

  /** A run of each service's starts with none left out. It ends in OPEN if no more follow. */
  private final Map<Key, TreeSet<Long>> nextStarts = new HashMap<>();

  private @Nullable Key scheduledService;

  ProgrammeStoreReader(SqlConnection sql, StoreSnapshot snapshot, ServiceRenumbering renumbering) {
    this.renumbering = renumbering;
    this.sql = sql;
    this.snapshot = snapshot;
  }

  /**
   * Shows a service's slots that overlap a span, by start, stop and content id. One with no stop
   * counts until the next one starts.
   */
  public void of(Key service, Span span, StoreSnapshot.Visitor<ProgrammeSlot> visitor)
      throws IOException {
    long origin = snapshot.origin(service.origin());
    long hash = KeyHash.of(service.id());
    long[] earliestOpen = {Long.MIN_VALUE};
    if (sql.number(
            "SELECT 1" + OF_SERVICE + " AND stop = ?3 AND start < ?4",
            origin,
            hash,
            ProgrammeSlot.OPEN,
            from(span))
        == 1) {
      StoreSnapshot.Visitor<ProgrammeSlot> latest =
          slot -> {
            earliestOpen[0] = slot.start();
            return false;
          };
      sql.each(
          COLUMNS + OF_SERVICE + " AND start <= ?3 ORDER BY start DESC",
          row -> {
            Optional<OverlapResolver.Candidate> found = candidate(service, service, row);
            return !found.isPresent()
                || found.get().standing == VersionStanding.FORMER
                || latest.visit(found.get().slot);
          },
          origin,
          hash,
          from(span));
    }
    // A service inherits from the two best of its predecessors.
    List<Key> predecessors = renumbering.predecessors(service);
    long[] inherited = {hash, hash};
    for (int i = 0; i < Math.min(predecessors.size(), inherited.length); i++) {
      inherited[i] = KeyHash.of(predecessors.get(i).id());
    }
    OverlapResolver resolver =
        new OverlapResolver(
            this::hasContent,
            slot -> slot.stop() <= from(span) || slot.start() >= to(span) || visitor.visit(slot));
    boolean[] wanted = {true};
    sql.each(
        COLUMNS
            + " FROM slot WHERE origin = ?1 AND service IN (?2, ?7, ?8)"
            + " AND stop > ?3 AND start < ?4 AND (stop < ?5 OR start >= ?6) ORDER BY start, stop, content",
        row -> {
          wanted[0] = resolver.reach(row.getLong(1));
          if (wanted[0]) {
            long own = row.getLong(6);
            Key owner = own == hash ? service : predecessors.get(own == inherited[0] ? 0 : 1);
            candidate(service, owner, row).ifPresent(resolver::add);
          }
          return wanted[0];
        },
        origin,
        hash,
        from(span),
        to(span),
        ProgrammeSlot.OPEN,
        earliestOpen[0],
        inherited[0],
        inherited[1]);
    if (wanted[0]) {
      resolver.flush();
    }
  }

  /** Shows the slots in a span whose content has all these words, by start and service. */
  public void matching(String words, Span span, StoreSnapshot.Visitor<ProgrammeSlot> visitor)
      throws IOException {
    Optional<String> query = SearchText.query(words);
    if (!query.isPresent()) {
      return;
    }
    sql.each(
        COLUMNS
            + ", (SELECT name FROM origin WHERE key = s.origin),"
            + " (SELECT target_id FROM link WHERE record = s.record AND target = s.service)"
            + " FROM slot s WHERE (origin, content) IN"
            + " (SELECT origin, id FROM record WHERE key IN (SELECT rowid FROM search WHERE search MATCH ?))"
            + " AND stop > ? AND start < ? ORDER BY start, origin, service, stop, content",
        row -> {
          Key service = new Key(row.getString(7), row.getString(8));
          return !isHit(service.sibling(row.getString(3)), query.get())
              || showHit(service, row, visitor);
        },
        query.get(),
        from(span),
        to(span));
  }

  /** The start of the service's next slot after a time. */
  public OptionalLong nextStart(Key service, long time) throws IOException {
    TreeSet<Long> starts = nextStarts.getOrDefault(service, new TreeSet<>());
    if (starts.floor(time) == null || starts.higher(time) == null) {
      // Each reading sorts all that follows, so a long listing reads ever further ahead.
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
    long[] ends = {Long.MAX_VALUE, Long.MIN_VALUE};
    sql.each(
        "SELECT record, min(start), max(CASE stop WHEN "
            + ProgrammeSlot.OPEN
            + " THEN start ELSE stop END)"
            + OF_SERVICE
            + " GROUP BY record",
        row -> {
          if (isListed(row.getLong(1))) {
            ends[0] = Math.min(ends[0], row.getLong(2));
            ends[1] = Math.max(ends[1], row.getLong(3));
          }
          return true;
        },
        snapshot.origin(service.origin()),
        KeyHash.of(service.id()));
    return ends[0] == Long.MAX_VALUE
        ? Optional.empty()
        : Optional.of(new Span(Instant.ofEpochSecond(ends[0]), Instant.ofEpochSecond(ends[1])));
  }

  /** Some version of this content has the words. Tells whether that is the one shown. */
  private boolean isHit(Key content, String query) throws IOException {
    List<HeldVersion> versions = snapshot.versions(content);
    if (versions.size() == 1
        && !versions.get(0).gone
        && HeldVersion.replaced(sql, snapshot.origin(content.origin()), content).isEmpty()) {
      return HeldVersion.inForce(versions, snapshot.time()).isPresent();
    }
    Optional<HeldVersion> held = snapshot.visible(content, VersionStanding.FORMER);
    return held.isPresent()
        && sql.number(
                "SELECT 1 FROM search WHERE search MATCH ? AND rowid = ?", query, held.get().row)
            == 1;
  }

  /** Shows as much of a slot as its service shows. */
  private boolean showHit(Key service, ResultSet row, StoreSnapshot.Visitor<ProgrammeSlot> visitor)
      throws SQLException, IOException {
    OverlapResolver.Candidate hit = candidate(service, service, row).orElse(null);
    if (hit == null) {
      return true;
    }
    Key listed = renumbering.successor(service);
    if (hit.standing == VersionStanding.CONFIRMED && listed.equals(service)) {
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

  /** The slot in a row of one service, as that of the service that lists it. */
  private Optional<OverlapResolver.Candidate> candidate(Key listed, Key service, ResultSet row)
      throws SQLException, IOException {
    long record = row.getLong(4);
    StoreSnapshot.Shown owner = owner(record).orElse(null);
    String content = row.getString(3);
    boolean bySchedule = row.getBoolean(5);
    if (owner == null || (!bySchedule && isScheduled(service, content))) {
      return Optional.empty();
    }
    ProgrammeSlot slot =
        new ProgrammeSlot(
            listed,
            row.getLong(1),
            row.getLong(2),
            content,
            bySchedule ? owner.held.key.id() : null);
    return Optional.of(new OverlapResolver.Candidate(slot, owner, !listed.equals(service)));
  }

  private boolean hasContent(ProgrammeSlot slot) throws IOException {
    return snapshot
        .visible(slot.service().sibling(slot.contentId()), VersionStanding.FORMER)
        .isPresent();
  }

  private boolean isListed(long record) throws IOException {
    return owner(record).filter(owner -> owner.standing != VersionStanding.FORMER).isPresent();
  }

  private boolean isScheduled(Key service, String content) throws IOException {
    if (!service.equals(scheduledService)) {
      scheduledService = service;
      scheduled.clear();
      sql.each(
          "SELECT content, record" + OF_SERVICE + " AND scheduled",
          row -> {
            if (isListed(row.getLong(2))) {
              scheduled.add(row.getString(1));
            }
            return true;
          },
          snapshot.origin(service.origin()),
          KeyHash.of(service.id()));
    }
    return scheduled.contains(content);
  }

  private Optional<StoreSnapshot.Shown> owner(long record) throws IOException {
    Optional<StoreSnapshot.Shown> owner = owners.get(record);
    if (owner == null) {
      owner = snapshot.shown(record);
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
