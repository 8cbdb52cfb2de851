package org.airguide.writers.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Map;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedDatagrams;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.ip.IpBearer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs on the network that {@code .ci/namespace/bin/java} lays out. */
class UdpTransmitterTest {
  @BeforeAll
  static void needsItsOwnNetwork() {
    TestEnvironment.requireOwnNetwork();
  }

  @ParameterizedTest
  @CsvSource({
    "'', udp://198.51.100.2@239.1.1.1:5000",
    "lo, udp://127.0.0.1@226.1.1.1:5000",
    "air0, udp://[2001:db8::1]@[ff02::9]:5000",
    "'', udp://127.0.0.1@127.0.0.1:5000"
  })
  void sendsFromTheSourceAndOnTheInterfaceThatAreNamed(String through, String url)
      throws Exception {
    Map<String, Object> settings = Map.of("interface", through);
    Flow flow = Flow.parse(url);
    RecordedDatagrams heard = new RecordedDatagrams();
    IpBearer bearer = new IpBearer(new RecordedFindings(), settings);
    try (Transmission out = new UdpTransmitter(settings).open(url)) {
      bearer.open(flow.fromAnySource(), heard);
      out.send(flow, ByteBuffer.wrap(Hex.bytes("beef")), 0);
      Await.until("a datagram arrives", () -> !heard.lines().isEmpty());
    } finally {
      bearer.stop();
    }
    assertThat(heard.lines()).containsExactly("0 " + flow + " beef");
  }

  @Test
  void namesASettingThatIsWrong() {
    assertThatThrownBy(() -> new UdpTransmitter(Map.of("ttl", 300)).open("udp://239.1.1.1:5000"))
        .hasMessageContaining("ttl must be a whole number from 0 to 255, not '300'");
  }
}
