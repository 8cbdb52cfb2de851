package org.airguide.api.host;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * A host that knows where it is registers one as a service. It is asked about once a second, and
 * for each alert.
 */
@ConsumerType
public interface HostLocation {
  /** Where the receiver is, as far as is known. Must not block. */
  Location now();
}
