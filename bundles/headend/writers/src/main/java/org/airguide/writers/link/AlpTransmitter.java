package org.airguide.writers.link;

import java.io.IOException;
import java.net.Inet6Address;
import java.util.LinkedHashSet;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.headend.Transmitter;
import org.airguide.atsc3.alp.LinkMap;
import org.airguide.base.bytes.ByteWriter;
import org.osgi.service.component.annotations.Component;

/** Records datagrams to a file whose name ends in {@code .alp}, as pipe 0 with its link map. */
@Component(service = Transmitter.class)
public final class AlpTransmitter extends FramedTransmitter {
  private static final int MOST_MAPPED = 128;

  public AlpTransmitter() {
    super(".alp");
  }

  @Override
  protected Framer framer() {
    Set<Flow> flows = new LinkedHashSet<>();
    return (flow, packet, out) -> {
      if (flow.destination() instanceof Inet6Address) {
        throw new IOException("ATSC 3.0 carries no IPv6, so not " + flow);
      }
      boolean signalling = LinkMap.LLS.includes(flow);
      if (!signalling && flows.size() < MOST_MAPPED) {
        flows.add(flow);
      }
      if (signalling && !flows.isEmpty()) {
        out.write(LinkMap.packet(flows, flows.size()));
      }
      ByteWriter header = new ByteWriter();
      if (packet.length < 0x800) {
        header.u16(packet.length);
      } else {
        header.u16(0x800 | (packet.length & 0x7FF)).u8(packet.length >> 11 << 3 | 4);
      }
      out.write(header.bytes(packet).toByteArray());
    };
  }
}
