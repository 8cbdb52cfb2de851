package org.airguide.viewer;

import java.util.concurrent.TimeUnit;
import org.airguide.api.time.ReceiverClock;

/**
 * Times the wait after wrong PINs, and how long a right one holds. The receiver's clock stands
 * still once a recording has been played, so the machine's counts then.
 */
final class PinClock {
  private final ReceiverClock clock;
  private long millis;
  private long lastOfReceiver;
  private long lastOfMachine;
  private boolean followedRecording;

  PinClock(ReceiverClock clock) {
    this.clock = clock;
  }

  /** From an arbitrary start. */
  synchronized long elapsedMillis() {
    boolean followsRecording = clock.followsRecording();
    long ofReceiver = clock.elapsedMillis();
    long ofMachine = TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    millis +=
        followsRecording || followedRecording
            ? ofMachine - lastOfMachine
            : ofReceiver - lastOfReceiver;
    lastOfReceiver = ofReceiver;
    lastOfMachine = ofMachine;
    followedRecording = followsRecording;
    return millis;
  }
}
