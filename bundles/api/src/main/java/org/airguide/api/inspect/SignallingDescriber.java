package org.airguide.api.inspect;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.osgi.annotation.versioning.ConsumerType;

/** Shows a broadcast system's signalling documents. A port registers one as a service. */
@ConsumerType
public interface SignallingDescriber {
  /** The largest document that is shown to it. */
  int MAX_BYTES = 1 << 20;

  /** The well-known flows on which each datagram is a document. */
  default List<Flow> flows() {
    return Collections.emptyList();
  }

  /** A name such as {@code SLS}, if the document is of this system. It has been un-gzipped. */
  Optional<String> kindOf(byte[] document);

  /**
   * Shows a document that has a kind.
   *
   * @throws IOException naming what is wrong with it, or if the outline fails
   */
  void describe(byte[] document, TreeSink out) throws IOException;
}
