package org.airguide.kit;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.Flow;
import org.airguide.writers.dvbh.MultiplexSettings;
import org.airguide.writers.dvbh.Multiplexer;

/** A small multiplex for drivers to carry. */
final class SampleMultiplex {
  static final Flow FIRST = Flow.parse("udp://233.252.0.1:4000");
  static final Flow SECOND = Flow.parse("udp://233.252.0.2:4000");
  static final long HOME = 650_000_000;
  static final long AWAY = 666_000_000;
  static final int DATAGRAMS = 60;

  private SampleMultiplex() {}

  /** Numbered datagrams of two groups in turn, on one PID, in bursts 300 ms apart. */
  static byte[] of(int transportStream) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Map<String, ?> settings =
        Map.of(
            "mpeFec",
            256,
            "cycleMillis",
            300,
            "maxPids",
            1,
            "frequencies",
            List.of(HOME, AWAY),
            "transportStream",
            transportStream);
    try (Multiplexer multiplexer = new Multiplexer(out, new MultiplexSettings(settings))) {
      for (int i = 0; i < DATAGRAMS; i++) {
        multiplexer.send(
            i % 2 == 0 ? FIRST : SECOND,
            ByteBuffer.allocate(900).putInt(0, i),
            1_900_000_000_000_000L + 15_000L * i);
      }
    }
    return out.toByteArray();
  }

  static EmulatedTuner tuner(String name) throws IOException {
    return new EmulatedTuner(name, 5000).addCell(HOME, of(1)).addCell(AWAY, of(2));
  }
}
