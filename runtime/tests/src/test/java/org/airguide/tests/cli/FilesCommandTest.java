package org.airguide.tests.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.ExpectedObjects;
import org.airguide.fixtures.MulticastGroups;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FilesCommandTest {
  private static final String SMALL = "rtlibflute-gzip.pcap";

  @TempDir Path folder;
  private AirguideProcess airguide;

  @BeforeEach
  void setUp() {
    airguide = new AirguideProcess(folder);
  }

  static List<String> noCodeCaptures() throws IOException {
    return ExpectedObjects.captures().stream()
        .filter(name -> !name.matches("mad-(rs|fec).*"))
        .toList();
  }

  /** What was listed, with the digest of what is on the disk, where nothing else may be. */
  private List<String> saved(AirguideProcess.Result result) throws IOException {
    Path out = folder.resolve("out");
    List<String> lines = new ArrayList<>();
    for (String[] row : result.rows()) {
      lines.add(ExpectedObjects.line(row[1], row[2], Files.readAllBytes(out.resolve(row[5]))));
    }
    try (Stream<Path> files = Files.walk(out)) {
      assertThat(files.filter(Files::isRegularFile).map(file -> out.relativize(file).toString()))
          .hasSameElementsAs(result.rows().stream().map(row -> row[5]).toList());
    }
    return lines;
  }

  private void assertSavedAll(String capture, AirguideProcess.Result result) throws IOException {
    assertThat(saved(result)).containsExactlyInAnyOrderElementsOf(ExpectedObjects.objects(capture));
  }

  @ParameterizedTest
  @MethodSource("noCodeCaptures")
  void givesEveryObjectByteForByte(String capture) throws Exception {
    assertSavedAll(
        capture,
        airguide.run("files", ExpectedObjects.capture(capture), "--out", "out").assertStatus(0));
    assertThat(airguide.temporary()).isEmptyDirectory();
  }

  @Test
  void readsGzippedPcapngFromAPipe() throws Exception {
    TestEnvironment.program("editcap");
    String line = "editcap -F pcapng \"$1\" - | gzip | airguide files - --out out";
    assertSavedAll(SMALL, airguide.shell(line, ExpectedObjects.capture(SMALL)).assertStatus(0));
  }

  @Test
  void keepsTheWholeObjectsOfACaptureThatIsCutOff() throws Exception {
    byte[] whole = Files.readAllBytes(ExpectedObjects.capture("mad-plain.pcap"));
    Files.write(folder.resolve("cut"), Arrays.copyOf(whole, whole.length * 2 / 3));
    AirguideProcess.Result result = airguide.run("files", "cut", "--out", "out").assertStatus(0);
    List<String> all = ExpectedObjects.objects("mad-plain.pcap");
    assertThat(saved(result)).isNotEmpty().isSubsetOf(all).hasSizeLessThan(all.size());
    assertThat(result.err()).contains("capture.cut-off");
  }

  @Test
  void neverSavesAnObjectThatFailsItsDigest() throws Exception {
    byte[] capture = Files.readAllBytes(ExpectedObjects.capture("rtlibflute-plain.pcap"));
    capture[capture.length - 1] ^= 1;
    Files.write(folder.resolve("flipped"), capture);
    AirguideProcess.Result result =
        airguide.run("files", "flipped", "--out", "out").assertStatus(0);
    List<String> all = ExpectedObjects.objects("rtlibflute-plain.pcap");
    assertThat(saved(result)).isSubsetOf(all).hasSize(all.size() - 1);
    assertThat(result.err()).contains("MD5");
  }

  @Test
  void aCodeThatItLacksIsNoResult() throws Exception {
    AirguideProcess.Result result =
        airguide.run("files", ExpectedObjects.capture("mad-fec3-draft-rs.pcap"), "--out", "out");
    assertThat(result.assertStatus(1).err()).contains("FEC", "no whole object");
    assertThat(folder.resolve("out")).isEmptyDirectory();
  }

  @Test
  void twoCommandsAtOnceShareAFolder() throws Exception {
    Path capture = ExpectedObjects.capture("mad-many-small.pcap");
    try (AirguideProcess.Running first = airguide.start("files", capture, "--out", "out");
        AirguideProcess.Running second = airguide.start("files", capture, "--out", "out")) {
      AirguideProcess.Result result = first.finish().assertStatus(0);
      assertThat(second.finish().assertStatus(0).out()).isEqualTo(result.out());
      assertSavedAll("mad-many-small.pcap", result);
    }
  }

  @Test
  void stopsOnASignalWhileItsPipeIsOpen() throws Exception {
    long objects = ExpectedObjects.objects(SMALL).size();
    try (AirguideProcess.Running running = airguide.start("files", "-", "--out", "out")) {
      Files.copy(ExpectedObjects.capture(SMALL), running.process().getOutputStream());
      running.process().getOutputStream().flush();
      Await.until("all is listed", () -> running.out().lines().count() > objects);
      assertSavedAll(SMALL, running.interrupt().assertStatus(143));
    }
    assertThat(airguide.temporary()).isEmptyDirectory();
  }

  @Test
  void savesEverythingWhenNoOneReadsTheList() throws Exception {
    String line = "{ airguide -q files \"$1\" --out out; echo $? >&2; } | true; find out -type f";
    AirguideProcess.Result result = airguide.shell(line, ExpectedObjects.capture(SMALL));
    assertThat(result.err()).isEqualTo("0\n");
    assertThat(result.out()).hasLineCount(ExpectedObjects.objects(SMALL).size());
  }

  @Test
  void showsProgressOnATerminalOnly() throws Exception {
    TestEnvironment.program("script");
    Files.copy(ExpectedObjects.capture(SMALL), folder.resolve("in"));
    assertThat(airguide.shell("script -qec 'airguide files in -o a' /dev/null").out())
        .contains("4 saved");
    assertThat(airguide.run("files", "in", "-o", "b").err()).doesNotContain("saved", "\r");
  }

  @Test
  void receivesALiveGroupUntilItIsStopped() throws Exception {
    TestEnvironment.requireOwnNetwork();
    Flow group = Flow.parse("udp://239.9.9.9:4000");
    byte[] content = "live".getBytes(UTF_8);
    FluteSender sender = FluteSender.builder(5).build();
    sender.add(OutgoingFile.of("../../caf%C3%A9.txt", content));
    try (AirguideProcess.Running running =
            airguide.start("files", group, "--interface", "air0", "-o", "out");
        DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET)) {
      Await.until("the group is joined", () -> MulticastGroups.isJoined(group));
      while (sender.next(Instant.now())) {
        channel.send(sender.datagram(), new InetSocketAddress(group.destination(), group.port()));
      }
      Await.until("the file is listed", () -> running.out().contains("\tcafé.txt\n"));
      running.interrupt().assertStatus(143);
    }
    assertThat(airguide.shell("cat out/caf*.txt").out()).isEqualTo("live");
  }

  @Test
  void aSilentGroupEndsAtTheTimeoutAndAMissingInterfaceAtOnce() throws Exception {
    TestEnvironment.requireOwnNetwork();
    airguide
        .run("files", "udp://239.9.9.8:4000", "--timeout", "200ms", "-o", "out")
        .assertRefused(1, "no whole object");
    airguide
        .run("files", "udp://239.9.9.8:4000", "--interface", "eth9", "-o", "out")
        .assertRefused(2, "no interface 'eth9'");
  }
}
