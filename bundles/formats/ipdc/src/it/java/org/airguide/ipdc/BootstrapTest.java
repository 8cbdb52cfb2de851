package org.airguide.ipdc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.ipdc.EsgBytes.esg;
import static org.airguide.ipdc.EsgBytes.item;
import static org.airguide.ipdc.EsgBytes.onAir;
import static org.airguide.ipdc.EsgBytes.provider;
import static org.airguide.ipdc.EsgBytes.providers;
import static org.airguide.ipdc.EsgBytes.service;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.host.Location;
import org.airguide.api.model.Service;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.flute.send.FluteSender;
import org.airguide.ipdc.bootstrap.EsgAccessPoint;
import org.airguide.ipdc.bootstrap.OfferedEsg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BootstrapTest extends IpdcRigTest {
  private static final String ACCESS = "application/vnd.dvb.ipdcesgaccess";
  private static final EsgBytes.Item FIRST_PROVIDERS =
      new EsgBytes.Item(
          100_001, "pdd", "text/xml", providers(provider(IpdcRig.PROVIDER, 3344)).getBytes(UTF_8));
  private static final EsgBytes.Item FIRST_ACCESS =
      new EsgBytes.Item(
          100_002, "access", ACCESS, Hex.bytes("0001  01 0f 3f 0d10 c0000201 e9fc0001 0fa0 0001"));
  private static final String SPORT =
      "<b:ServiceGenre href='urn:example:3.2'><Name>Sport</Name></b:ServiceGenre>";

  @Test
  void version1LeadsToTheGuideUnderItsProvider() throws IOException {
    rig.start();
    assertThat(rig.openFlows()).containsExactly(IpdcRig.BOOTSTRAP);
    rig.send(IpdcRig.BOOTSTRAP, 9, FIRST_PROVIDERS, FIRST_ACCESS);
    assertThat(rig.openFlows()).contains(Flow.parse("udp://192.0.2.1@233.252.0.1:4000"));
    assertThat(heard(2)).containsExactly("1");
    assertThat(rig.ask(GuideView::origins)).containsExactly(IpdcRig.PROVIDER);
    assertThat(rig.isComplete()).isTrue();
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void theWellKnownSessionMayBeOnIpv6() throws IOException {
    rig.settings.put("bootstrap", "ff05");
    rig.start()
        .send(
            Flow.parse("udp://[ff05::12d]:9214"),
            9,
            FIRST_PROVIDERS,
            new EsgBytes.Item(
                2,
                "access",
                ACCESS,
                Hex.bytes(
                    "0001 01 27 7f 0d10 20010db8000000000000000000000001 ff050000000000000000000000000101 0fa0 0003")));
    rig.send(
        Flow.parse("udp://[ff05::101]:4000"), 3, EsgBytes.init(), item(2, 0, service("s", "Six")));
    assertThat(rig.names()).containsExactly("Six");
  }

  @Test
  void version2IsPreferredEvenIfItComesLaterAndVersion1StandsInIfItNeverDoes() throws IOException {
    EsgBytes.Item[] second =
        EsgBytes.bootstrap(
            providers(provider(IpdcRig.PROVIDER, 3344, esg("all", "", 5))), onAir(5, 2));
    FluteSender sender = rig.start().sender(9, FIRST_PROVIDERS, FIRST_ACCESS, second[0], second[1]);
    rig.send(IpdcRig.BOOTSTRAP, sender, datagram -> !datagram.contains("ESG_URI"));
    assertThat(heard(2)).isEmpty();
    rig.pass(Duration.ofSeconds(31));
    assertThat(heard(2)).containsExactly("1");
    rig.send(IpdcRig.BOOTSTRAP, sender, datagram -> true);
    assertThat(heard(2)).containsExactly("2");
  }

  @Test
  void theComprehensiveGuideOfEachProviderIsTaken() throws IOException {
    offer(
        provider("a", 1, esg("sport", SPORT, 1), esg("all", "", 2)),
        provider("b", 2, esg("sport", SPORT, 3)));
    assertThat(heard(3)).containsExactly("2", "3");
    assertThat(rig.ask(GuideView::origins)).containsExactly("a", "b");
  }

  @ParameterizedTest
  @ValueSource(strings = {"b", "the B", "2", "urn:b"})
  void aProviderIsChosenByAnyOfItsNames(String name) throws IOException {
    rig.settings.put("providers", name);

    offer(provider("a", 1, esg("urn:a", "", 1)), provider("b", 2, esg("urn:b", "", 2)));
    assertThat(heard(2)).containsExactly("2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sport=1", "urn:example:3.2=1", "news=2", "news,sport=2"})
  void aGenresOwnGuideIsTakenIfItIsEnough(String rule) throws IOException {
    rig.settings.put("genres", rule.split("=")[0].split(","));
    offer(provider("a", 1, esg("sport", SPORT, 1), esg("all", "", 2)));
    assertThat(heard(2)).containsExactly(rule.split("=")[1]);
  }

  @Test
  void theParentalLimitPicksTheGuideByTheRatingsOfThisRegion() throws IOException {
    rig.settings.put("age", 12);
    rig.location = Location.UNKNOWN.with(Location.Code.REGION, "DE-BY");
    String rated =
        "<b:ParentalGuidance><MinimumAge>%d</MinimumAge><Region>%s</Region></b:ParentalGuidance>";
    offer(
        provider(
            "a",
            1,
            esg("all", "", 1),
            esg("young", rated.formatted(12, "DE") + rated.formatted(16, "FR"), 2),
            esg("adult", rated.formatted(18, "DE"), 3)));
    assertThat(heard(3)).containsExactly("2");
    rig.location = Location.UNKNOWN.with(Location.Code.REGION, "FR");
    rig.pass(Duration.ofSeconds(1));
    assertThat(heard(3)).doesNotContain("2").contains("1");
  }

  @Test
  void aNeighbouringGuideIsNeverResolvedHere() throws IOException {
    offer(
        provider(
            "a",
            1,
            esg(
                "there",
                "<b:AccessPoint accessPointID='1'><b:GeographicInformation><b:Broadcast><b:NetworkID>9</b:NetworkID></b:Broadcast></b:GeographicInformation></b:AccessPoint>"),
            esg("here", "", 2)));
    assertThat(heard(2)).containsExactly("2");
    assertThat(rig.findings.codes()).containsExactly("ipdc.neighbouring-guide");
  }

  @Test
  void bimIsRefusedByNameAndAnotherGuideOfTheProviderTakesItsPlace() throws IOException {
    offer(provider("a", 1, esg("all", "", 1), esg("sport", SPORT, 2)));
    rig.send(
        IpdcRig.GUIDE,
        1,
        item(1, 0, EsgBytes.init(EsgBytes.BIM_INIT)),
        item(2, 0, service("s", "Not text")));
    rig.send(IpdcRig.GUIDE, 2, EsgBytes.init(), item(2, 0, service("s", "Text")));
    assertThat(rig.names()).containsExactly("Text");
    assertThat(rig.findings.all())
        .singleElement()
        .asString()
        .contains("BiM", "ipdc.unsupported-encoding");
    assertThat(rig.isComplete()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOmaGuideIsReportedAndSoughtAtItsDefaultEntryPoint(boolean byFormat) throws IOException {
    rig.start()
        .send(
            IpdcRig.BOOTSTRAP,
            9,
            byFormat
                ? new EsgBytes.Item(
                    1,
                    "pdd",
                    "text/xml",
                    providers(
                            provider("a", 1)
                                .replace(
                                    "<ServiceProvider",
                                    "<ServiceProvider format='urn:oma:xml:bcast:sg:fragments:1.0'"))
                        .getBytes(UTF_8))
                : new EsgBytes.Item(1, "boot", "application/vnd.oma.bcast.sgboot", new byte[4]));
    rig.send(
        Flow.parse("udp://224.0.23.165:4090"),
        1,
        new EsgBytes.Item(
            1,
            "s.xml",
            "text/xml",
            "<Service id='s' version='1'><Name>Of OMA</Name></Service>".getBytes(UTF_8)));
    assertThat(rig.names()).containsExactly("Of OMA");
    assertThat(rig.findings.codes()).containsExactly("ipdc.other-format");
  }

  @Test
  void aRealProviderDiscoveryIsReadAndItsForeignFormatReported() throws IOException {
    byte[] bytes =
        Files.readAllBytes(TestEnvironment.shared("data/dvb/ipdc/provider-discovery.xml"));
    OfferedEsg esg =
        OfferedEsg.of(
                new LenientElement(new XmlReader().document(bytes)),
                EsgAccessPoint.read(FIRST_ACCESS.bytes()),
                Optional.empty())
            .get(0);
    assertThat(List.of(esg.providerId, esg.provider, esg.providerName, esg.format))
        .isEqualTo(List.of(3344L, "www.rantanplan.com", "Asterix", "urn:nokia:oai:sg:2005"));
    rig.start()
        .send(IpdcRig.BOOTSTRAP, 9, new EsgBytes.Item(1, "pdd", "text/xml", bytes), FIRST_ACCESS);
    assertThat(rig.openFlows()).containsExactly(IpdcRig.BOOTSTRAP);
    assertThat(rig.findings.all())
        .singleElement()
        .asString()
        .contains("urn:nokia:oai:sg:2005", "ipdc.other-format");
  }

  @Test
  void aBrokenDescriptorLeavesTheLastInForce() throws IOException {
    rig.bootstrap()
        .send(
            IpdcRig.BOOTSTRAP,
            7,
            new EsgBytes.Item(200_000, "access2", ACCESS + "2", Hex.bytes("0001 02 7f")));
    assertThat(heard(1)).containsExactly("1");
    assertThat(rig.findings.codes()).containsExactly("ipdc.bad-bootstrap");
  }

  @Test
  void recordingsWithTheSameAddressesKeepTheirProvidersApartAndOpenNothing() throws IOException {
    rig.settings.remove("bootstrap");
    rig.start();
    for (String name : List.of("a", "b")) {
      rig.replay(
          List.of(
              Map.entry(
                  IpdcRig.GUIDE, rig.sender(1, item(2, 0, service("s", name)), EsgBytes.init())),
              Map.entry(
                  IpdcRig.GUIDE,
                  rig.sender(2, EsgBytes.init(), item(2, 0, service("t", "Not chosen")))),
              Map.entry(
                  IpdcRig.BOOTSTRAP,
                  rig.sender(
                      7,
                      EsgBytes.bootstrap(
                          providers(provider(name, 1, esg("all", "", 1), esg("sport", SPORT, 2))),
                          onAir(1, 1),
                          onAir(2, 2))))));
    }
    assertThat(rig.names()).containsExactly("a", "b");
    assertThat(rig.ask(GuideView::origins)).containsExactly("a", "b");
    assertThat(rig.openFlows()).isEmpty();
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void aProviderIsOutOfReachWhileItsBootstrapNamesAnother() throws IOException {
    rig.start();
    Map<String, List<FluteSender>> cities = new HashMap<>();
    for (String name : List.of("a", "b", "a")) {
      int tsi = name.charAt(0);
      List<FluteSender> city =
          cities.computeIfAbsent(
              name,
              any ->
                  List.of(
                      rig.sender(
                          7,
                          EsgBytes.bootstrap(
                              providers(provider(name, 1, esg("all", "", 1))), onAir(1, tsi))),
                      rig.sender(tsi, EsgBytes.init(), item(2, 0, service("s", name)))));
      boolean known = rig.ask(GuideView::origins).contains(name);
      for (int round = 0; round < 3; round++) {
        rig.send(IpdcRig.BOOTSTRAP, city.get(0), datagram -> true);
        rig.send(IpdcRig.GUIDE, city.get(1), datagram -> !known);
        rig.pass(Duration.ofSeconds(5));
      }
      assertThat(rig.names()).containsExactly(name);
    }
    rig.close();
    assertThat(rig.start().names()).containsExactly("a");
    assertThat(rig.<List<Service>>ask(view -> view.servicesOutOfReach(Viewer.ANYONE)))
        .extracting(one -> one.key().origin())
        .containsExactly("b");
  }

  private void offer(String... providers) throws IOException {
    rig.start()
        .send(
            IpdcRig.BOOTSTRAP,
            7,
            EsgBytes.bootstrap(providers(providers), onAir(1, 1), onAir(2, 2), onAir(3, 3)));
  }

  /** Sends a guide in each of some sessions, with a service that is named after it. */
  private List<String> heard(int sessions) throws IOException {
    for (int tsi = 1; tsi <= sessions; tsi++) {
      rig.send(
          IpdcRig.GUIDE,
          tsi,
          EsgBytes.init(),
          item(2, 0, service("s" + tsi, Integer.toString(tsi))));
    }
    return rig.names();
  }
}
