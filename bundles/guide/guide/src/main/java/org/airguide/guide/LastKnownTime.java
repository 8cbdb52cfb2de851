package org.airguide.guide;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.airguide.api.finding.Findings;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.store.GuideStore;
import org.airguide.store.message.MessageTable;

/**
 * Keeps the time of day across ignition-off, which comes without warning. It is written when it
 * becomes known, and then at growing intervals, so that a box that is always on spares its flash.
 */
public final class LastKnownTime implements AutoCloseable {
  /**
   * Format 1 is this byte, a byte that is 1 if the time was confirmed, and 40 bits of Unix time.
   */
  private static final int VERSION = 1;

  private static final String ITEM = "last-known";
  private static final long FIRST_INTERVAL_MILLIS = 300_000;
  private static final long LAST_INTERVAL_MILLIS = 3_600_000;

  private final MessageTable table;
  private final ReceiverClock clock;
  private final Findings findings;
  private long interval = FIRST_INTERVAL_MILLIS;
  private long dueAt = Long.MIN_VALUE;
  private boolean keptConfirmed;
  private boolean closed;

  /** Tells the clock what was kept. */
  public LastKnownTime(GuideStore store, ReceiverClock clock, Findings findings) {
    this.table = store.table("time");
    this.clock = clock;
    this.findings = findings;
    try {
      Optional<byte[]> kept = table.get(ITEM);
      if (kept.isPresent()) {
        recall(new ByteReader(kept.get()));
      }
    } catch (IOException e) {
      findings.report(
          GuideFinding.NOT_KEPT, "the last time known", "unreadable: " + e.getMessage());
    }
  }

  /** Call it about once a second. */
  public synchronized void tick() {
    long elapsed = clock.elapsedMillis();
    boolean due = elapsed >= dueAt || (!keptConfirmed && clock.confirmedNow().isPresent());
    if (due && !closed && keep()) {
      dueAt = elapsed + interval;
      interval = Math.min(2 * interval, LAST_INTERVAL_MILLIS);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    keep();
  }

  private void recall(ByteReader in) throws MalformedException {
    if (in.u8() != VERSION) {
      throw new MalformedException("it is not of format version " + VERSION);
    }
    boolean confirmed = in.u8() == 1;
    clock.recall(Instant.ofEpochSecond(in.unsigned(5)), confirmed);
  }

  /** Tells whether there was a time to keep. A recording's is not today's. */
  private boolean keep() {
    boolean confirmed = clock.confirmedNow().isPresent();
    long seconds = clock.steadyNow().map(Instant::getEpochSecond).orElse(-1L);
    if (clock.followsRecording() || seconds < 0 || seconds >= 1L << 40) {
      return false;
    }
    keptConfirmed = confirmed;
    try {
      table.overwrite(
          ITEM,
          new ByteWriter().u8(VERSION).u8(confirmed ? 1 : 0).unsigned(5, seconds).toByteArray());
    } catch (IOException e) {
      findings.report(GuideFinding.NOT_KEPT, "the last time known", "not kept: " + e.getMessage());
    }
    return true;
  }
}
