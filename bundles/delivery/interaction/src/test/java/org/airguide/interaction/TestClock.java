package org.airguide.interaction;

import java.time.Instant;
import java.util.Optional;
import org.airguide.api.time.ReceiverClock;

/** A clock that a test sets. */
final class TestClock implements ReceiverClock {
  volatile Optional<Instant> time = Optional.of(Instant.parse("2030-05-01T12:00:00Z"));
  volatile long elapsed;
  volatile boolean recording;

  @Override
  public Optional<Instant> now() {
    return time;
  }

  @Override
  public Optional<Instant> confirmedNow() {
    return time;
  }

  @Override
  public long elapsedMillis() {
    return elapsed;
  }

  @Override
  public void heard(Instant broadcastTime) {}

  @Override
  public boolean followsRecording() {
    return recording;
  }
}
