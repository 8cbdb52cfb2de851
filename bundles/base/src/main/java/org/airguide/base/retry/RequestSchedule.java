package org.airguide.base.retry;

import java.util.function.LongSupplier;
import org.airguide.api.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a job to one request at a time, and says when the next is due: after a rest, or after a
 * back-off if the last has failed. Its owner keeps it to one thread.
 */
public final class RequestSchedule implements Subscription {
  private final LongSupplier clock;
  private final Backoff backoff;
  private final double leastJitter;
  private final double mostJitter;
  private @Nullable Subscription running;
  private long dueAt = Long.MIN_VALUE;

  /** Takes a monotonic clock in milliseconds, and the factors of {@link Backoff#jitter}. */
  public RequestSchedule(
      LongSupplier clock, Backoff backoff, double leastJitter, double mostJitter) {
    this.clock = clock;
    this.backoff = backoff;
    this.leastJitter = leastJitter;
    this.mostJitter = mostJitter;
  }

  /** Whether nothing is under way, and the time to ask has come. */
  public boolean isDue() {
    return running == null && clock.getAsLong() >= dueAt;
  }

  public void began(Subscription request) {
    running = request;
  }

  public void ended() {
    running = null;
  }

  /** Forgets the failures so far. */
  public void succeeded() {
    backoff.reset();
  }

  /** Rests for twice as long as after the last failure. */
  public void backOff() {
    dueIn(Backoff.jitter(backoff.next(), leastJitter, mostJitter));
  }

  public void dueIn(long millis) {
    dueAt = clock.getAsLong() + millis;
  }

  /** Brings the next time forward, unless it is backing off. */
  public void dueWithin(long millis) {
    if (!backoff.hasFailed()) {
      dueAt = Math.min(dueAt, clock.getAsLong() + millis);
    }
  }

  /** Gives up the request that is under way. */
  @Override
  public void close() {
    Subscription request = running;
    running = null;
    if (request != null) {
      request.close();
    }
  }
}
