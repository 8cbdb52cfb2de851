package org.airguide.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.ModemDriver.Ability;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Access;
import org.airguide.api.model.Service;
import org.airguide.base.bytes.Compression;
import org.airguide.fec.FecSchemes;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.flute.send.FluteSender;
import org.airguide.mbms.driver.Tmgi;
import org.junit.jupiter.api.Test;

/** Announcements and the sessions that they lead to, live through an emulated modem. */
class MbmsTest {
  static final Flow GUIDE = Flow.parse("udp://239.255.50.6:40085");
  static final String GUIDE_CAPTURE = "flute/captures/mad-oma-guide.pcap";
  static final String GUIDE_TIME = "2020-11-17T07:20:00Z";
  static final Tmgi TMGI = new Tmgi(269087077);

  private static final Flow ENTRY = Flow.parse("udp://224.0.0.120:55555");

  private static Datagrams announce(Datagrams signal, long toi, byte[] file) throws IOException {
    return ModemRig.add(
        signal, ENTRY, FluteSender.builder(0).version(1).firstInstanceId((int) toi), toi, file);
  }

  /** Announces the guide of the capture, in service area 2, until the end of that day. */
  static Datagrams guideAnnouncement() throws IOException {
    String file =
        """
        Content-Type: multipart/related; boundary="b"

        --b
        Content-Type: application/mbms-envelope+xml
        Content-Location: file:///envelope.xml

        <metadataEnvelope><item metadataURI="usd" version="1" validUntil="2020-11-18T00:00:00Z"/></metadataEnvelope>
        --b
        Content-Type: application/mbms-user-service-description+xml
        Content-Location: usd

        <bundleDescription>
          <userServiceDescription serviceId="urn:example:guide" serviceClass="urn:oma:bcast:oma_bsc:sg:1.0">
            <deliveryMethod sessionDescriptionURI="sdp"/>
            <availabilityInfo><infoBinding><serviceArea>2</serviceArea></infoBinding></availabilityInfo>
          </userServiceDescription>
        </bundleDescription>
        --b
        Content-Type: application/sdp
        Content-Location: sdp

        v=0
        a=mbms-mode:broadcast 269087077 1
        c=IN IP4 239.255.50.6/1
        m=application 40085 FLUTE/UDP 0
        a=flute-tsi:50
        --b--
        """;
    return announce(new Datagrams(), 1, Compression.GZIP.compress(file.getBytes(UTF_8)));
  }

  private static byte[] real() throws IOException {
    return Files.readAllBytes(
        TestEnvironment.shared("data/mbms/announcements/legacy-dash-tsi16.multipart"));
  }

  @Test
  void aRealServiceIsInTheGuideAndItsFilesArriveThroughRaptor() throws Exception {
    byte[] file = new byte[60_000];
    new Random(1).nextBytes(file);
    Datagrams sent =
        ModemRig.add(
            new Datagrams(),
            Flow.parse("udp://238.1.1.111:40101"),
            FluteSender.builder(16)
                .version(1)
                .withoutExtFti()
                .fec(FecSchemes.byId(1).orElseThrow(), 40),
            7,
            file);
    // These packets are lost in every round, so only repair symbols can stand in for them.
    sent.flows.subList(10, 15).clear();
    sent.payloads.subList(10, 15).clear();
    EmulatedMbms modem =
        new EmulatedMbms("modem", announce(new Datagrams(), 1, real())).addBearer(TMGI, sent);
    try (ModemRig rig = new ModemRig("2025-01-01T00:00:00Z")) {
      rig.start(Map.of(), modem);
      rig.until("it is listed", () -> rig.programmes().size() == 1);
      Service service = rig.services().get(0);
      Tuning tuning = rig.guide().ask(view -> view.tunings(service.key(), Viewer.ANYONE)).get(0);
      assertThat(service.names().in(List.of("de"))).isEqualTo("DE: Test Service TMGI-0x1009f165");
      assertThat(tuning.access().networks()).containsExactly(Access.Network.MBMS);
      assertThat(modem.active()).as("nobody has asked for it yet").isEmpty();

      List<byte[]> received = new CopyOnWriteArrayList<>();
      try (Subscription open =
          rig.receiver.subscribe(
              tuning.fileSessions().get(0), object -> received.add(object.open().readAllBytes()))) {
        rig.until("the file has come", () -> !received.isEmpty());
        assertThat(received).containsExactly(file);
        assertThat(modem.active()).containsExactly(TMGI);
      }
      rig.until("the bearer is let go", () -> modem.active().isEmpty());
    }
  }

  @Test
  void aServiceIsListedOnlyInItsServiceAreaAndOutlastsAMalformedAnnouncement() throws Exception {
    Datagrams announcement =
        announce(
            announce(new Datagrams(), 1, real()), 2, "<metadataEnvelope><item".getBytes(UTF_8));
    EmulatedMbms modem = new EmulatedMbms("modem", announcement, Ability.LOCATE);
    modem.moveTo(Set.of(2, 3));
    try (ModemRig rig = new ModemRig("2025-01-01T00:00:00Z")) {
      rig.start(Map.of("tmgi", "0x00000109f165"), modem);
      rig.untilFound("mbms.bad-announcement");
      rig.until("it is listed", () -> rig.services().size() == 1);
      rig.until(
          "the announcement's own bearer is active",
          () -> modem.active().equals(Set.of(new Tmgi(0x0109f165))));

      modem.moveTo(Set.of(3));
      rig.until("it is no longer listed", () -> rig.services().isEmpty());
      modem.moveTo(Set.of(2));
      rig.until("it is listed again", () -> rig.services().size() == 1);
    }
  }

  @Test
  void anAnnouncedGuideIsReceivedWithinItsAreaAndValidity() throws Exception {
    EmulatedMbms modem =
        new EmulatedMbms("modem", guideAnnouncement(), Ability.LOCATE)
            .addBearer(TMGI, ModemRig.capture(GUIDE_CAPTURE));
    modem.moveTo(Set.of(2));
    try (ModemRig rig = new ModemRig(GUIDE_TIME)) {
      rig.start(Map.of(), modem);
      rig.until("every programme has its title", () -> rig.titled() == 439);
      assertThat(rig.services())
          .extracting(service -> service.key().origin())
          .containsOnly("urn:example:guide");

      modem.moveTo(Set.of(1));
      rig.until("the bearer is let go", () -> modem.active().isEmpty());
      modem.moveTo(Set.of(2));
      rig.until("it is active again", () -> modem.active().equals(Set.of(TMGI)));
      rig.now = Instant.parse("2020-11-18T00:00:01Z");
      rig.until("it is let go for good", () -> modem.active().isEmpty());
    }
  }
}
