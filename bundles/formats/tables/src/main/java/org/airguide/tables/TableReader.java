package org.airguide.tables;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.airguide.api.format.SectionReader;
import org.airguide.api.format.SectionSource;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.collections.HashedRows;
import org.airguide.base.si.SubTable;
import org.jspecify.annotations.Nullable;

/**
 * Follows the sub-tables of one multiplex on the packet thread. It drops repeats, counts what is
 * still to come, and hands the news to the worker in batches.
 */
public abstract class TableReader implements SectionReader {
  /** A change waits this long for others, since each commit costs the flash. */
  protected static final int USUAL_DELAY_MILLIS = 60_000;

  protected static final int URGENT_MILLIS = 1000;

  private static final int MAX_TABLES = 16_384;
  private static final int MAX_SECTIONS = 1 << 20;

  /**
   * One batch fills while the worker has another. The larger it is, the fewer times a list is
   * written.
   */
  private static final long BATCH_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 8, 8 << 20);

  /** What a section costs in the heap beside its bytes. */
  private static final int SECTION_OVERHEAD = 64;

  /** By then the tables about other multiplexes have come round. */
  private static final int SURVEY_MILLIS = 12_000;

  /** Twice the longest time for a table to come round, which is another multiplex's schedule's. */
  private static final int SILENCE_MILLIS = 620_000;

  /** A sub-table that has been heard or announced. */
  public static class Table {
    public final long key;
    public final SubTable sections;

    /** How long it may bring nothing new before the rest of it is given up. */
    public int patienceMillis;

    private long newsAt;
    private long repeatedAt;
    private boolean wasSettled;
    private boolean isGivenUp;

    public Table(long key, boolean segmented) {
      this.key = key;
      this.sections = new SubTable(segmented);
    }
  }

  protected final SectionSource source;
  protected final TableFormat format;

  /** Whether the multiplex has shown that it has this format. */
  protected boolean hasGuide;

  /** The time of day in seconds, as of the last tick, or 0. */
  protected long now;

  private final List<Table> tables = new ArrayList<>();
  private final Semaphore workerIsFree = new Semaphore(1);
  private final long openedAt;
  private HashedRows rows = newRows();
  private @Nullable TableWriter writer;
  private List<HeardSection> batch = new ArrayList<>();
  private int batchBytes;
  private int sectionCount;
  private long dueAt = Long.MAX_VALUE;
  private long handedOverAt;
  private long countedAt;

  /** The time in which sections came. A tunnel does not count against a table. */
  private long heardMillis;

  private boolean heard;
  private boolean changed = true;
  private boolean wasWhole;
  private boolean pastLimit;
  private int awaitedTables;
  private int reported = 1;

  protected TableReader(TableFormat format, SectionSource source) {
    this.format = format;
    this.source = source;
    openedAt = source.elapsedMillis();
    handedOverAt = openedAt;
    countedAt = openedAt;
  }

  /** Makes the worker's half. */
  protected abstract TableWriter newWriter(TableReception reception);

  /** Whether the tables have come without which the others cannot be read. */
  protected boolean canWrite() {
    return true;
  }

  /** The names of the origins that the multiplex has stopped telling of. */
  protected Set<String> formerOrigins() {
    return Collections.emptySet();
  }

  /** The keys of the sub-tables that are no longer sent, or of those that still are. */
  protected final LongStream keys(boolean silent) {
    return tables.stream()
        .filter(table -> (heardMillis - table.repeatedAt > SILENCE_MILLIS) == silent)
        .mapToLong(table -> table.key);
  }

  protected Table newTable(long key) {
    return new Table(key, false);
  }

  @Override
  public final boolean hasGuide() {
    return hasGuide && writer != null;
  }

  @Override
  public final boolean awaitsMore() {
    return hasGuide() && (awaitedTables > 0 || heardMillis == 0);
  }

  @Override
  public final void tick() {
    follow(format.reception);
    long elapsed = source.elapsedMillis();
    if (elapsed - countedAt >= URGENT_MILLIS || now == 0) {
      now = hasGuide ? format.clock.now().map(Instant::getEpochSecond).orElse(0L) : 0;
    }
    if (elapsed - countedAt >= URGENT_MILLIS) {
      heardMillis +=
          heard ? Math.min(elapsed - countedAt, 2L * source.resolutionMillis() + URGENT_MILLIS) : 0;
      heard = false;
      countedAt = elapsed;
      count();
      if (writer != null && writer.wantsAllAgain()) {
        tables.forEach(table -> table.sections.offerAgain());
      }
    }
    if (elapsed >= dueAt
        || (reported > 0 && !changed && awaited() == 0)
        || (hasGuide
            && elapsed - handedOverAt >= (wasWhole ? USUAL_DELAY_MILLIS : SURVEY_MILLIS)
            && batch.isEmpty())) {
      handOver(true, false);
    }
  }

  @Override
  public void close() {
    count();
    handOver(true, true);
  }

  /** Finds a sub-table or begins to await it. Past the limit it gives null. */
  protected final @Nullable Table table(long key, int patienceMillis) {
    int row = rows.find(key);
    if (row >= 0) {
      return tables.get(row);
    } else if (isPastLimit(tables.size() >= MAX_TABLES)) {
      return null;
    }
    Table table = newTable(key);
    table.patienceMillis = patienceMillis;
    table.newsAt = heardMillis;
    table.repeatedAt = heardMillis;
    tables.add(table);
    rows.add(tables.size() - 1);
    changed = true;
    return table;
  }

  /** Notes a section, and tells whether it is news. A repeat allocates nothing. */
  protected final boolean isNews(@Nullable Table table, byte[] bytes, int length) {
    heard = true;
    if (batchBytes >= BATCH_BYTES) {
      handOver(false, false);
    }
    // While the worker is behind, a tuner's section is left for its next round.
    if (table == null || batchBytes >= BATCH_BYTES) {
      return false;
    }
    table.repeatedAt = heardMillis;
    int before = table.sections.last();
    if ((bytes[7] & 0xFF) > before && isPastLimit(sectionCount >= MAX_SECTIONS)) {
      return false;
    }
    boolean isNews = table.sections.take(bytes, length);
    sectionCount += table.sections.last() - before;
    if (isNews) {
      table.newsAt = heardMillis;
      changed = true;
    }
    return isNews;
  }

  /** Queues a copy for the worker, which is to have it within some time. */
  protected final void queue(Table table, byte[] bytes, int length, int delayMillis) {
    if (writer != null) {
      batch.add(new HeardSection(table, Arrays.copyOf(bytes, length)));
      batchBytes += length + SECTION_OVERHEAD;
      long elapsed = source.elapsedMillis();
      // The first programmes are shown at once, and later ones in ever larger batches.
      long delay = Math.min(delayMillis, Math.max(URGENT_MILLIS, (elapsed - openedAt) / 2));
      dueAt = Math.min(dueAt, elapsed + delay);
    }
  }

  /** Forgets every sub-table, so that all is awaited and read anew. */
  protected final void forgetTables() {
    tables.clear();
    rows = newRows();
    sectionCount = 0;
  }

  protected final void report(MalformedException e, byte[] section) {
    format.findings.report(TableFinding.SECTION, source.name(), HeardSection.leftOut(section, e));
  }

  private HashedRows newRows() {
    return new HashedRows(row -> tables.get(row).key);
  }

  private int awaited() {
    return source.unvisited() + (hasGuide ? awaitedTables : 0);
  }

  /** A guide that has started, or started again, has nothing yet. */
  private void follow(@Nullable TableReception reception) {
    if (!Objects.equals(reception, writer == null ? null : writer.reception)) {
      writer = reception == null ? null : newWriter(reception);
      batch.clear();
      batchBytes = 0;
      reported = 1;
      forgetTables();
      changed = true;
    }
  }

  /**
   * Until all have been whole, one that changes again is not waited for. Some table of a large
   * network is always changing.
   */
  private void count() {
    int givenUp = 0;
    awaitedTables = 0;
    for (int i = 0; i < tables.size(); i++) {
      Table table = tables.get(i);
      boolean whole = table.sections.isComplete();
      boolean late = !whole && heardMillis - table.newsAt > table.patienceMillis;
      givenUp += late && !table.isGivenUp && table.sections.isHeard() ? 1 : 0;
      table.isGivenUp = late;
      table.wasSettled |= whole || late;
      awaitedTables += whole || late || (table.wasSettled && !wasWhole) ? 0 : 1;
    }
    wasWhole |= hasGuide && awaitedTables == 0;
    changed = false;
    if (givenUp > 0) {
      format.findings.report(
          TableFinding.MISSING,
          source.name(),
          "sub-tables whose other sections have not come: " + givenUp);
    }
  }

  private boolean isPastLimit(boolean past) {
    if (past && !pastLimit) {
      pastLimit = true;
      format.findings.report(
          TableFinding.LIMIT,
          source.name(),
          "what is past "
              + MAX_TABLES
              + " sub-tables or "
              + MAX_SECTIONS
              + " sections is left out");
    }
    return past;
  }

  private void handOver(boolean commit, boolean last) {
    TableWriter to = writer;
    if (to == null || (hasGuide && !canWrite() && !last) || (!last && !claimWorker())) {
      return;
    }
    count();
    boolean writes = hasGuide && canWrite();
    List<HeardSection> sections = writes ? batch : Collections.emptyList();
    sections.forEach(HeardSection::noteState);
    if (writes || batchBytes >= BATCH_BYTES) {
      batch = new ArrayList<>();
      batchBytes = 0;
    }
    dueAt = Long.MAX_VALUE;
    handedOverAt = source.elapsedMillis();
    boolean isRecording = source.isRecording();
    // A multiplex that the tuner has left can bring no more.
    int awaited = last && !isRecording ? source.unvisited() : awaited();
    boolean surveyed = writes && (isRecording ? last : wasWhole || heardMillis >= SURVEY_MILLIS);
    Set<String> former = formerOrigins();
    reported = awaited;
    to.reception.receiver.execute(
        () -> {
          try {
            if (to.reception.equals(format.reception)) {
              to.take(sections, former, awaited, writes, surveyed, commit);
            }
          } catch (IOException reportedByTheStore) {
            // The guide starts reception anew after such a failure, and all is offered again.
          } finally {
            workerIsFree.release();
          }
        });
  }

  /** A recording waits for the last batch to be done. */
  private boolean claimWorker() {
    try {
      while (!workerIsFree.tryAcquire(source.isRecording() ? 100 : 0, TimeUnit.MILLISECONDS)) {
        if (!source.isRecording() || format.reception == null) {
          return false;
        }
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
