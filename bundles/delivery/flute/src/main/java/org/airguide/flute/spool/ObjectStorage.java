package org.airguide.flute.spool;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.airguide.api.finding.Findings;
import org.airguide.flute.Limits;
import org.airguide.flute.Spool;
import org.airguide.flute.packet.FluteFinding;
import org.jspecify.annotations.Nullable;

/**
 * Shares memory and the spool among all objects. When memory is short the stalest {@link
 * SparseBytes} move to the spool, and when the spool is full the stalest there are given up.
 */
public final class ObjectStorage {
  public static final int PAGE = 2048;

  /** The size of reads from the spool, and of gathered writes to it. */
  public static final int CHUNK = 1 << 16;

  private static final int WRITE_BUFFERS = 4;

  final LruList<SparseBytes> inMemory = new LruList<>();
  final LruList<SparseBytes> spooled = new LruList<>();
  private final @Nullable Spool spool;
  private final Findings findings;
  private final long maxPages;
  private final long spoolLimit;
  private final Deque<byte[]> freePages = new ArrayDeque<>();
  private final Deque<WriteBuffer> buffers = new ArrayDeque<>();
  private long usedPages;
  private long spoolUsed;
  private long nextNumber;
  private long ageMillis;

  public ObjectStorage(Limits limits, @Nullable Spool spool, Findings findings) {
    this.spool = spool;
    this.findings = findings;
    this.maxPages = limits.memoryBytes() / PAGE;
    this.spoolLimit = spool == null ? 0 : limits.spoolBytes();
  }

  public Spool spool() throws RefusedException {
    if (spool == null) {
      throw full();
    }
    return spool;
  }

  /** Refuses an object that could not be held even alone. */
  public void checkFits(long length) throws RefusedException {
    if (length > Math.max(spoolLimit, maxPages * PAGE)) {
      throw RefusedException.limit(
          "its " + length + " bytes are past the spool limit of " + spoolLimit + " bytes");
    }
  }

  /** Whether an object would crowd the others out of memory. */
  public boolean belongsInSpool(long length) {
    return length > maxPages * PAGE / 2 && length <= spoolLimit;
  }

  public boolean isTight() {
    return usedPages > maxPages * 3 / 4;
  }

  /** A page with anything in it, or null if the asker itself had to leave memory. */
  byte @Nullable [] takePage(SparseBytes requester) {
    while (usedPages >= maxPages) {
      SparseBytes stalest = requireNonNull(inMemory.oldest());
      try {
        stalest.spill();
      } catch (IOException e) {
        stalest.evict(RefusedException.of(e));
      }
      if (requester.list != inMemory) {
        return null;
      }
    }
    usedPages++;
    byte[] page = freePages.pollLast();
    return page == null ? new byte[PAGE] : page;
  }

  void givePage(byte[] page) {
    usedPages--;
    freePages.add(page);
  }

  /** Takes room in the spool, from staler objects if need be. */
  void charge(SparseBytes requester, long bytes) throws RefusedException {
    while (spoolUsed + bytes > spoolLimit) {
      SparseBytes evicted = evicted(requester);
      if (evicted == null) {
        throw full();
      }
      evicted.evict(full());
    }
    spoolUsed += bytes;
  }

  /**
   * The stalest bytes that are not shielded. In a carousel larger than the spool the stalest file
   * is the next to come round, so without shields none that had lost a packet would ever finish. An
   * eighth of the spool is left for newcomers.
   */
  private @Nullable SparseBytes evicted(SparseBytes requester) {
    long protectedBytes = 0;
    for (SparseBytes each = spooled.oldest(); each != null; each = each.newer) {
      long bytes = each.protectedBytes();
      protectedBytes += bytes;
      if (each != requester && (bytes == 0 || protectedBytes > spoolLimit / 8 * 7)) {
        return each;
      }
    }
    return null;
  }

  /** The time that has passed since it was made, as far as it has been told. */
  long ageMillis() {
    return ageMillis;
  }

  public void age(long millis) {
    ageMillis += millis;
  }

  /** Notes that the spool has taken a write, which ends any failure of it. */
  void written() {
    findings.cleared(FluteFinding.SPOOL);
  }

  void release(long bytes) {
    spoolUsed -= bytes;
  }

  /** A file name that is not in use. */
  String newName() {
    return nextNumber++ + ".part";
  }

  /** Keeps new names clear of one that an earlier run left. */
  public void reserve(String name) {
    nextNumber = Math.max(nextNumber, Long.parseLong(name.substring(0, name.indexOf('.'))) + 1);
  }

  public void delete(String name) {
    try {
      spool().delete(name);
    } catch (IOException e) {
      findings.report(FluteFinding.SPOOL, "spool", "cannot delete " + name + ": " + e);
    }
  }

  /** The buffer that was taken longest ago, which the caller must have its holder give up. */
  WriteBuffer takeBuffer() {
    WriteBuffer buffer = buffers.size() < WRITE_BUFFERS ? null : buffers.getFirst();
    for (WriteBuffer each : buffers) {
      if (each.holder == null) {
        buffer = each;
      }
    }
    if (buffer == null) {
      buffer = new WriteBuffer();
    }
    buffers.remove(buffer);
    buffers.add(buffer);
    return buffer;
  }

  /** Gives memory that is not in use back to the heap. */
  public void trim() {
    freePages.clear();
    buffers.removeIf(buffer -> buffer.holder == null);
  }

  private RefusedException full() {
    return RefusedException.limit(
        "reassembly is past its limits of "
            + maxPages * PAGE
            + " bytes in memory and "
            + spoolLimit
            + " in the spool");
  }

  /** Gathers consecutive symbols into one write. */
  static final class WriteBuffer {
    final byte[] bytes = new byte[CHUNK];
    @Nullable SparseBytes holder;
    long start;
    int length;
  }
}
