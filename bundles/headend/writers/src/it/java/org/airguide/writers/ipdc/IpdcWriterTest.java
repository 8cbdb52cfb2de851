package org.airguide.writers.ipdc;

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
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.model.Described;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlReader;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.server.HeadEndServer;
import org.airguide.headend.source.DemoGuide;
import org.airguide.headend.source.MutableFragmentGroup;
import org.airguide.headend.source.SeededGuide;
import org.airguide.ipdc.EsgBytes;
import org.airguide.ipdc.IpdcRig;
import org.airguide.ipdc.IpdcRigTest;
import org.airguide.writers.oma.OmaWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One source guide through both formats, and the head-end's answers to queries. */
class IpdcWriterTest extends IpdcRigTest {
  private static final URI URL = URI.create("http://127.0.0.1:1/guide");

  @ParameterizedTest
  @ValueSource(strings = {"ipdc", "ipdc-single", "ipdc-gzip"})
  void oneGuideGivesTheSameProgrammesAndTuningsInBothFormats(String dialect) throws Exception {
    List<FragmentGroup> guide = new ArrayList<>(DemoGuide.on(IpdcRig.NOON));
    guide.add(overrides());
    List<String> expected;
    try (IpdcRig oma = new IpdcRig(folder.resolve("oma"))) {
      oma.settings.put("entryPoints", IpdcRig.GUIDE.toString());
      oma.start()
          .rounds(broadcast(new OmaWriter(), new SendOptions("oma", IpdcRig.GUIDE), guide), 2);
      expected = answers(oma);
    }
    rig.start()
        .rounds(broadcast(new IpdcWriter(), new SendOptions(dialect, IpdcRig.GUIDE), guide), 4);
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
            broadcast(
                new IpdcWriter(),
                new SendOptions("ipdc", IpdcRig.GUIDE),
                DemoGuide.on(IpdcRig.NOON)),
            4);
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
    try (HeadEndServer server =
        new HeadEndServer(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), warning -> {})) {
      URI url = URI.create(server.site() + HeadEndServer.GUIDE);
      Flow flow = scenario.endsWith("6") ? Flow.parse("udp://[ff05::101]:4000") : IpdcRig.GUIDE;
      SendOptions options =
          new SendOptions("ipdc", flow).url(url).offAir(scenario.equals("complementary") ? 50 : 0);
      EditionPublisher publisher =
          new EditionPublisher(
              new IpdcWriter(),
              scenario.equals("repair") ? options.loss(0.4, 1) : options,
              () -> rig.now);
      server.serve(HeadEndServer.GUIDE, publisher);
      server.start();
      publisher.publish(new SeededGuide(4, 2, IpdcRig.NOON, 1));
      CarouselBroadcast broadcast = new CarouselBroadcast(publisher, IpdcRig.NOON);
      rig.settings.putAll(
          scenario.equals("interactive")
              ? Map.of("entryPoints", url + "#ipdc", "bootstrap", "none")
              : Map.of("bootstrap", scenario.endsWith("6") ? "ff05" : "ipv4"));
      rig.start();
      for (int days = 2; days > 0; days--) {
        publisher.publish(new SeededGuide(4, days, IpdcRig.NOON, 1));
        rig.rounds(
            broadcast, scenario.equals("interactive") ? 0 : scenario.equals("repair") ? 8 : 3);
        rig.pass(Duration.ofMinutes(16));
        long contents = 0;
        for (FragmentGroup group : new SeededGuide(4, days, IpdcRig.NOON, 1)) {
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
    EditionPublisher publisher =
        new EditionPublisher(
            new IpdcWriter(),
            new SendOptions("ipdc", IpdcRig.GUIDE).url(URL).offAir(50),
            () -> IpdcRig.NOON);
    publisher.publish(DemoGuide.on(IpdcRig.NOON));
    String point = "/ipdc/interactive";
    assertThat(text(post(publisher, "", "type=bootstrap&platformID=16773121")))
        .contains("IPPlatformID=\"FFF001\"", "interactiveAccess=\"required\"");
    assertThat(text(post(publisher, point, "type=DeliveryList")))
        .contains("lastupdated=\"4112856000\"", "<IAInitContainer ", "ID=\"harbour.sdp\"")
        .doesNotContain("BCContainer");
    assertThat(text(post(publisher, "/ipdc/complementary", "type=DeliveryList")))
        .contains("<BCContainer ", "<IAContainer ", "<BCInitContainer ");
    HttpReply unchanged = post(publisher, point, "LASTUPDATED=4112856000&type=DeliveryList");
    assertThat(unchanged.status()).isEqualTo(304);
    assertThat(unchanged.headers())
        .containsEntry("Expires", "Wed, 1 May 2030 12:10:00 GMT")
        .containsKey("Retry-After");
    assertThat(text(post(publisher, point, "type=DeliveryList&subListID=22035")))
        .contains("<IAContainer ", "subListID=\"0\"")
        .doesNotContain("IAInitContainer");

    HttpReply fragment = post(publisher, point, "type=ESGFragment&fragmentID=meadow");
    assertThat(text(fragment))
        .startsWith("<Service serviceID=\"meadow\" xmlns=\"urn:dvb:ipdc:esg:2005\"");
    assertThat(fragment.headers()).containsEntry("Content-MD5", EsgBytes.md5(fragment.body()));
    assertThat(
            post(
                    publisher,
                    point,
                    "type=ESGFragment&fragmentID=meadow&MD5="
                        + FormEncoding.encode(EsgBytes.md5(fragment.body())))
                .status())
        .isEqualTo(304);
    assertThat(text(post(publisher, point, "type=ESGFragment&fragmentID=meadow,harbour.sdp")))
        .contains("Content-Type: text/xml", "Content-Type: application/sdp");
    assertThat(
            text(
                post(
                    publisher,
                    point,
                    "type=ESGContainer&fragmentID=meadow,summit&accept-container-encoding=Unencoded")))
        .startsWith("\2\1\0")
        .contains("Meadow Kids", "Summit Sport");
    assertThat(
            post(
                    publisher,
                    "/ipdc/repair",
                    "type=ESGContainer&containerID=1&accept-container-encoding=GZip")
                .headers())
        .containsEntry("Content-Encoding", "gzip")
        .containsEntry("Content-Type", EsgBytes.CONTAINER);
    assertThat(
            Stream.of(
                    "type=DeliveryList&accept-xmlfragment-encoding=BiM",
                    "type=DeliveryList&subListID=7",
                    "type=ESGFragment&fragmentID=none",
                    "type=other",
                    "type=%zz")
                .map(form -> post(publisher, point, form).status()))
        .containsExactly(404, 404, 404, 400, 400);
    assertThat(post(publisher, "/ipdc/repair", "type=DeliveryList").status()).isEqualTo(400);
  }

  @Test
  void whatCannotBeSentIsNamed() throws IOException {
    EditionPublisher publisher =
        new EditionPublisher(
            new IpdcWriter(), new SendOptions("ipdc", IpdcRig.GUIDE), () -> IpdcRig.NOON);
    assertThatThrownBy(
            () ->
                publisher.publish(
                    List.of(
                        group(
                            "<Access id='a'><AccessType><B><SDPRef idRef='gone.sdp'/></B></AccessType></Access>"))))
        .hasMessageContaining("0.xml: it names gone.sdp");
    assertThatThrownBy(
            () -> publisher.publish(List.of(group("<Content id='a'/>", "<Content id='a'/>"))))
        .hasMessageContaining("1.xml: another fragment has the id a");
  }

  /**
   * A programme whose default schedule leads the service's accesses, and whose other one follows
   * them.
   */
  private static FragmentGroup overrides() {
    String schedule =
        "<Schedule id='%s' %s><ServiceReference idRef='harbour'/><ContentReference idRef='match'>%s</ContentReference></Schedule>";
    String access =
        "<Access id='match/%s'><AccessType><BroadcastServiceDelivery><SessionDescription><SDP>v=0\nc=IN IP4 233.252.0.7\nm=video %d RTP/AVP 33</SDP>"
            + "</SessionDescription></BroadcastServiceDelivery></AccessType><ScheduleReference idRef='%1$s'/></Access>";
    long noon = NtpTime.seconds(IpdcRig.NOON);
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

  private static FragmentGroup group(String... fragments) {
    MutableFragmentGroup group = new MutableFragmentGroup(Span.ALWAYS, Optional.empty());
    IntStream.range(0, fragments.length)
        .forEach(i -> group.add(i + ".xml", fragments[i].getBytes(UTF_8)));
    return group;
  }

  private static List<String> answers(IpdcRig rig) {
    Viewer german = Viewer.ANYONE.withLanguages(List.of("de"));
    List<String> lines = new ArrayList<>();
    for (Instant time : List.of(IpdcRig.NOON, IpdcRig.NOON.plus(Duration.ofHours(14)))) {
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
                  view.programmes(service.key(), time.equals(IpdcRig.NOON) ? Span.ALWAYS : soon)) {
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

  private static CarouselBroadcast broadcast(
      GuideWriter writer, SendOptions options, Iterable<FragmentGroup> guide) throws IOException {
    EditionPublisher publisher = new EditionPublisher(writer, options, () -> IpdcRig.NOON);
    publisher.publish(guide);
    return new CarouselBroadcast(publisher, IpdcRig.NOON);
  }

  private static HttpReply post(EditionPublisher publisher, String path, String form) {
    try {
      return publisher.answer(
          new HttpQuery("POST", path, Map.of(), form.getBytes(UTF_8), IpdcRig.NOON));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String text(HttpReply reply) {
    return new String(reply.body(), UTF_8);
  }
}
