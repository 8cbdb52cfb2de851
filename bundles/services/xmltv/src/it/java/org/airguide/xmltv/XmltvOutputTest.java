package org.airguide.xmltv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.guide.Viewer;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.source.DemoGuide;
import org.airguide.headend.source.XmltvGuide;
import org.airguide.testkit.AnalysedReceiver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** XMLTV, read back by the JDK's parser and judged by XMLTV's own validator. */
class XmltvOutputTest {
  private static final String LISTINGS =
      """
      <tv><channel id="one.example"><display-name lang="en">One</display-name><display-name>7.1</display-name>
      <icon src="https://example.com/one.png?a=1&amp;b=2"/></channel>
      <channel id="idle"><display-name>Idle</display-name></channel>
      <programme start="20300501120000 +0200" stop="20300501130000 +0200" channel="one.example">
      <title lang="en">Tom &amp; &lt;b&gt;Jerry&#x96;&#xFFFD;</title><title lang="de">Katz und Maus</title>
      <credits><guest>G</guest><actor role="Cat">A<url>x</url></actor></credits><date>19400210</date>
      <subtitles/><audio-described/><previously-shown/><sub-title lang="en">The Chase</sub-title><desc>&#x9F;</desc><category lang="en">Children</category>
      <icon src="file:///etc/passwd"/><episode-num system="xmltv_ns">1.4.</episode-num><episode-num>S2 E5</episode-num>
      <rating><value>TV-PG V</value></rating></programme>
      <programme start="20300501130000 +0200" stop="20300501140000 +0200" channel="one.example">
      <title>&#x85;</title><episode-num system="xmltv_ns">five</episode-num></programme></tv>
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"digicap-2020-11-17", "digicap-2018-12-17"})
  void aRealGuideIsValidAndHasEveryProgramme(String name) throws Exception {
    Path set = TestEnvironment.shared("data/oma/sets/" + name);
    Element tv = validate(write(set, Viewer.ANYONE));
    Map<String, String> channels = new HashMap<>();
    all(tv, "channel")
        .forEach(
            channel ->
                channels.put(
                    channel.getAttribute("id"), String.join(" ", texts(channel, "display-name"))));
    assertThat(
            all(tv, "programme").stream()
                .map(
                    one ->
                        String.join(
                            "|",
                            channels.get(one.getAttribute("channel")),
                            one.getAttribute("start"),
                            one.getAttribute("stop"),
                            texts(one, "title").get(0))))
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(set.resolve("programmes.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .map(
                    row ->
                        String.join(
                            "|",
                            row[1] + " " + row[2],
                            time(row[3]),
                            time(row[4]),
                            row[6].isEmpty() ? "To be announced" : row[6]))
                .toList());
    assertThat(texts(tv, "category"))
        .contains("News")
        .noneMatch(category -> category.contains(":"));
  }

  @Test
  void channelIdsAreTheSameFromAFolderAndFromACaptureAndDifferBetweenStations() throws Exception {
    Path set = TestEnvironment.shared("data/oma/sets/digicap-2018-12-17");
    Path capture =
        TestEnvironment.shared("data/oma/captures/digicap-2019-01-22/lls-and-esg-only.pcap");
    List<String> ids = ids(write(set, Viewer.ANYONE));
    assertThat(ids).hasSize(4).isEqualTo(ids(write(capture, Viewer.ANYONE)));
    // FNV-1a of urn:atsc:serviceid:ateme_mmt_1, folded. Users' channel mappings rest on it.
    assertThat(ids.get(0)).isEqualTo("ateme-mmt-1.39bd9252.airguide");
    try (AnalysedReceiver both = new AnalysedReceiver().replay(set).replay(capture)) {
      assertThat(ids(write(both, Viewer.ANYONE))).hasSize(8).doesNotHaveDuplicates();
    }
  }

  @Test
  void keepsWhatTheGuideHasAndDropsWhatAReaderWouldRefuse() throws Exception {
    Path capture =
        AnalysedReceiver.send(
            folder.resolve("a.pcap"),
            "oma",
            XmltvGuide.read(
                new ByteArrayInputStream(LISTINGS.getBytes(UTF_8)), ZoneOffset.UTC, repair -> {}),
            1,
            options -> {});
    Path feed = write(capture, Viewer.ANYONE.withLanguages(List.of("de")));
    validate(feed);
    assertThat(feed)
        .content(UTF_8)
        .endsWith(
            """
          <channel id="one.example">
            <display-name lang="en">One</display-name>
            <display-name lang="en">7.1</display-name>
            <icon src="https://example.com/one.png?a=1&amp;b=2"/>
          </channel>
          <programme start="20300501100000 +0000" stop="20300501110000 +0000" channel="one.example">
            <title lang="de">Katz und Maus</title>
            <title lang="en">Tom &amp; &lt;b&gt;Jerry</title>
            <sub-title lang="en">The Chase</sub-title>
            <credits>
              <actor role="Cat">A</actor>
              <guest>G</guest>
            </credits>
            <date>1940</date>
            <category lang="en">Children</category>
            <category lang="en">Children's / Youth programs</category>
            <keyword lang="en">Audio description</keyword>
            <episode-num system="xmltv_ns">1.4.</episode-num>
            <episode-num system="onscreen">S2 E5</episode-num>
            <previously-shown/>
            <subtitles type="teletext"/>
            <rating system="VCHIP"><value>TV-PG</value></rating>
          </programme>
          <programme start="20300501110000 +0000" stop="20300501120000 +0000" channel="one.example">
            <title lang="en">To be announced</title>
          </programme>
        </tv>
        """)
        .doesNotContain("Idle");
  }

  @Test
  void anIncompleteGuideKeepsTheFeedsProgrammesThatItHasNothingInPlaceOf() throws Exception {
    String listed =
        "<programme start='20300501%s00 +0000' stop='20300501%s00 +0000' channel='%s.example'><title>%s</title></programme>";
    Path fragments = Files.createDirectory(folder.resolve("fragments"));
    Files.writeString(
        fragments.resolve("s.xml"),
        "<Service id='one.example' version='0'><Name>One</Name></Service>");
    Files.writeString(
        fragments.resolve("c.xml"), "<Content id='new' version='0'><Name>New</Name></Content>");
    String showing =
        "<ContentReference idRef='%s'><PresentationWindow startTime='%d' endTime='%d'/></ContentReference>";
    long noon = AnalysedReceiver.NOON.getEpochSecond() + 2_208_988_800L;
    Files.writeString(
        fragments.resolve("t.xml"),
        "<Schedule id='t' version='0'><ServiceReference idRef='one.example'/>"
            + showing.formatted("new", noon + 5400, noon + 7200)
            + showing.formatted("lost", noon + 7200, noon + 10_800)
            + "</Schedule>");
    String old =
        "<tv generator-info-name='Airguide'><channel id='one.example'/><channel id='over.example'/>"
            + "<channel id='two.example'><display-name>Two</display-name></channel>"
            + listed.formatted(1100, 1200, "one", "Over")
            + listed.formatted(1200, 1300, "one", "In a gap")
            + listed.formatted(1300, 1400, "one", "Replaced")
            + listed.formatted(1400, 1500, "one", "Known &amp; kept")
            + listed.formatted(1100, 1200, "over", "Over")
            + listed.formatted(1130, 1230, "two", "Unheard")
            + "</tv>";

    try (AnalysedReceiver receiver = new AnalysedReceiver().replay(fragments)) {
      Files.writeString(folder.resolve("out.xml"), old);
      Path feed = write(receiver, Viewer.ANYONE);
      assertThat(texts(validate(feed), "title"))
          .containsExactly("In a gap", "New", "Known & kept", "Unheard");
      assertThat(ids(feed)).containsExactly("one.example", "two.example");
      Files.writeString(feed, old.replace("Airguide", "another"));
      assertThat(texts(parse(write(receiver, Viewer.ANYONE)), "title"))
          .containsExactly("New", "To be announced");
    }
    Files.writeString(folder.resolve("out.xml"), old);
    Path complete =
        AnalysedReceiver.send(
            folder.resolve("a.pcap"), "oma", DemoGuide.on(AnalysedReceiver.NOON), 1, options -> {});
    assertThat(ids(write(complete, Viewer.ANYONE))).doesNotContain("two.example");
  }

  @Test
  void theComponentWritesOnceThereIsAGuide() throws Exception {
    Path feed = folder.resolve("kept.xml");
    try (AnalysedReceiver receiver = new AnalysedReceiver();
        XmltvFile file =
            new XmltvFile(Map.of("file", feed.toString()), receiver.guide(), receiver.findings)) {
      receiver.components.register(GuideListener.class, file);
      assertThat(feed).doesNotExist();
      receiver.replay(
          AnalysedReceiver.send(
              folder.resolve("a.pcap"),
              "ipdc",
              DemoGuide.on(AnalysedReceiver.NOON),
              1,
              options -> {}));
      Await.until(
          "it has the guide",
          () -> Files.exists(feed) && Files.readString(feed).contains("Nets &amp; Kettles"));
      validate(feed);
    }
  }

  private Path write(Path source, Viewer viewer) throws Exception {
    try (AnalysedReceiver receiver = new AnalysedReceiver().replay(source)) {
      return write(receiver, viewer);
    }
  }

  private Path write(AnalysedReceiver receiver, Viewer viewer) {
    Path file = folder.resolve("out.xml");
    return receiver
        .guide()
        .askArchiveAt(
            AnalysedReceiver.NOON,
            view -> {
              try {
                new XmltvWriter(view, viewer, view.services(viewer)).replace(file);
                return file;
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  private static Element validate(Path file) throws Exception {
    Process validator =
        new ProcessBuilder(
                TestEnvironment.program("tv_validate_file"),
                "--dtd-file",
                TestEnvironment.shared("specs/xmltv.dtd").toString(),
                file.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(validator.getInputStream().readAllBytes(), UTF_8);
    assertThat(validator.waitFor()).as(said).isZero();
    return parse(file);
  }

  private static Element parse(Path file) throws Exception {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    return factory.newDocumentBuilder().parse(file.toFile()).getDocumentElement();
  }

  private static List<String> ids(Path file) throws Exception {
    return all(parse(file), "channel").stream().map(channel -> channel.getAttribute("id")).toList();
  }

  private static List<Element> all(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagName(name);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  private static List<String> texts(Element parent, String name) {
    return all(parent, name).stream().map(Element::getTextContent).toList();
  }

  private static String time(String iso) {
    return iso.replaceAll("\\D", "") + " +0000";
  }
}
