package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.guide.Programme;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Content;
import org.airguide.api.model.Service;
import org.airguide.base.bytes.Compression;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.XmltvGuide;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** XMLTV through the head-end, the carousel and the receiver. */
class XmltvSourceTest {
  private static final String DOCTYPE = "<!DOCTYPE tv SYSTEM \"xmltv.dtd\">\n";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private List<FragmentGroup> read(byte[] file, String zone) throws IOException {
    return XmltvGuide.read(new ByteArrayInputStream(file), ZoneId.of(zone), warnings::add);
  }

  /** A line for each programme: channel, start, stop, title and description. */
  private List<String> carried(byte[] file, String zone, String dialect) throws IOException {
    try (OmaRig rig = new OmaRig(Files.createTempDirectory(folder, "rig")).start();
        EditionPublisher publisher =
            new EditionPublisher(
                new OmaWriter(), new SendOptions(dialect, OmaRig.ENTRY), () -> rig.now)) {
      publisher.publish(read(file, zone));
      rig.round(new CarouselBroadcast(publisher, rig.now), datagram -> true);
      assertThat(rig.findings.all()).isEmpty();
      assertThat(rig.completeness().isComplete()).isTrue();
      List<String> lines = new ArrayList<>();
      for (Service service : rig.services()) {
        for (Programme one : rig.programmes(service.key().id())) {
          Content content = one.content().orElseThrow();
          lines.add(
              String.join(
                  "|",
                  service.key().id(),
                  service.names().toString(),
                  one.start().toString(),
                  one.stop().toString(),
                  content.names().toString(),
                  content.descriptions().toString()));
        }
      }
      return lines;
    }
  }

  private List<String> times(String zone, String... attributes) throws IOException {
    String programmes =
        Stream.of(attributes)
            .map(one -> "<programme channel='a' " + one + "><title>t</title></programme>")
            .collect(Collectors.joining());
    return carried(("<tv><channel id='a'/>" + programmes + "</tv>").getBytes(UTF_8), zone, "oma")
        .stream()
        .map(line -> line.replaceAll("a\\|a\\||2030-|:00Z|\\|t\\|", ""))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, oma, أخبار 📺 समाचार",
    "UTF-8, oma-draft, חדשות ข่าว",
    "UTF-16, oma-draft-updates, 新聞 📺",
    "ISO-8859-1, oma-draft-3gpp, Météo à Besançon",
    "windows-1251, oma, Новости",
    "ISO-8859-7, oma, Ειδήσεις",
    "Shift_JIS, oma, ニュース表",
    "EUC-KR, oma, 뉴스",
    "GB18030, oma, 新闻联播",
    "Big5, oma, 新聞功"
  })
  void channelsTimesTitlesAndDescriptionsComeBackInAnyScript(
      String encoding, String dialect, String words) throws IOException {
    String xml =
        "<?xml version=\"1.0\" encoding=\""
            + encoding
            + "\"?>\r\n"
            + DOCTYPE
            + """
            <tv generator-info-name="invented">
              <channel id="one.example"><display-name>%1$s 1</display-name></channel>
              <programme start="20300501200000 +0200" stop="20300501203000 +0200" channel="one.example">
                <title>%1$s &amp; &lt;more&gt;</title><desc><![CDATA[%1$s <b>]]> &#8364;</desc>
              </programme>
            </tv>
            """
                .formatted(words);
    byte[] file = xml.getBytes(Charset.forName(encoding));
    for (byte[] form : List.of(file, Compression.GZIP.compress(file))) {
      assertThat(carried(form, "UTC", dialect))
          .containsExactly(
              "one.example|%1$s 1|2030-05-01T18:00:00Z|2030-05-01T18:30:00Z|%1$s & <more>|%1$s <b> €"
                  .formatted(words));
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void aSeededGuideOfRandomTextsComesBackWhole() throws IOException {
    Random random = new Random(7);
    int[] letters = "a&<>\"'éß中한😀שع\u0301%;]".codePoints().toArray();
    Supplier<String> text =
        () ->
            random
                .ints(1 + random.nextInt(30), 0, letters.length)
                .mapToObj(i -> Character.toString(letters[i]))
                .collect(Collectors.joining());
    UnaryOperator<String> escaped =
        plain -> plain.codePoints().mapToObj(c -> "&#" + c + ";").collect(Collectors.joining());
    StringBuilder xml = new StringBuilder("<tv>");
    List<String> expected = new ArrayList<>();
    for (int channel = 0; channel < 5; channel++) {
      String name = text.get();
      xml.append(
          "<channel id='c%d'><display-name>%s</display-name></channel>"
              .formatted(channel, escaped.apply(name)));
      DateTimeFormatter local =
          DateTimeFormatter.ofPattern("uuuuMMddHHmmss xx")
              .withZone(ZoneOffset.ofTotalSeconds(900 * (random.nextInt(96) - 48)));
      for (Instant start = OmaRig.NOON; start.isBefore(OmaBytes.at(3000)); ) {
        Instant stop = start.plusSeconds(1 + random.nextInt(30_000));
        String title = text.get();
        String description = text.get();
        xml.append(
            "<programme channel='c%d' start='%s' stop='%s'><title>%s</title><desc>%s</desc></programme>"
                .formatted(
                    channel,
                    local.format(start),
                    local.format(stop),
                    escaped.apply(title),
                    escaped.apply(description)));
        expected.add(
            String.join(
                "|", "c" + channel, name, start.toString(), stop.toString(), title, description));
        start = stop;
      }
    }
    assertThat(carried((xml + "</tv>").getBytes(UTF_8), "UTC", "oma")).isEqualTo(expected);
  }

  @Test
  void aMissingStopIsTheNextStartWhateverTheFilesOrder() throws IOException {
    assertThat(
            times(
                "UTC",
                "start='203005012100'",
                "start='2030050120'",
                "start='20300501203000 BST' stop=''"))
        .containsExactly(
            "05-01T19:30|05-01T20:00", "05-01T20:00|05-01T21:00", "05-01T21:00|05-01T22:00");
    assertThat(warnings).singleElement().asString().contains("has no stop");
  }

  @Test
  void timesWithNoOffsetAreInTheGivenZoneEvenInTheHourThatComesTwice() throws IOException {
    assertThat(
            times(
                "Europe/Berlin",
                "start='20301027023000'",
                "start='20301027021500'",
                "start='20301027030000' stop='20301027240000'"))
        .containsExactly(
            "10-27T00:30|10-27T01:15", "10-27T01:15|10-27T02:00", "10-27T02:00|10-27T23:00");
  }

  @Test
  void whatGrabbersGetWrongIsMendedAndTold() throws IOException {
    String programme =
        "<programme channel='x' start='203005011200' stop='203005011300'><title>Cat & Mouse\u0001Show</title></programme>";
    assertThat(
            carried(("\uFEFF<tv>" + programme + programme + "</tv>").getBytes(UTF_8), "UTC", "oma"))
        .containsExactly("x|x|2030-05-01T12:00:00Z|2030-05-01T13:00:00Z|Cat & Mouse Show|");
    assertThat(warnings).hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "20300501233000 +5:30", "20300501233000 +530", "20300501130000-5", "203005012000 GMT+2",
        "20300501143000 \u221203:30", "2030-05-01T18:00:00.000Z", "2030-05-01 20:00 +02:00",
            "2030/5/1 18:00",
        "20300501T180000Z", "20300501200000 Europe/Berlin", "20300501200000 +0200 (CEST)",
            "20300501 18:00:00 utc"
      })
  void aTimeIsTakenInAnyFormThatHasOneMeaning(String start) throws IOException {
    assertThat(times("UTC", "start='" + start + "' stop='203005011900'"))
        .containsExactly("05-01T18:00|05-01T19:00");
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<programme channel='a' start='2030050119000'/>",
        "<programme channel='a' start='01/05/2030 19:00'/>",
        "<programme channel='a' start='203005011900 CST'/>",
        "<programme channel='a' start='203005011900' stop='203005011900'/>",
        "<programme start='203005011900'/>",
        "<channel/>",
        "<programme channel='a' start='203005011900'><title>1 < 2</title></programme>",
        "<programme channel='a' start='203005011900'><title>open</programme>",
        "<programme channel='a' start='203005011900'><title>no end</title>",
        "<programme channel='a start='203005011900'/>",
        "<programme channel='a' channel='a' start='203005011900'/>",
        "<progr?mme channel='a' start='203005011900'></programme>"
      })
  void aBadEntryCostsOnlyItselfAndItsLineIsTold(String bad) throws IOException {
    String file =
        """
        <tv xmlns:x='urn:x'><channel id='a'/><!-- <programme channel='a' start='2031'/> -->
        <programme channel='a' start='203005011800' stop='203005011900'><title>A</title></programme>
        %s
        <programme channel='a' start='203005012000' stop='203005012100'><x:y/><title><![CDATA[<channel >]]></title></programme></tv>
        """
            .formatted(bad);
    assertThat(carried(file.getBytes(UTF_8), "UTC", "oma"))
        .map(line -> line.split("\\|")[4])
        .containsExactly("A", "<channel >");
    assertThat(warnings).singleElement().asString().contains("line 3");
  }

  @Test
  void aBadByteOrReferenceCostsOneCharacter() throws IOException {
    String file =
        "<tv><channel id='a'/>\n<programme channel='a' start='2030' stop='2031'>\n<title>a\u00E9b&#0;c</title></programme></tv>";
    assertThat(carried(file.getBytes(ISO_8859_1), "UTC", "oma"))
        .singleElement()
        .asString()
        .contains("|a\uFFFDb c|");
    assertThat(warnings).hasSize(2).first().asString().contains("not valid UTF-8", "line 3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "`` | it is empty",
        "id,title | neither XMLTV",
        "<rss/> | where XMLTV has <tv>",
        "<tv/> | no channel and no programme",
        "<tv><programme start='2030'/></tv> | names no channel",
        "<tv><programme channel='a' start='20301301'/></tv> | '20301301' is no time",
        "<tv><programme channel='a' start='203001011200 CST'/></tv> | 'CST' is unknown or ambiguous",
        "<tv><channel id='a'> | cut short"
      })
  void aFileThatCannotBeReadNamesTheCause(String file, String cause) {
    assertThatThrownBy(() -> read(file.getBytes(UTF_8), "UTC")).hasMessageContaining(cause);
  }
}
