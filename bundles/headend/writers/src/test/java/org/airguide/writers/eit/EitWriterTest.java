package org.airguide.writers.eit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.headend.SendOptions;
import org.airguide.headend.TableBroadcast;
import org.airguide.headend.TransportStreamFile;
import org.airguide.headend.source.SeededGuide;
import org.airguide.headend.source.XmltvGuide;
import org.airguide.writers.eit.TsharkSections.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is written is read back by tshark. */
class EitWriterTest {
  private static final Instant MIDNIGHT = Instant.parse("2030-05-01T00:00:00Z");
  private static final DateTimeFormatter XMLTV =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss Z", Locale.ROOT).withZone(ZoneOffset.UTC);

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private Optional<Instant> start = Optional.of(MIDNIGHT.plusSeconds(600));
  private OptionalInt rate = OptionalInt.empty();
  private int rounds = 1;
  private String summary = "";

  private static String programme(String channel, int minute, int minutes, String parts) {
    return "<programme channel='%s' start='%s' stop='%s'>%s</programme>"
        .formatted(
            channel,
            XMLTV.format(MIDNIGHT.plusSeconds(60L * minute)),
            XMLTV.format(MIDNIGHT.plusSeconds(60L * (minute + minutes))),
            parts);
  }

  private static String titled(int minute, int minutes, String title) {
    return programme("a", minute, minutes, "<title>" + title + "</title>");
  }

  private List<Row> send(String... entries) throws Exception {
    byte[] xmltv = ("<tv>" + String.join("", entries) + "</tv>").getBytes(UTF_8);
    return send(XmltvGuide.read(new ByteArrayInputStream(xmltv), ZoneOffset.UTC, repair -> {}));
  }

  private List<Row> send(Iterable<FragmentGroup> guide) throws Exception {
    Path file = folder.resolve("out.ts");
    SendOptions options =
        new SendOptions("dvb-eit", Flow.parse("udp://127.0.0.1:4090"))
            .state(folder.resolve("state"));
    try (TableBroadcast broadcast =
            new TableBroadcast(
                new EitWriter(Map.of("country", "fra")), options, start, rate, warnings::add);
        Transmission out = new TransportStreamFile().open(file.toString())) {
      broadcast.publish(guide);
      broadcast.send(out, rounds, round -> {});
      summary = broadcast.summary();
    }
    return TsharkSections.of(file);
  }

  private static Stream<Row> table(List<Row> rows, int id) {
    return rows.stream().filter(row -> row.table() == id);
  }

  private static Row section(List<Row> rows, int id, int number) {
    return table(rows, id)
        .filter(row -> row.number("eit.sect_num") == number)
        .findFirst()
        .orElseThrow();
  }

  private static String description(Row row, String language) {
    List<String> languages = row.all("ext_evt.lang_code");
    return IntStream.range(0, languages.size())
        .filter(i -> languages.get(i).equals(language))
        .mapToObj(row.all("ext_evt.txt")::get)
        .collect(Collectors.joining());
  }

  @Test
  void aProgrammeIsReadBackTheSame() throws Exception {
    String greek = "Ωμέγα€😀".repeat(30);
    String english = "Words and more words. ".repeat(25).trim();
    List<Row> rows =
        send(
            "<channel id='a'><display-name>Télé Un</display-name><lcn>27</lcn></channel>",
            programme(
                "a",
                5,
                95,
                ("<title lang='en'>The pier</title><title lang='el'>Η προβλήτα</title>"
                        + "<sub-title lang='en'>Low tide</sub-title><desc lang='en'>%s</desc>"
                        + "<desc lang='el'>%s</desc><category>Documentary</category><category>movie</category>"
                        + "<rating><value>FSK 12</value></rating>")
                    .formatted(english, greek)));
    assertThat(warnings).isEmpty();
    for (Row event : List.of(section(rows, 0x50, 0), section(rows, 0x4E, 0))) {
      assertThat(event.all("start_time")).containsExactly("May  1, 2030 00:05:00.000000000 UTC");
      assertThat(event.number("duration")).isEqualTo(0x013500);
      assertThat(event.all("short_evt.lang_code")).containsExactly("eng", "ell");
      assertThat(event.all("short_evt.name")).containsExactly("The pier", "Η προβλήτα");
      assertThat(event.all("short_evt.txt").get(0)).isEqualTo("Low tide");
      assertThat(description(event, "eng")).isEqualTo(english);
      assertThat(description(event, "ell")).isEqualTo(greek);
      assertThat(event.all(".descr_num")).containsExactly("0", "1", "2", "0", "1", "2");
      assertThat(event.all("last_descr_num")).containsOnly("2");
      assertThat(event.all("nibble_1_2")).containsExactly("0x23", "0x10");
      assertThat(event.all("country_code")).containsExactly("FRA");
      assertThat(event.number("rating.rating")).isEqualTo(12 - 3);
      assertThat(event.number("running_status")).isEqualTo(event.isSchedule() ? 0 : 4);
    }
    Row sdt = table(rows, 0x42).findFirst().orElseThrow();
    assertThat(sdt.all("svc_name")).containsExactly("Télé Un");
    assertThat(sdt.number("eit_schedule_flag") + sdt.number("following_flag")).isEqualTo(2);
    Row nit = table(rows, 0x40).findFirst().orElseThrow();
    assertThat(nit.number("specifier.id")).isEqualTo(0x28);
    // tshark knows the tag as NorDig's, whose number takes in four of the reserved bits.
    assertThat(nit.number("svc_list.lcn") & 0x3FF).isEqualTo(27);
  }

  @Test
  void emptySegmentsAreSentUpToTheLastEvent() throws Exception {
    List<Row> rows = send(titled(7 * 60, 60, "Early"), titled((8 * 24 + 4) * 60, 60, "Late"));
    TreeSet<String> sections = new TreeSet<>();
    for (Row row : rows.stream().filter(Row::isSchedule).toList()) {
      assertThat(row.number("last_tid")).isEqualTo(0x52);
      assertThat(row.number("eit.last_sect_num")).isEqualTo(row.table() == 0x52 ? 8 : 248);
      assertThat(row.number("segment_last_sect_num")).isEqualTo(row.number("eit.sect_num"));
      sections.add(row.table() + "/" + row.number("eit.sect_num"));
    }
    assertThat(sections).hasSize(32 + 32 + 2);
    assertThat(section(rows, 0x50, 16).all("short_evt.name")).containsExactly("Early");
    assertThat(section(rows, 0x52, 8).all("short_evt.name")).containsExactly("Late");
    assertThat(section(rows, 0x4E, 0).all("evt.id")).isEmpty();
    assertThat(section(rows, 0x4E, 1).number("running_status")).isEqualTo(1);
  }

  @Test
  void midnightMovesTheScheduleAndThePresentEventUnderNewVersions() throws Exception {
    start = Optional.of(MIDNIGHT.minusSeconds(2));
    List<Row> rows = send(titled(-60, 60, "Before"), titled(0, 60, "After"));
    assertThat(table(rows, 0x70).map(row -> row.all("utc_time").get(0).substring(0, 21)))
        .startsWith("Apr 30, 2030 23:59:58", "Apr 30, 2030 23:59:59", "May  1, 2030 00:00:00");
    for (int id : new int[] {0x4E, 0x50}) {
      List<Row> first = table(rows, id).filter(row -> row.number("eit.sect_num") == 0).toList();
      Row last = first.get(first.size() - 1);
      assertThat(first.get(0).all("short_evt.name"))
          .isEqualTo(id == 0x4E ? List.of("Before") : List.of());
      assertThat(last.all("short_evt.name")).containsExactly("After");
      assertThat(last.number("version")).isEqualTo((first.get(0).number("version") + 1) % 32);
    }
  }

  @Test
  void idsOutlastAnEditionAndVersionsRiseOnlyWithAChange() throws Exception {
    Row first = section(send(titled(60, 60, "Kept")), 0x50, 0);
    assertThat(section(send(titled(60, 60, "Kept")), 0x50, 0).number("version"))
        .isEqualTo(first.number("version"));
    List<Row> rows =
        send(
            programme("new", 0, 60, "<title>New</title>"),
            titled(0, 60, "Added"),
            titled(60, 60, "Kept"));
    Row changed =
        table(rows, 0x50).filter(row -> row.number("eit.sid") == 1).findFirst().orElseThrow();
    assertThat(changed.all("short_evt.name")).containsExactly("Added", "Kept");
    assertThat(changed.all("evt.id")).endsWith(first.all("evt.id").get(0)).doesNotHaveDuplicates();
    assertThat(changed.number("version")).isEqualTo((first.number("version") + 1) % 32);
  }

  @ParameterizedTest
  @CsvSource({"1,64", "6,9", "130,1"})
  void everySectionIsRepeatedWithinItsLimit(int services, int days) throws Exception {
    rounds = 2;
    List<Row> rows = send(new SeededGuide(services, days, MIDNIGHT, 5));
    double packetMillis = 188 * 8 / Double.parseDouble(summary.replaceAll(".* at | kbit/s", ""));
    double end = rows.get(rows.size() - 1).number("frame.number") * packetMillis;
    Map<String, List<Double>> times = new TreeMap<>();
    Map<String, Integer> limits = new HashMap<>();
    Map<String, Integer> lastPacket = new HashMap<>();
    Map<String, Integer> events = new HashMap<>();
    for (Row row : rows) {
      String subTable =
          row.table() + "" + row.all("eit.sid") + row.all("sdt.tsid") + row.all("pg_num");
      String key =
          subTable + row.all("eit.sect_num") + row.all("sdt.sect_num") + row.all("nit.sect_num");
      int frame = row.number("frame.number");
      int firstPacket = frame - (row.number("sect.len") + 3) / 184;
      Integer before = lastPacket.put(subTable, frame);
      if (before != null) {
        assertThat((firstPacket - before - 1) * packetMillis).as(key).isGreaterThanOrEqualTo(25);
      }
      times.computeIfAbsent(key, any -> new ArrayList<>(List.of(0.0))).add(frame * packetMillis);
      limits.put(key, limitOf(row));
      events.put(key, row.isSchedule() ? row.all("evt.id").size() : 0);
    }
    times.forEach(
        (key, all) -> {
          all.add(end);
          for (int i = 1; i < all.size(); i++) {
            assertThat(all.get(i) - all.get(i - 1)).as(key).isLessThan(limits.get(key));
          }
        });
    int sent = events.values().stream().mapToInt(Integer::intValue).sum();
    assertThat(sent).isGreaterThan(services * days * 30);
    assertThat(summary).startsWith(sent + " programmes of " + services);
    assertThat(rows.stream().flatMap(row -> row.all("sdt.svc.id").stream()).distinct())
        .hasSize(services);
    assertThat(rows.stream().flatMap(row -> row.all("svc_list.id").stream()).distinct())
        .hasSize(services);
    assertThat(table(rows, 0x60).map(row -> row.number("eit.sid")).distinct())
        .hasSize(Math.max(0, services - 128));
    assertThat(warnings).singleElement().asString().contains("2.1 by 1");
  }

  /** TR 101 211 4.4.2, in milliseconds, and for PSI TR 101 290. */
  private static int limitOf(Row row) {
    if (row.isSchedule()) {
      return row.table() % 16 == 0 && row.number("eit.sect_num") < 128 ? 10_000 : 30_000;
    }
    return row.table() < 0x40 ? 500 : row.table() == 0x70 ? 1100 : 2000;
  }

  @Test
  void whatDoesNotFitIsNamed() throws Exception {
    List<Row> rows =
        send(
            titled(-120, 60, "Yesterday"),
            programme(
                "a",
                0,
                60,
                "<title>%s</title><desc>%s</desc><category>Zorbing</category>"
                        .formatted("é".repeat(200), "x".repeat(5000))
                    + "<rating><value>Mild peril</value></rating>"),
            titled(64 * 24 * 60, 60, "Day 65"));
    Row cut = section(rows, 0x50, 0);
    assertThat(cut.all("short_evt.name")).containsExactly("é".repeat(124));
    assertThat(cut.number("sect.len")).isEqualTo(4093);
    assertThat(String.join("\n", warnings))
        .contains(
            "cut to 250 bytes", "a description is cut", "(once: Zorbing)", "(once: Mild peril)")
        .contains("earlier day is left out (once: 2030-04-30T22:00:00Z a)")
        .contains("64 days is left out (once: 2030-07-04T00:00:00Z a)");
  }

  @ParameterizedTest
  @CsvSource({"20,12,12,a description is only in", "240,180,120,is left out"})
  void anOverFullSegmentLosesDescriptionsBeforeProgrammes(
      int titleLength, int count, int kept, String warning) throws Exception {
    String parts =
        "<title>" + "t".repeat(titleLength) + "</title><desc>" + "d".repeat(3000) + "</desc>";
    List<Row> rows =
        send(
            IntStream.range(0, count)
                .mapToObj(minute -> programme("a", minute, 1, parts))
                .toArray(String[]::new));
    assertThat(table(rows, 0x50).flatMap(row -> row.all("evt.id").stream()).distinct())
        .hasSize(kept);
    assertThat(table(rows, 0x50)).allMatch(row -> row.number("segment_last_sect_num") < 8);
    assertThat(description(section(rows, 0x4E, 0), "und")).hasSize(3000);
    assertThat(warnings).anyMatch(one -> one.contains(warning));
  }

  @Test
  void aGuideOfAnotherTimeDatesTheStream() throws Exception {
    start = Optional.empty();
    List<Row> rows = send(titled(-20 * 365 * 24 * 60, 60, "Long ago"));
    assertThat(section(rows, 0x4E, 0).all("short_evt.name")).containsExactly("Long ago");
    assertThat(warnings).singleElement().asString().contains("dated 2010-05-06T00:00:00Z");
  }

  @Test
  void aRateTooLowForPresentFollowingIsRefused() {
    rate = OptionalInt.of(500);
    assertThatThrownBy(() -> send(new SeededGuide(100, 1, MIDNIGHT, 1)))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("need a rate of");
  }
}
