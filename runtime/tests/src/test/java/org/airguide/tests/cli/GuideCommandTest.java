package org.airguide.tests.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.ExpectedObjects;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The main job, through the script, with the 16 MB heap of a device. */
class GuideCommandTest {
  private static final String NEWER = "data/oma/sets/digicap-2020-11-17";
  private static final String OLDER = "data/oma/sets/digicap-2018-12-17";
  private static final String CAPTURE = "mad-oma-guide.pcap";

  @TempDir Path folder;

  private AirguideProcess.Result run(Object... arguments) throws Exception {
    return new AirguideProcess(folder).run(arguments);
  }

  private static String listing(String set) throws IOException {
    return Files.readString(TestEnvironment.shared(set).resolve("programmes.tsv"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "data/flute/captures/mad-oma-guide.pcap",
        "data/flute/captures/rtlibflute-oma-guide-gzip.pcap",
        NEWER
      })
  void aRealBroadcastGivesItsProgrammesAndTheStoreKeepsThem(String source) throws Exception {
    AirguideProcess.Result received =
        run("guide", TestEnvironment.shared(source), "--format", "tsv", "--store", "kept")
            .assertStatus(0);
    assertThat(received.out()).isEqualTo(listing(NEWER)).hasLineCount(440);
    assertThat(received.err()).doesNotContain("incomplete");
    assertThat(run("guide", "--format", "tsv", "--store", "kept").assertStatus(0).out())
        .isEqualTo(listing(NEWER));
  }

  @Test
  void aGuideWithUnitsMissingIsPrintedAndCalledIncomplete() throws Exception {
    AirguideProcess.Result result =
        run("guide", TestEnvironment.shared(OLDER), "--format", "tsv").assertStatus(0);
    assertThat(result.out()).isEqualTo(listing(OLDER)).hasLineCount(489);
    assertThat(result.err()).contains("incomplete: 51 of 275");
  }

  @ParameterizedTest
  @CsvSource({NEWER + "," + OLDER, OLDER + "," + NEWER})
  void twoGuidesWithOneDescriptorIdShareAStore(String first, String second) throws Exception {
    run("guide", TestEnvironment.shared(first), "--store", "kept").assertStatus(0);
    assertThat(
            run("guide", TestEnvironment.shared(second), "--store", "kept", "--format", "tsv")
                .assertStatus(0)
                .out())
        .isEqualTo(listing(OLDER) + listing(NEWER).split("\n", 2)[1])
        .hasLineCount(928);
  }

  @Test
  void theTableShowsNowAndNextOrElseTheFirstHours() throws Exception {
    assertThat(run("guide", ExpectedObjects.capture(CAPTURE)).assertStatus(0).out())
        .containsPattern("33.1 +KVCW197 +..:.5 Schitt's Creek +..:.5 Modern Family");
    assertThat(
            run("guide", ExpectedObjects.capture(CAPTURE), "--at", "2020-11-15T08:30+00:00").out())
        .containsPattern("GAR196 +..:.0 \\+ noche");
    assertThat(run("guide", TestEnvironment.shared(OLDER)).assertStatus(0).out())
        .startsWith("Nothing is on at")
        .contains("10.1  KUVNDT");
  }

  @Test
  void theDemoIsDatedFromTodayAndUsesEveryFragmentType() throws Exception {
    String before = LocalDate.now(ZoneOffset.UTC).plusDays(1).toString();
    AirguideProcess.Result json = run("demo", "--format", "json").assertStatus(0);
    assertThat(json.err()).isEmpty();
    assertThat(json.out())
        .contains(
            "\"start\": \"" + before + "T00:00:00Z\"",
            "\"complete\": true",
            "udp://233.252.0.1:5000");
    assertThat(
            Pattern.compile("\"type\":\"([A-Z]\\w+)\",\"id\"")
                .matcher(json.out())
                .results()
                .map(found -> found.group(1))
                .distinct())
        .containsExactlyInAnyOrder(
            "Service",
            "Content",
            "Schedule",
            "Access",
            "SDP",
            "USD",
            "ADP",
            "PurchaseItem",
            "PurchaseData",
            "PurchaseChannel",
            "PreviewData",
            "InteractivityData");
    assertThat(
            run("demo", "--lang", "fr,de", "--service", "1", "--search", "MUDFLAT")
                .assertStatus(0)
                .out())
        .startsWith("1  Hafen Eins")
        .contains("Ebbe")
        .contains("emergency (interrupt): Sturmwarnung")
        .doesNotContain("Netze");
    assertThat(new AirguideProcess(folder).temporary()).isEmptyDirectory();
  }

  @Test
  void aSearchListsTitlesFirstAndCanBeKeptToThem() throws Exception {
    writeProgramme("one", "early", "09", "Breakfast", "From the harbour");
    writeProgramme("one", "late", "20", "Harbour lights", "A film");
    assertThat(run("guide", "one", "--search", "harbour", "--store", "kept").assertStatus(0).out())
        .matches("Quay  .*  Harbour lights\nQuay  .*  Breakfast\n");
    assertThat(
            run("guide", "--store", "kept", "--search", "harbour", "--titles", "--format", "tsv")
                .rows())
        .extracting(row -> row[6])
        .containsExactly("Harbour lights");
    run("guide", "one", "--titles").assertRefused(2, "--titles needs --search");
  }

  @Test
  void theRowsOfTwoServicesWithOneIdAreSortedTogether() throws Exception {
    writeProgramme("one", "b", "09", "Second", "");
    writeProgramme("one", "c", "20", "Fourth", "");
    writeProgramme("two", "a", "09", "First", "");
    writeProgramme("two", "d", "12", "Third", "");
    assertThat(run("guide", "one", "two", "--format", "tsv").assertStatus(0).rows())
        .extracting(row -> row[6])
        .containsExactly("First", "Second", "Third", "Fourth");
  }

  private void writeProgramme(String origin, String id, String hour, String title, String text)
      throws IOException {
    Path fragments = Files.createDirectories(folder.resolve(origin));
    Files.writeString(
        fragments.resolve("s.xml"), "<Service id='s' version='1'><Name>Quay</Name></Service>");
    Files.writeString(
        fragments.resolve(id + ".xml"),
        "<Content id='%s' version='1'><ServiceReference idRef='s'/><Name>%s</Name><Description>%s</Description><StartTime>2030-05-01T%s:00:00Z</StartTime><EndTime>2030-05-01T%4$s:30:00Z</EndTime></Content>"
            .formatted(id, title, text, hour));
  }

  @Test
  void theUsualGuideFitsTheHeapAndAKilledRunLeavesAStoreThatOpens() throws Exception {
    AirguideProcess airguide = new AirguideProcess(folder);
    airguide.shell("JAVA_OPTS= airguide send sample:usual --to usual.pcap").assertStatus(0);
    byte[] capture = Files.readAllBytes(folder.resolve("usual.pcap"));
    try (AirguideProcess.Running half = airguide.start("guide", "-", "--store", "kept")) {
      half.process().getOutputStream().write(capture, 0, capture.length / 5 * 3);
      half.process().getOutputStream().flush();
      Await.until(
          "units are committed",
          () -> folder.resolve("kept/guide.db-wal").toFile().length() > 2_000_000);
      run("guide", "--store", "kept").assertRefused(2, "another process is using it");
      half.process().destroyForcibly().waitFor();
    }
    assertThat(run("guide", "--store", "kept").assertStatus(0).out()).hasLineCount(103);
    List<String[]> rows =
        run("guide", "usual.pcap", "--store", "kept", "--format", "tsv").assertStatus(0).rows();
    assertThat(rows).hasSizeBetween(24_000, 26_000).noneMatch(row -> row[6].isEmpty());
  }

  @Test
  void aFolderOfFragmentsIsSentAndHostileTextStaysText() throws Exception {
    Path fragments = Files.createDirectory(folder.resolve("fragments"));
    Files.writeString(
        fragments.resolve("s.xml"),
        "<Service id='s' version='0'><Name>=cmd()&#x9B;2J</Name></Service>",
        UTF_16);
    Files.writeString(
        fragments.resolve("c.xml"),
        "<Content id='a&#9;b' version='0'><ServiceReference idRef='s'/><Name>-1+2</Name><StartTime>2030-01-01T00:00:00Z</StartTime></Content>");
    run("send", fragments, "--to", "out.pcap", "--dialect", "oma-draft-3gpp").assertStatus(0);
    assertThat(run("guide", "out.pcap", "--format", "tsv").assertStatus(0).rows())
        .containsExactly(
            new String[] {
              "s",
              "'=cmd()\\u009B2J",
              "",
              "2030-01-01T00:00:00Z",
              "2030-01-01T00:00:00Z",
              "a\\u0009b",
              "'-1+2"
            });
    assertThat(run("guide", fragments, "--format", "json").assertStatus(0).out())
        .contains("\"=cmd()\\u009B2J\"");
    Files.writeString(fragments.resolve("bad.xml"), "<Service>");
    run("send", fragments, "--to", "out.pcap")
        .assertRefused(2, "bad.xml: XML line 1: the document is cut short");
  }

  @Test
  void inspectShowsTablesDescriptorsAndFragments() throws Exception {
    assertThat(run("inspect", ExpectedObjects.capture(CAPTURE)).assertStatus(0).out())
        .containsPattern("(?m)^FDT from=.* TSI 50")
        .contains("\n  ServiceGuideDeliveryDescriptor ", "id=\"urn:digicap:sgdd:50\"");
    assertThat(
            run("inspect", TestEnvironment.shared(NEWER), "--fragment", "5001", "--format", "json")
                .assertStatus(0)
                .out())
        .contains("\"element\": \"MajorChannelNum\"", "\"text\": \"33\"");
    run("inspect", TestEnvironment.shared(OLDER).resolve("sgdu_long_2228"), "--fragment", "none")
        .assertRefused(1, "no fragment has the id 'none'");
  }

  @Test
  void liveReceptionStopsWhenTheGuideIsComplete() throws Exception {
    TestEnvironment.require(
        new ProcessBuilder(TestEnvironment.program("unshare"), "-rn", "true").start().waitFor()
            == 0,
        "no network namespace can be made");
    String both =
        "ip link set lo up; airguide send sample:demo --to $0 --interface lo 2>/dev/null & airguide guide $0 --interface lo; status=$?; kill $!; wait; exit $status";
    AirguideProcess.Result result =
        new AirguideProcess(folder)
            .shell("unshare -rn sh -c \"$1\" udp://233.252.0.7:4090", both)
            .assertStatus(0);
    assertThat(result.out()).contains("Harbour One").doesNotContain("not received");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void theSettingsOfAFileReachTheBundles() throws Exception {
    Files.writeString(
        folder.resolve("unit.json"), "{\"org.airguide.store\": {\"folder\": \"kept\"}}");
    run(
            "run",
            TestEnvironment.shared(NEWER),
            "--config",
            "unit.json",
            "--profile",
            "car",
            "--timeout",
            "1")
        .assertStatus(0);
    assertThat(folder.resolve("kept/guide.db")).exists();
    Files.writeString(
        folder.resolve("unit.json"), "{\"org.airguide.guide\": {\"hoursAhead\": \"soon\"}}");
    run("run", "--config", "unit.json", "--timeout", "1")
        .assertRefused(2, "hoursAhead must be a whole number");
  }

  @Test
  void badCallsGetOneLine() throws Exception {
    Files.writeString(folder.resolve("notes.txt"), "no guide here");
    run("guide").assertRefused(2, "name a SOURCE");
    run("guide", "--store", "nowhere").assertRefused(2, "holds no kept guide");
    run("guide", "notes.txt").assertRefused(1, "no guide with a service was found in notes.txt");
    run("guide", "notes.txt", "--store", "notes.txt")
        .assertRefused(2, "it is a file, not a folder");
    run("guide", TestEnvironment.shared(NEWER), "--store", "kept").assertStatus(0);
    byte[] database = Files.readAllBytes(folder.resolve("kept/guide.db"));
    Arrays.fill(database, database.length / 2, database.length * 3 / 4, (byte) 0x55);
    Files.write(folder.resolve("kept/guide.db"), database);
    run("guide", "--store", "kept")
        .assertRefused(2, "the database is damaged; the next start replaces it");
    run("demo", "--at", "tonight").assertRefused(2, "'tonight' is not an ISO 8601 time");
    run("demo", "--service", "none")
        .assertRefused(1, "no service has the id, name or channel 'none'");
    run("send", "sample:demo", "--to", "x.txt").assertRefused(2, "--to takes udp:");
  }
}
