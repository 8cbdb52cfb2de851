package org.airguide.store.part;

import java.io.IOException;
import java.util.Iterator;
import java.util.PriorityQueue;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import org.airguide.store.Visitor;
import org.jspecify.annotations.Nullable;

/**
 * An index as a few sorted runs, each made from a range of blocks. Its entries are hints: one may
 * name what has gone or what only has the same hash, so a reader checks it against the block.
 */
public final class RunIndex {
  /** The indexes, with the numbers that are stored for them. */
  public enum Name {
    RECORDS(1),
    /** It alone keeps equal entries, which show that a fragment has several lines. */
    DECLARATIONS(2),
    WORDS(3),
    SHOWINGS(4);

    final int code;

    Name(int code) {
      this.code = code;
    }
  }

  final PartTable parts;
  final Name name;
  private SortedRun @Nullable [] runs;

  public RunIndex(PartTable parts, Name name) {
    this.parts = parts;
    this.name = name;
  }

  /** Has the list of runs read again. */
  public void forget() {
    runs = null;
  }

  /** About how many pages a scan of a range would read. */
  public int pages(long low, long high) throws IOException {
    int pages = 0;
    for (SortedRun run : runs()) {
      pages += 1 + run.pageOf(high) - run.pageOf(low);
    }
    return pages;
  }

  /** Shows the entries in a range, in no order, and leaves their pages in no cache. */
  public void scan(long low, long high, LongConsumer action) throws IOException {
    for (SortedRun run : runs()) {
      run.scan(parts, low, high, action);
    }
  }

  /** Shows in rising order the entries that pass a test, until the visitor returns false. */
  public void inOrder(LongPredicate test, Visitor<Long> visitor) throws IOException {
    PriorityQueue<Cursor> cursors = new PriorityQueue<>((a, b) -> Long.compare(a.entry, b.entry));
    for (SortedRun run : runs()) {
      Cursor cursor = new Cursor(run, test);
      if (cursor.advance()) {
        cursors.add(cursor);
      }
    }
    for (Cursor least = cursors.poll(); least != null; least = cursors.poll()) {
      if (!visitor.visit(least.entry)) {
        return;
      } else if (least.advance()) {
        cursors.add(least);
      }
    }
  }

  /** Shows the entries in a range, but for those of runs that end before a block. */
  void probe(long low, long high, long fromBlock, LongConsumer action) throws IOException {
    SortedRun[] all = runs();
    for (int i = all.length - 1; i >= 0 && all[i].lastBlock >= fromBlock; i--) {
      all[i].probe(parts, low, high, action);
    }
  }

  /** By their last blocks. */
  SortedRun[] runs() throws IOException {
    if (runs == null) {
      runs =
          parts
              .sql
              .list(
                  SortedRun.COLUMNS + " FROM run WHERE name = ? ORDER BY last_block, part",
                  SortedRun::new,
                  name.code)
              .toArray(new SortedRun[0]);
    }
    return runs;
  }

  private final class Cursor {
    private final Iterator<Part<long[]>> pages;
    private final LongPredicate test;
    private long[] page = {};
    private int at;
    long entry;

    Cursor(SortedRun run, LongPredicate test) {
      this.pages = run.pages.iterator();
      this.test = test;
    }

    boolean advance() throws IOException {
      while (true) {
        while (at < page.length) {
          entry = page[at++];
          if (test.test(entry)) {
            return true;
          }
        }
        if (!pages.hasNext()) {
          return false;
        }
        page = pages.next().get(parts);
        at = 0;
      }
    }
  }
}
