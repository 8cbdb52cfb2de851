package org.airguide.api;

import org.osgi.annotation.versioning.ConsumerType;

/** Something that goes on until it is closed. Closing twice is harmless. */
@ConsumerType
public interface Subscription extends AutoCloseable {
  @Override
  void close();
}
