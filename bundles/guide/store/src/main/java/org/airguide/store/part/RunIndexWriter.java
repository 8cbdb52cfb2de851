package org.airguide.store.part;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Gathers an index's entries in the heap, and writes them as a sorted run when they are many or a
 * commit is due. Nothing is deleted from a run: once most rows of its blocks have gone, it is made
 * anew from the rest.
 */
public final class RunIndexWriter {
  /** The blocks that an index is made from, by ranges of keys that include both ends. */
  public interface Source {
    long rows(long first, long last) throws IOException;

    /** Adds the entries of each block again. */
    void reindex(long first, long last) throws IOException;
  }

  /** A megabyte of heap. A merge makes no longer run, so it needs no more. */
  private static final int MAX_ENTRIES = 1 << 17;

  private static final int FEW = 1024;
  private static final int MANY_RUNS = 10;

  private final RunIndex index;
  private final Source source;
  private long[] entries = new long[FEW];
  private int size;
  private long firstBlock = Long.MAX_VALUE;
  private long lastBlock;
  private long firstAtSavepoint = Long.MAX_VALUE;
  private boolean wroteSinceSavepoint;

  public RunIndexWriter(RunIndex index, Source source) {
    this.index = index;
    this.source = source;
  }

  /** Adds an entry of a block. */
  public void add(long entry, long block) throws IOException {
    if (size == MAX_ENTRIES) {
      flush();
    } else if (size == entries.length) {
      reserve(1);
    }
    entries[size++] = entry;
    if (block != lastBlock) {
      firstBlock = Math.min(firstBlock, block);
      lastBlock = Math.max(lastBlock, block);
    }
  }

  /** Writes what is gathered. If that is nothing, the work is over, and the memory is given up. */
  public void finish() throws IOException {
    entries = size == 0 && entries.length > FEW ? new long[FEW] : entries;
    flush();
  }

  /**
   * Deletes each run whose blocks have gone. If the index is still mostly of rows that have gone,
   * the runs that are most so are made anew.
   */
  public void dropStale() throws IOException {
    long weight = 0;
    for (SortedRun run : index.runs()) {
      if (source.rows(run.firstBlock, run.lastBlock) == 0) {
        delete(run);
      } else {
        weight += run.weight;
      }
    }
    if (weight <= 2 * source.rows(0, Long.MAX_VALUE)) {
      return;
    }
    List<long[]> ranges = new ArrayList<>();
    for (SortedRun run : index.runs()) {
      if (2 * source.rows(run.firstBlock, run.lastBlock) < run.weight) {
        delete(run);
        ranges.add(new long[] {run.firstBlock, run.lastBlock});
      }
    }
    for (long[] range : ranges) {
      reindex(range[0], range[1]);
    }
  }

  /** Adds the entries of some blocks, as runs of their own. */
  public void reindex(long first, long last) throws IOException {
    flush();
    source.reindex(first, last);
    flush();
  }

  public void savepoint() {
    firstAtSavepoint = firstBlock;
    wroteSinceSavepoint = false;
  }

  /** A run that the rollback has undone may have held entries from before the savepoint. */
  public void rolledBackToSavepoint() throws IOException {
    if (wroteSinceSavepoint) {
      forget();
      source.reindex(firstAtSavepoint, Long.MAX_VALUE);
    }
  }

  /** Gives up what is gathered. */
  public void forget() {
    size = 0;
    firstBlock = Long.MAX_VALUE;
    lastBlock = 0;
    index.forget();
  }

  /** How many entries are gathered. */
  int size() {
    return size;
  }

  long entry(int place) {
    return entries[place];
  }

  private void flush() throws IOException {
    if (size == 0) {
      return;
    }
    wroteSinceSavepoint = true;
    // An id has an entry for each row, so those that have gone already are counted too.
    long weight = index.name == RunIndex.Name.RECORDS ? size : source.rows(firstBlock, lastBlock);
    // A merge costs flash, and a run costs each look-up. Where they are many or tiny, each that
    // stays is over twice as long as the next.
    SortedRun[] runs = index.runs();
    for (int i = runs.length - 1; i >= 0 && (size < FEW || runs.length >= MANY_RUNS); i--) {
      SortedRun before = runs[i];
      if (before.lastBlock <= firstBlock) {
        if (before.entries > 2 * size || before.entries + size > MAX_ENTRIES) {
          break;
        }
        weight += before.weight;
        absorb(before);
      }
    }
    Arrays.sort(entries, 0, size);
    long key = index.parts.nextKey();
    index.parts.sql.update(
        "INSERT INTO run VALUES(?, ?, ?, ?, ?, ?, ?)",
        key,
        index.name.code,
        firstBlock,
        lastBlock,
        weight,
        size,
        SortedRun.writePages(index.parts, entries, size, index.name == RunIndex.Name.DECLARATIONS));
    forget();
  }

  private void absorb(SortedRun run) throws IOException {
    reserve(run.entries);
    for (Part<long[]> part : run.pages) {
      long[] page = part.read(index.parts);
      System.arraycopy(page, 0, entries, size, page.length);
      size += page.length;
    }
    firstBlock = Math.min(firstBlock, run.firstBlock);
    delete(run);
  }

  private void delete(SortedRun run) throws IOException {
    wroteSinceSavepoint = true;
    index.parts.delete(run.key, run.pages.size());
    index.parts.sql.update("DELETE FROM run WHERE part = ?", run.key);
    index.forget();
  }

  private void reserve(int count) {
    if (size + count > entries.length) {
      entries = Arrays.copyOf(entries, Math.min(MAX_ENTRIES, Math.max(2 * size, size + count)));
    }
  }
}
