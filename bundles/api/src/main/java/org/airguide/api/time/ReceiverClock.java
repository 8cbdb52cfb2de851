package org.airguide.api.time;

import java.time.Instant;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** The receiver's two clocks. From the first packet of a recording, both follow its stamps. */
@ProviderType
public interface ReceiverClock {
  /**
   * The time of day: the host's, or else the broadcast's, or else that of a system clock that is
   * plausible. It is empty while there is none of these.
   */
  Optional<Instant> now();

  /**
   * The time of day that something may end by. It is {@link #now}, but empty after a jump until the
   * new time has held.
   */
  default Optional<Instant> steadyNow() {
    return confirmedNow();
  }

  /**
   * The time of day that data may be deleted by. It is {@link #steadyNow}, but empty while only the
   * system's clock says so.
   */
  Optional<Instant> confirmedNow();

  /**
   * The time of day or, while that is unknown, the last that was known, even before ignition-off.
   * It is then a lower bound, and the place to open a grid.
   */
  default Optional<Instant> lastKnown() {
    return now();
  }

  /**
   * Tells the last time that was known before this start. The guide keeps it, and calls this.
   *
   * @param confirmed whether more than the system's clock said so
   */
  default void recall(Instant lastKnown, boolean confirmed) {}

  /** Milliseconds from an arbitrary start. It never goes back. */
  long elapsedMillis();

  /** Offers a time read from the broadcast. It counts once several readings agree. */
  void heard(Instant broadcastTime);

  /** Whether they follow a recording, as they do from its start until a live packet arrives. */
  boolean followsRecording();
}
