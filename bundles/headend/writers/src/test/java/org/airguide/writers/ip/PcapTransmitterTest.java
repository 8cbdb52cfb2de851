package org.airguide.writers.ip;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.capture.WiresharkTest;
import org.airguide.fixtures.RecordedDatagrams;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PcapTransmitterTest {
  @TempDir Path folder;

  @Test
  void writesPacketsWhoseChecksumsTsharkAccepts() throws Exception {
    Path file = folder.resolve("out.pcap");
    RecordedDatagrams sent = new RecordedDatagrams();
    Random random = new Random(4);
    try (Transmission out = new PcapTransmitter().open(file.toString())) {
      for (String url :
          List.of("udp://10.0.0.1@239.255.0.1:40085", "udp://[fd00::2]@[ff3e::9]:40085")) {
        for (int length : new int[] {1, 2, 1399, 65507}) {
          byte[] payload = new byte[length];
          random.nextBytes(payload);
          long micros = 1_700_000_000_000_000L + length;
          out.send(Flow.parse(url), ByteBuffer.wrap(payload), micros);
          sent.advanceTo(micros);
          sent.accept(Flow.parse(url), ByteBuffer.wrap(payload));
        }
      }
    }
    String sound =
        "udp.checksum.status == 1 && ((ipv6 && eth.dst == 33:33:00:00:00:09)"
            + " || (ip.checksum.status == 1 && eth.dst == 01:00:5e:7f:00:01))";
    assertThat(WiresharkTest.tshark(file, sound)).isEqualTo(sent.lines());
  }
}
