package org.airguide.api.bearer;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.airguide.api.headend.Transmitter;
import org.osgi.annotation.versioning.ConsumerType;

/** An open destination of a {@link Transmitter}. */
@ConsumerType
public interface Transmission extends Closeable {
  /** Whether datagrams leave as they are sent, so that the caller must pace them. */
  boolean isLive();

  /** Sends one datagram, from position to limit. A recording stamps it with {@code epochMicros}. */
  void send(Flow flow, ByteBuffer payload, long epochMicros) throws IOException;

  /** Records one whole IP packet as it is, from position to limit of a buffer that has an array. */
  default void sendPacket(ByteBuffer packet, long epochMicros) throws IOException {
    throw new IOException("this destination takes only UDP datagrams");
  }
}
