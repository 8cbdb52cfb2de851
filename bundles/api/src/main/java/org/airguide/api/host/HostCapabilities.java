package org.airguide.api.host;

import org.osgi.annotation.versioning.ConsumerType;

/** A host registers one as a service, so that tuning answers suit it. */
@ConsumerType
public interface HostCapabilities {
  /** What the device can do at present. It is asked for each tuning answer, and must not block. */
  Capabilities now();
}
