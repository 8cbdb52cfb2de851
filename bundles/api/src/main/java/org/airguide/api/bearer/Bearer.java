package org.airguide.api.bearer;

import java.io.IOException;
import java.util.Optional;
import org.airguide.api.Subscription;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A live source of datagrams. A port registers one as a service, and may withdraw it at any time.
 * The receiver opens its flows again on whichever bearer appears.
 */
@ConsumerType
public interface Bearer {
  /** A short name, such as {@code ip}. */
  String name();

  /**
   * Starts delivering a flow. A bearer calls all its sinks from one thread at a time.
   *
   * @throws IOException if this bearer cannot carry the flow, with the cause in its message
   */
  Subscription open(Flow flow, DatagramSink sink) throws IOException;

  /** Waits, for a few seconds at most, until hardware that no open flow needs has been released. */
  default void awaitRelease() {}

  /** Whether it is receiving a guide in broadcast tables, so that silent flows are no fault. */
  default boolean hearsTables() {
    return false;
  }

  /** Whether it has a driver, or needs none. */
  default boolean hasDriver() {
    return true;
  }

  /** The drivers that its settings name, as a phrase, if none of them is there. */
  default Optional<String> missingDriver() {
    return Optional.empty();
  }
}
