package org.airguide.guide.query;

import static org.airguide.oma.OmaBytes.content;
import static org.airguide.oma.OmaBytes.schedule;
import static org.airguide.oma.OmaBytes.service;
import static org.airguide.oma.OmaBytes.showing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.airguide.oma.OmaRigTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ListingsTest extends OmaRigTest {
  private static final Key S = OmaRig.key("s");

  private List<String> listed(Span span) {
    return rig.ask(view -> view.programmes(S, span)).stream().map(ListingsTest::brief).toList();
  }

  private static String brief(Programme one) {
    return one.contentId()
        + " "
        + Duration.between(OmaRig.NOON, one.start()).toMinutes()
        + ".."
        + Duration.between(OmaRig.NOON, one.stop()).toMinutes();
  }

  private String nowNext(int minutes) {
    NowNext both = rig.guide().askAt(OmaBytes.at(minutes), view -> view.nowNext(S));
    return both.now().map(Programme::contentId).orElse("-")
        + " "
        + both.next().map(Programme::contentId).orElse("-");
  }

  @Test
  void nowAndNextHoldAtEdgesGapsAndOverlaps() throws IOException {
    rig.give(
        service("s", ""),
        schedule(
            "one", "s", "", showing("a", 0, 30), showing("b", 30, 120), showing("flash", 60, 65)),
        schedule("two", "s", "", showing("b", 30, 120), showing("c", 150, 180)));
    assertThat(IntStream.of(-1, 0, 30, 60, 65, 120, 150, 180).mapToObj(this::nowNext))
        .containsExactly("- a", "a b", "b flash", "flash c", "b c", "- c", "c -", "- -");
    assertThat(listed(new Span(OmaBytes.at(30), OmaBytes.at(150))))
        .containsExactly("b 30..120", "flash 60..65");
    assertThat(rig.programmes("s").get(1).scheduleIds()).containsExactly("one", "two");
    assertThat(rig.ask(GuideView::coverage)).contains(new Span(OmaBytes.at(0), OmaBytes.at(180)));
  }

  @Test
  void contentWithItsOwnStartIsAProgrammeUnlessAScheduleListsIt() throws IOException {
    String from = "<ServiceReference idRef='s'/><StartTime>2030-05-01T%s</StartTime>";
    rig.give(
        service("s", ""),
        content(
            "ends", from.formatted("12:00:00Z") + "<EndTime>2030-05-01T14:30:00+02:00</EndTime>"),
        content("lasts", from.formatted("12:30:00") + "<Length>P0Y0M0DT0H20M0S</Length>"),
        content("open", from.formatted("13:00:00Z")),
        content("moved", from.formatted("13:10:00Z")),
        schedule("one", "s", "", showing("moved", 90, 100)));
    assertThat(listed(Span.ALWAYS))
        .containsExactly("ends 0..30", "lasts 30..50", "open 60..90", "moved 90..100");
    assertThat(IntStream.of(75, 95, 200).mapToObj(this::nowNext))
        .containsExactly("open moved", "moved -", "- -");
  }

  @ParameterizedTest
  @CsvSource({
    "4112870400,2030-05-01T16:00:00Z",
    "1903881600,2030-05-01T16:00:00Z",
    "-182096896,2030-05-01T16:00:00Z",
    "1,2036-02-07T06:28:17Z"
  })
  void timesMayBeNtpUnixSignedOrPastTheWrap(String seconds, Instant start) throws IOException {
    rig.give(
        schedule(
            "one",
            "s",
            "validFrom='0' validTo='0'",
            "<ContentReference idRef='c'><PresentationWindow startTime='"
                + seconds
                + "' duration='60'/></ContentReference>"));
    assertThat(rig.programmes("s"))
        .extracting(Programme::start, Programme::stop)
        .containsExactly(tuple(start, start.plusSeconds(60)));
  }

  @ParameterizedTest
  @CsvSource({"de,Eins", "ger,Eins", "de-CH,Eins", "pt-BR,Um (BR)", "pt,Um", "it fr,Un", "ja,One"})
  void textsFallBackByLanguage(String wanted, String name) throws IOException {
    rig.give(
        "<Service id='s' version='0'><Name xml:lang='en' text=' One '/><Name lang='deu'>Eins</Name><Name xml:lang='pt-PT'>Um</Name>"
            + "<Name xml:lang='pt-BR'>Um\n (BR)</Name><Name xml:lang='fre'>Un</Name></Service>");
    assertThat(rig.get("s", Service.class).names().in(List.of(wanted.split(" ")))).isEqualTo(name);
  }

  @Test
  void servicesGoByTheViewersOrderThenWeightThenChannel() throws IOException {
    String channel =
        "<PrivateExt><MajorChannelNum>%d</MajorChannelNum><MinorChannelNum>%d</MinorChannelNum></PrivateExt>";
    rig.give(
        service("a", ""),
        service("b", channel.formatted(10, 1)),
        service("c", channel.formatted(9, 10)),
        service("d", channel.formatted(9, 2)),
        service("light", 0, "weight='7'", "x"));
    assertThat(rig.serviceIds()).containsExactly("light", "d", "c", "b", "a");
    assertThat(rig.serviceIds(Viewer.ANYONE.withOrder(List.of(OmaRig.key("a"), OmaRig.key("b")))))
        .containsExactly("a", "b", "light", "d", "c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<Service id='x' version='0'><Name>cut",
        "<Service version='0'/>",
        "<Service id='x' version='4294967296'/>",
        "<Service id='x' version='0' validTo='soon'/>",
        "<Schedule id='x' version='0'/>",
        "<Schedule id='x'><ServiceIDRef>a</ServiceIDRef><ContentIDRef idRef='c'><Presentation_Window Presentation_Start_Time='x'/></ContentIDRef></Schedule>",
        "<Schedule id='x'><ServiceIDRef>a</ServiceIDRef><ContentIDRef idRef='c'><Presentation_Window><RepeatInterval Num='999999999'>PT1S</RepeatInterval></Presentation_Window></ContentIDRef></Schedule>",
        "<Access id='x' version='0'><AccessType><SDP>not one</SDP></AccessType></Access>"
      })
  void aMalformedFragmentCostsOnlyItself(String fragment) throws IOException {
    rig.give(service("a", ""), fragment, service("b", ""));
    assertThat(rig.serviceIds()).containsExactly("a", "b");
    assertThat(rig.find("x")).isEmpty();
    assertThat(rig.findings.codes()).containsExactly("oma.bad-fragment");
  }

  @Test
  void aBrokenSavedFileIsNamedAndAForeignOneIsPassedOver(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("empty.xml"), "");
    Files.writeString(folder.resolve("other.xml"), "<other/>");
    rig.receiver.replay(folder);
    assertThat(rig.findings.all())
        .singleElement()
        .asString()
        .startsWith("empty.xml: left out: it is empty");
  }

  @Test
  void aBadValueOrBareAmpersandCostsNothingElse() throws IOException {
    rig.give(
        service("s", 0, "weight='heavy'", "R & B"),
        schedule("one", "s", "", showing("backwards", 30, 0), showing("c", 30, 60)));
    assertThat(rig.nameOf("s")).isEqualTo("R & B");
    assertThat(rig.findings.codes())
        .containsExactly("oma.bare-ampersand", "oma.bad-value", "oma.bad-value");
    assertThat(listed(Span.ALWAYS)).containsExactly("c 30..60");
  }

  @Test
  void aReferenceThatLeadsNowhereIsAFindingOnceTheGuideIsComplete() throws IOException {
    rig.descriptor(OmaBytes.sgdd("d", 1, OmaBytes.entry("", "", "orphan:0", "s:0")));
    rig.give(schedule("orphan", "gone", "", showing("c", 0, 30)));
    assertThat(rig.findings.codes()).isEmpty();
    rig.give(service("s", ""));
    assertThat(rig.findings.all())
        .singleElement()
        .asString()
        .contains("orphan", "gone", "guide.dangling-reference");
  }

  @Test
  void theRealGuidesGiveRatingsGenresLogosAndSplitDescriptions() throws IOException {
    Path newer = TestEnvironment.shared("data/oma/sets/digicap-2020-11-17");
    Path older = TestEnvironment.shared("data/oma/sets/digicap-2018-12-17");
    rig.receiver.replay(newer);
    rig.receiver.replay(older);
    Content show =
        rig.ask(view -> view.find(new Key(newer.toString(), "EP015344720091"), Content.class))
            .orElseThrow();
    assertThat(show.ratings())
        .extracting(Rating::label, Rating::level)
        .containsExactly(tuple("TV-PG D", 10));
    assertThat(show.genres()).hasToString("[Entertainment]");
    assertThat(show.icons())
        .containsExactly("http://tmsimg.com/assets/p18154907_b_v5_aa.jpg?w=240&h=360");
    assertThat(
            show.element()
                .child("PrivateExt")
                .orElseThrow()
                .child("ContentIcon")
                .orElseThrow()
                .value("width"))
        .contains("240");
    assertThat(
            rig.ask(
                    view ->
                        view.picture(
                            newer.toString(), "https://logos.example/s28717_h3_aa.png?w=1"))
                .orElseThrow())
        .isEqualTo(
            new GZIPInputStream(Files.newInputStream(newer.resolve("s28717_h3_aa.png")))
                .readAllBytes());
    List<Service> services = rig.services();
    assertThat(services)
        .hasSize(8)
        .allMatch(
            one ->
                one.types().equals(Set.of(Service.Type.TV))
                    && one.descriptions().byLanguage().size() <= 1);
    assertThat(rig.completeness().missing()).isEqualTo(51);
  }
}
