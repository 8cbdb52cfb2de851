package org.airguide.store.read;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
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
  /** How many seconds of a service are read at its first hit, its second, and each later one. */
  private static final long[] READ_AHEAD = {0, 3600, 12 * 3600};

  private static final int MOST_AHEAD = 24;

  /** A reading looks so many seconds past its end, for what overlaps its last hit. */
  private static final long MARGIN = 3 * 3600;

  private final StoreSnapshot snapshot;
  private final RecordTable records;
  private final ProgrammeStoreReader slots;
  private final Visitor<Key> isHit;
  private final Visitor<ProgrammeSlot> visitor;
  private final long from;
  private final long to;
  private final Map<Long, List<ServiceHits>> services = BoundedMap.byArrival(1024);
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
    // A visitor may search too, and then finds none to take.
    BitSet[] sets = snapshot.spareSets.get();
    snapshot.spareSets.clear();
    sets =
        sets != null ? sets : new BitSet[] {SearchEntries.noContents(), SearchEntries.noContents()};
    query.findCandidates(snapshot.words, wanted, sets[0], sets[1]);
    showAll(sets[0]);
    snapshot.spareSets = new SoftReference<>(sets);
  }

  private void showAll(BitSet contents) throws IOException {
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
    for (ServiceHits service : servicesOf(showing)) {
      if (!service.show(
          SearchEntries.startOf(showing),
          Math.min(to, SearchEntries.startsBefore(showing)),
          contents)) {
        return false;
      }
    }
    return true;
  }

  /** Each fragment that may be its service. */
  private List<ServiceHits> servicesOf(long showing) throws IOException {
    long low = SearchEntries.firstService(showing);
    List<ServiceHits> found = services.get(low);
    if (found == null) {
      found =
          snapshot.sql.list(
              "SELECT DISTINCT origin, target FROM link"
                  + " WHERE target BETWEEN ? AND ? AND last_stop NOT NULL",
              row -> new ServiceHits(row.getLong(1), HashIndex.unmix(row.getLong(2))),
              low,
              SearchEntries.lastService(showing));
      services.put(low, found);
    }
    return found;
  }

  /**
   * The hits of one service. A long list goes round all the services again and again, so each reads
   * further ahead as it goes, and inflates its blocks a few times and not for each hit.
   */
  private final class ServiceHits {
    private final long origin;
    private final long hash;
    private final Deque<Hit> ahead = new ArrayDeque<>(1);

    /** Every hit that starts before this has been shown, or is ahead. */
    private long until = Long.MIN_VALUE;

    private int readings;

    ServiceHits(long origin, long hash) {
      this.origin = origin;
      this.hash = hash;
    }

    /** Shows those that start from one time until another, and tells whether more are wanted. */
    boolean show(long first, long before, BitSet contents) throws IOException {
      while (!ahead.isEmpty() && ahead.element().start < before) {
        Hit hit = ahead.remove();
        records.noteRecent(hit.contentBlock);
        if (!visitor.visit(hit.slot)) {
          return false;
        }
      }
      if (until >= before) {
        return true;
      }
      long start = Math.max(first, until);
      long more = READ_AHEAD[Math.min(readings++, READ_AHEAD.length - 1)];
      until = before + Math.min(more, to - before);
      String name = records.originName(origin);
      boolean[] wanted = {true};
      SlotSorter.each(
          records,
          origin,
          new long[] {hash},
          start == Long.MIN_VALUE ? from : Math.max(from, start - 1),
          Math.max(until, until + MARGIN),
          row -> {
            if (row.start >= until) {
              return false;
            } else if (ahead.size() >= MOST_AHEAD) {
              // Those that start together are read together.
              until = row.start;
              ahead.removeIf(held -> held.start == row.start);
              return false;
            } else if (row.start >= start
                && contents.get(SearchEntries.content(KeyHash.of(row.content)))
                && isHit.visit(new Key(name, row.content))) {
              long block = records.lastFoundIn();
              Visitor<ProgrammeSlot> later = slot -> ahead.add(new Hit(row.start, slot, block));
              wanted[0] =
                  slots.showHit(
                      new Key(name, row.serviceId), row, row.start < before ? visitor : later);
            }
            return wanted[0];
          });
      return wanted[0];
    }
  }

  private static final class Hit {
    /** That of the whole slot, of which this may be a part. */
    final long start;

    final ProgrammeSlot slot;
    final long contentBlock;

    Hit(long start, ProgrammeSlot slot, long contentBlock) {
      this.start = start;
      this.slot = slot;
      this.contentBlock = contentBlock;
    }
  }
}
