package org.airguide.api.delivery;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** A whole object that has passed its checks. It is lent: read it before the call returns. */
@ConsumerType
public interface ReceivedObject {
  ObjectAddress address();

  /** The number of bytes that {@link #open} gives. */
  long length();

  /** Opens the content from its start, with any signalled Content-Encoding undone. */
  InputStream open() throws IOException;

  /** The signed package that it is a part of, whole, for whoever can verify that. */
  default Optional<ReceivedObject> signedPackage() {
    return Optional.empty();
  }
}
