package org.airguide.headend.notification;

import static java.util.stream.Collectors.joining;
import static org.airguide.notification.NotificationRig.ENTRY;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.airguide.api.bearer.Flow;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.atsc3.Atsc3Bearer;
import org.airguide.atsc3.signalling.AeatRelay;
import org.airguide.atsc3.signature.SignaturePolicy;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.server.HeadEndServer;
import org.airguide.headend.source.FragmentFolder;
import org.airguide.notification.NotificationRig;
import org.airguide.notification.RecordingListener;
import org.airguide.writers.oma.OmaWriter;
import org.airguide.writers.signalling.Atsc3SignallingWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** CAP from an authority, through the head-end and each form on air, to a receiver in 040143. */
class CapSendingTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final String HERE =
      "<geocode><valueName>SAME</valueName><value>040143</value></geocode>";
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TempDir Path folder;
  private NotificationRig device;
  private RecordingListener heard;
  private HeadEndServer server;
  private EditionPublisher publisher;
  private NotificationServer notifications;
  private CarouselBroadcast broadcast;
  private int minute;

  @AfterEach
  void stop() throws IOException {
    if (device != null) {
      device.close();
      closeHeadEnd();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"atsc3", "oma", "oma-draft"})
  void anAlertItsUpdatesAndItsCancellationArriveWithTheirArea(String form) throws Exception {
    start(form);
    String first = cap("a", "Alert", "", HERE);
    assertThat(post(first)).isEqualTo("200 on air");
    assertThat(post(first)).isEqualTo("200 on air");
    post(cap("far", "Alert", "", HERE.replace("040143", "015003")));
    post(cap("drill", "Update", "a", HERE).replace("Actual", "Exercise"));
    assertThat(inForce())
        .containsExactly("a INTERRUPT []", "far STORE [ELSEWHERE]", "drill STORE [TEST]");

    post(cap("b", "Update", "a", HERE));
    closeHeadEnd();
    openHeadEnd(form);
    post(cap("north", "Update", "b far", HERE));
    post(cap("south", "Update", "a b", HERE));
    assertThat(inForce())
        .as("though the receiver missed b")
        .containsExactlyInAnyOrder(
            "north INTERRUPT []", "south INTERRUPT []", "drill STORE [TEST]");

    post(cap("c", "Cancel", "a b north", HERE));
    assertThat(post(first)).startsWith("400 ");
    assertThat(inForce()).containsExactly("south INTERRUPT []", "drill STORE [TEST]");
    assertThat(heard.take()).filteredOn("south"::equals).hasSize(1);
  }

  @Test
  void whatCannotBeSentIsRefusedAndALongOutlineIsWidened() throws Exception {
    start("oma");
    assertThat(post(cap("a", "Alert", "", HERE).replace("Public", "Private")))
        .contains("400", "reaches everyone");
    assertThat(post(cap("a", "Alert", "", HERE).replace("Actual", "Draft")))
        .contains("400", "status draft");
    assertThat(post("<alert/>")).isEqualTo("400 it has no identifier");
    Random random = new Random(1);
    String outline =
        Stream.generate(() -> "36." + random.nextInt(99_999) + ",-95." + random.nextInt(99_999))
            .limit(2000)
            .collect(joining(" "));

    assertThat(post(cap("a", "Alert", "", "<polygon>35,-97 " + outline + " 37,-94</polygon>")))
        .contains("200", "rectangles");
    inForce();
    assertThat(heard.last().alert().orElseThrow().locations().get("polygon"))
        .singleElement()
        .asString()
        .startsWith("35.000000,-97.000000 35.000000,-94.000000 37.000000,-94.000000");
  }

  @Test
  void agenciesAlertsMakeATableThatIsValidByAtscsSchema() throws Exception {
    Path schema =
        Files.copy(
            TestEnvironment.shared("data/oma/schemas/atsc/AEAT-1.0-20190122.xsd"),
            folder.resolve("aeat.xsd"));
    Files.writeString(
        Files.createDirectories(folder.resolve("W3C")).resolve("xml.xsd"),
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='%s'><attribute name='lang'/></schema>"
            .formatted(XMLConstants.XML_NS_URI));
    start("atsc3");
    device.knowsTime = false;
    try (Stream<Path> files = Files.list(TestEnvironment.shared("data/cap"))) {
      for (Path file : files.filter(one -> one.toString().matches(".*\\.(cap|xml)")).toList()) {
        publisher.announce(Files.readAllBytes(file));
      }
    }
    post(cap("c", "Cancel", "a", ""));
    byte[][] table = new byte[1][];
    device.receiver.listen(
        Flow.parse("udp://224.0.23.60:4937"),
        false,
        (flow, payload) -> {
          if (payload.get(payload.position()) == 4) {
            table[0] = new byte[payload.remaining() - 4];
            payload.get(payload.position() + 4, table[0]);
          }
        });

    assertThat(inForce()).hasSize(10);
    SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI)
        .newSchema(schema.toFile())
        .newValidator()
        .validate(new StreamSource(new GZIPInputStream(new ByteArrayInputStream(table[0]))));
  }

  private List<String> inForce() throws Exception {
    device.round(broadcast);
    device.round(broadcast);
    return device.service.alerts().stream()
        .map(one -> one.titles() + " " + one.presentation() + " " + one.heldBack())
        .toList();
  }

  private String cap(String id, String type, String references, String area) {
    return """
        <alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>%s</identifier>
        <sender>alerts@county.example</sender><sent>2030-05-01T11:%02d:00-00:00</sent>
        <status>Actual</status><msgType>%s</msgType><scope>Public</scope><references>%s</references>
        <info><event>Flood</event><urgency>Immediate</urgency><severity>Extreme</severity>
        <headline>%1$s</headline><area><areaDesc>Valley</areaDesc>%s</area></info></alert>"""
        .formatted(
            id,
            minute += 2,
            type,
            references.replaceAll("\\w+", "alerts@county.example,$0,2030-05-01T11:00:00-00:00"),
            area);
  }

  private void start(String form) throws Exception {
    device =
        new NotificationRig(folder)
            .with("areas", "040143")
            .with("channels", "udp://233.252.0.1:4091")
            .start();
    heard = device.listen(NotificationFilter.FOR_USER);
    AeatRelay relay =
        new AeatRelay(
            device.receiver,
            device.clocks,
            new SignaturePolicy(
                Atsc3Bearer.DECLARED.read(Map.of(), device.findings),
                device.clocks,
                device.findings),
            () -> "");
    relay.setTaker(device.service);
    relay.setLive(true);
    device.settle();
    openHeadEnd(form);
  }

  private void openHeadEnd(String form) throws IOException {
    SendOptions options =
        new SendOptions(form.equals("atsc3") ? "oma" : form, ENTRY)
            .state(folder.resolve("state"))
            .notifications(true);
    publisher =
        new EditionPublisher(
            new OmaWriter(),
            form.equals("atsc3") ? options.bearer(new Atsc3SignallingWriter(Map.of())) : options,
            () -> device.now);
    Path fragments = Files.createDirectories(folder.resolve("fragments"));
    for (int i = 0; i < 60; i++) {
      // A round must be long enough for each message to have its turn.
      Files.writeString(
          fragments.resolve(i + ".xml"),
          NotificationRig.service("s" + i, 1, "Service " + i * 7919));
    }
    publisher.publish(FragmentFolder.read(fragments));
    notifications = new NotificationServer(publisher, () -> device.now, warning -> {});
    server =
        new HeadEndServer(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), warning -> {});
    server.guard("/cap", TOKEN, notifications.capAlerts());
    server.start();
    broadcast = new CarouselBroadcast(publisher, device.now);
  }

  private void closeHeadEnd() throws IOException {
    server.close();
    notifications.close();
    publisher.close();
  }

  private String post(String body) throws Exception {
    HttpResponse<String> response =
        HTTP.send(
            HttpRequest.newBuilder(URI.create(server.site() + "/cap"))
                .header("Authorization", "Bearer " + TOKEN)
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body().trim();
  }
}
