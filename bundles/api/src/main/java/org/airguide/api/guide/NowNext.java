package org.airguide.api.guide;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** What a service has on, and what follows. */
@ProviderType
public interface NowNext {
  /** False while the receiver does not know the time. Both programmes are then empty. */
  boolean isTimeKnown();

  /** Of several that overlap, the one that began last. */
  Optional<Programme> now();

  Optional<Programme> next();
}
