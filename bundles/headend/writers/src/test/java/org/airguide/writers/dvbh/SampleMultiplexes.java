package org.airguide.writers.dvbh;

import static org.airguide.dvbh.TransportStreams.START;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Random;
import org.airguide.api.bearer.Flow;

/** Multiplexes of numbered datagrams, for tests. */
final class SampleMultiplexes {
  private SampleMultiplexes() {}

  /** Datagram i has the number i at its start, and goes to each flow in turn, 100 a second. */
  static byte[] multiplex(Map<String, ?> settings, int datagrams, Flow... flows)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Random random = new Random(1);
    try (Multiplexer multiplexer = new Multiplexer(out, new MultiplexSettings(settings))) {
      for (int i = 0; i < datagrams; i++) {
        byte[] payload = new byte[4 + random.nextInt(1400)];
        random.nextBytes(payload);
        multiplexer.send(
            flows[i % flows.length],
            ByteBuffer.wrap(payload).putInt(0, i),
            START.toEpochMilli() * 1000 + 10_000L * i);
      }
    }
    return out.toByteArray();
  }
}
