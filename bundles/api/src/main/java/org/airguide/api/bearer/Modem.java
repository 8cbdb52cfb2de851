package org.airguide.api.bearer;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;
import org.osgi.annotation.versioning.ProviderType;

/**
 * An open tuner or modem. Airguide calls it from one thread, and closes it if any method throws.
 * The driver brings the thread that delivers.
 */
@ConsumerType
public interface Modem extends Closeable {
  /**
   * Takes what a modem receives, in whichever form it has it. Any thread may call it. Each buffer
   * is read from position to limit, is lent for the call, and may be left with others.
   */
  @ProviderType
  interface Sink {
    /** Takes a UDP payload, with its real source, destination and port. */
    void datagram(Flow flow, ByteBuffer payload);

    /** Takes one IP packet, or one fragment of it. */
    void packet(ByteBuffer packet);

    /** Takes bytes of ATSC's ALP or of BCMCS's HDLC-like framing, cut anywhere. */
    void framed(ByteBuffer bytes);

    /**
     * Takes the time in an ATSC 3.0 frame's preamble, as it is sent: in TAI, from 1970. The port
     * turns it into UTC. Once a second is enough. Other bearers ignore it.
     *
     * @param seconds the 32 bits of {@code L1D_time_sec}
     * @param nanos the fraction, or 0
     */
    default void physicalLayerTime(long seconds, int nanos) {}

    /** Tells that nothing more will come. Airguide closes the modem, and opens it again later. */
    void ended(IOException cause);
  }

  /** Says which flows are needed from now on. A modem may deliver others too. */
  default void filter(Set<Flow> flows) throws IOException {}

  /** Releases the hardware, and ends the driver's threads. Closing twice is harmless. */
  @Override
  void close() throws IOException;
}
