package org.airguide.writers.oma;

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
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.FragmentFolder;
import org.airguide.headend.source.XmltvGuide;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What stays and what changes from one edition of a head-end to the next. */
class EditionsTest {
  private static final Pattern LINE =
      Pattern.compile("<Fragment transportID=\"(\\d+)\" id=\"(.*?)\" version=\"(\\d+)\"");

  @TempDir Path folder;
  private Instant now = OmaRig.NOON;

  private EditionPublisher open() throws IOException {
    return new EditionPublisher(
        new OmaWriter(),
        new SendOptions("oma", OmaRig.ENTRY).state(folder).url(URI.create("http://127.0.0.1/sg")),
        () -> now);
  }

  /** A programme at 13:00 on each day from the first of May, with these titles. */
  private static List<FragmentGroup> days(String... titles) throws IOException {
    StringBuilder xml = new StringBuilder("<tv><channel id='a'/>");
    for (int i = 0; i < titles.length; i++) {
      if (!titles[i].isEmpty()) {
        xml.append(
            "<programme channel='a' start='2030050%d1300' stop='2030050%1$d1400'><title>%s</title></programme>"
                .formatted(i + 1, titles[i]));
      }
    }
    return XmltvGuide.read(
        new ByteArrayInputStream(OmaBytes.bytes(xml + "</tv>")), ZoneOffset.UTC, warning -> {});
  }

  private String descriptors(EditionPublisher publisher) throws IOException {
    return new String(
        publisher.answer(new HttpQuery("POST", "", Map.of(), new byte[0], now)).body(), UTF_8);
  }

  /** The transport id and the version of each id. */
  private Map<String, List<Long>> declared(EditionPublisher publisher) throws IOException {
    return LINE.matcher(descriptors(publisher))
        .results()
        .collect(
            Collectors.toMap(
                line -> line.group(2),
                line -> List.of(Long.valueOf(line.group(1)), Long.valueOf(line.group(3)))));
  }

  private List<String> objects(EditionPublisher publisher) throws IOException {
    return Pattern.compile("transportObjectID=\"\\d+\"")
        .matcher(descriptors(publisher))
        .results()
        .map(one -> one.group())
        .toList();
  }

  @Test
  void acrossEditsAndRestartsOnlyWhatChangedGetsANewVersion() throws IOException {
    Map<String, List<Long>> expected;
    List<String> objects;
    try (EditionPublisher publisher = open()) {
      publisher.publish(days("One", "Two", "Three"));
      expected = new HashMap<>(declared(publisher));
      objects = objects(publisher);
      assertThat(expected.values().stream().map(pair -> pair.get(0)))
          .hasSize(7)
          .doesNotHaveDuplicates();
    }
    now = now.plus(Duration.ofDays(1));
    try (EditionPublisher publisher = open()) {
      publisher.publish(days("One", "Two", "Three"));
      assertThat(declared(publisher)).isEqualTo(expected);
      assertThat(objects(publisher)).isEqualTo(objects);

      publisher.publish(days("", "Edited", "Three", "Four"));
      List<Long> taken = expected.values().stream().map(pair -> pair.get(0)).toList();
      expected.keySet().removeIf(id -> id.contains("20300501"));
      expected.compute("a/20300502T130000Z", (id, pair) -> List.of(pair.get(0), pair.get(1) + 1));
      assertThat(declared(publisher)).containsAllEntriesOf(expected).hasSize(7);
      assertThat(declared(publisher).get("a/20300504T130000Z").get(0)).isNotIn(taken);
      assertThat(objects(publisher))
          .contains(objects.get(0), objects.get(3))
          .doesNotContain(objects.get(1), objects.get(2));
    }
  }

  @Test
  void aUnitsNameTellsItsNumberAndVersion() throws IOException {
    try (EditionPublisher publisher = open()) {
      publisher.publish(LoopbackHeadEnd.guide(OmaBytes.service("s", "")));
      assertThat(descriptors(publisher))
          .contains("contentLocation=\"sgdu_1_" + now.getEpochSecond() + "\"");
      publisher.publish(LoopbackHeadEnd.guide(OmaBytes.service("t", "")));
      assertThat(descriptors(publisher))
          .contains("contentLocation=\"sgdu_1_" + (now.getEpochSecond() + 1) + "\"");
    }
  }

  @Test
  void anEditionThatFailsChangesNothing() throws IOException {
    try (EditionPublisher publisher = open()) {
      publisher.publish(LoopbackHeadEnd.guide(OmaBytes.service("s", 1, "", "Good")));
      Map<String, List<Long>> before = declared(publisher);
      assertThatThrownBy(
              () ->
                  publisher.publish(
                      LoopbackHeadEnd.guide(
                          OmaBytes.service("s", 1, "", "Other"), "<Schedule id='h'/>")))
          .hasMessageContaining("names no service");
      assertThat(declared(publisher)).isEqualTo(before);
      publisher.publish(LoopbackHeadEnd.guide(OmaBytes.service("s", 1, "", "Good")));
      assertThat(declared(publisher)).isEqualTo(before);
    }
  }

  @Test
  void aStateFolderIsForOneHeadEndAndItsDamageIsNamed() throws IOException {
    try (EditionPublisher publisher = open()) {
      publisher.publish(days("One"));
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
    List<FragmentGroup> guide =
        IntStream.of(0, 720, 2880)
            .<FragmentGroup>mapToObj(
                start ->
                    LoopbackHeadEnd.group(
                        new Span(OmaBytes.at(start), OmaBytes.at(start + 360)),
                        null,
                        OmaBytes.content("c" + start, "")))
            .toList();
    try (OmaRig rig = new OmaRig(folder.resolve("rig")).start();
        LoopbackHeadEnd headEnd = new LoopbackHeadEnd(rig, "oma").publish(guide)) {
      Map<Long, Integer> packets = new TreeMap<>();
      headEnd.round(
          datagram -> packets.merge(LoopbackHeadEnd.tsiOf(datagram), 1, Integer::sum) > 0);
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
      SendOptions options = new SendOptions("oma-draft-updates", OmaRig.ENTRY);
      try (OmaRig rig = new OmaRig(folder.resolve("rig" + asked)).start();
          LoopbackHeadEnd headEnd =
              new LoopbackHeadEnd(rig, asked ? options.partialUpdates() : options)) {
        headEnd.publish(LoopbackHeadEnd.guide("<Service id='s'><Name>Old</Name>" + rest)).round();
        headEnd.publish(LoopbackHeadEnd.guide("<Service id='s'><Name>New</Name>" + rest)).round();
        assertThat(descriptors(headEnd.publisher))
            .contains("updatedescriptor=\"" + (asked ? 3 : 5) + "\"");
        assertThat(rig.nameOf("s")).isEqualTo("New");
        assertThat(rig.get("s", Service.class).descriptions().toString()).startsWith("long long");
      }
    }
  }

  @Test
  void aFolderOfFragmentsIsSentAndAFaultyOneIsNamed() throws IOException {
    Path guide = Files.createDirectories(folder.resolve("guide/sub")).getParent();
    Files.writeString(guide.resolve("s.xml"), OmaBytes.service("s", ""));
    Files.writeString(guide.resolve("sub/live.sdp"), "v=0\r\n");
    Files.writeString(guide.resolve(".s.xml"), "an editor's copy");
    try (EditionPublisher publisher = open()) {
      publisher.publish(FragmentFolder.read(guide));
      assertThat(declared(publisher)).containsOnlyKeys("s", "sub/live.sdp");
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
    try (EditionPublisher publisher = open()) {
      publisher.publish(days("One"));
      HttpReply reply =
          publisher.answer(new HttpQuery("GET", "/repair?" + query, Map.of(), new byte[0], now));
      assertThat(reply.status()).isEqualTo(400);
      assertThat(new String(reply.body(), UTF_8)).startsWith(code);
    }
  }

  @Test
  void fileRepairGivesAFileWholeOrAsSymbols() throws IOException {
    try (EditionPublisher publisher = open()) {
      publisher.publish(days("One"));
      HttpReply whole =
          publisher.answer(
              new HttpQuery("GET", "/repair?fileURI=repair.xml", Map.of(), new byte[0], now));
      assertThat(
              new String(
                  new GZIPInputStream(new ByteArrayInputStream(whole.body())).readAllBytes(),
                  UTF_8))
          .contains("<serviceURI>http://127.0.0.1/sg/repair<");
      for (String range : List.of("0", "0-0", "0;ESI=0", "0;ESI=0+1")) {
        assertThat(
                publisher
                    .answer(
                        new HttpQuery(
                            "GET",
                            "/repair?fileURI=repair.xml&SBN=" + range,
                            Map.of(),
                            new byte[0],
                            now))
                    .body())
            .isEqualTo(OmaBytes.join(new byte[] {0, 1, 0, 0, 0, 0}, whole.body()));
      }
    }
  }
}
