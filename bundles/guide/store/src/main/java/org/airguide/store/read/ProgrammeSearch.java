package org.airguide.store.read;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.collections.BoundedMap;
import org.airguide.store.Visitor;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.ProgrammeSlot;
import org.airguide.store.block.RecordTable;
import org.airguide.store.part.HashIndex;
import org.airguide.store.search.SearchEntries;
import org.airguide.store.search.SearchQuery;
import org.jspecify.annotations.Nullable;

/**
 * Finds the slots of a search. The index of words gives the contents that may match, and the index
 * of showings is walked in order of time for those, so the first hits cost no more than they need.
 */
final class ProgrammeSearch {
  private static final int MAX_AHEAD = 4096;
  private static final long FURTHEST = 1L << 32;

  /**
   * A service's slots that may be hits, up to a time. Each reading starts over in its blocks, so a
   * service with many hits is read ever further ahead.
   */
  private static final class Ahead {
    final Deque<SlotSorter.Row> rows = new ArrayDeque<>(0);
    long until = Long.MIN_VALUE;
    long seconds;
  }

  private final StoreSnapshot snapshot;
  private final RecordTable records;
  private final ProgrammeStoreReader slots;
  private final Visitor<Key> isHit;
  private final Visitor<ProgrammeSlot> visitor;
  private final long from;
  private final long to;
  private final Map<Long, List<long[]>> services = BoundedMap.byArrival(1024);
  private final Map<List<Long>, Ahead> aheads = new HashMap<>();
  private int rowsAhead;
  private @Nullable Long last;

  /**
   * Prepares one.
   *
   * @param isHit tells whether the content under a key does match
   */
  ProgrammeSearch(
      StoreSnapshot snapshot,
      ProgrammeStoreReader slots,
      long from,
      long to,
      Visitor<Key> isHit,
      Visitor<ProgrammeSlot> visitor) {
    this.snapshot = snapshot;
    this.records = snapshot.records;
    this.slots = slots;
    this.from = from;
    this.to = to;
    this.isHit = isHit;
    this.visitor = visitor;
  }

  void run(SearchQuery query, SearchQuery.Match wanted) throws IOException {
    BitSet contents = query.candidates(snapshot.words, wanted);
    // A content that has no summary yet is in no index of words.
    records.each(
        BlockFilter.UNREAD,
        RecordTable.ANY_ORIGIN,
        held -> {
          contents.set(SearchEntries.content(held.hash));
          return true;
        });
    if (!contents.isEmpty()) {
      snapshot.showings.inOrder(
          showing ->
              contents.get(SearchEntries.contentOf(showing))
                  && SearchEntries.mayLastBeyond(showing, from),
          showing -> SearchEntries.startOf(showing) < to && show(showing, contents));
    }
  }

  /** Shows the hits that start in a showing's minute on its service. */
  private boolean show(long showing, BitSet contents) throws IOException {
    if (last != null && SearchEntries.areTogether(showing, last)) {
      return true;
    }
    last = showing;
    long first = SearchEntries.startOf(showing);
    long before = Math.min(to, SearchEntries.startsBefore(showing));
    for (long[] service : servicesOf(showing)) {
      if (!showOn(service, first, before, contents)) {
        return false;
      }
    }
    return true;
  }

  private boolean showOn(long[] service, long first, long before, BitSet contents)
      throws IOException {
    if (aheads.size() > MAX_AHEAD) {
      aheads.clear();
      rowsAhead = 0;
    }
    Ahead ahead = aheads.computeIfAbsent(Arrays.asList(service[0], service[1]), any -> new Ahead());
    if (before <= ahead.until) {
      while (!ahead.rows.isEmpty() && ahead.rows.getFirst().start < before) {
        rowsAhead--;
        if (!showIfHit(ahead.rows.removeFirst())) {
          return false;
        }
      }
      return true;
    }
    rowsAhead -= ahead.rows.size();
    ahead.rows.clear();
    ahead.until = Math.min(to, before + ahead.seconds);
    ahead.seconds = Math.min(2 * ahead.seconds + 60, FURTHEST);
    boolean[] wanted = {true};
    SlotSorter.each(
        records,
        service[0],
        new long[] {service[1]},
        first == Long.MIN_VALUE ? from : Math.max(from, first - 1),
        ahead.until,
        row -> {
          if (row.start < first || !contents.get(SearchEntries.content(KeyHash.of(row.content)))) {
            return true;
          } else if (row.start < before) {
            wanted[0] = showIfHit(row);
            return wanted[0];
          } else if (rowsAhead >= MAX_AHEAD || ahead.rows.size() >= MAX_AHEAD / aheads.size()) {
            ahead.until = row.start;
            return false;
          }
          rowsAhead++;
          return ahead.rows.add(row);
        });
    return wanted[0];
  }

  private boolean showIfHit(SlotSorter.Row row) throws IOException {
    String origin = records.originName(row.origin);
    return !isHit.visit(new Key(origin, row.content))
        || slots.showHit(new Key(origin, row.serviceId), row, visitor);
  }

  /** The origin and the hash of each fragment that may be its service. */
  private List<long[]> servicesOf(long showing) throws IOException {
    long low = SearchEntries.firstService(showing);
    List<long[]> found = services.get(low);
    if (found == null) {
      found =
          snapshot.sql.list(
              "SELECT DISTINCT origin, target FROM link"
                  + " WHERE target BETWEEN ? AND ? AND last_stop NOT NULL",
              row -> new long[] {row.getLong(1), HashIndex.unmix(row.getLong(2))},
              low,
              SearchEntries.lastService(showing));
      services.put(low, found);
    }
    return found;
  }
}
