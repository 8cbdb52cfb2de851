package org.airguide.guide.ingest;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.airguide.api.time.ReceiverClock;
import org.airguide.guide.GuideSettings;
import org.airguide.store.read.QueryTime;
import org.airguide.store.write.StoreWriter;

/**
 * Spares the flash. A carousel brings a new day in many objects, and each commit rewrites most of a
 * large store's indexes, so work that no viewer needs yet waits for the rest.
 */
public final class CommitDeferralPolicy {
  private static final Duration SOON = Duration.ofHours(24);
  private static final long NEVER = Long.MIN_VALUE;

  private final StoreWriter writer;
  private final ReceiverClock clock;
  private final GuideSettings settings;
  private long deadline = NEVER;

  public CommitDeferralPolicy(StoreWriter writer, ReceiverClock clock, GuideSettings settings) {
    this.writer = writer;
    this.clock = clock;
    this.settings = settings;
  }

  /** Whether to put off committing the work so far. Takes whether a format awaits more objects. */
  boolean waits(boolean expectsMore) throws IOException {
    Optional<Instant> now = clock.steadyNow();
    long elapsed = clock.elapsedMillis();
    if (settings.commitMillis == 0
        || !now.isPresent()
        || clock.followsRecording()
        || writer.changed().isEmpty()
        || writer.changed().mattersBefore(now.get().plus(SOON))
        || (deadline != NEVER && elapsed >= deadline)
        || !writer.eviction().isLarge()
        || !(expectsMore || writer.lacksAny(QueryTime.at(now)))) {
      return false;
    }
    if (deadline == NEVER) {
      deadline = elapsed + settings.commitMillis;
    }
    if (settings.evicts && clock.confirmedNow().isPresent()) {
      writer.atomically(() -> writer.eviction().dropInPassing(now.get()));
    }
    return true;
  }

  void committing() {
    deadline = NEVER;
  }
}
