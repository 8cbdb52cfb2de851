package org.airguide.api.time;

import java.time.Instant;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** The receiver's two clocks. From the first packet of a recording, both follow its stamps. */
@ProviderType
public interface ReceiverClock {
  /** The time of day, or empty while nothing has told it. */
  Optional<Instant> now();

  /**
   * The time of day that data may be deleted by. It is empty while the time is unknown, and after a
   * jump until the new time has held.
   */
  Optional<Instant> confirmedNow();

  /** Milliseconds from an arbitrary start. It never goes back. */
  long elapsedMillis();

  /** Offers a time read from the broadcast. It counts once several readings agree. */
  void heard(Instant broadcastTime);

  /** Whether they follow a recording, as they do from its start until a live packet arrives. */
  boolean followsRecording();
}
