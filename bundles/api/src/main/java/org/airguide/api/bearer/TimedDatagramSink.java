package org.airguide.api.bearer;

import org.osgi.annotation.versioning.ConsumerType;

/** Takes datagrams together with the times they belong to. */
@ConsumerType
public interface TimedDatagramSink extends DatagramSink {
  /** Sets the time of the datagrams that follow, in microseconds since 1970 UTC. */
  void advanceTo(long epochMicros);
}
