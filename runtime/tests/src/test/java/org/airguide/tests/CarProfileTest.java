package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.capture.CaptureFormat;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestBundles;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.update.SupervisedUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real ATSC 3.0 capture, looped through a driver into the car's release as it is shipped. */
class CarProfileTest {
  /** From captures/lls/digicap-2019-01-22-slt.xml. */
  private static final List<String> TUNINGS =
      List.of(
          "10.1 [50] 1001 udp://239.255.10.1:51001: ",
          "10.2 [50] 1002 udp://239.255.10.2:51002: ",
          "10.3 [50] 1003 udp://239.255.10.3:51003: ",
          "10.4 [50] 1004 udp://239.255.10.4:51004: ");

  @TempDir Path folder;
  private SupervisedUnit unit;

  @BeforeEach
  void install() throws IOException {
    unit =
        new SupervisedUnit(
            folder, OperatorRepository.releaseOf("car-" + OperatorRepository.ARCHITECTURE), "");
    TestEnvironment.requireOwnNetwork();
    Path addOn = Files.createDirectory(folder.resolve("driver"));
    Files.copy(OperatorRepository.jarOf("platform-ports/kit"), addOn.resolve("kit.jar"));
    Map<String, byte[]> files = TestBundles.codeOf(LoopedCaptureActivator.class);
    files.put("datagrams", datagrams());
    List<String> headers =
        List.of(
            "Bundle-Activator: " + LoopedCaptureActivator.class.getName(),
            "DynamicImport-Package: *");
    Files.write(addOn.resolve("loop.jar"), TestBundles.bundle("loop", headers, files));
    Files.write(
        addOn.resolve("bundles.list"), List.of("airguide-bundles 1", "3 kit.jar", "3 loop.jar"));
    unit.properties.keySet().removeIf(name -> name.startsWith("airguide."));
    unit.properties.put("airguide.addons", addOn);
  }

  @AfterEach
  void stop() {
    unit.close();
  }

  @Test
  void withNothingBetterItGoesByTheSystemClockAndHasATuningForEachService() throws Exception {
    long before = Instant.now().getEpochSecond() / 60;
    unit.await(TUNINGS.stream().map(tuning -> tuning + "nothing\n").toArray(String[]::new));
    assertThat(minute()).isBetween(before, Instant.now().getEpochSecond() / 60);
  }

  @Test
  void withThePhysicalLayersTimeItShowsWhatWasOnThen() throws Exception {
    Instant utc = Instant.parse("2018-12-17T06:10:00Z");
    unit.properties.put("tai", utc.getEpochSecond() + 37);
    List<String> rows =
        Files.readAllLines(
            TestEnvironment.shared("data/oma/sets/digicap-2018-12-17/programmes.tsv"));
    String[] expected =
        rows.stream()
            .skip(1)
            .map(row -> row.split("\t"))
            .filter(
                row -> Instant.parse(row[3]).isBefore(utc) && Instant.parse(row[4]).isAfter(utc))
            .map(row -> TUNINGS.get(Integer.parseInt(row[0]) - 1001) + row[5] + "\n")
            .toArray(String[]::new);
    assertThat(expected).hasSize(4);
    unit.await(expected);
    assertThat(minute() - utc.getEpochSecond() / 60).isBetween(0L, 5L);
  }

  /** The last time that the unit told, in minutes from 1970. */
  private long minute() throws IOException {
    List<String> told =
        Pattern.compile("time: (-?\\d+)\n")
            .matcher(unit.log())
            .results()
            .map(one -> one.group(1))
            .toList();
    return Long.parseLong(told.get(told.size() - 1));
  }

  private static byte[] datagrams() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    TimedDatagramSink sink =
        new TimedDatagramSink() {
          @Override
          public void advanceTo(long epochMicros) {}

          @Override
          public void accept(Flow flow, ByteBuffer payload) {
            byte[] copy = new byte[payload.remaining()];
            payload.get(copy);
            try {
              out.writeUTF(flow.toString());
              out.writeInt(copy.length);
              out.write(copy);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        };
    Path capture =
        TestEnvironment.shared("data/oma/captures/digicap-2019-01-22/lls-and-esg-only.pcap");
    try (InputStream in = Files.newInputStream(capture)) {
      new CaptureFormat(new RecordedFindings()).replay(in, "capture", sink);
    }
    out.writeUTF("");
    return bytes.toByteArray();
  }
}
