package org.airguide.writers.link;

import org.airguide.api.headend.Transmitter;
import org.airguide.bcmcs.hdlc.Hdlc;
import org.osgi.service.component.annotations.Component;

/** Records datagrams to a file whose name ends in {@code .hdlc}. */
@Component(service = Transmitter.class)
public final class HdlcTransmitter extends FramedTransmitter {
  public HdlcTransmitter() {
    super(".hdlc");
  }

  @Override
  protected Framer framer() {
    return (flow, packet, out) -> out.write(Hdlc.frame(packet));
  }
}
