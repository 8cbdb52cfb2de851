package org.airguide.api.bearer;

import java.nio.ByteBuffer;
import org.osgi.annotation.versioning.ConsumerType;

/** Takes UDP datagrams. */
@ConsumerType
public interface DatagramSink {
  /**
   * Takes one datagram.
   *
   * @param flow its real source, destination and port
   * @param payload the UDP payload, from position to limit, big-endian. It is lent for this call.
   */
  void accept(Flow flow, ByteBuffer payload);
}
