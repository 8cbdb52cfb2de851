package org.airguide.store.write;

import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.io.IoConsumer;
import org.airguide.store.FragmentKind;
import org.airguide.store.GuideStore;
import org.airguide.store.SqlConnection;
import org.airguide.store.Visitor;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordTable;
import org.airguide.store.block.RowSet;
import org.airguide.store.block.SlotCursor;
import org.airguide.store.read.QueryTime;

/**
 * Deletes what is of no more use. Call it within an atomic piece of work, with a time that is sure.
 */
public final class Eviction {
  /** How long a deleted fragment's version is remembered once nothing declares it. */
  private static final long TOMBSTONE_SECONDS = 24 * 3600;

  private static final long LARGE_BYTES = 1 << 20;
  private static final int MAX_DROPPED = 1024;

  private final SqlConnection sql;
  private final FragmentWriter fragments;
  private final RecordTable records;
  private final long limit;

  /** The versions to be remembered. They wait, since a full store has room only after the drop. */
  private final Map<Key, Long> dropped = new LinkedHashMap<>();

  Eviction(SqlConnection sql, FragmentWriter fragments, long limit) {
    this.sql = sql;
    this.fragments = fragments;
    this.records = fragments.records;
    this.limit = limit;
  }

  /** Drops versions that have expired or been taken over from, and old traces of deletions. */
  public void dropExpired(Instant time) throws IOException {
    long now = time.getEpochSecond();
    if (sql.update("DELETE FROM boundary WHERE time <= ?", now) > 0) {
      QueryTime queryTime = QueryTime.at(Optional.of(time));
      dropped.clear();
      forAll(
          BlockFilter.ALL,
          held ->
              !held.gone && (queryTime.hides(held.validity()) || records.versions(held).size() > 1),
          held -> dropIfOver(held, queryTime));
      rememberDropped(queryTime);
      sql.update("DELETE FROM binding WHERE valid_to < ?", now);
    }
    forAll(
        BlockFilter.GONE,
        held -> Long.valueOf(0).equals(held.state.gone),
        held -> fragments.blocks.update(held, state -> state.withGone(now, state.retired)));
    // A large store waits longer, in the hope of sharing the next day's commit.
    new WithdrawnFragments(fragments)
        .deleteBefore(now - (isLarge() ? 3 * TOMBSTONE_SECONDS / 2 : TOMBSTONE_SECONDS), now);
    forAll(
        BlockFilter.GONE,
        held ->
            !held.hasBody
                && held.state.gone != null
                && held.state.gone < now - TOMBSTONE_SECONDS
                && !records.declarations.has(held.origin, held.hash),
        fragments::remove);
  }

  /** Drops early what is no longer declared, so that a new day takes its pages. */
  public void dropInPassing(Instant time) throws IOException {
    new WithdrawnFragments(fragments)
        .deleteBefore(time.getEpochSecond() - TOMBSTONE_SECONDS / 2, time.getEpochSecond());
  }

  /** Whether a commit of new fragments is dear, as it rewrites most of the table of links. */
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
    long now = time.getEpochSecond();
    FutureContents future = new FutureContents(records, now);
    RowSet past = new RowSet();
    records.each(
        BlockFilter.ALL,
        RecordTable.ANY_ORIGIN,
        held -> {
          SlotCursor slot = held.slots();
          if (!held.gone && !slot.isEmpty() && slot.lastStop < now && !future.mayHave(held.hash)) {
            past.add(held.row);
          }
          while (slot.firstStart < now && slot.next()) {
            long hash = KeyHash.of(slot.contentId());
            if (!future.mayHave(hash)) {
              records.withHash(held.origin, hash, false).stream()
                  .filter(content -> content.is(FragmentKind.CONTENT) && !content.gone)
                  .forEach(content -> past.add(content.row));
            }
          }
          return true;
        });
    QueryTime queryTime = QueryTime.at(Optional.of(time));
    dropped.clear();
    fragments.blocks.needsRoom = true;
    try {
      records.forAll(past, held -> drop(held, queryTime, true));
      rememberDropped(queryTime);
    } finally {
      fragments.blocks.needsRoom = false;
    }
    fragments.flushIndexes();
  }

  /**
   * Drops what is no longer declared, for which no time need be known. What is still shown goes
   * only if its replacement would otherwise have no room.
   */
  void dropWithdrawn() throws IOException {
    WithdrawnFragments withdrawn = new WithdrawnFragments(fragments);
    withdrawn.deleteAll(false);
    fragments.flushIndexes();
    if (used() > limit / 10 * 9) {
      withdrawn.deleteAll(true);
      fragments.flushIndexes();
    }
  }

  private void forAll(BlockFilter filter, Visitor<HeldVersion> test, IoConsumer<HeldVersion> action)
      throws IOException {
    records.forAll(records.select(filter, RecordTable.ANY_ORIGIN, test), action);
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
    Span validity = held.validity();
    if (!removeIfTakenOver(held, now) && now.hasBegun(validity) && now.hides(validity)) {
      // A descriptor may extend a validity that it lent. The fragment must then come back, or count
      // as missing.
      boolean lent = !held.own.end().isPresent();
      if (lent && records.versions(held).size() == 1) {
        fragments.blocks.update(held, state -> state.withGone(now.secondsOrZero(), 0));
      } else {
        drop(held, now, !lent);
      }
    }
  }

  private void drop(HeldVersion held, QueryTime now, boolean remember) throws IOException {
    // The versions that it took over from would be in force again without it.
    for (HeldVersion other : records.versions(held)) {
      if (held.isAfter(other.version)) {
        removeIfTakenOver(other, now);
      }
    }
    fragments.remove(held);
    if (remember && records.versions(held).isEmpty()) {
      dropped.put(held.key(), held.version);
    }
    if (dropped.size() >= MAX_DROPPED) {
      rememberDropped(now);
    }
  }

  private void rememberDropped(QueryTime now) throws IOException {
    fragments.blocks.writeAll();
    for (Map.Entry<Key, Long> one : dropped.entrySet()) {
      fragments.delete(one.getKey(), one.getValue(), now);
    }
    dropped.clear();
  }
}
