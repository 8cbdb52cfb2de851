package org.airguide.api.delivery;

import java.util.Set;
import org.airguide.api.Subscription;
import org.osgi.annotation.versioning.ProviderType;

/** Takes what a {@link Discovery} finds. Any thread may call it. */
@ProviderType
public interface Announcements {
  /** Publishes an entry point, until the result is closed or the discovery ends. */
  Subscription entryPoint(EntryPoint entryPoint);

  /**
   * Passes on an ATSC 3.0 service list, each time that it is heard. It is for the receiver's
   * worker.
   *
   * @param name the same for every version of one list
   * @param origins those of the guides that its broadcast stream carries
   * @param slt the table, as an XML document
   */
  default void serviceList(String name, Set<String> origins, byte[] slt) {}

  /** Whether settings name a session for the guide, so that no well-known one need be tried. */
  default boolean isConfigured() {
    return false;
  }
}
