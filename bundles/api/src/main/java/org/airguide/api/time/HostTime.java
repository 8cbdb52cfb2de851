package org.airguide.api.time;

import java.time.Instant;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** A host that knows the time of day registers one as a service. It outranks the broadcast. */
@ConsumerType
public interface HostTime {
  /** The time, or empty while the host is unsure. Must not block. */
  Optional<Instant> now();
}
