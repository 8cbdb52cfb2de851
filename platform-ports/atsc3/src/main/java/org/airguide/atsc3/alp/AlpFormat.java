package org.airguide.atsc3.alp;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.finding.Findings;
import org.airguide.base.port.FramedFormat;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Reads recordings of bare ALP packets. */
@Component(service = RecordingFormat.class)
public final class AlpFormat extends FramedFormat {
  @Activate
  public AlpFormat(@Reference Findings findings) {
    super("ALP", findings);
  }

  @Override
  public boolean recognises(byte[] head) {
    return AlpStream.firstPacket(head) == 0;
  }

  @Override
  public boolean resembles(byte[] head) {
    return AlpStream.firstPacket(head) > 0;
  }

  @Override
  public Deframer deframer(Findings damage, String name, Consumer<ByteBuffer> packets) {
    return new AlpStream(damage, name, packets, (type, table) -> {});
  }
}
