package org.airguide.flute;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.finding.Severity;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Captures of two other senders, against the outcomes listed with them. */
class CapturesTest {
  private final RecordedFindings findings = new RecordedFindings();
  private final RecordingListener heard = new RecordingListener();

  static Stream<String> captures() throws IOException {
    return rows().map(row -> row[0]).distinct();
  }

  @ParameterizedTest
  @MethodSource("captures")
  void givesEachObjectItsOutcome(String capture) throws Exception {
    replay(capture, Limits.DEFAULT);
    check(capture);
  }

  @ParameterizedTest
  @MethodSource("captures")
  void givesTheSameThroughTheSpool(String capture) throws Exception {
    replay(capture, Limits.DEFAULT.withMemoryBytes(1 << 16));
    check(capture);
  }

  private void check(String capture) throws Exception {
    List<String> expected = new ArrayList<>();
    List<String> losses = new ArrayList<>();
    for (String[] row : rows().filter(each -> each[0].equals(capture)).toList()) {
      if (row[9].equals("complete")) {
        expected.add(String.join(" ", Arrays.copyOfRange(row, 3, 9)));
      } else {
        losses.add(row[4] + " " + row[9].toUpperCase(Locale.ROOT));
      }
    }
    List<String> actual = new ArrayList<>();
    for (RecordingListener.Item item : heard.objects) {
      FileEntry entry = item.address().entry();
      actual.add(
          String.join(
              " ",
              Long.toString(item.address().session().orElseThrow().tsi().orElseThrow()),
              entry.toi().toString(),
              item.location(),
              entry.contentType().orElse("-"),
              Integer.toString(item.bytes().length),
              Hex.of(MessageDigest.getInstance("SHA-256").digest(item.bytes()))));
    }
    assertThat(actual).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(heard.losses).containsExactlyInAnyOrderElementsOf(losses);
    if (losses.isEmpty()) {
      assertThat(findings.all()).allMatch(finding -> finding.code().severity() == Severity.NOTE);
    }
  }

  private void replay(String capture, Limits limits) throws IOException {
    try (FolderSpool spool = FolderSpool.temporary();
        FluteReceiver receiver =
            FluteReceiver.builder(findings).limits(limits).spool(spool).build()) {
      receiver.overhear(heard);
      PcapFile.read(
          TestEnvironment.shared("data/flute/captures/" + capture),
          new TimedDatagramSink() {
            @Override
            public void advanceTo(long micros) {
              receiver.advance(micros / 1000, Optional.of(Instant.ofEpochMilli(micros / 1000)));
            }

            @Override
            public void accept(Flow flow, ByteBuffer payload) {
              receiver.acceptRecorded(flow, payload);
            }
          });
      receiver.endRecording();
      assertThat(spool.names()).as("files left in the spool").isEmpty();
    }
  }

  private static Stream<String[]> rows() throws IOException {
    return Files.readAllLines(TestEnvironment.shared("data/flute/captures/EXPECTED.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t"));
  }
}
