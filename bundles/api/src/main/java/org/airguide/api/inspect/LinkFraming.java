package org.airguide.api.inspect;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.airguide.api.bearer.RecordingFormat;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Opens up one kind of recording that wraps IP in a bearer's own framing. A port registers one as a
 * {@link RecordingFormat} service.
 */
@ConsumerType
public interface LinkFraming extends RecordingFormat {
  /** Takes whole IP packets. */
  @ConsumerType
  interface PacketSink {
    /**
     * Takes one packet, from position to limit. It is lent for this call.
     *
     * @param epochMicros the recording's latest time of day, or 0 while it has given none
     */
    void accept(ByteBuffer packet, long epochMicros);
  }

  /** Passes on every IP packet, repaired where the framing allows. Damage is a finding. */
  void unwrap(InputStream in, String name, PacketSink sink) throws IOException;

  /** Shows the recording's signalling, and what it carries. */
  void describe(InputStream in, String name, TreeSink out) throws IOException;
}
