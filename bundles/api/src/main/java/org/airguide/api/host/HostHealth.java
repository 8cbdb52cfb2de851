package org.airguide.api.host;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** A host or a driver registers one as a service, to have a say in whether a release is kept. */
@ConsumerType
public interface HostHealth {
  /** What is wrong, or empty. It is asked at the end of a trial, until its patience runs out. */
  Optional<String> complaint();
}
