package org.airguide.oma;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.airguide.api.headend.Group;
import org.airguide.api.headend.Query;
import org.airguide.api.headend.Reply;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.headend.Choices;
import org.airguide.headend.FragmentFolder;
import org.airguide.headend.Station;
import org.airguide.headend.XmltvGuide;
import org.airguide.oma.send.OmaWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What stays and what changes from one edition of a head-end to the next. */
class EditionsTest {
  private static final Pattern LINE =
      Pattern.compile("<Fragment transportID=\"(\\d+)\" id=\"(.*?)\" version=\"(\\d+)\"");

  @TempDir Path folder;
  private Instant now = Rig.NOON;

  private Station open() throws IOException {
    return new Station(
        new OmaWriter(),
        new Choices("oma", Rig.ENTRY).state(folder).url(URI.create("http://127.0.0.1/sg")),
        () -> now);
  }

  /** A programme at 13:00 on each day from the first of May, with these titles. */
  private static List<Group> days(String... titles) throws IOException {
    StringBuilder xml = new StringBuilder("<tv><channel id='a'/>");
    for (int i = 0; i < titles.length; i++) {
      if (!titles[i].isEmpty()) {
        xml.append(
            "<programme channel='a' start='2030050%d1300' stop='2030050%1$d1400'><title>%s</title></programme>"
                .formatted(i + 1, titles[i]));
      }
    }
    return XmltvGuide.read(
        new ByteArrayInputStream(Air.bytes(xml + "</tv>")), ZoneOffset.UTC, warning -> {});
  }

  private String descriptors(Station station) throws IOException {
    return new String(
        station.answer(new Query("POST", "", Map.of(), new byte[0], now)).body(), UTF_8);
  }

  /** The transport id and the version of each id. */
  private Map<String, List<Long>> declared(Station station) throws IOException {
    return LINE.matcher(descriptors(station))
        .results()
        .collect(
            Collectors.toMap(
                line -> line.group(2),
                line -> List.of(Long.valueOf(line.group(1)), Long.valueOf(line.group(3)))));
  }

  private List<String> objects(Station station) throws IOException {
    return Pattern.compile("transportObjectID=\"\\d+\"")
        .matcher(descriptors(station))
        .results()
        .map(one -> one.group())
        .toList();
  }

  @Test
  void acrossEditsAndRestartsOnlyWhatChangedGetsANewVersion() throws IOException {
    Map<String, List<Long>> expected;
    List<String> objects;
    try (Station station = open()) {
      station.publish(days("One", "Two", "Three"));
      expected = new HashMap<>(declared(station));
      objects = objects(station);
      assertThat(expected.values().stream().map(pair -> pair.get(0)))
          .hasSize(7)
          .doesNotHaveDuplicates();
    }
    now = now.plus(Duration.ofDays(1));
    try (Station station = open()) {
      station.publish(days("One", "Two", "Three"));
      assertThat(declared(station)).isEqualTo(expected);
      assertThat(objects(station)).isEqualTo(objects);

      station.publish(days("", "Edited", "Three", "Four"));
      List<Long> taken = expected.values().stream().map(pair -> pair.get(0)).toList();
      expected.keySet().removeIf(id -> id.contains("20300501"));
      expected.compute("a/20300502T130000Z", (id, pair) -> List.of(pair.get(0), pair.get(1) + 1));
      assertThat(declared(station)).containsAllEntriesOf(expected).hasSize(7);
      assertThat(declared(station).get("a/20300504T130000Z").get(0)).isNotIn(taken);
      assertThat(objects(station))
          .contains(objects.get(0), objects.get(3))
          .doesNotContain(objects.get(1), objects.get(2));
    }
  }

  @Test
  void aUnitsNameTellsItsNumberAndVersion() throws IOException {
    try (Station station = open()) {
      station.publish(Studio.guide(Air.service("s", "")));
      assertThat(descriptors(station))
          .contains("contentLocation=\"sgdu_1_" + now.getEpochSecond() + "\"");
      station.publish(Studio.guide(Air.service("t", "")));
      assertThat(descriptors(station))
          .contains("contentLocation=\"sgdu_1_" + (now.getEpochSecond() + 1) + "\"");
    }
  }

  @Test
  void anEditionThatFailsChangesNothing() throws IOException {
    try (Station station = open()) {
      station.publish(Studio.guide(Air.service("s", 1, "", "Good")));
      Map<String, List<Long>> before = declared(station);
      assertThatThrownBy(
              () ->
                  station.publish(
                      Studio.guide(Air.service("s", 1, "", "Other"), "<Schedule id='h'/>")))
          .hasMessageContaining("names no service");
      assertThat(declared(station)).isEqualTo(before);
      station.publish(Studio.guide(Air.service("s", 1, "", "Good")));
      assertThat(declared(station)).isEqualTo(before);
    }
  }

  @Test
  void aStateFolderIsForOneHeadEndAndItsDamageIsNamed() throws IOException {
    try (Station station = open()) {
      station.publish(days("One"));
      assertThatThrownBy(this::open).hasMessageContaining("in use by another head-end");
    }
    Path logbook = folder.resolve("oma.logbook");
    byte[] bytes = Files.readAllBytes(logbook);
    assertThat(new String(bytes, ISO_8859_1)).startsWith("airguide-logbook 1\n");
    bytes[bytes.length - 10] ^= 1;
    Files.write(logbook, bytes);
    assertThatThrownBy(this::open).hasMessageContaining("oma.logbook is damaged");
  }

  @Test
  void theNextHoursAreRepeatedMostOften() throws IOException {
    List<Group> guide =
        IntStream.of(0, 720, 2880)
            .<Group>mapToObj(
                start ->
                    Studio.group(
                        new Span(Air.at(start), Air.at(start + 360)),
                        null,
                        Air.content("c" + start, "")))
            .toList();
    try (Rig rig = new Rig(folder.resolve("rig")).start();
        Studio studio = new Studio(rig, "oma").publish(guide)) {
      Map<Long, Integer> packets = new TreeMap<>();
      studio.round(datagram -> packets.merge(Studio.tsiOf(datagram), 1, Integer::sum) > 0);
      // Each quarter of a day has the next TSI. Noon on this day is the 88,142nd since 1970.
      long first = 3 + 88_142 % 64;
      int once = packets.get(first + 8);
      assertThat(packets).containsEntry(first, 4 * once).containsEntry(first + 2, 2 * once);
    }
  }

  @Test
  void aChangeGoesAsAPartialUpdateOnlyWhenThatIsAskedFor() throws IOException {
    String rest = "<Description>" + "long ".repeat(50) + "</Description></Service>";
    for (boolean asked : List.of(false, true)) {
      Choices choices = new Choices("oma-draft-updates", Rig.ENTRY);
      try (Rig rig = new Rig(folder.resolve("rig" + asked)).start();
          Studio studio = new Studio(rig, asked ? choices.partialUpdates() : choices)) {
        studio.publish(Studio.guide("<Service id='s'><Name>Old</Name>" + rest)).round();
        studio.publish(Studio.guide("<Service id='s'><Name>New</Name>" + rest)).round();
        assertThat(descriptors(studio.station))
            .contains("updatedescriptor=\"" + (asked ? 3 : 5) + "\"");
        assertThat(rig.nameOf("s")).isEqualTo("New");
        assertThat(rig.get("s", Service.class).descriptions().toString()).startsWith("long long");
      }
    }
  }

  @Test
  void aFolderOfFragmentsIsSentAndAFaultyOneIsNamed() throws IOException {
    Path guide = Files.createDirectories(folder.resolve("guide/sub")).getParent();
    Files.writeString(guide.resolve("s.xml"), Air.service("s", ""));
    Files.writeString(guide.resolve("sub/live.sdp"), "v=0\r\n");
    Files.writeString(guide.resolve(".s.xml"), "an editor's copy");
    try (Station station = open()) {
      station.publish(FragmentFolder.read(guide));
      assertThat(declared(station)).containsOnlyKeys("s", "sub/live.sdp");
    }
    Files.writeString(guide.resolve("bad.xml"), "<Service id='b'>");
    assertThatThrownBy(() -> FragmentFolder.read(guide)).hasMessageStartingWith("bad.xml: ");
  }

  @ParameterizedTest
  @CsvSource({
    "fileURI=nothing, 0001",
    "fileURI=repair.xml&Content-MD5=AAAA, 0002",
    "fileURI=repair.xml&SBN=1, 0003",
    "fileURI=repair.xml&SBN=0;ESI=0-1, 0003"
  })
  void fileRepairNamesWhatItCannotGive(String query, String code) throws IOException {
    try (Station station = open()) {
      station.publish(days("One"));
      Reply reply =
          station.answer(new Query("GET", "/repair?" + query, Map.of(), new byte[0], now));
      assertThat(reply.status()).isEqualTo(400);
      assertThat(new String(reply.body(), UTF_8)).startsWith(code);
    }
  }

  @Test
  void fileRepairGivesAFileWholeOrAsSymbols() throws IOException {
    try (Station station = open()) {
      station.publish(days("One"));
      Reply whole =
          station.answer(
              new Query("GET", "/repair?fileURI=repair.xml", Map.of(), new byte[0], now));
      assertThat(
              new String(
                  new GZIPInputStream(new ByteArrayInputStream(whole.body())).readAllBytes(),
                  UTF_8))
          .contains("<serviceURI>http://127.0.0.1/sg/repair<");
      for (String range : List.of("0", "0-0", "0;ESI=0", "0;ESI=0+1")) {
        assertThat(
                station
                    .answer(
                        new Query(
                            "GET",
                            "/repair?fileURI=repair.xml&SBN=" + range,
                            Map.of(),
                            new byte[0],
                            now))
                    .body())
            .isEqualTo(Air.join(new byte[] {0, 1, 0, 0, 0, 0}, whole.body()));
      }
    }
  }
}
