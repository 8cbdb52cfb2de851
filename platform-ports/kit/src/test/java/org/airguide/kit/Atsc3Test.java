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
import org.airguide.api.guide.Permission;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.atsc3.alp.LinkMap;
import org.airguide.capture.CaptureFormat;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.Outside;
import org.airguide.flute.send.FluteSender;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.Compression;
import org.airguide.wire.mime.EnvelopeWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A real multiplex, live through ALP and an emulated tuner. */
class Atsc3Test {
  private static final String CAPTURE = "oma/captures/digicap-2019-01-22/lls-and-esg-only.pcap";
  private static final Flow GUIDE = Flow.parse("udp://239.255.20.9:52009");
  private static final long HERE = 599_000_000;
  private static final long THERE = 605_000_000;

  private Unit unit;

  @BeforeEach
  void start() throws IOException {
    unit = new Unit("2018-12-17T06:00:00Z");
  }

  @AfterEach
  void stop() throws IOException {
    unit.close();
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
    Datagrams real = Unit.capture(CAPTURE);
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
    return unit.services().stream().map(service -> service.key().origin()).distinct().toList();
  }

  @Test
  void findsTheGuideFromTheServiceListAndLeavesVideoUnopened() throws Exception {
    EmulatedAtsc3 tuner =
        new EmulatedAtsc3("tuner", Ability.FILTER).addStation(HERE, Unit.capture(CAPTURE));
    tuner.fade(0.2);
    unit.atsc3(Map.of(), tuner);

    unit.until("every programme is listed", () -> unit.programmes().size() == 488);

    assertThat(tuner.filter()).containsExactlyInAnyOrder(LinkMap.LLS, GUIDE);
    unit.until("the link map has named the pipe", () -> tuner.pipes().equals(Set.of(0)));
    assertThat(unit.services())
        .extracting(service -> service.key().origin() + " " + service.channel().orElseThrow())
        .containsExactly(
            "atsc3:50/5009 10.1", "atsc3:50/5009 10.2", "atsc3:50/5009 10.3", "atsc3:50/5009 10.4");
  }

  @Test
  void learnsTheTimeFromThePhysicalLayerByTheRealSystemTimeTable() throws Exception {
    unit.now = null;
    Instant utc = Instant.parse("2018-12-17T06:00:00Z");
    AtomicReference<Instant> tai = new AtomicReference<>(Instant.EPOCH);
    unit.atsc3(
        Map.of(),
        new EmulatedAtsc3("tuner").addStation(HERE, Unit.capture(CAPTURE)).givingTime(tai::get));
    unit.until("every programme is listed", () -> unit.programmes().size() == 488);
    assertThat(unit.findings.codes()).containsOnlyOnce("atsc3.bad-time");
    assertThat(unit.clocks.now()).isEmpty();

    tai.set(utc.plusSeconds(37));
    unit.until("the time is known", () -> unit.clocks.confirmedNow().isPresent());
    assertThat(unit.clocks.now().orElseThrow()).isBetween(utc, utc.plusSeconds(30));
    Key first = unit.services().get(0).key();
    assertThat(unit.keeper.guide().ask(view -> view.nowNext(first)).now()).isPresent();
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
    unit.atsc3(Map.of(), tuner);
    Key hidden = new Key("atsc3:50/5009", "1002");
    Guide guide = unit.keeper.guide();
    Callable<Boolean> isFound =
        () ->
            guide.ask(view -> view.search("the", Span.ALWAYS, 999)).stream()
                .anyMatch(one -> one.service().equals(hidden));
    unit.until(
        "it has programmes",
        () ->
            guide.ask(view -> view.programmes(hidden, Span.ALWAYS)).stream()
                    .filter(one -> one.content().isPresent())
                    .count()
                > 50);
    assertThat(unit.services())
        .extracting(one -> one.key().id())
        .containsExactly("1001", "1003", "1004");
    assertThat(guide.ask(view -> view.permission(hidden, Viewer.ANYONE)).bars())
        .containsExactly(Permission.Bar.HIDDEN);
    assertThat(isFound.call()).isFalse();
    assertThat(unit.findings.codes()).containsOnlyOnce("atsc3.bad-slt");

    tuner.tuneByHost(THERE);
    unit.until("it is listed", () -> unit.services().size() == 4);
    unit.until("it is found", isFound);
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
        new EmulatedAtsc3("tuner", Ability.TUNE).addStation(THERE, Unit.capture(CAPTURE));
    unit.atsc3(Map.of("frequency", List.of(HERE, THERE), "patienceMillis", 1000), tuner);

    unit.until("the first channel is tried", () -> tuner.frequency() == HERE);
    unit.until("the guide comes from the second", () -> unit.services().size() == 4);
    assertThat(tuner.frequency()).isEqualTo(THERE);
    assertThat(unit.places).containsExactly("atsc3:50/5009 at atsc3:driver/tuner/605000000");
  }

  @Test
  void keepsTwoStationsApartThatTheHostTunesToOnTheSameAddresses() throws Exception {
    EmulatedAtsc3 tuner = twoStations().tellingFrequency();
    unit.atsc3(Map.of("frequency", THERE), tuner);
    unit.until("the first guide is in", () -> unit.programmes().size() == 488);
    assertThat(tuner.frequency()).as("the host owns the tuning").isEqualTo(HERE);

    tuner.tuneByHost(THERE);

    unit.until("both guides are in", () -> unit.programmes().size() == 2 * 488);
    assertThat(origins()).containsExactlyInAnyOrder("atsc3:50/5009", "atsc3:60/5009");
    assertThat(unit.findings.codes())
        .contains("atsc3.withdrawn")
        .doesNotContain("atsc3.driver-let-go");
    assertThat(unit.places)
        .containsExactlyInAnyOrder(
            "atsc3:50/5009 at atsc3:driver/tuner/" + HERE,
            "atsc3:60/5009 at atsc3:driver/tuner/" + THERE);
  }

  @Test
  void aStationIsOutOfReachWhileItsTunerCarriesAnother() throws Exception {
    EmulatedAtsc3 tuner = twoStations();
    unit.atsc3(Map.of(), tuner);
    unit.until("the first guide is in", () -> unit.programmes().size() == 488);
    List<Key> first = unit.services().stream().map(Service::key).toList();

    tuner.tuneByHost(THERE);
    unit.until(
        "the second is listed alone",
        () ->
            unit.programmes().size() == 488
                && unit.services().stream().noneMatch(one -> first.contains(one.key())));
    assertThat(
            unit.keeper.guide().<List<Service>>ask(view -> view.servicesOutOfReach(Viewer.ANYONE)))
        .extracting(Service::key)
        .isEqualTo(first);
    assertThat(unit.keeper.guide().<Optional<Instant>>ask(view -> view.lastHeard(first.get(0))))
        .isPresent();

    tuner.tuneByHost(HERE);
    unit.until(
        "the first is back",
        () -> unit.services().stream().map(Service::key).toList().equals(first));
    assertThat(unit.programmes()).hasSize(488);

    unit.keeper.control().forget("atsc3:60/5009");
    unit.until("the second is forgotten", () -> origins().equals(List.of("atsc3:50/5009")));
    assertThat(unit.programmes()).hasSize(488);
  }

  private static EmulatedAtsc3 twoStations() throws IOException {
    return new EmulatedAtsc3("tuner")
        .addStation(HERE, station(slt(1, guideOf(50, GUIDE))))
        .addStation(THERE, station(slt(1, guideOf(60, GUIDE))));
  }

  @Test
  void eachRecordingIsAPlaceOfItsOwn() throws Exception {
    unit.atsc3(Map.of(), new EmulatedAtsc3("tuner"));
    unit.receiver.addFormat(new CaptureFormat(unit.findings));
    unit.receiver.replay(Outside.shared("data/" + CAPTURE));
    unit.receiver.replay(Outside.shared("data/" + CAPTURE));
    assertThat(unit.places)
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
        new EnvelopeWriter(1)
            .add("application/route-s-tsid+xml", "stsid", "<S-TSID><RS/></S-TSID>".getBytes(UTF_8))
            .document();
    Unit.add(signal, GUIDE, FluteSender.builder(0).route(3).withoutFileTable(), 0x30001, empty);
    unit.atsc3(Map.of(), new EmulatedAtsc3("tuner", Ability.FILTER).addStation(HERE, signal));

    unit.untilFound("atsc3.bad-lls");
    unit.untilFound("atsc3.bad-sls");
    unit.until("every programme is listed", () -> unit.programmes().size() == 488);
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
    Unit.add(
        signal,
        sls,
        FluteSender.builder(0).route(4),
        0x8002_0001L,
        Compression.GZIP.compress(signed.getBytes(UTF_8)));
    EmulatedAtsc3 tuner = new EmulatedAtsc3("tuner", Ability.FILTER).addStation(HERE, signal);
    unit.atsc3(Map.of(), tuner);

    unit.until("every programme is listed", () -> unit.programmes().size() == 488);
    assertThat(unit.findings.codes()).contains("atsc3.unverified");
    assertThat(tuner.filter()).containsExactlyInAnyOrder(LinkMap.LLS, sls, GUIDE);
  }

  @Test
  void aStationWithNoGuideSaysSoAndOpensNothing() throws Exception {
    EmulatedAtsc3 tuner =
        new EmulatedAtsc3("tuner")
            .addStation(HERE, Unit.capture("oma/captures/lls/enensys-2020-11-05-signed.pcap"));
    unit.atsc3(Map.of(), tuner);

    unit.untilFound("atsc3.no-guide");
    assertThat(unit.findings.codes()).containsExactly("atsc3.unverified", "atsc3.no-guide");
    assertThat(tuner.filter()).containsExactly(LinkMap.LLS);
  }

  @Test
  void releasesTheTunerWhileTheHostHasSuspendedReception() throws Exception {
    EmulatedAtsc3 tuner = new EmulatedAtsc3("tuner").addStation(HERE, Unit.capture(CAPTURE));
    tuner.fade(1);
    unit.atsc3(Map.of(), tuner);
    unit.until("the tuner is open", tuner::isOpen);

    try (Subscription suspended = unit.receiver.suspend()) {
      assertThat(tuner.isOpen()).isFalse();
      tuner.fade(0);
    }

    unit.until("every programme is listed", () -> unit.programmes().size() == 488);
  }
}
