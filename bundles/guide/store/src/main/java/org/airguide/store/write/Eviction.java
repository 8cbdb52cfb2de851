package org.airguide.store.write;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.airguide.store.FragmentKind;
import org.airguide.store.GuideStore;
import org.airguide.store.SqlConnection;
import org.airguide.store.read.QueryTime;

/**
 * Deletes what is of no more use. Call it within an atomic piece of work, with a time that is sure.
 */
public final class Eviction {
  /** How long a deleted fragment's version is remembered once nothing declares it. */
  private static final long TOMBSTONE_SECONDS = 24 * 3600;

  private static final long LARGE_BYTES = 2 << 20;

  private static final String UNDECLARED =
      "NOT EXISTS (SELECT 1 FROM declared d WHERE d.origin = r.origin AND d.hash = r.hash)";

  private final SqlConnection sql;
  private final FragmentWriter fragments;
  private final long limit;

  Eviction(SqlConnection sql, FragmentWriter fragments, long limit) {
    this.sql = sql;
    this.fragments = fragments;
    this.limit = limit;
  }

  /** Drops versions that have expired or been taken over from, and old traces of deletions. */
  public void dropExpired(Instant time) throws IOException {
    long now = time.getEpochSecond();
    if (sql.update("DELETE FROM boundary WHERE time <= ?", now) > 0) {
      QueryTime queryTime = QueryTime.at(Optional.of(time));
      fragments.forAll(
          "SELECT key FROM record r WHERE gone IS NULL AND (valid_to < ?1"
              + " OR EXISTS (SELECT 1 FROM record o WHERE o.origin = r.origin AND o.hash = r.hash AND o.key != r.key)"
              + " OR EXISTS (SELECT 1 FROM declared d WHERE d.origin = r.origin AND d.hash = r.hash AND d.valid_to < ?1))",
          new Object[] {now},
          held -> dropIfOver(held, queryTime));
      sql.update("DELETE FROM binding WHERE valid_to < ?", now);
    }
    sql.update("UPDATE record SET gone = ? WHERE gone = 0", now);
    // A large store waits longer, in the hope of sharing the next day's commit.
    new WithdrawnFragments(sql, fragments)
        .deleteBefore(now - (isLarge() ? 3 * TOMBSTONE_SECONDS / 2 : TOMBSTONE_SECONDS), now);
    sql.update(
        "DELETE FROM record AS r WHERE gone < ? AND body IS NULL AND " + UNDECLARED,
        now - TOMBSTONE_SECONDS);
  }

  /** Drops early what is no longer declared, since the indexes are being rewritten anyway. */
  public void dropInPassing(Instant time) throws IOException {
    WithdrawnFragments withdrawn = new WithdrawnFragments(sql, fragments);
    withdrawn.deleteBefore(time.getEpochSecond() - TOMBSTONE_SECONDS / 2, time.getEpochSecond());
    if (fragments.takeWithdrawal()) {
      withdrawn.reducePast(time.getEpochSecond());
    }
  }

  /** Whether a commit of new fragments is dear, as it rewrites most of the indexes of ids. */
  public boolean isLarge() throws IOException {
    return sql.number("PRAGMA page_count") * GuideStore.PAGE > LARGE_BYTES;
  }

  /** Whether the database has used four fifths of its limit. */
  public boolean isNearlyFull() throws IOException {
    return used() > limit / 5 * 4;
  }

  /** Drops schedules whose programmes are all over, and the content that they alone listed. */
  public void dropPast(Instant time) throws IOException {
    dropWithdrawn();
    QueryTime queryTime = QueryTime.at(Optional.of(time));
    fragments.forAll(
        "SELECT key FROM record WHERE gone IS NULL AND (last_stop < ?1 OR (kind = "
            + FragmentKind.CONTENT.code
            + " AND (origin, id) IN (SELECT origin, content FROM slot GROUP BY 1, 2 HAVING max(stop) < ?1)))"
            + " AND (origin, id) NOT IN (SELECT origin, content FROM slot WHERE stop >= ?1)",
        new Object[] {time.getEpochSecond()},
        held -> drop(held, queryTime, true));
  }

  /**
   * Drops what is no longer declared, for which no time need be known. What is still shown goes
   * only if its replacement would otherwise have no room.
   */
  void dropWithdrawn() throws IOException {
    WithdrawnFragments withdrawn = new WithdrawnFragments(sql, fragments);
    withdrawn.deleteAll(false);
    if (used() > limit / 10 * 9) {
      withdrawn.deleteAll(true);
    }
  }

  private long used() throws IOException {
    return (sql.number("PRAGMA page_count") - sql.number("PRAGMA freelist_count"))
        * GuideStore.PAGE;
  }

  /** Removes a version if a newer one has begun, and tells whether it did. */
  private boolean removeIfTakenOver(HeldVersion held, QueryTime now) throws IOException {
    boolean over = fragments.isTakenOver(held, now);
    if (over) {
      fragments.remove(held);
    }
    return over;
  }

  private void dropIfOver(HeldVersion held, QueryTime now) throws IOException {
    if (!removeIfTakenOver(held, now) && now.hasBegun(held.validity) && now.hides(held.validity)) {
      // A descriptor may extend a validity that it lent. The fragment must then come back, or count
      // as missing.
      boolean lent = !held.own.end().isPresent();
      if (lent && fragments.versions(held.key).size() == 1) {
        sql.update(
            "UPDATE record SET gone = ? WHERE key = ?",
            SqlConnection.seconds(now.time()),
            held.row);
      } else {
        drop(held, now, !lent);
      }
    }
  }

  private void drop(HeldVersion held, QueryTime now, boolean remember) throws IOException {
    // The versions that it took over from would be in force again without it.
    for (HeldVersion other : fragments.versions(held.key)) {
      if (held.isAfter(other.version)) {
        removeIfTakenOver(other, now);
      }
    }
    fragments.remove(held);
    if (remember && fragments.versions(held.key).isEmpty()) {
      fragments.delete(held.key, held.version, now);
    }
  }
}
