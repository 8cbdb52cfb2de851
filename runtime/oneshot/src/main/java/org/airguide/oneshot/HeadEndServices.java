package org.airguide.oneshot;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.SignallingWriter;
import org.airguide.api.headend.Transmitter;
import org.airguide.headend.TableWriter;
import org.airguide.writers.dvbh.TransportStreamTransmitter;
import org.airguide.writers.eit.EitWriter;
import org.airguide.writers.ip.PcapTransmitter;
import org.airguide.writers.ip.UdpTransmitter;
import org.airguide.writers.ipdc.IpdcWriter;
import org.airguide.writers.link.AlpTransmitter;
import org.airguide.writers.link.HdlcTransmitter;
import org.airguide.writers.oma.OmaWriter;
import org.airguide.writers.signalling.Atsc3SignallingWriter;
import org.airguide.writers.signalling.MbmsSignallingWriter;

/** The components of the {@code writers} bundle. Each is made only when a command asks for it. */
final class HeadEndServices {
  private HeadEndServices() {}

  static List<Object> of(Class<?> type, Function<String, Map<String, Object>> settings) {
    if (type == GuideWriter.class) {
      return Arrays.asList(new IpdcWriter(), new OmaWriter());
    } else if (type == TableWriter.class) {
      return Collections.singletonList(new EitWriter(settings.apply("org.airguide.eit.send")));
    } else if (type == SignallingWriter.class) {
      return Arrays.asList(
          new Atsc3SignallingWriter(settings.apply("org.airguide.atsc3.send")),
          new MbmsSignallingWriter(settings.apply("org.airguide.mbms.send")));
    } else if (type == Transmitter.class) {
      return Arrays.asList(
          new TransportStreamTransmitter(settings.apply("org.airguide.dvbh.send")),
          new PcapTransmitter(),
          new UdpTransmitter(settings.apply("org.airguide.ip")),
          new AlpTransmitter(),
          new HdlcTransmitter());
    }
    return Collections.emptyList();
  }
}
