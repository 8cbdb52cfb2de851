package org.airguide.api.delivery;

import org.airguide.api.Subscription;
import org.osgi.annotation.versioning.ConsumerType;

/** Finds where guides start. A port, a guide format or a host registers one as a service. */
@ConsumerType
public interface Discovery {
  /** Starts looking, through the receiver if it needs signalling, until the result is closed. */
  Subscription start(Receiver receiver, Announcements announcements);

  /**
   * Whether it could still find an entry point, given a signal. With no entry point and no search,
   * the guide reports an error.
   */
  default boolean isSearching() {
    return true;
  }
}
