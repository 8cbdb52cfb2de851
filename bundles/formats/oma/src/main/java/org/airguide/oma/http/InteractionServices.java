package org.airguide.oma.http;

import org.airguide.api.http.FileRepair;
import org.airguide.api.http.HttpClient;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.concurrent.OptionalService;

/** The services of the interaction channel, each of which may come and go. */
public final class InteractionServices {
  public final OptionalService<HttpClient> client = new OptionalService<>();
  public final OptionalService<FileRepair> repair = new OptionalService<>();
  public final OptionalService<ReceiverClock> clock = new OptionalService<>();

  public long elapsedMillis() {
    return clock.get().map(ReceiverClock::elapsedMillis).orElse(0L);
  }

  public boolean followsRecording() {
    return clock.get().filter(ReceiverClock::followsRecording).isPresent();
  }

  /** Whether the addresses in something that is live, or else recorded, may be used. */
  public boolean allows(boolean recorded) {
    return clock.get().isPresent()
        && client.get().filter(known -> !recorded || known.followsRecordings()).isPresent();
  }
}
