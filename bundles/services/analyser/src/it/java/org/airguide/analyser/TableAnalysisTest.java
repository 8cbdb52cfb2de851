package org.airguide.analyser;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.airguide.analyser.TableFigures.Verdict;
import org.airguide.api.bearer.Transmission;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.SendOptions;
import org.airguide.headend.TableBroadcast;
import org.airguide.headend.TransportStreamFile;
import org.airguide.headend.source.DemoGuide;
import org.airguide.testkit.AnalysedReceiver;
import org.airguide.writers.eit.EitWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The analyser on guides in tables: real ones, and our own with and without faults. */
class TableAnalysisTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "si/france-2019.ts, dvbh.bad-crc dvbh.cut-section guide.gap si.incomplete si.not-timed si.present-following-over",
    "si/france-2026.ts, dvbh.cut-section guide.overlap guide.gap si.incomplete si.not-timed",
    "si/uk-one-huffman-title.ts, dvbh.lost-sync tables.unreadable-text si.incomplete si.not-timed",
    "si/us-2019.ts, si.incomplete",
    "dvb/astra/si.sections, si.incomplete si.not-timed"
  })
  void findsOnlyWhatIsWrongWithARealStream(String file, String codes) throws Exception {
    assertThat(codes(AnalysedReceiver.check(TestEnvironment.shared("data/" + file))))
        .containsExactlyInAnyOrder(codes.split(" "));
  }

  /** The counts are from tshark's reading. There, 16 more gaps span a segment that has not come. */
  @Test
  void countsOnlyTheGapsBetweenSegmentsThatHaveCome() throws Exception {
    assertThat(AnalysedReceiver.check(TestEnvironment.shared("data/si/france-2026.ts")).findings())
        .filteredOn(group -> group.code().name().startsWith("guide."))
        .extracting(group -> group.code() + " " + group.count())
        .containsExactly("guide.overlap 328", "guide.gap 190");
  }

  @Test
  void anEitOfPsipThatHasNotComeIsNoGap() throws Exception {
    ByteBuffer packets =
        ByteBuffer.wrap(Files.readAllBytes(TestEnvironment.shared("data/si/us-2019.ts")));
    for (int at = 0; at < packets.limit(); at += 188) {
      if ((packets.getShort(at + 1) & 0x1FFF) == 0x1D01) {
        packets.putShort(at + 1, (short) 0x1FFF);
      }
    }
    AnalysisReport report =
        AnalysedReceiver.check(Files.write(folder.resolve("cut.ts"), packets.array()));
    assertThat(report.services().stream().mapToInt(ServiceCoverage::programmes).sum())
        .isLessThan(60);
    assertThat(codes(report)).containsExactly("si.incomplete");
  }

  @Test
  void ourOwnStreamIsInTime() throws Exception {
    AnalysisReport report = check(9, options -> {});
    assertThat(codes(report)).isEmpty();
    assertThat(report.isComplete()).isTrue();
    assertThat(report.multiplexes().get(0).system()).contains(DeliverySystem.TERRESTRIAL);
    assertThat(report.multiplexes().get(0).tables())
        .hasSize(6)
        .allSatisfy(table -> assertThat(table.verdict()).isEqualTo(Verdict.IN_TIME));
  }

  @Test
  void heavyLossIsNotTheBroadcastersFault() throws Exception {
    AnalysisReport report = check(9, options -> options.loss(0.6, 1));
    assertThat(codes(report))
        .contains("dvbh.continuity")
        .allMatch(code -> code.matches("dvbh\\..*|si.incomplete|si.not-timed"));
  }

  static List<String> faults() {
    return TableBroadcast.faults(new EitWriter(Map.of()));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void findsExactlyTheFaultThatIsSent(String code) throws Exception {
    assertThat(codes(check(1, options -> options.fault(code)))).containsExactly(code);
  }

  private AnalysisReport check(int rounds, Consumer<SendOptions> choices) throws Exception {
    SendOptions options = new SendOptions("dvb-eit", AnalysedReceiver.FLOW);
    choices.accept(options);
    Path stream = folder.resolve("eit.ts");
    try (TableBroadcast broadcast =
            new TableBroadcast(
                new EitWriter(Map.of()),
                options,
                Optional.of(AnalysedReceiver.NOON),
                OptionalInt.empty(),
                warning -> {});
        Transmission out = new TransportStreamFile().open(stream.toString())) {
      broadcast.publish(DemoGuide.on(AnalysedReceiver.NOON));
      broadcast.send(out, rounds, round -> {});
    }
    return AnalysedReceiver.check(stream);
  }

  private static List<String> codes(AnalysisReport report) {
    return report.findings().stream().map(group -> group.code().name()).toList();
  }
}
