package org.airguide.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.airguide.api.finding.Findings;
import org.airguide.base.io.IoFunction;
import org.airguide.store.message.MessageStore;
import org.airguide.store.message.MessageTable;
import org.airguide.store.part.PartCache;
import org.airguide.store.read.QueryTime;
import org.airguide.store.read.StoreSnapshot;
import org.airguide.store.write.StoreWriter;
import org.jspecify.annotations.Nullable;

/**
 * A folder that holds one guide database, for one process. It has one writer and any number of
 * readers.
 */
public final class GuideStore implements Closeable {
  public static final long DEFAULT_LIMIT = 512L << 20;
  public static final int PAGE = 4096;
  private static final int IDLE_READERS = 2;

  private final StoreFolder folder;
  private final Findings findings;
  private final long limit;
  private final PartCache cache = new PartCache();
  private final StoreWriter writer;
  private final MessageStore messageStore;
  private final Deque<StoreSnapshot> idle = new ArrayDeque<>();
  private boolean closed;

  private GuideStore(StoreFolder folder, long limit, Findings findings, StoreSchema schema)
      throws IOException {
    this.folder = folder;
    this.findings = findings;
    this.limit = limit;
    this.messageStore = new MessageStore(folder, findings);
    SqlConnection sql =
        SqlConnection.open(
            folder.database(),
            "page_size = " + PAGE,
            "journal_mode = WAL",
            // With a write-ahead log, a power cut may lose the last commits but never mixes them.
            "synchronous = " + (folder.isTemporary() ? "OFF" : "NORMAL"),
            "journal_size_limit = " + (4 << 20),
            "cache_size = -1024");
    try {
      schema.prepare(sql);
      // Only now, since a migration may need more for a while.
      sql.number("PRAGMA max_page_count = " + Math.max(1, limit / PAGE));
      this.writer = new StoreWriter(sql, cache, limit);
    } catch (IOException e) {
      sql.close();
      throw e;
    }
  }

  /**
   * Opens a store, creating it if need be. A damaged one is set aside, and an empty one started.
   *
   * @param path its folder, or null for a store that is deleted when closed
   * @param limit the most bytes that the database may take
   */
  public static GuideStore open(@Nullable Path path, long limit, Findings findings)
      throws IOException {
    return open(path, limit, findings, new StoreSchema(StoreSchema.MIGRATIONS, true));
  }

  static GuideStore open(@Nullable Path path, long limit, Findings findings, StoreSchema schema)
      throws IOException {
    StoreFolder folder = StoreFolder.lock(path);
    try {
      if (!folder.isMarkedDamaged()) {
        try {
          return new GuideStore(folder, limit, findings, schema);
        } catch (IOException e) {
          if (!SqlConnection.isDamage(e)) {
            throw e;
          }
        }
      }
      findings.report(
          StoreFinding.SET_ASIDE,
          folder.toString(),
          "the database is damaged; it is kept as "
              + folder.setAside()
              + ", and the guide is received anew");
      return new GuideStore(folder, limit, findings, schema);
    } catch (IOException | RuntimeException e) {
      boolean full = e instanceof StoreException && folder.isFull();
      folder.close();
      if (full) {
        throw new IOException("the disk is full", e);
      }
      throw e;
    }
  }

  /** Opens a temporary copy of a store that cannot be written, and migrates the copy if need be. */
  static GuideStore openCopy(Path path, long limit, Findings findings, StoreSchema schema)
      throws IOException {
    StoreFolder copy = StoreFolder.copyOf(path);
    try {
      return new GuideStore(copy, limit, findings, schema);
    } catch (IOException | RuntimeException e) {
      copy.close();
      throw e;
    }
  }

  /** The one writer. Its caller keeps it to one thread at a time. */
  public StoreWriter writer() {
    return writer;
  }

  /** A place for what is no part of the guide. Its name is stored, and so never changes. */
  public MessageTable table(String name) {
    return new MessageTable(messageStore, name);
  }

  /** Runs a reading on the last committed state. The snapshot must not be kept. */
  public <T> T read(QueryTime time, IoFunction<StoreSnapshot, T> reading) throws IOException {
    StoreSnapshot snapshot = take();
    boolean reusable = false;
    try {
      snapshot.begin(time);
      T result = reading.apply(snapshot);
      snapshot.end();
      reusable = true;
      return result;
    } finally {
      if (!reusable || !keep(snapshot)) {
        snapshot.close();
      }
    }
  }

  /** Reports a failure of this store. After damage, the next start sets the database aside. */
  public void report(StoreException failure) {
    String detail = String.valueOf(failure.getMessage());
    if (SqlConnection.isFull(failure) || folder.isFull()) {
      detail = "the disk is full, or the store is at its limit of " + limit + " bytes";
    } else if (SqlConnection.isDamage(failure)) {
      detail =
          "the database is damaged" + (folder.markDamaged() ? "; the next start replaces it" : "");
    }
    findings.report(StoreFinding.FAILED, folder.toString(), detail);
  }

  /** Tells that a change has been committed, which ends a failure unless that was damage. */
  public void recovered() {
    if (!folder.isMarkedDamaged()) {
      findings.cleared(StoreFinding.FAILED);
    }
  }

  /** Closes it. What was not committed is lost. */
  @Override
  public synchronized void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (StoreFolder last = folder;
        MessageStore others = messageStore) {
      while (!idle.isEmpty()) {
        idle.pop().close();
      }
      writer.close();
    }
  }

  private synchronized StoreSnapshot take() throws IOException {
    if (closed) {
      throw new IOException("the store is closed");
    }
    return idle.isEmpty()
        ? new StoreSnapshot(
            SqlConnection.open(folder.database(), "query_only = ON", "cache_size = -512"), cache)
        : idle.pop();
  }

  private synchronized boolean keep(StoreSnapshot snapshot) {
    return !closed && idle.size() < IDLE_READERS && idle.offerFirst(snapshot);
  }
}
