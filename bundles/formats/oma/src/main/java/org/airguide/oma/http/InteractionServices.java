package org.airguide.oma.http;

import org.airguide.api.http.FileRepair;
import org.airguide.api.http.HttpClient;
import org.airguide.api.time.ReceiverClock;
import org.jspecify.annotations.Nullable;

/** The services of the interaction channel, each of which may come and go. */
public final class InteractionServices {
  public volatile @Nullable HttpClient client;
  public volatile @Nullable FileRepair repair;
  public volatile @Nullable ReceiverClock clock;

  public long elapsedMillis() {
    ReceiverClock known = clock;
    return known == null ? 0 : known.elapsedMillis();
  }

  public boolean followsRecording() {
    ReceiverClock known = clock;
    return known != null && known.followsRecording();
  }

  /** Whether the addresses in something that is live, or else recorded, may be used. */
  public boolean allows(boolean recorded) {
    HttpClient known = client;
    return known != null && clock != null && (!recorded || known.followsRecordings());
  }
}
