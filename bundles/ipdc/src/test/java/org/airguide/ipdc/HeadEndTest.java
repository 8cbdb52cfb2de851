package org.airguide.ipdc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.headend.Group;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.Query;
import org.airguide.api.headend.Reply;
import org.airguide.api.model.Described;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.headend.Broadcast;
import org.airguide.headend.Choices;
import org.airguide.headend.DemoGuide;
import org.airguide.headend.FragmentGroup;
import org.airguide.headend.SeededGuide;
import org.airguide.headend.Server;
import org.airguide.headend.Station;
import org.airguide.ipdc.send.IpdcWriter;
import org.airguide.oma.send.OmaWriter;
import org.airguide.wire.Form;
import org.airguide.wire.Ntp;
import org.airguide.wire.xml.XmlReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One source guide through both formats, and the head-end's answers to queries. */
class HeadEndTest extends RigTest {
  private static final URI URL = URI.create("http://127.0.0.1:1/guide");

  @ParameterizedTest
  @ValueSource(strings = {"ipdc", "ipdc-single", "ipdc-gzip"})
  void oneGuideGivesTheSameProgrammesAndTuningsInBothFormats(String dialect) throws Exception {
    List<Group> guide = new ArrayList<>(DemoGuide.on(Rig.NOON));
    guide.add(overrides());
    List<String> expected;
    try (Rig oma = new Rig(folder.resolve("oma"))) {
      oma.settings.put("entryPoints", Rig.GUIDE.toString());
      oma.start().rounds(broadcast(new OmaWriter(), new Choices("oma", Rig.GUIDE), guide), 2);
      expected = answers(oma);
    }
    rig.start().rounds(broadcast(new IpdcWriter(), new Choices(dialect, Rig.GUIDE), guide), 4);
    assertThat(rig.isComplete()).isTrue();
    assertThat(expected)
        .hasSizeGreaterThan(400)
        .anyMatch(line -> line.matches("(?s).*match/first.*harbour/main.*match/last.*"));
    assertThat(answers(rig)).containsExactlyElementsOf(expected);
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void aReceiverOfOneServiceOpensOnlyItsRangeAndTheCommonOne() throws Exception {
    rig.settings.put("services", "summit");
    rig.start()
        .rounds(
            broadcast(new IpdcWriter(), new Choices("ipdc", Rig.GUIDE), DemoGuide.on(Rig.NOON)), 4);
    assertThat(
            rig.<List<String>>ask(
                view ->
                    view.services(Viewer.ANYONE).stream()
                        .filter(one -> !view.programmes(one.key(), Span.ALWAYS).isEmpty())
                        .map(one -> one.key().id())
                        .toList()))
        .containsExactly("summit");
    assertThat(rig.isComplete()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"interactive", "complementary", "repair", "broadcast on IPv6"})
  void eachScenarioBringsTheGuideAndItsNextEdition(String scenario) throws Exception {
    try (Server server =
        new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), warning -> {})) {
      URI url = URI.create(server.site() + Server.GUIDE);
      Flow flow = scenario.endsWith("6") ? Flow.parse("udp://[ff05::101]:4000") : Rig.GUIDE;
      Choices choices =
          new Choices("ipdc", flow).url(url).offAir(scenario.equals("complementary") ? 50 : 0);
      Station station =
          new Station(
              new IpdcWriter(),
              scenario.equals("repair") ? choices.loss(0.4, 1) : choices,
              () -> rig.now);
      server.serve(Server.GUIDE, station);
      server.start();
      station.publish(new SeededGuide(4, 2, Rig.NOON, 1));
      Broadcast broadcast = new Broadcast(station, Rig.NOON);
      rig.settings.putAll(
          scenario.equals("interactive")
              ? Map.of("entryPoints", url + "#ipdc", "bootstrap", "none")
              : Map.of("bootstrap", scenario.endsWith("6") ? "ff05" : "ipv4"));
      rig.start();
      for (int days = 2; days > 0; days--) {
        station.publish(new SeededGuide(4, days, Rig.NOON, 1));
        rig.rounds(
            broadcast, scenario.equals("interactive") ? 0 : scenario.equals("repair") ? 8 : 3);
        rig.pass(Duration.ofMinutes(16));
        long contents = 0;
        for (Group group : new SeededGuide(4, days, Rig.NOON, 1)) {
          contents +=
              group.fragments().values().stream()
                  .filter(bytes -> XmlReader.rootOf(bytes).equals("Content"))
                  .count();
        }
        assertThat(
                rig.<Long>ask(
                    view ->
                        view.services(Viewer.ANYONE).stream()
                            .flatMap(one -> view.programmes(one.key(), Span.ALWAYS).stream())
                            .filter(one -> one.content().isPresent())
                            .count()))
            .as("%d days: %s", days, rig.findings.all())
            .isEqualTo(contents);
        assertThat(rig.isComplete()).isTrue();
      }
      assertThat(rig.findings.codes()).noneMatch(code -> code.startsWith("ipdc."));
    }
  }

  @Test
  void theServerAnswersAsClause10Says() throws IOException {
    Station station =
        new Station(
            new IpdcWriter(), new Choices("ipdc", Rig.GUIDE).url(URL).offAir(50), () -> Rig.NOON);
    station.publish(DemoGuide.on(Rig.NOON));
    String point = "/ipdc/interactive";
    assertThat(text(post(station, "", "type=bootstrap&platformID=16773121")))
        .contains("IPPlatformID=\"FFF001\"", "interactiveAccess=\"required\"");
    assertThat(text(post(station, point, "type=DeliveryList")))
        .contains("lastupdated=\"4112856000\"", "<IAInitContainer ", "ID=\"harbour.sdp\"")
        .doesNotContain("BCContainer");
    assertThat(text(post(station, "/ipdc/complementary", "type=DeliveryList")))
        .contains("<BCContainer ", "<IAContainer ", "<BCInitContainer ");
    Reply unchanged = post(station, point, "LASTUPDATED=4112856000&type=DeliveryList");
    assertThat(unchanged.status()).isEqualTo(304);
    assertThat(unchanged.headers())
        .containsEntry("Expires", "Wed, 1 May 2030 12:10:00 GMT")
        .containsKey("Retry-After");
    assertThat(text(post(station, point, "type=DeliveryList&subListID=22035")))
        .contains("<IAContainer ", "subListID=\"0\"")
        .doesNotContain("IAInitContainer");

    Reply fragment = post(station, point, "type=ESGFragment&fragmentID=meadow");
    assertThat(text(fragment))
        .startsWith("<Service serviceID=\"meadow\" xmlns=\"urn:dvb:ipdc:esg:2005\"");
    assertThat(fragment.headers()).containsEntry("Content-MD5", Air.md5(fragment.body()));
    assertThat(
            post(
                    station,
                    point,
                    "type=ESGFragment&fragmentID=meadow&MD5="
                        + Form.encode(Air.md5(fragment.body())))
                .status())
        .isEqualTo(304);
    assertThat(text(post(station, point, "type=ESGFragment&fragmentID=meadow,harbour.sdp")))
        .contains("Content-Type: text/xml", "Content-Type: application/sdp");
    assertThat(
            text(
                post(
                    station,
                    point,
                    "type=ESGContainer&fragmentID=meadow,summit&accept-container-encoding=Unencoded")))
        .startsWith("\2\1\0")
        .contains("Meadow Kids", "Summit Sport");
    assertThat(
            post(
                    station,
                    "/ipdc/repair",
                    "type=ESGContainer&containerID=1&accept-container-encoding=GZip")
                .headers())
        .containsEntry("Content-Encoding", "gzip")
        .containsEntry("Content-Type", Air.CONTAINER);
    assertThat(
            Stream.of(
                    "type=DeliveryList&accept-xmlfragment-encoding=BiM",
                    "type=DeliveryList&subListID=7",
                    "type=ESGFragment&fragmentID=none",
                    "type=other",
                    "type=%zz")
                .map(form -> post(station, point, form).status()))
        .containsExactly(404, 404, 404, 400, 400);
    assertThat(post(station, "/ipdc/repair", "type=DeliveryList").status()).isEqualTo(400);
  }

  @Test
  void whatCannotBeSentIsNamed() throws IOException {
    Station station = new Station(new IpdcWriter(), new Choices("ipdc", Rig.GUIDE), () -> Rig.NOON);
    assertThatThrownBy(
            () ->
                station.publish(
                    List.of(
                        group(
                            "<Access id='a'><AccessType><B><SDPRef idRef='gone.sdp'/></B></AccessType></Access>"))))
        .hasMessageContaining("0.xml: it names gone.sdp");
    assertThatThrownBy(
            () -> station.publish(List.of(group("<Content id='a'/>", "<Content id='a'/>"))))
        .hasMessageContaining("1.xml: another fragment has the id a");
  }

  /**
   * A programme whose default schedule leads the service's accesses, and whose other one follows
   * them.
   */
  private static Group overrides() {
    String schedule =
        "<Schedule id='%s' %s><ServiceReference idRef='harbour'/><ContentReference idRef='match'>%s</ContentReference></Schedule>";
    String access =
        "<Access id='match/%s'><AccessType><BroadcastServiceDelivery><SessionDescription><SDP>v=0\nc=IN IP4 233.252.0.7\nm=video %d RTP/AVP 33</SDP>"
            + "</SessionDescription></BroadcastServiceDelivery></AccessType><ScheduleReference idRef='%1$s'/></Access>";
    long noon = Ntp.seconds(Rig.NOON);
    return group(
        "<Content id='match'><ServiceReference idRef='harbour'/><Name>Match</Name><ParentalRating>TV-14</ParentalRating></Content>",
        schedule.formatted(
            "first",
            "defaultSchedule='true'",
            "<PresentationWindow startTime='%d' duration='3600'/>".formatted(noon - 60)),
        schedule.formatted("last", "", ""),
        access.formatted("first", 1),
        access.formatted("last", 2),
        "<Content id='own'><ServiceReference idRef='meadow'/><Name>Own times</Name><StartTime>2030-05-09T10:00:00Z</StartTime><EndTime>2030-05-09T11:00:00Z</EndTime></Content>");
  }

  private static Group group(String... fragments) {
    FragmentGroup group = new FragmentGroup(Span.ALWAYS, Optional.empty());
    IntStream.range(0, fragments.length)
        .forEach(i -> group.add(i + ".xml", fragments[i].getBytes(UTF_8)));
    return group;
  }

  private static List<String> answers(Rig rig) {
    Viewer german = Viewer.ANYONE.withLanguages(List.of("de"));
    List<String> lines = new ArrayList<>();
    for (Instant time : List.of(Rig.NOON, Rig.NOON.plus(Duration.ofHours(14)))) {
      rig.now = time;
      rig.ask(
          view -> {
            for (Service service : view.services(Viewer.ANYONE)) {
              lines.add(
                  describe(service)
                      + service.channel()
                      + view.cachecasts(service.key()).stream().map(Schedule.Entry::id).toList()
                      + view.preview(service.key(), Preview.Usage.SWITCHING, Viewer.ANYONE)
                          .map(Preview::texts)
                      + view.offers(service.key(), Viewer.ANYONE).stream()
                          .map(
                              offer -> offer.item().names() + " " + offer.prices() + offer.status())
                          .sorted()
                          .toList());
              Stream.of(Viewer.ANYONE, german)
                  .forEach(viewer -> lines.add(describe(view.tunings(service.key(), viewer))));
              Span soon = new Span(time, time.plus(Duration.ofHours(3)));
              for (Programme one :
                  view.programmes(service.key(), time.equals(Rig.NOON) ? Span.ALWAYS : soon)) {
                lines.add(
                    one
                        + " "
                        + one.stop()
                        + describe(one.content().orElseThrow())
                        + (soon.overlaps(new Span(one.start(), one.stop()))
                            ? describe(view.tunings(one, german))
                            : ""));
              }
            }
            return true;
          });
    }
    return lines;
  }

  private static String describe(Described one) {
    return one.key().id()
        + one.names().byLanguage()
        + one.descriptions().byLanguage()
        + one.genres()
        + one.ratings().stream().map(rating -> rating + " " + rating.level()).toList();
  }

  private static String describe(List<Tuning> tunings) {
    return tunings.stream()
        .map(
            one ->
                List.of(
                    one.access().key().id(),
                    one.languages(),
                    one.access().urls(),
                    one.access().unicastProtocols(),
                    one.access().isScrambled(),
                    one.access().keySystems(),
                    one.access().bandwidth(),
                    one.fileSessions().stream().map(SessionRequest::session).toList(),
                    one.streams().stream()
                        .map(stream -> stream.flow() + " " + stream.codecs())
                        .toList()))
        .toList()
        .toString();
  }

  private static Broadcast broadcast(GuideWriter writer, Choices choices, Iterable<Group> guide)
      throws IOException {
    Station station = new Station(writer, choices, () -> Rig.NOON);
    station.publish(guide);
    return new Broadcast(station, Rig.NOON);
  }

  private static Reply post(Station station, String path, String form) {
    try {
      return station.answer(new Query("POST", path, Map.of(), form.getBytes(UTF_8), Rig.NOON));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String text(Reply reply) {
    return new String(reply.body(), UTF_8);
  }
}
