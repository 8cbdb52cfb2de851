package org.airguide.api.interactivity;

import java.util.List;
import java.util.function.Consumer;
import org.airguide.api.Subscription;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/** The service that follows interactivity. Any thread may call it. */
@ProviderType
public interface InteractiveMedia {
  /**
   * Receives a service's interactivity until the result is closed. The viewer is told what to show,
   * highest priority first, whenever that changes, on a thread that holds up no one else.
   */
  Subscription watch(Key service, Consumer<List<Prompt>> viewer);

  /**
   * Takes an InteractivityMediaDocument that the host has received, as by OMA Push. What cannot be
   * read is a finding.
   */
  void offer(String origin, byte[] document);
}
