package org.airguide.oma;

import org.airguide.api.http.FileRepair;
import org.airguide.api.http.HttpClient;
import org.airguide.api.time.ReceiverClock;
import org.jspecify.annotations.Nullable;

/** The services of the interaction channel, each of which may come and go. */
final class Network {
  volatile @Nullable HttpClient client;
  volatile @Nullable FileRepair repair;
  volatile @Nullable ReceiverClock clock;

  long elapsedMillis() {
    ReceiverClock known = clock;
    return known == null ? 0 : known.elapsedMillis();
  }

  boolean followsRecording() {
    ReceiverClock known = clock;
    return known != null && known.followsRecording();
  }

  /** Whether the addresses in something that is live, or else recorded, may be used. */
  boolean allows(boolean recorded) {
    HttpClient known = client;
    return known != null && clock != null && (!recorded || known.followsRecordings());
  }
}
