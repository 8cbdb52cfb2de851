package org.airguide.api.headend;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Writes what a broadcast system sends beside a carousel, so that its receivers find the guide. A
 * port registers one as a service, for a head-end.
 */
@ConsumerType
public interface SignallingWriter {
  /** Takes the datagrams of the signalling. Each is lent for the call. */
  @ConsumerType
  interface Out {
    void send(Flow flow, ByteBuffer datagram) throws IOException;
  }

  /** The system's short name, such as {@code atsc3}. */
  String name();

  /** Whether the system carries files by ROUTE, rather than FLUTE. */
  boolean usesRoute();

  /**
   * Makes one round of the signalling.
   *
   * @param sessions the guide's, each with its TSI; the guide starts at the first
   * @param fecEncodingId of the sessions' files
   * @param version to be raised whenever the other arguments change, the time aside
   * @throws IOException if the system cannot carry such sessions, with the cause in its message
   */
  void signal(List<Session> sessions, int fecEncodingId, long version, Instant now, Out out)
      throws IOException;

  /** Whether the system's own signalling carries emergency alerts, as an AEAT (ATSC A/331 6.5). */
  default boolean signalsAlerts() {
    return false;
  }

  /**
   * Sends such a table once.
   *
   * @param version to be raised whenever the table changes
   * @param guide the flow that the guide starts at
   */
  default void signalAlerts(byte[] table, long version, Flow guide, Out out) throws IOException {
    throw new IOException(name() + " signals no alerts");
  }
}
