package org.airguide.store;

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
import org.airguide.wire.Hash;
import org.jspecify.annotations.Nullable;

/** Reads the slots of the versions in force. Use one for one question. */
public final class Slots {
  private static final String COLUMNS = "SELECT start, stop, content, record, scheduled";
  private static final String OF_SERVICE = " FROM slot WHERE origin = ?1 AND service = ?2";

  private static final int MAX_STARTS = 4096;

  private final Sql sql;
  private final Snapshot snapshot;
  private final Map<Long, Optional<Key>> owners = new HashMap<>();
  private final Set<String> scheduled = new HashSet<>();

  /** A run of each service's starts with none left out. It ends in OPEN if no more follow. */
  private final Map<Key, TreeSet<Long>> nextStarts = new HashMap<>();

  private @Nullable Key scheduledService;

  Slots(Sql sql, Snapshot snapshot) {
    this.sql = sql;
    this.snapshot = snapshot;
  }

  /**
   * Shows a service's slots that overlap a span, by start, stop and content id. One with no stop
   * counts until the next one starts.
   */
  public void of(Key service, Span span, Snapshot.Visitor<Slot> visitor) throws IOException {
    long origin = snapshot.origin(service.origin());
    long hash = Hash.of(service.id());
    long[] earliestOpen = {Long.MIN_VALUE};
    if (sql.number(
            "SELECT 1" + OF_SERVICE + " AND stop = ?3 AND start < ?4",
            origin,
            hash,
            Slot.OPEN,
            from(span))
        == 1) {
      Snapshot.Visitor<Slot> latest =
          slot -> {
            earliestOpen[0] = slot.start();
            return false;
          };
      sql.each(
          COLUMNS + OF_SERVICE + " AND start <= ?3 ORDER BY start DESC",
          row -> show(service, row, latest),
          origin,
          hash,
          from(span));
    }
    sql.each(
        COLUMNS
            + OF_SERVICE
            + " AND stop > ?3 AND start < ?4 AND (stop < ?5 OR start >= ?6) ORDER BY start, stop, content",
        row -> show(service, row, visitor),
        origin,
        hash,
        from(span),
        to(span),
        Slot.OPEN,
        earliestOpen[0]);
  }

  /** Shows the slots in a span whose content has all these words, by start and service. */
  public void matching(String words, Span span, Snapshot.Visitor<Slot> visitor) throws IOException {
    Optional<String> query = Words.query(words);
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
          Key service = new Key(row.getString(6), row.getString(7));
          return !isHit(service.sibling(row.getString(3)), query.get())
              || show(service, row, visitor);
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
        starts.add(Slot.OPEN);
      }
      nextStarts.put(service, starts);
    }
    long next = requireNonNull(starts.higher(time));
    return next == Slot.OPEN ? OptionalLong.empty() : OptionalLong.of(next);
  }

  /** From the first start to the last stop of a service. */
  public Optional<Span> coverage(Key service) throws IOException {
    long[] ends = {Long.MAX_VALUE, Long.MIN_VALUE};
    sql.each(
        "SELECT record, min(start), max(CASE stop WHEN "
            + Slot.OPEN
            + " THEN start ELSE stop END)"
            + OF_SERVICE
            + " GROUP BY record",
        row -> {
          if (owner(row.getLong(1)).isPresent()) {
            ends[0] = Math.min(ends[0], row.getLong(2));
            ends[1] = Math.max(ends[1], row.getLong(3));
          }
          return true;
        },
        snapshot.origin(service.origin()),
        Hash.of(service.id()));
    return ends[0] == Long.MAX_VALUE
        ? Optional.empty()
        : Optional.of(new Span(Instant.ofEpochSecond(ends[0]), Instant.ofEpochSecond(ends[1])));
  }

  /** Some version of this content has the words. Tells whether that is the one in force. */
  private boolean isHit(Key content, String query) throws IOException {
    List<Held> versions = snapshot.versions(content);
    Optional<Held> held = Held.inForce(versions, snapshot.moment());
    return held.isPresent()
        && (versions.size() == 1
            || sql.number(
                    "SELECT 1 FROM search WHERE search MATCH ? AND rowid = ?",
                    query,
                    held.get().row)
                == 1);
  }

  private boolean show(Key service, ResultSet row, Snapshot.Visitor<Slot> visitor)
      throws SQLException, IOException {
    Optional<Key> owner = owner(row.getLong(4));
    String content = row.getString(3);
    boolean bySchedule = row.getBoolean(5);
    return !owner.isPresent()
        || (!bySchedule && isScheduled(service, content))
        || visitor.visit(
            new Slot(
                service,
                row.getLong(1),
                row.getLong(2),
                content,
                bySchedule ? owner.get().id() : null));
  }

  private boolean isScheduled(Key service, String content) throws IOException {
    if (!service.equals(scheduledService)) {
      scheduledService = service;
      scheduled.clear();
      sql.each(
          "SELECT content, record" + OF_SERVICE + " AND scheduled",
          row -> {
            if (owner(row.getLong(2)).isPresent()) {
              scheduled.add(row.getString(1));
            }
            return true;
          },
          snapshot.origin(service.origin()),
          Hash.of(service.id()));
    }
    return scheduled.contains(content);
  }

  private Optional<Key> owner(long record) throws IOException {
    Optional<Key> owner = owners.get(record);
    if (owner == null) {
      if (owners.size() > 4096) {
        owners.clear();
      }
      owner = snapshot.keyInForce(record);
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
