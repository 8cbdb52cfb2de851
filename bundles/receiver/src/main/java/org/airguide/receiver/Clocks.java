package org.airguide.receiver;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.airguide.api.time.HostTime;
import org.airguide.api.time.ReceiverClock;

/** The time of day from a recording, the host or the broadcast, in that order; and elapsed time. */
public class Clocks implements ReceiverClock {
  private static final int AGREEING_READINGS = 3;
  private static final int KEPT_READINGS = 8;
  private static final long AGREEMENT_MILLIS = 10_000;
  private static final long JUMP_MILLIS = 60_000;
  private static final long HOLD_MILLIS = 300_000;

  /** Stamps before 2000 come from a recorder whose clock was never set. */
  private static final long EARLIEST_STAMP_MICROS = 946_684_800_000_000L;

  private static final long NONE = Long.MIN_VALUE;

  private final LongSupplier monotonicMillis;
  private final List<HostTime> hosts = new CopyOnWriteArrayList<>();

  /** Each reading, and the two offsets below, is a time of day less the elapsed time. */
  private final Deque<Long> readings = new ArrayDeque<>();

  private long broadcastOffset = NONE;
  private long lastOffset = NONE;
  private long confirmedFrom;
  private long shift;
  private volatile boolean recorded;
  private long recordedMillis;
  private long stampMicros = NONE;
  private long latestStampMillis = NONE;

  /** Runs on the system's monotonic clock. */
  public Clocks() {
    this(() -> System.nanoTime() / 1_000_000);
  }

  public Clocks(LongSupplier monotonicMillis) {
    this.monotonicMillis = monotonicMillis;
    this.shift = -monotonicMillis.getAsLong();
  }

  public void addHost(HostTime host) {
    hosts.add(host);
  }

  public void removeHost(HostTime host) {
    hosts.remove(host);
  }

  @Override
  public Optional<Instant> now() {
    return read(false);
  }

  @Override
  public Optional<Instant> confirmedNow() {
    return read(true);
  }

  @Override
  public synchronized long elapsedMillis() {
    return recorded ? recordedMillis : monotonicMillis.getAsLong() + shift;
  }

  @Override
  public synchronized void heard(Instant broadcastTime) {
    if (recorded || Math.abs(broadcastTime.getEpochSecond()) > Long.MAX_VALUE / 4000) {
      return;
    }
    long offset = broadcastTime.toEpochMilli() - elapsedMillis();
    readings.add(offset);
    if (readings.size() > KEPT_READINGS) {
      readings.remove();
    }
    int support = support(offset);
    if (support >= AGREEING_READINGS
        && (broadcastOffset == NONE
            || agree(offset, broadcastOffset)
            || support > support(broadcastOffset))) {
      broadcastOffset = offset;
    }
  }

  @Override
  public boolean followsRecording() {
    return recorded;
  }

  /** Stops both clocks for a recording, whose time of day is unknown until its first stamp. */
  synchronized void startRecording() {
    recordedMillis = elapsedMillis();
    recorded = true;
    stampMicros = NONE;
    latestStampMillis = NONE;
  }

  synchronized void stamp(long epochMicros) {
    long millis = epochMicros / 1000;
    if (latestStampMillis != NONE && millis > latestStampMillis) {
      recordedMillis += millis - latestStampMillis;
    }
    // Stamps of several interfaces jitter, but a long step back is a new beginning.
    if (millis > latestStampMillis || millis < latestStampMillis - JUMP_MILLIS) {
      latestStampMillis = millis;
    }
    stampMicros = epochMicros;
  }

  /** Lets the clocks run again, for live reception after a recording. */
  synchronized void resume() {
    if (recorded) {
      shift = recordedMillis - monotonicMillis.getAsLong();
      recorded = false;
      readings.clear();
      broadcastOffset = NONE;
      lastOffset = NONE;
    }
  }

  private Optional<Instant> read(boolean onlyConfirmed) {
    Optional<Instant> host = recorded ? Optional.empty() : hostTime();
    synchronized (this) {
      if (recorded) {
        return stampMicros < EARLIEST_STAMP_MICROS
            ? Optional.empty()
            : Optional.of(
                Instant.ofEpochSecond(stampMicros / 1_000_000, stampMicros % 1_000_000 * 1000));
      }
      long elapsed = elapsedMillis();
      if (!host.isPresent() && broadcastOffset == NONE) {
        return host;
      }
      Instant now = host.orElseGet(() -> Instant.ofEpochMilli(broadcastOffset + elapsed));
      long offset = now.toEpochMilli() - elapsed;
      if (lastOffset != NONE && Math.abs(offset - lastOffset) > JUMP_MILLIS) {
        confirmedFrom = elapsed + HOLD_MILLIS;
      }
      lastOffset = offset;
      return onlyConfirmed && elapsed < confirmedFrom ? Optional.empty() : Optional.of(now);
    }
  }

  private Optional<Instant> hostTime() {
    for (HostTime host : hosts) {
      Optional<Instant> now = ask(host);
      if (now.isPresent()) {
        return now;
      }
    }
    return Optional.empty();
  }

  /** A host that throws is a host that is unsure. */
  private static Optional<Instant> ask(HostTime host) {
    try {
      return host.now();
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }

  private int support(long offset) {
    return (int) readings.stream().filter(reading -> agree(reading, offset)).count();
  }

  private static boolean agree(long one, long other) {
    return Math.abs(one - other) <= AGREEMENT_MILLIS;
  }
}
