package org.airguide.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.MulticastGroups;
import org.airguide.fixtures.RecordedDatagrams;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs on the network that {@code .ci/namespace/bin/java} lays out. */
class IpBearerTest {
  private final RecordedFindings findings = new RecordedFindings();
  private final RecordedDatagrams heard = new RecordedDatagrams();
  private final List<IpBearer> bearers = new ArrayList<>();

  @BeforeAll
  static void needsItsOwnNetwork() {
    TestEnvironment.requireOwnNetwork();
  }

  @AfterEach
  void stopBearers() throws IOException {
    for (IpBearer bearer : bearers) {
      bearer.stop();
    }
  }

  private IpBearer bearer(String through) {
    IpBearer bearer = new IpBearer(findings, Map.of("interface", through));
    bearers.add(bearer);
    return bearer;
  }

  private static void send(String through, String url, String hex) throws IOException {
    Flow flow = Flow.parse(url);
    try (DatagramChannel out = HostNetwork.channelFor(flow.destination())) {
      out.bind(flow.source().map(source -> new InetSocketAddress(source, 0)).orElse(null));
      if (flow.destination().isMulticastAddress()) {
        out.setOption(
            StandardSocketOptions.IP_MULTICAST_IF, HostNetwork.interfaceFor(flow, through));
      }
      out.send(
          ByteBuffer.wrap(Hex.bytes(hex)), new InetSocketAddress(flow.destination(), flow.port()));
    }
  }

  private void expectOnly(String url, String hex) throws Exception {
    Await.until("a datagram arrives", () -> !heard.lines().isEmpty());
    assertThat(heard.lines()).containsExactly("0 " + Flow.parse(url) + " " + hex);
  }

  @ParameterizedTest
  @CsvSource({
    "'', udp://198.51.100.1@239.1.1.1:5000",
    "lo, udp://127.0.0.1@226.1.1.1:5000",
    "198.51.100.1, udp://198.51.100.1@226.1.1.1:5000",
    "air0, udp://[2001:db8::1]@[ff3e::9]:5000",
    "air0, udp://[2001:db8::1]@[ff02::9]:5000",
    "'', udp://127.0.0.1@127.0.0.1:5000"
  })
  void tellsTheRealSender(String through, String url) throws Exception {
    bearer(through).open(Flow.parse(url).fromAnySource(), heard);
    send(through, url, "beef");
    expectOnly(url, "beef");
  }

  @Test
  void joinsAgainWhenAModemMakesItsInterfaceAnew() throws Exception {
    String make =
        "ip link add modem0 type veth peer name modem1; ip address add 203.0.113.1/24 dev modem0;"
            + " ip link set modem1 up; ip link set modem0 up";
    String url = "udp://203.0.113.1@239.7.7.7:5000";
    shell(make);
    bearer("modem0").open(Flow.parse(url), heard);
    shell("ip link delete modem0");
    assertThat(MulticastGroups.isJoined(Flow.parse(url))).isFalse();

    shell(make);
    Await.until("the group is joined again", () -> MulticastGroups.isJoined(Flow.parse(url)));
    send("modem0", url, "beef");

    expectOnly(url, "beef");
    shell("ip link delete modem0");
  }

  private static void shell(String commands) throws Exception {
    assertThat(new ProcessBuilder("sh", "-ec", commands).start().waitFor()).isZero();
  }

  @Test
  void aSourceSpecificFlowHearsNoOtherSource() throws Exception {
    String wanted = "udp://198.51.100.2@232.1.1.1:5000";
    bearer("air0").open(Flow.parse(wanted), heard);
    assertThat(Files.readString(Path.of("/proc/net/mcfilter"))).contains("0xe8010101 0xc6336402");
    send("air0", "udp://198.51.100.1@232.1.1.1:5000", "01");
    send("air0", wanted, "02");
    expectOnly(wanted, "02");
  }

  @Test
  void hearsNeitherAnotherGroupOnItsPortNorAnotherInterface() throws Exception {
    String wanted = "udp://198.51.100.1@239.1.1.1:5000";
    bearer("air0").open(Flow.parse(wanted).fromAnySource(), heard);
    bearer("air0").open(Flow.parse("udp://239.1.1.2:5000"), new RecordedDatagrams());
    bearer("lo").open(Flow.parse("udp://239.1.1.1:5000"), new RecordedDatagrams());
    send("air0", "udp://239.1.1.2:5000", "01");
    send("lo", "udp://239.1.1.1:5000", "02");
    send("air0", "udp://127.0.0.1:5000", "03");
    send("air0", wanted, "04");
    expectOnly(wanted, "04");
  }

  @Test
  void leavesTheGroupWhenClosed() throws Exception {
    Flow group = Flow.parse("udp://239.7.7.7:5000");
    Subscription open = bearer("air0").open(group, heard);
    assertThat(MulticastGroups.isJoined(group)).isTrue();
    open.close();
    open.close();
    Await.until("the group is left", () -> !MulticastGroups.isJoined(group));
    assertThat(findings.codes()).isEmpty();
  }

  @Test
  void outlivesAConsumerThatThrows() throws Exception {
    String url = "udp://198.51.100.1@239.1.1.1:5000";
    bearer("")
        .open(
            Flow.parse(url),
            (flow, payload) -> {
              if (payload.get(0) == 1) {
                throw new IllegalStateException();
              }
              heard.accept(flow, payload);
            });
    send("", url, "01");
    send("", url, "02");
    expectOnly(url, "02");
    assertThat(findings.codes()).containsExactly("ip.failed");
  }

  @Test
  void saysWhyAFlowCannotBeOpened() {
    Flow unrouted = Flow.parse("udp://226.1.1.1:5000");
    assertThatThrownBy(() -> bearer("eth9").open(unrouted, heard))
        .hasMessageContainingAll("no interface 'eth9'", "air0");
    assertThatThrownBy(() -> bearer("").open(unrouted, heard)).hasMessageContaining("no route");
  }
}
