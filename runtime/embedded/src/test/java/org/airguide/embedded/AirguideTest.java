package org.airguide.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.airguide.api.bearer.Flow;
import org.airguide.api.guide.Viewer;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.Mosquitto;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.kit.Datagrams;
import org.airguide.kit.EmulatedBcmcs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses the builder as docs/embedding.md shows it. */
class AirguideTest {
  private static final String SERVICE =
      "<Service xmlns='urn:oma:xml:bcast:sg:fragments:1.0' id='s' version='1'><Name text='Harbour One'/></Service>";
  private static final String ALERT =
      "<NotificationMessage id='a' version='1' notificationType='0' eventType='1'><Title>Flood</Title></NotificationMessage>";

  @TempDir Path folder;

  private static List<String> names(Airguide airguide) {
    return airguide.guide().ask(view -> view.services(Viewer.ANYONE)).stream()
        .map(service -> service.names().toString())
        .toList();
  }

  private static FluteSender carousel() {
    FluteSender sender = FluteSender.builder(1).build();
    sender.put(BigInteger.ONE, OutgoingFile.of("s", SERVICE.getBytes(UTF_8)).withType("text/xml"));
    return sender;
  }

  @Test
  void receivesAGuideAndAnAlertOnSocketsAndHasBothAfterARestart() throws Exception {
    int port = Mosquitto.freePort();
    int alerts = Mosquitto.freePort();
    List<Object> heard = new CopyOnWriteArrayList<>();
    try (Airguide airguide =
            Airguide.builder()
                .store(folder)
                .entryPoint("udp://127.0.0.1:" + port)
                .setting("org.airguide.notification", "channels", "udp://127.0.0.1:" + alerts)
                .onGuideChange(change -> heard.add("changed"))
                .onNotification(message -> heard.add(message.titles().toString()))
                .start();
        DatagramChannel out = DatagramChannel.open()) {
      FluteSender sender = carousel();
      Await.until(
          "both have come",
          () -> {
            while (sender.next(Instant.now())) {
              out.send(sender.datagram(), new InetSocketAddress("127.0.0.1", port));
            }
            out.send(UTF_8.encode(ALERT), new InetSocketAddress("127.0.0.1", alerts));
            return heard.containsAll(List.of("changed", "Flood")) && !names(airguide).isEmpty();
          });
    }

    try (Airguide again = Airguide.builder().store(folder).start()) {
      assertThat(names(again)).containsExactly("Harbour One");
      assertThat(again.notifications().alerts()).hasSize(1);
    }
  }

  @Test
  void takesTheGuideFromADriverAndReleasesItAndEveryThread() throws Exception {
    Flow flow = Flow.parse("udp://192.0.2.1@233.252.0.1:4090");
    Datagrams signal = new Datagrams();
    for (FluteSender sender = carousel(); sender.next(Instant.now()); ) {
      signal.send(flow, sender.datagram(), 0);
    }
    EmulatedBcmcs modem = new EmulatedBcmcs("modem").addFlow(1, signal);
    Set<Thread> before = Thread.getAllStackTraces().keySet();

    try (Airguide airguide =
        Airguide.builder()
            .modem(modem)
            .entryPoint("udp://233.252.0.1:4090")
            .setting("org.airguide.bcmcs", "flows", "1=udp://233.252.0.1:4090")
            .setting("org.airguide.ip", "interface", "127.0.0.1")
            .start()) {
      Await.until("the service has come", () -> names(airguide).contains("Harbour One"));
    }

    assertThat(modem.isOpen()).isFalse();
    Await.until(
        "no thread is left",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(one -> one.getName().startsWith("airguide") && !before.contains(one)));
  }

  @Test
  void readsARealRecording() throws Exception {
    try (Airguide airguide = Airguide.builder().start()) {
      airguide.replay(TestEnvironment.shared("data/flute/captures/mad-oma-guide.pcap"));

      assertThat(names(airguide)).hasSize(4);
    }
  }

  @Test
  void namesWhatIsWrongAtOnce() throws Exception {
    Airguide.Builder builder = Airguide.builder();

    assertThatThrownBy(() -> builder.setting("org.airguide.guide", "entrypoints", ""))
        .hasMessageContaining("the nearest is entryPoints");
    assertThatThrownBy(() -> builder.setting("org.airguide.mqtt", "broker", ""))
        .hasMessageContaining("no settings of org.airguide.mqtt");
    assertThatThrownBy(() -> builder.entryPoint("239.0.0.1")).hasMessageContaining("udp://");
    try (Airguide first = builder.store(folder).start()) {
      assertThatThrownBy(builder::start)
          .isInstanceOf(IOException.class)
          .hasMessageContaining("already open");
      assertThat(names(first)).isEmpty();
    }
  }
}
