package org.airguide.api.guide;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** What a service has on, and what follows. */
@ProviderType
public interface NowNext {
  /** False while the receiver does not know the time. Both programmes are then empty. */
  boolean isTimeKnown();

  /**
   * What the service says is running, as in DVB's present/following. Otherwise it goes by the
   * times, and of several that overlap it is the one that began last.
   */
  Optional<Programme> now();

  Optional<Programme> next();
}
