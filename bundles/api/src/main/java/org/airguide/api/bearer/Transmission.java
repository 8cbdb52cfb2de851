package org.airguide.api.bearer;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.osgi.annotation.versioning.ConsumerType;

/** An open destination of a {@link Transmitter}. */
@ConsumerType
public interface Transmission extends Closeable {
  /** Whether datagrams leave as they are sent, so that the caller must pace them. */
  boolean isLive();

  /** Sends one datagram, from position to limit. A recording stamps it with {@code epochMicros}. */
  void send(Flow flow, ByteBuffer payload, long epochMicros) throws IOException;
}
