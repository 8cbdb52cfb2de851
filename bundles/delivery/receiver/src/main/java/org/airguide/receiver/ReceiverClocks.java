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
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * The time of day from a recording, the host, the broadcast or the system's clock, in that order;
 * and elapsed time.
 */
@Component(
    service = {ReceiverClock.class, ReceiverClocks.class},
    immediate = true)
public class ReceiverClocks implements ReceiverClock {
  private static final int AGREEING_READINGS = 3;
  private static final int KEPT_READINGS = 8;
  private static final long AGREEMENT_MILLIS = 10_000;

  /** Stamps before 2000 come from a recorder whose clock was never set. */
  private static final long EARLIEST_STAMP_MICROS = 946_684_800_000_000L;

  private static final long NONE = Long.MIN_VALUE;

  private final LongSupplier monotonicMillis;
  private final List<HostTime> hosts = new CopyOnWriteArrayList<>();

  /** Each reading, and the offset below, is a time of day less the elapsed time. */
  private final Deque<Long> readings = new ArrayDeque<>();

  private final ClockJumpDetector confirmation = new ClockJumpDetector();
  private @Nullable SystemClock system;

  /** The last live time that was steady, in this run or before it. */
  private Instant last = Instant.MIN;

  /** The last that was confirmed or recalled. The system's clock must not be before it. */
  private Instant bound = Instant.MIN;

  private boolean boundIsConfirmed;

  private long broadcastOffset = NONE;
  private long shift;
  private volatile boolean recorded;
  private long recordedMillis;
  private long stampMicros = NONE;
  private long latestStampMillis = NONE;

  /** Runs on the system's monotonic clock. */
  public ReceiverClocks() {
    this(() -> System.nanoTime() / 1_000_000);
  }

  public ReceiverClocks(LongSupplier monotonicMillis) {
    this.monotonicMillis = monotonicMillis;
    this.shift = -monotonicMillis.getAsLong();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addHost(HostTime host) {
    hosts.add(host);
  }

  public void removeHost(HostTime host) {
    hosts.remove(host);
  }

  /** Offers the system's clock, or withdraws it. At first there is none. */
  public synchronized void use(@Nullable SystemClock clock) {
    system = clock;
  }

  @Override
  public Optional<Instant> now() {
    return read(Need.ANY);
  }

  @Override
  public Optional<Instant> steadyNow() {
    return read(Need.STEADY);
  }

  @Override
  public Optional<Instant> confirmedNow() {
    return read(Need.CONFIRMED);
  }

  @Override
  public Optional<Instant> lastKnown() {
    Optional<Instant> now = now();
    synchronized (this) {
      return now.isPresent() || recorded ? now : Optional.of(last).filter(Instant.MIN::isBefore);
    }
  }

  @Override
  public synchronized void recall(Instant lastKnown, boolean confirmed) {
    // What the host or the air has said in this run stands, even if it is earlier.
    if (!boundIsConfirmed) {
      remember(lastKnown, confirmed);
    }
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
    if (millis > latestStampMillis || millis < latestStampMillis - ClockJumpDetector.JUMP_MILLIS) {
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
      confirmation.restart();
    }
  }

  private Optional<Instant> read(Need need) {
    Optional<Instant> host = recorded ? Optional.empty() : hostTime();
    synchronized (this) {
      if (recorded) {
        return stampMicros < EARLIEST_STAMP_MICROS
            ? Optional.empty()
            : Optional.of(
                Instant.ofEpochSecond(stampMicros / 1_000_000, stampMicros % 1_000_000 * 1000));
      }
      long elapsed = elapsedMillis();
      Optional<Instant> told = host.isPresent() || system == null ? host : system.ifKeptRight();
      if (!told.isPresent() && broadcastOffset == NONE) {
        return readSystem(need, elapsed);
      }
      Instant now = told.orElseGet(() -> Instant.ofEpochMilli(broadcastOffset + elapsed));
      confirmation.note(now, elapsed);
      if (confirmation.isSteady(elapsed)) {
        remember(now, true);
      } else if (need != Need.ANY) {
        return Optional.empty();
      }
      return Optional.of(now);
    }
  }

  private Optional<Instant> readSystem(Need need, long elapsed) {
    if (system == null || need == Need.CONFIRMED) {
      return Optional.empty();
    }
    Optional<Instant> now = system.ifPlausible(elapsed, bound, boundIsConfirmed);
    if (!system.isSteady(elapsed)) {
      return need == Need.ANY ? now : Optional.empty();
    }
    last = now.orElse(last);
    return now;
  }

  private void remember(Instant time, boolean confirmed) {
    last = time;
    bound = time;
    boundIsConfirmed = confirmed;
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

  /** How sure a reading must be. */
  private enum Need {
    ANY,
    STEADY,
    CONFIRMED
  }
}
