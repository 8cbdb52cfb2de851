package org.airguide.headend.notification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.notification.NotificationRig.ENTRY;
import static org.airguide.notification.NotificationRig.key;
import static org.airguide.notification.NotificationRig.ntp;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.airguide.api.bearer.Flow;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.base.xml.XmlWriter;
import org.airguide.fixtures.MockServer;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.server.HeadEndServer;
import org.airguide.headend.source.FragmentFolder;
import org.airguide.notification.NotificationRig;
import org.airguide.notification.RecordingListener;
import org.airguide.writers.oma.OmaWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** NT-1, NT-3 and NT-4 over real HTTP, and what terminals then get. */
class SendingTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final String EVENT =
      "<CCNTEReq CCNTEId='7' CCAddress='http://cc.example/'><NotificationEvent NotificationType='0' Validity='%d'><Name xml:lang='en'>%s</Name><Priority>%d</Priority><ExtensionURL>http://example.org/more</ExtensionURL></NotificationEvent></CCNTEReq>";

  @TempDir Path folder;
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private NotificationRig device;
  private HeadEndServer server;
  private EditionPublisher publisher;
  private NotificationServer notifications;
  private CarouselBroadcast broadcast;
  private RecordingListener heard;

  @AfterEach
  void stop() throws IOException {
    device.close();
    closeHeadEnd();
    assertThat(warnings).isEmpty();
  }

  @org.junit.jupiter.params.ParameterizedTest
  @org.junit.jupiter.params.provider.ValueSource(strings = {"oma", "oma-draft"})
  void anEventGoesOnTheChannelThatTheDescriptorAnnounces(String dialect) throws Exception {
    start(dialect, true);
    assertThat(post("/nt-1", EVENT.formatted(ntp(600), "Storm", 0)))
        .isEqualTo("200 <CCNTERes><CCNTEId Response=\"0\">7</CCNTEId></CCNTERes>");
    post("/nt-1", EVENT.formatted(ntp(600), "Storm", 0));
    assertThat(
            post(
                "/nt-3",
                EVENT
                    .formatted(ntp(600), "Score", 1)
                    .replace("CCNTE", "NTE")
                    .replace("CCAddress", "BSAAddress")))
        .startsWith("200 <NTERes><NTEId Response=\"0\">7");
    assertThat(
            post(
                "/nt-4",
                "<NTDAEReq NTDAEReqId='9' BSDAAddress='x'><NotificationEvent Priority='0' NotificationType='1'><Name>Maps</Name><Priority>5</Priority><SessionInformation UsageType='0'><DeliverySession SourceIP='192.0.2.1' TransportSessionID='77'/><TransportObjectID>3</TransportObjectID></SessionInformation></NotificationEvent></NTDAEReq>"))
        .startsWith("200 <NTDAERes><NTDAEReqId Response=\"0\">9");
    rounds();
    device.sendFile(ENTRY, 77, 3, "maps", "text/plain", new byte[1]);
    assertThat(heard.take()).containsExactlyInAnyOrder("Storm", "Score", "Maps", "file maps");
    assertThat(
            heard.messages.stream()
                .map(
                    one ->
                        one.titles()
                            + " "
                            + one.kind()
                            + " "
                            + one.presentation()
                            + " "
                            + one.path()
                            + one.links().keySet()))
        .containsExactlyInAnyOrder(
            "Storm EMERGENCY INTERRUPT DATAGRAM[http://example.org/more]",
            "Score NOTICE OVERLAY DATAGRAM[http://example.org/more]",
            "Maps NOTICE STORE DATAGRAM[]");
    assertThat(device.service.alerts().get(0).source()).endsWith("233.252.0.1:4091");

    closeHeadEnd();
    openHeadEnd(dialect, true);
    post("/nt-1", EVENT.formatted(ntp(600), "Storm is over", 0));
    rounds();
    assertThat(heard.take()).containsExactly("Storm is over");
    assertThat(device.service.alerts()).hasSize(1);
    assertThat(get("").body()).contains("Score", "Maps");
  }

  @Test
  void terminalsPollAtThePeriodThatIsAnnounced() throws Exception {
    start("oma", false);
    assertThat(get("").statusCode()).isEqualTo(204);
    post("/nt-4", delivery("", NotificationRig.alert("a", 1)));
    passOnAir(50);
    assertThat(heard.take()).isEmpty();
    passOnAir(10);
    assertThat(heard.take()).containsExactly("a.1");
    assertThat(heard.last().path()).isEqualTo(Notification.Path.POLL);

    post(
        "/nt-4",
        delivery(
            "",
            "<NotificationMessage>"
                + XmlWriter.escape(NotificationRig.notice("n", 1))
                + "</NotificationMessage>"));
    passOnAir(60);
    passOnAir(60);
    assertThat(heard.take()).containsExactly("n.1");
    assertThat(device.findings.codes()).isEmpty();
  }

  @Test
  void aTerminalSubscribesInTheDraftsFormatAndTurnsToAnotherUrlWhenOneFails() throws Exception {
    start("oma", false);
    try (MockServer mock =
        new MockServer(
            call ->
                call.reply(
                    call.target().equals("/bad") ? 500 : 200,
                    call.target().equals("/good") ? NotificationRig.notice("n", 1) : "",
                    "ETag: \"1\""))) {
      device.close();
      device
          .with("push", "udp://192.0.2.7:4500")
          .with("userId", "car <7>")
          .with("pushTypes", List.of(1, 64))
          .start();
      heard = device.listen(NotificationFilter.ALL);
      device.descriptor(
          "<NotificationReception NotificationRequestURL='%s'><PollURL>%s</PollURL><PollURL>%s</PollURL></NotificationReception>"
              .formatted(mock.url("/subscribe"), mock.url("/bad"), mock.url("/good")));
      device.pass(15);
      device.pass(600);
      assertThat(heard.take()).containsExactly("n.1");
      assertThat(mock.calls().stream().filter(call -> call.line.startsWith("POST /subscribe")))
          .hasSize(2)
          .allMatch(
              call ->
                  call.body.endsWith(
                      "<NotificationRequest UserID=\"car &lt;7&gt;\" DeliveryAddress=\"192.0.2.7\" Port=\"4500\"><NotificationType>1</NotificationType><NotificationType>64</NotificationType></NotificationRequest>"));
      assertThat(mock.calls()).anyMatch(call -> "\"1\"".equals(call.headers.get("If-None-Match")));
    }
  }

  @Test
  void aSubscriberIsPushedWhatItAskedForAndOnlyAtItsOwnAddress() throws Exception {
    start("oma", false);
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      socket.setSoTimeout(60_000);
      String request =
          "<NotificationRequest UserID='car7' DeliveryAddress='%s' Port='"
              + socket.getLocalPort()
              + "'><NotificationType>1</NotificationType></NotificationRequest>";
      assertThat(post(HeadEndServer.GUIDE + "/notifications", request.formatted("127.0.0.2")))
          .startsWith("400 DeliveryAddress is not");
      post("/nt-4", delivery("", NotificationRig.notice("unwanted", 1)));
      post("/nt-4", delivery("", NotificationRig.alert("earlier", 1)));
      assertThat(post(HeadEndServer.GUIDE + "/notifications", request.formatted("127.0.0.1")))
          .startsWith("200");
      post("/nt-4", delivery("TargetAddress='car7'", NotificationRig.notice("private", 1)));
      Set<String> ids = new HashSet<>();
      while (!ids.contains("private")) {
        DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
        socket.receive(packet);
        ids.add(
            new String(packet.getData(), 0, packet.getLength(), UTF_8)
                .replaceFirst("(?s).*? id=\"(\\w+).*", "$1"));
      }
      assertThat(ids).containsExactlyInAnyOrder("earlier", "private");
      assertThat(get("").body()).contains("unwanted").doesNotContain("private");
    }
  }

  @org.junit.jupiter.params.ParameterizedTest
  @org.junit.jupiter.params.provider.ValueSource(strings = {"oma", "oma-draft"})
  void aMessageForAnAccessGoesOnTheChannelThatTheAccessAnnounces(String dialect) throws Exception {
    start(dialect, true);
    assertThat(post("/nt-4", delivery("TargetAddress='access'", NotificationRig.notice("goal", 1))))
        .startsWith("200 <NTDRes><NTDReqId Response=\"0\">1");
    rounds();
    assertThat(heard.last().subjects()).containsExactly("s");
    assertThat(heard.last().key()).isEqualTo(key("goal"));
    assertThat(heard.last().source()).endsWith("233.252.0.50:4200");
    assertThat(get("").statusCode()).isEqualTo(204);
    assertThat(get("?access=access").body()).contains("goal");
  }

  @Test
  void aBadRequestGetsAReasonAndChangesNothing() throws Exception {
    start("oma", true);
    post("/nt-4", delivery("", NotificationRig.alert("a", 5)));
    String good = EVENT.formatted(ntp(9), "x", 0);
    Map.of(
            delivery("", NotificationRig.alert("a", 4)),
            "a change needs a later one",
            delivery("TargetAddress='nobody'", NotificationRig.alert("b", 1)),
            "neither an Access",
            delivery("", "<NotificationMessage id='b'/>"),
            "needs a version",
            "<NTDReq NTDReqId='4294967296' BSMAddress='x'/>",
            "32-bit number",
            good,
            "takes &lt;NTDReq&gt;",
            "<NTDReq",
            "")
        .forEach(
            (request, cause) ->
                assertThat(post("/nt-4", request))
                    .startsWith("400 <NTDRes>")
                    .contains("Response=\"1\"", cause));
    assertThat(post("/nt-1", good.replace("</CCNTEReq>", "<NotificationEvent/></CCNTEReq>")))
        .contains("needs a NotificationType");
    assertThat(get("").body()).contains("a.5").doesNotContain("urn:airguide");
  }

  private void start(String dialect, boolean onAir) throws Exception {
    device = new NotificationRig(folder).start();
    heard = device.listen(NotificationFilter.ALL);
    openHeadEnd(dialect, onAir);
    rounds();
  }

  private void openHeadEnd(String dialect, boolean onAir) throws IOException {
    server =
        new HeadEndServer(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), warnings::add);
    SendOptions options =
        new SendOptions(dialect, ENTRY)
            .url(URI.create(server.site() + HeadEndServer.GUIDE))
            .state(folder.resolve("state"))
            .notifications(onAir);
    publisher = new EditionPublisher(new OmaWriter(), options, () -> device.now);
    Path fragments = Files.createDirectories(folder.resolve("fragments"));
    Files.writeString(fragments.resolve("s.xml"), NotificationRig.service("s", 1, "Sport"));
    Files.writeString(
        fragments.resolve("a.xml"),
        NotificationRig.fileAccess(
            "access",
            Flow.parse("udp://233.252.0.50:5000"),
            "<ServiceReference idRef='s'/><NotificationReception><IPBroadcastDelivery port='4200'/></NotificationReception>"));
    Iterable<FragmentGroup> groups = FragmentFolder.read(fragments);
    publisher.publish(groups);
    notifications = new NotificationServer(publisher, () -> device.now, warnings::add);
    server.serve(HeadEndServer.GUIDE + NotificationServer.PATH, notifications.terminals());
    server.guard("/nt-1", TOKEN, notifications.contentEvents());
    server.guard("/nt-3", TOKEN, notifications.serviceEvents());
    server.guard("/nt-4", TOKEN, notifications.deliveries());
    server.start();
    broadcast = new CarouselBroadcast(publisher, device.now);
  }

  private void closeHeadEnd() throws IOException {
    server.close();
    notifications.close();
    publisher.close();
  }

  private void rounds() throws Exception {
    device.round(broadcast);
    device.round(broadcast);
  }

  /** With no carousel for so long, the receiver would rightly report the silence. */
  private void passOnAir(long seconds) throws Exception {
    device.round(broadcast);
    device.pass(seconds);
  }

  private static String delivery(String attributes, String message) {
    return "<NTDReq NTDReqId='1' BSMAddress='http://bsm.example/' NotificationId='x' Priority='1' "
        + attributes
        + ">"
        + message
        + "</NTDReq>";
  }

  private HttpResponse<String> get(String query) {
    return send(
        HttpRequest.newBuilder(
            URI.create(server.site() + HeadEndServer.GUIDE + NotificationServer.PATH + query)));
  }

  private String post(String path, String body) {
    HttpResponse<String> response =
        send(
            HttpRequest.newBuilder(URI.create(server.site() + path))
                .header("Authorization", "Bearer " + TOKEN)
                .POST(HttpRequest.BodyPublishers.ofString(body)));
    return response.statusCode() + " " + response.body().replaceFirst("<\\?xml.*\\n", "");
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) {
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }
}
