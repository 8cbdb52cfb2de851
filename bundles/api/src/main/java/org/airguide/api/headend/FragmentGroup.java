package org.airguide.api.headend;

import java.util.Map;
import java.util.Optional;
import org.airguide.api.model.Span;
import org.osgi.annotation.versioning.ConsumerType;

/** Fragments that travel together: published OMA BCAST XML, or an SDP under its id. */
@ConsumerType
public interface FragmentGroup {
  /** The time that its programmes cover. Its start stays the same from edition to edition. */
  Span span();

  /** The service that all of it is about. */
  Optional<String> serviceId();

  /**
   * Each fragment's bytes, by a name that is the id of an SDP and otherwise only for messages. A
   * fragment may have no version, and one that it has may not have been raised after an edit.
   */
  Map<String, byte[]> fragments();
}
