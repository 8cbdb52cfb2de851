package org.airguide.guide.ingest;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.airguide.api.time.ReceiverClock;
import org.airguide.guide.FormatRegistry;
import org.airguide.store.write.StoreWriter;

/**
 * What time alone calls for: noticing versions that begin or expire, and eviction. It runs on the
 * worker.
 */
public final class GuideMaintenance {
  private static final long EVICTION_MILLIS = 3_600_000;
  private static final long NEARLY_FULL_MILLIS = 600_000;

  private final StoreWriter writer;
  private final CommitBatcher commits;
  private final ReceiverClock clock;
  private Optional<Instant> lastTime = Optional.empty();
  private long nextEviction = Long.MIN_VALUE;
  private long nextTrim = Long.MIN_VALUE;

  public GuideMaintenance(StoreWriter writer, CommitBatcher commits, ReceiverClock clock) {
    this.writer = writer;
    this.commits = commits;
    this.clock = clock;
  }

  /** Whether, since the last call, the time became known or a validity began or ended. */
  public boolean passedBoundary() throws IOException {
    Optional<Instant> before = lastTime;
    Optional<Instant> now = clock.now();
    lastTime = now;
    if (!before.isPresent() || !now.isPresent()) {
      return before.isPresent() != now.isPresent();
    }
    List<Instant> ends = Arrays.asList(before.get(), now.get());
    AtomicBoolean passed = new AtomicBoolean();
    commits.atomically(
        () ->
            passed.set(
                writer
                    .nextBoundary(Collections.min(ends))
                    .filter(next -> !next.isAfter(Collections.max(ends)))
                    .isPresent()));
    return passed.get();
  }

  /** Indexes the contents of a format that were migrated while it was not at hand. */
  public void summarise(String format, FormatRegistry formats) throws IOException {
    commits.atomically(() -> writer.summarise(format, formats::decode));
    commits.commit();
  }

  public void evict() throws IOException {
    Optional<Instant> sure = clock.confirmedNow();
    long elapsed = clock.elapsedMillis();
    if (!sure.isPresent()) {
      return;
    }
    commits.atomically(
        () -> {
          if (elapsed >= nextEviction) {
            nextEviction = elapsed + EVICTION_MILLIS;
            writer.eviction().dropExpired(sure.get());
          }
          if (elapsed >= nextTrim && writer.eviction().isNearlyFull()) {
            nextTrim = elapsed + NEARLY_FULL_MILLIS;
            writer.eviction().dropPast(sure.get());
          }
        });
  }
}
