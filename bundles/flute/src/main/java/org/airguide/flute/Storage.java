package org.airguide.flute;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.airguide.api.finding.Findings;
import org.jspecify.annotations.Nullable;

/**
 * Shares memory and the spool among all objects. When memory is short the stalest {@link Bytes}
 * move to the spool, and when the spool is full the stalest there are given up.
 */
final class Storage {
  static final int PAGE = 2048;

  /** The size of reads from the spool, and of gathered writes to it. */
  static final int CHUNK = 1 << 16;

  private static final int WRITE_BUFFERS = 4;

  final Chain<Bytes> inMemory = new Chain<>();
  final Chain<Bytes> spooled = new Chain<>();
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

  Storage(Limits limits, @Nullable Spool spool, Findings findings) {
    this.spool = spool;
    this.findings = findings;
    this.maxPages = limits.memoryBytes() / PAGE;
    this.spoolLimit = spool == null ? 0 : limits.spoolBytes();
  }

  Spool spool() throws Refusal {
    if (spool == null) {
      throw full();
    }
    return spool;
  }

  /** Refuses an object that could not be held even alone. */
  void checkFits(long length) throws Refusal {
    if (length > Math.max(spoolLimit, maxPages * PAGE)) {
      throw Refusal.limit(
          "its " + length + " bytes are past the spool limit of " + spoolLimit + " bytes");
    }
  }

  /** Whether an object would crowd the others out of memory. */
  boolean belongsInSpool(long length) {
    return length > maxPages * PAGE / 2 && length <= spoolLimit;
  }

  boolean isTight() {
    return usedPages > maxPages * 3 / 4;
  }

  /** A page with anything in it, or null if the asker itself had to leave memory. */
  byte @Nullable [] takePage(Bytes asker) {
    while (usedPages >= maxPages) {
      Bytes stalest = requireNonNull(inMemory.oldest());
      try {
        stalest.spill();
      } catch (IOException e) {
        stalest.evict(Refusal.of(e));
      }
      if (asker.chain != inMemory) {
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
  void charge(Bytes asker, long bytes) throws Refusal {
    while (spoolUsed + bytes > spoolLimit) {
      Bytes victim = victim(asker);
      if (victim == null) {
        throw full();
      }
      victim.evict(full());
    }
    spoolUsed += bytes;
  }

  /**
   * The stalest bytes that are not shielded. In a carousel larger than the spool the stalest file
   * is the next to come round, so without shields none that had lost a packet would ever finish. An
   * eighth of the spool is left for newcomers.
   */
  private @Nullable Bytes victim(Bytes asker) {
    long shielded = 0;
    for (Bytes each = spooled.oldest(); each != null; each = each.newer) {
      long bytes = each.shieldedBytes();
      shielded += bytes;
      if (each != asker && (bytes == 0 || shielded > spoolLimit / 8 * 7)) {
        return each;
      }
    }
    return null;
  }

  /** The time that has passed since it was made, as far as it has been told. */
  long ageMillis() {
    return ageMillis;
  }

  void age(long millis) {
    ageMillis += millis;
  }

  /** Notes that the spool has taken a write, which ends any failure of it. */
  void written() {
    findings.cleared(FluteFinding.SPOOL);
  }

  void refund(long bytes) {
    spoolUsed -= bytes;
  }

  /** A file name that is not in use. */
  String newName() {
    return nextNumber++ + ".part";
  }

  /** Keeps new names clear of one that an earlier run left. */
  void reserve(String name) {
    nextNumber = Math.max(nextNumber, Long.parseLong(name.substring(0, name.indexOf('.'))) + 1);
  }

  void delete(String name) {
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
  void trim() {
    freePages.clear();
    buffers.removeIf(buffer -> buffer.holder == null);
  }

  private Refusal full() {
    return Refusal.limit(
        "reassembly is past its limits of "
            + maxPages * PAGE
            + " bytes in memory and "
            + spoolLimit
            + " in the spool");
  }

  /** Gathers consecutive symbols into one write. */
  static final class WriteBuffer {
    final byte[] bytes = new byte[CHUNK];
    @Nullable Bytes holder;
    long start;
    int length;
  }
}
