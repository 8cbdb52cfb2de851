package org.airguide.api.host;

import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** A host registers one as a service, to say when a staged release may be applied. */
@ConsumerType
public interface UpdateVeto {
  /**
   * Why not now, such as {@code the car is moving}, or empty to allow it. It is asked about once a
   * second while a release waits. One that throws has objected.
   */
  Optional<String> objection(long release);
}
