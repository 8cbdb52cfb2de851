package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.ExpectedObjects;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No command costs its user a file, or leaves one behind. */
class UsersFilesTest {
  private static final String CAPTURE = "mad-oma-guide.pcap";

  @TempDir Path folder;

  private AirguideProcess airguide() {
    return new AirguideProcess(folder);
  }

  private List<String> parts() {
    return Stream.of(folder.toFile().list()).filter(name -> name.endsWith(".part")).toList();
  }

  @Test
  void noCommandOverwritesAnInput() throws Exception {
    AirguideProcess airguide = airguide();
    Path in = Files.createDirectory(folder.resolve("in"));
    Path capture = Files.copy(ExpectedObjects.capture(CAPTURE), in.resolve("in.pcap"));
    Files.createSymbolicLink(folder.resolve("link.pcap"), capture);

    airguide.run("guide", capture, "--out", "link.pcap").assertRefused(2, "is an input");
    airguide
        .shell("airguide datagrams - -o link.pcap < in/in.pcap")
        .assertRefused(2, "is an input");
    airguide
        .run("send", "sample:demo", "--notify", capture, "--to", capture)
        .assertRefused(2, "is an input");
    airguide.run("guide", "in", "--out", "link.pcap").assertRefused(2, "lies in in,");
    airguide
        .run("guide", capture, "--store", "s", "--out", "in/../s/guide.db")
        .assertRefused(2, "belongs to the store");
    assertThat(capture).hasSameBinaryContentAs(ExpectedObjects.capture(CAPTURE));
  }

  @Test
  void anInterruptedCommandLeavesTheOldFile() throws Exception {
    Path old = Files.writeString(folder.resolve("old.pcap"), "old");
    try (AirguideProcess.Running send =
        airguide().start("send", "sample:demo", "--to", old, "--rounds", "2000")) {
      Await.until(
          "it writes",
          () -> parts().stream().anyMatch(name -> folder.resolve(name).toFile().length() > 0));
      assertThat(send.interrupt().assertStatus(143).err()).contains("old.pcap stays as it was");
    }
    // Both wait in a read that no interrupt ends.
    try (AirguideProcess.Running datagrams = airguide().start("datagrams", "-", "--out", old)) {
      Await.until("it reads", () -> !parts().isEmpty());
      assertThat(datagrams.interrupt().assertStatus(143).err())
          .contains("stays as it was")
          .doesNotContain("gave up");
    }
    try (AirguideProcess.Running guide =
        airguide().start("guide", "-", "--format", "xmltv", "--out", old)) {
      // More than a pipe holds, so that the command has begun to read.
      Files.copy(ExpectedObjects.capture(CAPTURE), guide.process().getOutputStream());
      guide.process().getOutputStream().flush();
      assertThat(guide.interrupt().assertStatus(143).err()).contains("stays as it was");
    }
    assertThat(old).hasContent("old");
    assertThat(parts()).isEmpty();
  }

  @Test
  void poorReceptionCostsAFeedNoProgrammeThatIsStillToCome() throws Exception {
    Path feed = folder.resolve("feed.xml");
    List<List<String>> days = new ArrayList<>();
    for (String signal : List.of("good", "poor")) {
      airguide()
          .run(
              "guide",
              TestEnvironment.shared("data/cases/feeds/" + signal + "-signal.pcap"),
              "--format",
              "xmltv",
              "--out",
              feed)
          .assertStatus(0);
      days.add(
          Pattern.compile("(?s)<programme .*?</programme>")
              .matcher(Files.readString(feed))
              .results()
              .map(MatchResult::group)
              .toList());
    }
    assertThat(days.get(0)).hasSize(414);
    assertThat(days.get(1))
        .doesNotHaveDuplicates()
        .isSubsetOf(days.get(0))
        .containsAll(
            days.get(0).stream()
                .filter(one -> one.split("stop=\"", 2)[1].compareTo("20270115080100") > 0)
                .toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"tsv", "json"})
  void poorReceptionLeavesAFeedThatCannotBeMergedAsItWas(String format) throws Exception {
    Path good = TestEnvironment.shared("data/cases/feeds/good-signal.pcap");
    Path poor = TestEnvironment.shared("data/cases/feeds/poor-signal.pcap");
    airguide().run("guide", poor, "--format", format, "--out", "feed").assertStatus(0);
    airguide().run("guide", poor, "--format", format, "--out", "feed").assertStatus(0);
    airguide().run("guide", good, "--format", format, "--out", "feed").assertStatus(0);
    String whole = Files.readString(folder.resolve("feed"));

    AirguideProcess.Result result =
        airguide().run("guide", poor, "--format", format, "--out", "feed");
    assertThat(result.assertStatus(1).err())
        .contains("programmes still to come", "stays as it was");
    assertThat(folder.resolve("feed")).hasContent(whole);
  }

  @Test
  void theNextRunSweepsAwayWhatAKillLeftButNotWhatIsInUse() throws Exception {
    AirguideProcess airguide = airguide();
    try (AirguideProcess.Running first = airguide.start("run", "--profile", "car")) {
      Await.until("it runs", () -> first.err().contains("is running"));
      String[] inUse = airguide.temporary().toFile().list();
      airguide.run("send", "sample:demo", "--to", "demo.pcap").assertStatus(0);
      assertThat(airguide.temporary().toFile().list()).hasSize(1).isEqualTo(inUse);
      first.process().destroyForcibly().waitFor();
    }
    airguide.run("send", "sample:demo", "--to", "demo.pcap").assertStatus(0);
    assertThat(airguide.temporary()).isEmptyDirectory();
  }

  /** The store is of format 1, so that it must be migrated to be read. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "mount -t tmpfs -o noexec tmpfs tmp; mount -o remount,ro disk",
        "mount --bind disk tmp; cat /dev/zero >disk/filler 2>/dev/null || true"
      })
  void aKeptGuideIsReadFromAReadOnlyOrFullDiskWhateverTheTemporaryFolder(String trouble)
      throws Exception {
    TestEnvironment.require(
        new ProcessBuilder(TestEnvironment.program("unshare"), "-rm", "true").start().waitFor()
            == 0,
        "no mount namespace can be made");
    String script =
        """
        set -e; mkdir disk; mount -t tmpfs -o size=2m tmpfs disk; mount -t tmpfs tmpfs /dev/shm
        cp -r "$0" disk/kept; %s
        airguide guide --store disk/kept --format tsv --at 2030-05-01T12:00Z
        cmp "$0/guide.db" disk/kept/guide.db; test -z "$(ls /dev/shm)"
        """
            .formatted(trouble);
    AirguideProcess.Result result =
        airguide()
            .shell(
                "unshare -rm sh -c \"$1\" \"$2\"",
                script,
                TestEnvironment.root().resolve("runtime/soak/src/test/resources/format-1"))
            .assertStatus(0);
    assertThat(result.rows()).filteredOn(row -> row[1].equals("Harbour One")).hasSize(64);
    assertThat(result.err()).hasLineCount(1).startsWith("note: ").contains("store.unwritable");
  }

  @Test
  void aFolderGivesItsCapturesAndTellsOfFragmentsThatConflict() throws Exception {
    Path in = Files.createDirectories(folder.resolve("in/monday")).getParent();
    Files.write(
        in.resolve("monday/a.gz"),
        Compression.GZIP.compress(Files.readAllBytes(ExpectedObjects.capture(CAPTURE))));
    Files.createFile(in.resolve("empty"));
    Files.writeString(in.resolve("s.xml"), "<Service id='s' version='0'><Name>S</Name></Service>");
    String content =
        "<Content id='c' version='1'><ServiceReference idRef='s'/><Name>%s</Name><StartTime>2030-01-01T00:00:00Z</StartTime></Content>";
    Files.writeString(in.resolve("c1.xml"), content.formatted("\"Heroes\" at 50"));
    Files.copy(in.resolve("c1.xml"), in.resolve("c2.xml"));
    Files.writeString(in.resolve("c3.xml"), content.formatted("Another"));

    AirguideProcess.Result result =
        airguide().run("guide", "in", "--format", "tsv").assertStatus(0);
    assertThat(result.rows()).hasSize(439 + 1);
    assertThat(result.out()).contains("\tc\t\"\"\"Heroes\"\" at 50\"\n");
    assertThat(result.err().lines().filter(line -> line.contains("oma.conflicting-fragments")))
        .singleElement()
        .asString()
        .contains("c3.xml", "fragment c ", "version 1");
  }
}
