package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Span;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.testkit.AnalysedReceiver;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as grabbers and other senders really make them. */
class OrdinaryInputsTest {
  @TempDir Path folder;

  private static Path input(String name) {
    return TestEnvironment.shared("data/cases/inputs/" + name);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "zero-length.xml | A 18-19, B 19-20, C 20-21 | takes no air time.*line 5",
        "one-bad-time.xml | A 18-19, C 20-21 | line 5: the programme 'Odd'",
        "bad-byte-text.xml | A 18-19, B 19-20 | not valid UTF-8.*line 4",
        "offset-short.xml | A 18-19 | ^airguide: sent",
        "listing.xml.xz | A 18-19 | ^airguide: sent"
      })
  void anXmltvFileIsSent(String name, String programmes, String said) throws Exception {
    assertThat(
            new AirguideProcess(folder)
                .shell(
                    "JAVA_OPTS=\"$JAVA_OPTS -Xmx32m\" airguide send \"$1\" --to out.pcap",
                    input(name))
                .assertStatus(0)
                .err())
        .containsPattern(said);
    try (AnalysedReceiver receiver = new AnalysedReceiver().replay(folder.resolve("out.pcap"))) {
      assertThat(
              receiver
                  .guide()
                  .<String>ask(
                      view ->
                          view
                              .programmes(view.services(Viewer.ANYONE).get(0).key(), Span.ALWAYS)
                              .stream()
                              .map(
                                  one ->
                                      (one.title(List.of()) + " " + one.start() + "-" + one.stop())
                                          .replaceAll("2030-05-01T|:00:00Z", ""))
                              .collect(Collectors.joining(", "))))
          .isEqualTo(programmes);
    }
  }

  @Test
  void filesAreSavedWithoutATransferLengthAndUnderAToiThatIsUsedAgain() throws Exception {
    assertThat(
            new AirguideProcess(folder)
                .run(
                    "files",
                    input("gzip-no-length.pcap"),
                    input("route-high-toi.pcap"),
                    "-o",
                    "out")
                .assertStatus(0)
                .rows())
        .map(row -> row[2] + " " + row[3])
        .containsExactly("1 4000", "4294967294 4000", "4294967294 4004");
  }

  @Test
  void aPackageWithoutItsLastBoundaryIsUsed() throws Exception {
    AirguideProcess.Result result =
        new AirguideProcess(folder).run("guide", input("sls-unclosed.pcap")).assertStatus(0);
    assertThat(result.out()).contains("North news");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void aStuffingTableIsNoDamage() throws Exception {
    AirguideProcess.Result result =
        new AirguideProcess(folder)
            .run("datagrams", input("stuffing-table.ts"), "-o", "out.pcap")
            .assertStatus(0);
    assertThat(result.out()).startsWith("4 packets");
    assertThat(result.err()).doesNotContain("warning");
  }

  @Test
  void privateDataThatIsNotInSectionsIsNoDamage() throws Exception {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    stream.write(Files.readAllBytes(Path.of(input("stuffing-table.ts").toString())));
    Random random = new Random(1);
    for (int n = 0; n < 20_000; n++) {
      byte[] packet = new byte[188];
      random.nextBytes(packet);
      // Data piping on PID 0x777, which uses the start indicator as it likes (EN 301 192 4.1).
      packet[0] = 0x47;
      packet[1] = (byte) (n % 5 == 0 ? 0x47 : 0x07);
      packet[2] = 0x77;
      packet[3] = (byte) (0x10 | n % 16);
      stream.write(packet);
    }
    Files.write(folder.resolve("private.ts"), stream.toByteArray());

    AirguideProcess.Result result =
        new AirguideProcess(folder)
            .run("datagrams", "private.ts", "-o", "out.pcap")
            .assertStatus(0);
    assertThat(result.out()).startsWith("4 packets");
    assertThat(result.err()).doesNotContain("warning");
  }
}
