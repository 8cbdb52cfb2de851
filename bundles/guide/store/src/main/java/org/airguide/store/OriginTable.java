package org.airguide.store;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.airguide.store.read.StoreSnapshot;
import org.airguide.store.write.FragmentWriter;

/** What is kept of origins as wholes: where and when each was heard, and which are in reach. */
public final class OriginTable {
  private static final int MAX_PLACES = 4096;

  private final SqlConnection sql;
  private final FragmentWriter fragments;

  public OriginTable(SqlConnection sql, FragmentWriter fragments) {
    this.sql = sql;
    this.fragments = fragments;
  }

  /** The origins of which each place where they were heard carries another by now. */
  public static Set<String> outOfReach(StoreSnapshot snapshot) throws IOException {
    return new HashSet<>(
        snapshot.sql.list(
            "SELECT o.name FROM place p JOIN origin o ON o.key = p.origin"
                + " GROUP BY p.origin HAVING min(displaced)",
            row -> row.getString(1)));
  }

  public static Optional<Instant> lastHeard(StoreSnapshot snapshot, String origin)
      throws IOException {
    return lastHeard(snapshot.sql, origin);
  }

  public Optional<Instant> lastHeard(String origin) throws IOException {
    return lastHeard(sql, origin);
  }

  private static Optional<Instant> lastHeard(SqlConnection sql, String origin) throws IOException {
    return sql.first(
        "SELECT heard FROM origin WHERE name = ? AND heard IS NOT NULL",
        row -> Instant.ofEpochSecond(row.getLong(1)),
        origin);
  }

  /** Notes that a place carries these origins, and so none of the others that were heard there. */
  public void carry(String place, Set<String> names) throws IOException {
    Set<Long> carried = new HashSet<>();
    int changes = 0;
    for (String name : names) {
      long origin = fragments.origin(name);
      carried.add(origin);
      changes +=
          sql.update(
              "UPDATE place SET displaced = false WHERE name = ? AND origin = ? AND displaced",
              place,
              origin);
      if (sql.number("SELECT 1 FROM place WHERE name = ? AND origin = ?", place, origin) == 0) {
        changes += (int) sql.number("SELECT 1 FROM place WHERE origin = ? AND displaced", origin);
        add(place, origin);
      }
    }
    for (long origin :
        sql.list(
            "SELECT origin FROM place WHERE name = ? AND NOT displaced",
            row -> row.getLong(1),
            place)) {
      if (!carried.contains(origin)) {
        changes +=
            sql.update(
                "UPDATE place SET displaced = true WHERE name = ? AND origin = ?", place, origin);
      }
    }
    if (changes > 0) {
      fragments.changed().unknown(FragmentKind.SERVICE.code);
      fragments.changed().mattersNow();
    }
  }

  /**
   * Keeps the time at which an origin was heard, if that kept differs by more than some seconds.
   */
  public void noteHeard(String origin, Instant time, long tolerance) throws IOException {
    sql.update(
        "UPDATE origin SET heard = ?1 WHERE name = ?2 AND coalesce(abs(heard - ?1) > ?3, true)",
        time.getEpochSecond(),
        origin,
        tolerance);
  }

  /** Deletes all that an origin has. */
  public void forget(String name) throws IOException {
    long origin = sql.number("SELECT key FROM origin WHERE name = ?", name);
    fragments.removeAll(origin);
    for (String table : Arrays.asList("descriptor", "binding", "picture", "place")) {
      sql.update("DELETE FROM " + table + " WHERE origin = ?", origin);
    }
    sql.update("DELETE FROM origin WHERE key = ?", origin);
    fragments.changed().unknown(FragmentKind.OTHER.code);
    fragments.changed().mattersNow();
  }

  /** Stations that sent no guide are the first to give way to a new place. */
  private void add(String place, long origin) throws IOException {
    sql.update("INSERT INTO place VALUES(?, ?, false)", place, origin);
    sql.update(
        "DELETE FROM place WHERE rowid IN (SELECT rowid FROM place p"
            + " ORDER BY origin IN (SELECT origin FROM block), rowid"
            + " LIMIT max(0, (SELECT count(*) FROM place) - ?))",
        MAX_PLACES);
  }
}
