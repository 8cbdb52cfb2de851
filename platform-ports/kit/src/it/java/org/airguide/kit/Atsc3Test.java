package org.airguide.kit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.ModemDriver.Ability;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.Permission;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.atsc3.alp.LinkMap;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.flute.send.FluteSender;
import org.airguide.writers.signalling.MetadataEnvelopeWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A real multiplex, live through ALP and an emulated tuner. */
class Atsc3Test {
  private static final String CAPTURE = "oma/captures/digicap-2019-01-22/lls-and-esg-only.pcap";
  private static final Flow GUIDE = Flow.parse("udp://239.255.20.9:52009");
  private static final long HERE = 599_000_000;
  private static final long THERE = 605_000_000;

  private ModemRig rig;

  @BeforeEach
  void start() throws IOException {
    rig = new ModemRig("2018-12-17T06:00:00Z");
  }

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }

  private static ByteBuffer slt(int version, String xml) {
    return new ByteWriter()
        .u32(0x01010000 | version)
        .bytes(Compression.GZIP.compress(xml.getBytes(UTF_8)))
        .buffer();
  }

  private static String guideOf(int bsid, Flow sls) {
    return ("<SLT bsid='%d'><Service serviceId='5009' serviceCategory='4'><BroadcastSvcSignaling slsProtocol='1'"
            + " slsDestinationIpAddress='%s' slsDestinationUdpPort='%d'/></Service></SLT>")
        .formatted(bsid, sls.destination().getHostAddress(), sls.port());
  }

  /** The capture's guide, under other service lists. */
  private static Datagrams station(ByteBuffer... tables) throws IOException {
    Datagrams real = ModemRig.capture(CAPTURE);
    Datagrams signal = new Datagrams();
    for (ByteBuffer table : tables) {
      signal.send(LinkMap.LLS, table, 0);
    }
    for (int i = 0; i < real.flows.size(); i++) {
      if (GUIDE.includes(real.flows.get(i))) {
        signal.send(real.flows.get(i), ByteBuffer.wrap(real.payloads.get(i)), 0);
      }
    }
    return signal;
  }

  private List<String> origins() {
    return rig.services().stream().map(service -> service.key().origin()).distinct().toList();
  }

  @Test
  void findsTheGuideFromTheServiceListAndLeavesVideoUnopened() throws Exception {
    EmulatedAtsc3 tuner =
        new EmulatedAtsc3("tuner", Ability.FILTER).addStation(HERE, ModemRig.capture(CAPTURE));
    tuner.fade(0.2);
    rig.start(Map.of(), tuner);

    rig.until("every programme is listed", () -> rig.programmes().size() == 488);

    assertThat(tuner.filter()).containsExactlyInAnyOrder(LinkMap.LLS, GUIDE);
    rig.until("the link map has named the pipe", () -> tuner.pipes().equals(Set.of(0)));
    assertThat(rig.services())
        .extracting(service -> service.key().origin() + " " + service.channel().orElseThrow())
        .containsExactly(
            "atsc3:50/5009 10.1", "atsc3:50/5009 10.2", "atsc3:50/5009 10.3", "atsc3:50/5009 10.4");
  }

  @Test
  void learnsTheTimeFromThePhysicalLayerByTheRealSystemTimeTable() throws Exception {
    rig.now = null;
    Instant utc = Instant.parse("2018-12-17T06:00:00Z");
    AtomicReference<Instant> tai = new AtomicReference<>(Instant.EPOCH);
    rig.start(
        Map.of(),
        new EmulatedAtsc3("tuner")
            .addStation(HERE, ModemRig.capture(CAPTURE))
            .givingTime(tai::get));
    rig.until("every programme is listed", () -> rig.programmes().size() == 488);
    assertThat(rig.findings.codes()).containsOnlyOnce("atsc3.bad-time");
    assertThat(rig.clocks.now()).isEmpty();

    tai.set(utc.plusSeconds(37));
    rig.until("the time is known", () -> rig.clocks.confirmedNow().isPresent());
    assertThat(rig.clocks.now().orElseThrow()).isBetween(utc, utc.plusSeconds(30));
    Key first = rig.services().get(0).key();
    assertThat(rig.guide().ask(view -> view.nowNext(first)).now()).isPresent();
  }

  @Test
  void aServiceThatTheListHidesLeavesTheGuideAndComesBackWithTheNextList() throws Exception {
    String list =
        guideOf(50, GUIDE)
            .replace(
                "</SLT>",
                "<Service serviceId='2' globalServiceID='urn:atsc:serviceid:ateme_mmt_2' hidden='%b' protected='true'>"
                    + "<SvcInetUrl urlType='1'>https://sls.example/</SvcInetUrl></Service>"
                    + "<Service serviceId='3' majorChannelNo='10' minorChannelNo='3' essential='false'/>"
                    + "<Service serviceId='70000'/></SLT>");
    EmulatedAtsc3 tuner =
        new EmulatedAtsc3("tuner")
            .addStation(HERE, station(slt(1, list.formatted(true))))
            .addStation(THERE, station(slt(2, list.formatted(false))));
    rig.start(Map.of(), tuner);
    Key hidden = new Key("atsc3:50/5009", "1002");
    Guide guide = rig.guide();
    Callable<Boolean> isFound =
        () ->
            guide.ask(view -> view.search("the", Span.ALWAYS, 999)).stream()
                .anyMatch(one -> one.service().equals(hidden));
    rig.until(
        "it has programmes",
        () ->
            guide.ask(view -> view.programmes(hidden, Span.ALWAYS)).stream()
                    .filter(one -> one.content().isPresent())
                    .count()
                > 50);
    assertThat(rig.services())
        .extracting(one -> one.key().id())
        .containsExactly("1001", "1003", "1004");
    assertThat(guide.ask(view -> view.permission(hidden, Viewer.ANYONE)).bars())
        .containsExactly(Permission.Bar.HIDDEN);
    assertThat(isFound.call()).isFalse();
    assertThat(rig.findings.codes()).containsOnlyOnce("atsc3.bad-slt");

    tuner.tuneByHost(THERE);
    rig.until("it is listed", () -> rig.services().size() == 4);
    rig.until("it is found", isFound);
    Tuning tuning = guide.ask(view -> view.tunings(hidden, Viewer.ANYONE)).get(0);
    assertThat(tuning.access().isScrambled()).isTrue();
    assertThat(tuning.access().urls()).containsExactly("https://sls.example/");
    assertThat(tuning.streams()).isEmpty();
    List<Tuning> ofAPortion =
        guide.ask(view -> view.tunings(hidden.sibling("1003"), Viewer.ANYONE));
    assertThat(ofAPortion).isEmpty();
  }

  @Test
  void searchesTheConfiguredChannelsUntilOneHasASignal() throws Exception {
    EmulatedAtsc3 tuner =
        new EmulatedAtsc3("tuner", Ability.TUNE).addStation(THERE, ModemRig.capture(CAPTURE));
    rig.start(Map.of("frequency", List.of(HERE, THERE), "patienceMillis", 1000), tuner);

    rig.until("the first channel is tried", () -> tuner.frequency() == HERE);
    rig.until("the guide comes from the second", () -> rig.services().size() == 4);
    assertThat(tuner.frequency()).isEqualTo(THERE);
    assertThat(rig.places).containsExactly("atsc3:50/5009 at atsc3:driver/tuner/605000000");
  }

  @Test
  void keepsTwoStationsApartThatTheHostTunesToOnTheSameAddresses() throws Exception {
    EmulatedAtsc3 tuner = twoStations().tellingFrequency();
    rig.start(Map.of("frequency", THERE), tuner);
    rig.until("the first guide is in", () -> rig.programmes().size() == 488);
    assertThat(tuner.frequency()).as("the host owns the tuning").isEqualTo(HERE);

    tuner.tuneByHost(THERE);

    rig.until("both guides are in", () -> rig.programmes().size() == 2 * 488);
    assertThat(origins()).containsExactlyInAnyOrder("atsc3:50/5009", "atsc3:60/5009");
    assertThat(rig.findings.codes())
        .contains("atsc3.withdrawn")
        .doesNotContain("atsc3.driver-let-go");
    assertThat(rig.places)
        .containsExactlyInAnyOrder(
            "atsc3:50/5009 at atsc3:driver/tuner/" + HERE,
            "atsc3:60/5009 at atsc3:driver/tuner/" + THERE);
  }

  @Test
  void aStationIsOutOfReachWhileItsTunerCarriesAnother() throws Exception {
    EmulatedAtsc3 tuner = twoStations();
    rig.start(Map.of(), tuner);
    rig.until("the first guide is in", () -> rig.programmes().size() == 488);
    List<Key> first = rig.services().stream().map(Service::key).toList();

    tuner.tuneByHost(THERE);
    rig.until(
        "the second is listed alone",
        () ->
            rig.programmes().size() == 488
                && rig.services().stream().noneMatch(one -> first.contains(one.key())));
    assertThat(rig.guide().<List<Service>>ask(view -> view.servicesOutOfReach(Viewer.ANYONE)))
        .extracting(Service::key)
        .isEqualTo(first);
    assertThat(rig.guide().<Optional<Instant>>ask(view -> view.lastHeard(first.get(0))))
        .isPresent();

    tuner.tuneByHost(HERE);
    rig.until(
        "the first is back",
        () -> rig.services().stream().map(Service::key).toList().equals(first));
    assertThat(rig.programmes()).hasSize(488);

    rig.service(GuideControl.class).forget("atsc3:60/5009");
    rig.until("the second is forgotten", () -> origins().equals(List.of("atsc3:50/5009")));
    assertThat(rig.programmes()).hasSize(488);
  }

  private static EmulatedAtsc3 twoStations() throws IOException {
    return new EmulatedAtsc3("tuner")
        .addStation(HERE, station(slt(1, guideOf(50, GUIDE))))
        .addStation(THERE, station(slt(1, guideOf(60, GUIDE))));
  }

  @Test
  void eachRecordingIsAPlaceOfItsOwn() throws Exception {
    rig.start(Map.of(), new EmulatedAtsc3("tuner"));
    rig.receiver.replay(TestEnvironment.shared("data/" + CAPTURE));
    rig.receiver.replay(TestEnvironment.shared("data/" + CAPTURE));
    assertThat(rig.places)
        .containsExactlyInAnyOrder(
            "atsc3:50/5009 at atsc3:recording/1", "atsc3:50/5009 at atsc3:recording/2");
  }

  @Test
  void malformedSignallingLeavesTheLastGoodVersionInForce() throws Exception {
    Datagrams signal =
        station(
            slt(1, guideOf(50, GUIDE)),
            slt(2, "<SLT bsid='50'><Service"),
            slt(3, guideOf(50, GUIDE).replace("239.255.20.9", "nowhere")),
            ByteBuffer.wrap(Hex.bytes("fe01")));
    byte[] empty =
        new MetadataEnvelopeWriter(1)
            .add("application/route-s-tsid+xml", "stsid", "<S-TSID><RS/></S-TSID>".getBytes(UTF_8))
            .document();
    ModemRig.add(signal, GUIDE, FluteSender.builder(0).route(3).withoutFileTable(), 0x30001, empty);
    rig.start(Map.of(), new EmulatedAtsc3("tuner", Ability.FILTER).addStation(HERE, signal));

    rig.untilFound("atsc3.bad-lls");
    rig.untilFound("atsc3.bad-sls");
    rig.until("every programme is listed", () -> rig.programmes().size() == 488);
  }

  @Test
  void followsASignedAndGzippedPackageToAnotherAddress() throws Exception {
    Flow sls = Flow.parse("udp://233.252.0.9:4000");
    String signed =
        """
        Content-Type: multipart/signed; protocol="application/pkcs7-signature"; boundary=outer

        --outer
        Content-Type: multipart/related; boundary=inner

        --inner
        Content-Type: application/route-s-tsid+xml

        <S-TSID>
          <RS dIpAddr="239.255.20.9" dPort="52009"><LS tsi="1"/><LS tsi="2"/><LS tsi="3"/></RS>
          <RS dIpAddr="233.252.0.10"><LS tsi="1"><SrcFlow rt="true"/></LS></RS>
        </S-TSID>
        --inner--
        --outer
        Content-Type: application/pkcs7-signature

        none
        --outer--
        """;
    Datagrams signal = station(slt(1, guideOf(50, sls)));
    ModemRig.add(
        signal,
        sls,
        FluteSender.builder(0).route(4),
        0x8002_0001L,
        Compression.GZIP.compress(signed.getBytes(UTF_8)));
    EmulatedAtsc3 tuner = new EmulatedAtsc3("tuner", Ability.FILTER).addStation(HERE, signal);
    rig.start(Map.of(), tuner);

    rig.until("every programme is listed", () -> rig.programmes().size() == 488);
    assertThat(rig.findings.codes()).contains("atsc3.unverified");
    assertThat(tuner.filter()).containsExactlyInAnyOrder(LinkMap.LLS, sls, GUIDE);
  }

  @Test
  void aStationWithNoGuideSaysSoAndOpensNothing() throws Exception {
    EmulatedAtsc3 tuner =
        new EmulatedAtsc3("tuner")
            .addStation(HERE, ModemRig.capture("oma/captures/lls/enensys-2020-11-05-signed.pcap"));
    rig.start(Map.of(), tuner);

    rig.untilFound("atsc3.no-guide");
    assertThat(rig.findings.codes()).containsExactly("atsc3.unverified", "atsc3.no-guide");
    assertThat(tuner.filter()).containsExactly(LinkMap.LLS);
  }

  @Test
  void releasesTheTunerWhileTheHostHasSuspendedReception() throws Exception {
    EmulatedAtsc3 tuner = new EmulatedAtsc3("tuner").addStation(HERE, ModemRig.capture(CAPTURE));
    tuner.fade(1);
    rig.start(Map.of(), tuner);
    rig.until("the tuner is open", tuner::isOpen);

    try (Subscription suspended = rig.receiver.suspend()) {
      assertThat(tuner.isOpen()).isFalse();
      tuner.fade(0);
    }

    rig.until("every programme is listed", () -> rig.programmes().size() == 488);
  }
}
