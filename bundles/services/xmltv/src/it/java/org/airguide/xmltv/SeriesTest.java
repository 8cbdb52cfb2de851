package org.airguide.xmltv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Content;
import org.airguide.api.model.Span;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.SendOptions;
import org.airguide.headend.TableBroadcast;
import org.airguide.headend.TransportStreamFile;
import org.airguide.headend.source.XmltvGuide;
import org.airguide.testkit.AnalysedReceiver;
import org.airguide.writers.eit.EitWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Episodes, credits and flags: from real guides, and from XMLTV through each dialect and back. */
class SeriesTest {
  private static final String EPISODE =
      """
          <title lang="en">Harbour Lights</title>
          <sub-title lang="en">The Störm</sub-title>
          <desc lang="en">A boat is late.</desc>
          <credits>
            <director>Ada Quay</director>
            <actor role="The pilot">Bo Mast, Jr.</actor>
            <actor>Cy Réef</actor>
            <writer>Di Keel</writer>
            <presenter>Ed Buoy</presenter>
            <guest>Flo Tide</guest>
          </credits>
          <date>2019</date>
          <keyword lang="en">Audio description</keyword>
          <episode-num system="xmltv_ns">1.4.0</episode-num>
          <episode-num system="series-id">crid://example.com/harbour</episode-num>
          <previously-shown/>
          <subtitles type="teletext"/>
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"oma", "oma-draft", "oma-draft-updates", "oma-draft-3gpp", "ipdc", "dvb-eit"})
  void everyDialectBringsAnEpisodeBack(String dialect) throws Exception {
    Path signal =
        send(dialect, listing("a", 13, EPISODE) + listing("a", 14, "<title>Plain</title>"));
    String expected =
        dialect.equals("dvb-eit") ? EPISODE.replace(" role=\"The pilot\"", "") : EPISODE;
    assertThat(ask(signal, SeriesTest::feed))
        .contains("\">\n" + expected + "  </programme>")
        .contains("Plain</title>\n  </programme>");
  }

  @ParameterizedTest
  @CsvSource({"oma,storm", "oma,cy reef", "dvb-eit,harbour storm", "dvb-eit,quay boat"})
  void aSearchFindsAnEpisodesTitleAndItsCredits(String dialect, String words) throws Exception {
    Path signal =
        send(dialect, listing("a", 13, EPISODE) + listing("a", 14, "<title>Plain</title>"));
    List<String> found =
        ask(
            signal,
            view ->
                view.search(words, Span.ALWAYS, 9).stream()
                    .map(one -> one.title(List.of()))
                    .toList());
    assertThat(found).containsExactly("Harbour Lights");
  }

  @ParameterizedTest
  @ValueSource(strings = {"oma", "oma-draft", "ipdc", "dvb-eit"})
  void aDescriptionWithNoLanguageIsNoPartOfOneInGerman(String dialect) throws Exception {
    String body = "<title>T</title><desc>A boat.</desc><desc lang='de'>Ein Boot.</desc>";
    Content content = contents(send(dialect, listing("a", 13, body))).get(0);
    assertThat(content.descriptions().byLanguage().values())
        .containsExactlyInAnyOrder("A boat.", "Ein Boot.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "onscreen|S02E05|2|5|",
        "onscreen|Season 2, Episode 5|2|5|",
        "onscreen|2x05|2|5|",
        "onscreen|Ep. 5/6|0|5|",
        "onscreen|2706|0|0|",
        "SxxExx|S12E32|12|32|",
        "xmltv_ns|0 . 12/13 . |1|13|",
        "dd_progid|EP00003026.0666|0|0|SH00003026",
        "dd_progid|MV00003026.0000|0|0|",
        "thetvdb.com|series/248841|0|0|thetvdb.com/series/248841"
      })
  void readsNumbersAsGrabbersWriteThem(
      String system, String text, int season, int episode, String series) throws Exception {
    String number = "<episode-num system='" + system + "'>" + text + "</episode-num>";
    Content content = contents(send("oma", listing("a", 13, "<title>T</title>" + number))).get(0);
    assertThat(content.season().orElse(0)).isEqualTo(season);
    assertThat(content.episode().orElse(0)).isEqualTo(episode);
    assertThat(content.seriesId()).isEqualTo(Optional.ofNullable(series));
  }

  /** The counts are of the items and component descriptors in TSDuck's reading. */
  @Test
  void readsAstrasItems() throws Exception {
    List<Content> all = contents(TestEnvironment.shared("data/dvb/astra/si.sections"));
    assertThat(all).filteredOn(one -> one.year().isPresent()).hasSize(73);
    assertThat(all).filteredOn(one -> !one.episodeTitles().toString().isEmpty()).hasSize(64);
    assertThat(all)
        .anySatisfy(one -> assertThat(one.credits()).hasToString("[PRESENTER Michel Cymes]"));
    assertThat(all)
        .filteredOn(one -> one.descriptions().toString().contains("Le monstre de la Tamise"))
        .singleElement()
        .satisfies(one -> assertThat(one.episode()).hasValue(25));
  }

  @Test
  void readsFrenchNumbersAndComponents() throws Exception {
    List<Content> all = contents(TestEnvironment.shared("data/si/france-2019.ts"));
    assertThat(all)
        .filteredOn(one -> one.descriptions().toString().startsWith("Le Tigre."))
        .singleElement()
        .satisfies(one -> assertThat(one.episodeNumbers()).containsEntry("xmltv_ns", "14.0/12."));
    assertThat(all)
        .filteredOn(one -> one.flags().contains(Content.Flag.AUDIO_DESCRIPTION))
        .hasSize(8);
  }

  @Test
  void readsPsipsCaptions() throws Exception {
    assertThat(contents(TestEnvironment.shared("data/si/us-2019.ts")))
        .filteredOn(one -> one.flags().contains(Content.Flag.SUBTITLES))
        .hasSize(18);
  }

  @Test
  void readsTheElementsOfOmaAndAtsc() throws Exception {
    Path set = Files.createDirectory(folder.resolve("set"));
    Files.writeString(
        set.resolve("s.xml"),
        "<Service xmlns='urn:oma:xml:bcast:sg:fragments:1.1' id='s' version='1'><Name text='S'/></Service>");
    Files.writeString(
        set.resolve("c.xml"),
        """
        <Content xmlns='urn:oma:xml:bcast:sg:fragments:1.1' id='c' version='1'>
        <ServiceReference idRef='s'/><Name text='C'/><StartTime>2030-05-01T12:00:00Z</StartTime>
        <EndTime>2030-05-01T13:00:00Z</EndTime><TextLanguage languageSDPTag='en'>English</TextLanguage>
        <Genre href='http://www.atsc.org/XMLSchemas/mh/2009/1.0/genre-cs/:110'/>
        <PrivateExt><Components><AudioComponent language='en'>Visually impaired</AudioComponent>
        </Components></PrivateExt></Content>
        """);
    assertThat(contents(set).get(0).flags()).containsExactly(Content.Flag.values());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a13|b14 a20|b16",
        "b16|a17|a18",
        // The next on its own channel is in another season, and b's is far from both.
        "a18||a21",
        "a21||",
        "c13|b19|c14",
        "c15|b20|",
        "d13||d15",
        "d14||",
        "d16|c18|d17"
      })
  void findsOtherShowingsAndTheNextEpisode(String given, String others, String next)
      throws Exception {
    String listings =
        episode("a13", "Harbour Lights", number("1.4."))
            + episode("b14", "HARBOUR LIGHTS!", number("1.4."))
            + episode("a14", "Harbour Lights Extra", number("1.5."))
            + episode("a15", "Harbour Lights", number("1.3."))
            + episode("b16", "Harbour Lights", number("1.5."))
            + episode("a17", "Harbour Lights", number("1.5."))
            + episode("a18", "Harbour Lights", number("1.6."))
            + episode("b18", "Harbour Lights", number("2.4."))
            + episode("a20", "New: Harbour Lights", number("1.4."))
            + episode("a21", "Harbour Lights", number("3.2."))
            + episode("c13", "?!", "<sub-title>One</sub-title>")
            + episode("c14", "?!", "<sub-title>Two</sub-title>")
            + episode("c15", "The Gale", "<desc>Wind.</desc><date>1950</date>")
            + episode("c16", "The Gale", "<desc>Wind.</desc><date>2010</date>")
            + episode("b20", "The Gale", "<desc>Wind.</desc>")
            + episode("d13", "The Office", number("0.0.") + series("uk"))
            + episode("d14", "The Office", number("0.0.") + series("us"))
            + episode("d15", "Office, The", number("0.1.") + series("uk"))
            + episode("d16", "Tides", "<sub-title>Ebb</sub-title>")
            + episode("c18", "Tides", "<sub-title>Ebb</sub-title>")
            + episode("d17", "Tides", "<sub-title>Flood</sub-title>")
            + episode("b19", "?!", "<sub-title>One</sub-title>");
    String found =
        ask(
            send("oma", listings),
            view -> {
              Programme one =
                  programmes(view).stream()
                      .filter(any -> nameOf(any).equals(given))
                      .findFirst()
                      .orElseThrow();
              List<Programme> all = view.otherShowings(one, Span.ALWAYS, 10);
              assertThat(view.otherShowings(one, Span.ALWAYS, 1).toString())
                  .isEqualTo(all.stream().limit(1).toList().toString());
              return String.join(" ", all.stream().map(SeriesTest::nameOf).toList())
                  + "|"
                  + view.nextEpisode(one, Span.ALWAYS).map(SeriesTest::nameOf).orElse("");
            });
    assertThat(found).isEqualTo((others == null ? "" : others) + "|" + (next == null ? "" : next));
  }

  @Test
  void aProvidersIdsTellTheEpisodesOfARealGuide() throws Exception {
    ask(
        TestEnvironment.shared("data/oma/sets/digicap-2020-11-17"),
        view -> {
          List<Programme> all = programmes(view);
          for (Programme one :
              all.stream().filter(any -> any.contentId().startsWith("EP")).toList()) {
            assertThat(view.otherShowings(one, Span.ALWAYS, 100))
                .hasSize(
                    (int)
                            all.stream()
                                .filter(any -> any.contentId().equals(one.contentId()))
                                .count()
                        - 1);
            view.nextEpisode(one, Span.ALWAYS)
                .ifPresent(
                    next ->
                        assertThat(next.contentId())
                            .contains(one.contentId().substring(2, 10))
                            .isNotEqualTo(one.contentId()));
          }
          return all;
        });
  }

  static String feed(GuideView view) {
    StringWriter out = new StringWriter();
    try {
      new XmltvWriter(view, Viewer.ANYONE, view.services(Viewer.ANYONE)).write(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toString();
  }

  static <T> T ask(Path signal, Function<GuideView, T> question) throws Exception {
    try (AnalysedReceiver receiver = new AnalysedReceiver().replay(signal)) {
      return receiver.guide().askArchiveAt(AnalysedReceiver.NOON, question);
    }
  }

  private static List<Content> contents(Path signal) throws Exception {
    return ask(
        signal, view -> programmes(view).stream().map(one -> one.content().orElseThrow()).toList());
  }

  private static List<Programme> programmes(GuideView view) {
    List<Programme> all = new ArrayList<>();
    view.services(Viewer.ANYONE).forEach(one -> view.programmes(one.key(), Span.ALWAYS, all::add));
    return all;
  }

  private static String nameOf(Programme programme) {
    return programme.service().id() + programme.start().atZone(ZoneOffset.UTC).getHour();
  }

  private static String number(String text) {
    return "<episode-num system='xmltv_ns'>" + text + "</episode-num>";
  }

  private static String series(String id) {
    return "<episode-num system='series-id'>" + id + "</episode-num>";
  }

  private static String episode(String name, String title, String rest) {
    return listing(
        name.substring(0, 1),
        Integer.parseInt(name.substring(1)),
        "<title>" + title + "</title>" + rest);
  }

  private static String listing(String channel, int hour, String body) {
    return "<programme start='20300501%d0000' stop='20300501%d0000' channel='%s'>%s</programme>"
        .formatted(hour, hour + 1, channel, body);
  }

  private Path send(String dialect, String listings) throws Exception {
    Iterable<FragmentGroup> guide =
        XmltvGuide.read(
            new ByteArrayInputStream(("<tv>" + listings + "</tv>").getBytes(UTF_8)),
            ZoneOffset.UTC,
            repair -> {});
    if (!dialect.equals("dvb-eit")) {
      return AnalysedReceiver.send(folder.resolve("a.pcap"), dialect, guide, 1, options -> {});
    }
    Path stream = folder.resolve("a.ts");
    try (TableBroadcast broadcast =
            new TableBroadcast(
                new EitWriter(Map.of()),
                new SendOptions(dialect, AnalysedReceiver.FLOW),
                Optional.of(AnalysedReceiver.NOON),
                OptionalInt.empty(),
                warning -> {});
        Transmission out = new TransportStreamFile().open(stream.toString())) {
      broadcast.publish(guide);
      broadcast.send(out, 1, round -> {});
    }
    return stream;
  }
}
