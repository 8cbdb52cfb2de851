package org.airguide.update;

import java.util.Random;
import org.airguide.base.retry.Backoff;

/** When to look at one channel: on news, at intervals, and sooner after a failure. */
final class PollSchedule {
  private static final long FIRST_RETRY_MILLIS = 10_000;

  final UpdateChannel channel;
  private final long period;
  private final Random jitter;
  private long dueAt = Long.MIN_VALUE;
  private final Backoff retry;
  private boolean refused;

  /** The jitter keeps a fleet from calling all at once. */
  PollSchedule(UpdateChannel channel, long periodMillis, Random jitter) {
    this.channel = channel;
    this.period = periodMillis;
    this.jitter = jitter;
    retry = new Backoff(FIRST_RETRY_MILLIS, periodMillis);
  }

  /** Tells whether to look now, and if so counts that as done. */
  boolean begin(long millis, boolean prompted) {
    boolean due = prompted || millis >= dueAt;
    if (due) {
      dueAt = after(millis, period);
      if (refused) {
        refused = false;
        channel.startOver();
      }
    }
    return channel.hasNews() || due;
  }

  void succeeded() {
    retry.reset();
  }

  void failed(long millis) {
    if (!refused) {
      refused = true;
      dueAt = after(millis, retry.next());
    }
  }

  private long after(long millis, long wait) {
    return millis + (long) (wait * (0.75 + jitter.nextDouble() / 2));
  }
}
