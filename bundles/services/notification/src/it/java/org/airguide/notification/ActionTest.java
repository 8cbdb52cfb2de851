package org.airguide.notification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.notification.NotificationRig.CHANNEL;
import static org.airguide.notification.NotificationRig.key;
import static org.airguide.notification.NotificationRig.message;
import static org.airguide.notification.NotificationRig.ntp;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.bearer.Flow;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.api.notification.Insertion;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.fixtures.MockServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What messages have the terminal do. */
class ActionTest {
  private static final Flow FILES = Flow.parse("udp://233.252.0.30:4300");

  @TempDir Path folder;
  private final Map<String, String> pages = new ConcurrentHashMap<>();
  private MockServer server;
  private NotificationRig device;
  private RecordingListener heard;
  private int orders;

  @BeforeEach
  void start() throws Exception {
    server =
        new MockServer(
            call ->
                call.reply(
                    pages.containsKey(call.target()) ? 200 : 404,
                    pages.getOrDefault(call.target(), "")));
    device = new NotificationRig(folder).with("channels", CHANNEL.toString()).start();
    heard = device.listen(NotificationFilter.ALL);
  }

  @AfterEach
  void stop() throws IOException {
    device.close();
    server.close();
  }

  @Test
  void mediaComeByBroadcastAndFromTheAlternativeOnlyIfThatFails() throws Exception {
    pages.put("/map", "from the server");
    String content =
        session(7, "", "", "/map")
            + "<MediaInformation><Picture mimeType='image/png' pictureURI='map.png'/></MediaInformation>";
    device.inject(CHANNEL, message("a", 1, 1, "", content));
    device.settle();
    device.sendFile(FILES, 7, "other.png", "image/png", "not wanted");
    device.sendFile(FILES, 7, "http://air.example/map.png", "image/png", "from the air");
    device.pass(60);
    assertThat(heard.take()).containsExactly("a.1", "file map.png");
    Notification first = heard.last();
    assertThat(device.file(first, "map.png")).isEqualTo("from the air");
    assertThat(server.calls()).isEmpty();
    assertThat(device.openFlows()).doesNotContain(FILES);

    device.inject(CHANNEL, message("a", 2, 1, "", content));
    device.pass(0);
    device.pass(5);
    assertThat(heard.take()).containsExactly("a.2", "file map.png");
    assertThat(device.file(first, "map.png")).isEqualTo("-");
    device.restart();
    device.pass(60);
    assertThat(device.file(device.service.alerts().get(0), "map.png")).isEqualTo("from the server");
    assertThat(server.calls()).hasSize(1);
  }

  @Test
  void anAlertsMediaAreTakenFromTheSessionsAboutItOrItsAlternateUrl() throws Exception {
    pages.put("/es", "sonido");
    device.inject(
        CHANNEL,
        "<AEAT><AEA aeaId='1' issuer='W' aeaType='alert'><Media url='audio/en.mp3'/><Media url='audio/es.mp3' alternateUrl='%s'/></AEA></AEAT>"
            .formatted(server.url("/es")));
    device.settle();
    device.sendFile(CHANNEL, 9, "audio/en.mp3", "audio/mpeg", "sound");
    device.pass(5);
    assertThat(device.file(heard.last(), "audio/en.mp3")).isEqualTo("sound");
    assertThat(device.file(heard.last(), "audio/es.mp3")).isEqualTo("sonido");
  }

  @Test
  void aSessionIsOpenedAtItsTimeForItsObjectsEvenAfterARestartAndAStreamIsLeftAlone()
      throws Exception {
    order(201, session(7, "usageType='2'", "", ""));
    device.inject(
        CHANNEL,
        "<NotificationMessage id='d' version='1' NotificationType='1' EventType='201'>"
            + session(7, "UsageType='1'", "", "")
            + "</NotificationMessage>");
    order(
        201,
        session(
            7,
            "usageType='1' validFrom='" + ntp(100) + "'",
            "<TransportObjectID>5</TransportObjectID>",
            ""));
    Notification message = heard.last();
    assertThat(device.openFlows()).doesNotContain(FILES);
    device.restart();
    device.pass(100);
    device.sendFile(FILES, 7, 4, "other", "text/plain", "no".getBytes(UTF_8));
    device.sendFile(FILES, 7, 5, "../maps.bin", "text/plain", new byte[200_000]);
    assertThat(device.file(message, "../maps.bin")).hasSize(200_000);
    assertThat(device.file(message, "other")).isEqualTo("-");
    assertThat(device.openFlows()).doesNotContain(FILES);
  }

  @Test
  void aSessionOfMessagesIsListenedToAndAFileThatNeverComesIsAFinding() throws Exception {
    order(201, session(7, "usageType='5' validTo='" + ntp(50) + "'", "", ""));
    order(201, session(8, "validTo='" + ntp(50) + "'", "", "/absent"));
    device.sendFile(FILES, 7, "n", "text/plain", NotificationRig.notice("n", 1));
    assertThat(heard.take()).contains("n.1");
    device.pass(51);
    assertThat(device.findings.codes())
        .containsExactly("notification.unreachable", "notification.no-file");
    assertThat(device.openFlows()).doesNotContain(FILES);
  }

  @Test
  void aGuideUpdateAppliesWhatItCarriesOrItsSessionDoes() throws Exception {
    device.descriptor(entry("s", 1, ""));
    device.fragments(NotificationRig.service("s", 1, "One"));
    order(2, "<Fragment>" + NotificationRig.service("s", 2, "Two") + "</Fragment>");
    assertThat(name("s")).isEqualTo("Two");

    order(2, session(7, "usageType='4'", "", ""));
    device.sendFile(FILES, 7, "s", "text/xml", NotificationRig.service("s", 3, "Three"));
    assertThat(name("s")).isEqualTo("Three");

    order(2, "<SGDD id='d' version='9'>" + entry("t", 1, "") + "</SGDD>");
    assertThat(name("s")).as("until what is declared in its place has come").isEqualTo("Three");
    assertThat(device.ask(GuideView::completeness).missing()).isOne();
    device.fragments(NotificationRig.service("t", 1, "Other"));
    assertThat(name("s")).isEqualTo("-");
  }

  @Test
  void aGuideUpdateFetchesTheFragmentThatItNamesAndAFloodOfThemMakesFewRequests() throws Exception {
    device.descriptor(
        entry("s", 1, "<AlternativeAccessURL>" + server.url("/sg") + "</AlternativeAccessURL>"));
    device.fragments(NotificationRig.service("s", 1, "One"));
    // A published unit of one fragment: a header, one entry, the encoding and the type.
    byte[] unit =
        new ByteWriter()
            .u32(0)
            .u16(0)
            .u24(1)
            .u32(1)
            .u32(2)
            .u32(0)
            .u8(0)
            .u8(1)
            .bytes(NotificationRig.service("s", 2, "Two").getBytes(UTF_8))
            .toByteArray();
    server.play(call -> call.reply(200, unit));
    order(2, "<FragmentReference id='s' version='1'/>");
    assertThat(server.calls()).isEmpty();
    order(2, "<FragmentReference id='s' version='2'/>");
    device.pass(1);
    assertThat(name("s")).isEqualTo("Two");
    assertThat(server.calls()).singleElement().matches(call -> call.body.contains("fragmentID=s"));

    for (int i = 0; i < 20; i++) {
      order(2, "<FragmentReference id='x" + i + "' version='1'/>");
    }
    assertThat(server.calls()).hasSize(1);
  }

  @Test
  void aReferenceToADescriptorHasItsServerAskedAgain() throws Exception {
    device.close();
    pages.put("/sg", "<ServiceGuideDeliveryDescriptor id='d' version='1'/>");
    device.with("entryPoints", server.url("/sg")).start();
    device.pass(20);
    int before = server.calls().size();
    order(2, "<SGDDReference id='d' version='2'/>");
    device.pass(1);
    assertThat(server.calls()).hasSize(before + 1);
  }

  @Test
  void eachTargetProfileGoesWithItsSessionAndIsStoredUnderItsId() throws Exception {
    device.service.setViewer(Viewer.ANYONE.withProfile("age", "30"));
    order(
        64,
        session(7, "", "<TransportObjectID>1</TransportObjectID>", "")
            + session(8, "", "<TransportObjectID>1</TransportObjectID>", "")
            + trigger(
                "urn:ad", profile("old", "age", "50+") + profile("young", "age", "18-34"), ""));
    device.sendFile(FILES, 7, 1, "stairlift", "video/mp4", "old".getBytes(UTF_8));
    device.sendFile(FILES, 8, 1, "bicycle", "video/mp4", "young".getBytes(UTF_8));
    assertThat(heard.take()).containsExactly("", "file bicycle");

    device.restart();
    heard = device.listen(NotificationFilter.ALL);
    device.service.setViewer(Viewer.ANYONE.withProfile("age", "30"));
    String rule = "<PresentationRule renderingTime='" + ntp(20) + "' duration='15'/>";
    for (String id : List.of("old", "unknown", "young")) {
      order(64, trigger("urn:ad", "<FilterID>" + id + "</FilterID>", rule));
    }
    assertThat(heard.take()).containsExactly("", "", "", "insert [bicycle]");
    Insertion insertion = heard.insertions.get(0);
    assertThat(insertion.time()).contains(NotificationRig.NOON.plusSeconds(20));
    assertThat(insertion.duration()).contains(Duration.ofSeconds(15));
    assertThat(insertion.segment()).isEmpty();
    assertThat(device.file(insertion.trigger(), "bicycle")).isEqualTo("young");

    device.pass(36);
    order(64, trigger("urn:ad", "", rule));
    assertThat(heard.take()).as("its time has passed").containsExactly("");
  }

  @Test
  void insertionSelectsByUriAndByFiltersThatAreFetched() throws Exception {
    pages.putAll(
        Map.of(
            "/advertisement-1", "1", "/trailer", "2", "/filter", profile("f", "URI", "trailer")));
    order(64, session(0, "", "", "/advertisement-1") + trigger("urn:a", "", ""));
    order(64, session(0, "", "", "/trailer") + trigger("urn:b", "", ""));
    heard.take();

    order(
        65,
        trigger(
            "", profile("g", "URI", "advertisement"), "<PresentationRule renderingTime='12'/>"));
    order(64, trigger("", "<Location>" + server.url("/filter") + "</Location>", ""));
    order(64, trigger("", "<Location>" + server.url("/absent") + "</Location>", ""));
    device.inject(
        CHANNEL,
        "<NotificationMessage id='d' version='1' NotificationType='1' EventType='3'>"
            + trigger("", "URI=trail", "<PresentationRule RenderingTime='4'/>")
            + "</NotificationMessage>");
    device.settle();

    heard.take();
    assertThat(
            heard.insertions.stream()
                .map(
                    one ->
                        one.files().size()
                            + one.files().get(0).uri().replaceFirst(".*/", " ")
                            + " "
                            + one.segment().orElse(-1)))
        .containsExactly("1 advertisement-1 12", "1 trailer -1", "1 trailer 4");
  }

  private void order(int eventType, String content) throws Exception {
    device.inject(
        CHANNEL,
        "<NotificationMessage id='o%d' version='1' notificationType='1' eventType='%d'>%s</NotificationMessage>"
            .formatted(++orders, eventType, content));
    device.settle();
    device.pass(0);
  }

  private String session(int tsi, String attributes, String objects, String alternative) {
    return "<SessionInformation "
        + attributes
        + ">"
        + (tsi == 0
            ? ""
            : "<DeliverySession ipAddress='233.252.0.30' port='4300' transmissionSessionID='%d'>%s</DeliverySession>"
                .formatted(tsi, objects))
        + (alternative.isEmpty()
            ? ""
            : "<AlternativeURI>" + server.url(alternative) + "</AlternativeURI>")
        + "</SessionInformation>";
  }

  private static String trigger(String content, String filters, String rule) {
    return "<AuxDataTrigger><GlobalContentID>%s</GlobalContentID><FilteringData>%s</FilteringData>%s</AuxDataTrigger>"
        .formatted(content, filters, rule);
  }

  private static String profile(String id, String name, String value) {
    return "<TargetProfile filterID='%s'><Attribute name='%s' value='%s'/></TargetProfile>"
        .formatted(id, name, value);
  }

  private static String entry(String id, int version, String more) {
    return "<DescriptorEntry><Transport transmissionSessionID='2'/>%s<ServiceGuideDeliveryUnit transportObjectID='9'><Fragment id='%s' version='%d' fragmentEncoding='0'/></ServiceGuideDeliveryUnit></DescriptorEntry>"
        .formatted(more, id, version);
  }

  private String name(String id) {
    return device
        .ask(view -> view.find(key(id), Service.class))
        .map(service -> service.names().toString())
        .orElse("-");
  }
}
