package org.airguide.api.headend;

import java.io.IOException;
import org.airguide.api.bearer.Transmission;
import org.osgi.annotation.versioning.ConsumerType;

/** Sends or records datagrams for a head-end. A port registers one as a service. */
@ConsumerType
public interface Transmitter {
  /** Whether it handles a destination such as {@code out.pcap} or {@code udp://group:port}. */
  boolean accepts(String destination);

  /** Opens a destination that it accepts. */
  Transmission open(String destination) throws IOException;
}
