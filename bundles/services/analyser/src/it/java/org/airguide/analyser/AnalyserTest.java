package org.airguide.analyser;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.GuideFaultInjector;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.DemoGuide;
import org.airguide.headend.source.SeededGuide;
import org.airguide.testkit.AnalysedReceiver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The analyser on real signals, whose faults are known, and on our own, with and without faults.
 */
class AnalyserTest {
  @TempDir Path folder;

  @Test
  void findsTheQuirksOfThe2020Guide() throws Exception {
    Path set = TestEnvironment.shared("data/oma/sets/digicap-2020-11-17");
    AnalysisReport report = AnalysedReceiver.check(set);
    assertThat(codes(report))
        .containsExactly(
            "guide.dangling-reference",
            "guide.transport-id-reused",
            "guide.undeclared-fragment",
            "oma.bad-declaration",
            "oma.bad-fragment",
            "oma.missing-field");
    assertThat(group(report, "oma.bad-fragment").first().detail()).contains("no id");
    assertThat(group(report, "oma.bad-declaration").count()).isEqualTo(4);
    assertThat(group(report, "guide.dangling-reference").ids()).hasSize(2);
    assertThat(group(report, "guide.dangling-reference").first().detail()).contains("names 5003");
    assertThat(group(report, "guide.undeclared-fragment").ids())
        .hasSize(4)
        .allSatisfy(
            id -> assertThat(set.resolve("EXPECTED.json")).content().contains('"' + id + '"'));
    assertThat(group(report, "oma.missing-field").first().detail())
        .isEqualTo("Transport has no ipAddress or port");
    assertThat(report.services().stream().mapToInt(ServiceCoverage::programmes).sum())
        .isEqualTo(439);
  }

  @Test
  void findsTheQuirksOfThe2019CaptureAndNamesWhatIsMissing() throws Exception {
    AnalysisReport report =
        AnalysedReceiver.check(
            TestEnvironment.shared("data/oma/captures/digicap-2019-01-22/lls-and-esg-only.pcap"));
    assertThat(codes(report))
        .contains(
            "guide.transport-id-reused",
            "oma.unix-time",
            "oma.zero-validity",
            "oma.wrong-namespace",
            "signal.reserved-codepoint",
            "signal.old-file-table",
            "guide.over",
            "flute.incomplete")
        .doesNotContain(
            "guide.undeclared-fragment", "guide.gap", "guide.overlap", "guide.version-not-raised");
    assertThat(group(report, "signal.wrong-source").first().detail())
        .contains("come from 192.168.0.4", "announces 172.16.200.1");
    assertThat(report.findings())
        .anySatisfy(logo -> assertThat(logo.first().toString()).contains("TOI 5638", "gzip"));
    List<String[]> rows =
        Files.readAllLines(
                TestEnvironment.shared("data/oma/sets/digicap-2018-12-17/programmes.tsv"))
            .stream()
            .skip(1)
            .map(line -> line.split("\t", -1))
            .toList();
    assertThat(group(report, "guide.missing-fragment").ids())
        .hasSize(51)
        .containsAll(rows.stream().filter(row -> row[6].isEmpty()).map(row -> row[5]).toList());
    assertThat(report.sessions().stream().mapToLong(SessionFigures::packets).sum()).isEqualTo(134);
    assertThat(report.services())
        .hasSize(4)
        .allSatisfy(
            service -> {
              assertThat(service.ahead()).isZero();
              assertThat(service.filled().getSeconds())
                  .isEqualTo(
                      rows.stream()
                          .filter(row -> row[0].equals(service.service().id()))
                          .mapToLong(
                              row ->
                                  Duration.between(Instant.parse(row[3]), Instant.parse(row[4]))
                                      .getSeconds())
                          .sum());
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"oma", "oma-draft", "oma-draft-updates", "oma-draft-3gpp", "ipdc"})
  void findsNothingInOurOwnSignalAndExactlyTheFaultThatIsSent(String dialect) throws Exception {
    AnalysisReport clean = check(dialect, DemoGuide.on(AnalysedReceiver.NOON), 2, options -> {});
    assertThat(clean.findings().stream().map(FindingGroup::first)).isEmpty();
    assertThat(clean.isComplete()).isTrue();
    assertThat(GuideFaultInjector.offered(AnalysedReceiver.writer(dialect), dialect))
        .isNotEmpty()
        .allSatisfy(
            fault ->
                assertThat(
                        codes(
                            check(
                                dialect,
                                DemoGuide.on(AnalysedReceiver.NOON),
                                1,
                                options -> options.fault(fault))))
                    .containsExactly(fault));
  }

  @Test
  void measuresRateLossRepairAndPeriodAsTheyWereSent() throws Exception {
    int rounds = 8;
    AnalysisReport report =
        check(
            "oma",
            new SeededGuide(30, 1, AnalysedReceiver.NOON, 1),
            rounds,
            options -> options.rate(2_000_000).fec("raptorq:40").loss(0.1, 7));
    assertThat(codes(report)).containsExactly("signal.loss");
    SessionFigures largest =
        Collections.max(report.sessions(), Comparator.comparingLong(SessionFigures::packets));
    assertThat(largest.loss().orElseThrow()).isBetween(0.08, 0.12);
    assertThat(largest.repaired()).isPositive();
    assertThat(
            report.sessions().stream()
                .mapToLong(one -> one.bitsPerSecond(report.duration()).orElseThrow())
                .sum())
        .isBetween(1_750_000L, 1_850_000L);
    // The descriptors go once a round, and the day that is on now four times.
    double round = report.duration().toMillis() / (double) rounds;
    assertThat(report.sessions().get(0).period().orElseThrow().toMillis() / round)
        .isBetween(0.95, 1.05);
    assertThat(largest.period().orElseThrow().toMillis() / round).isBetween(0.2, 0.3);
    assertThat(report.toFirstGuide().orElseThrow())
        .isPositive()
        .isLessThanOrEqualTo(report.toCompleteGuide().orElseThrow());
    assertThat(report.toCompleteGuide().orElseThrow().toMillis() / round).isLessThan(1.1);
  }

  @ParameterizedTest
  @CsvSource({
    "mad-plain,false",
    "mad-rs129,false",
    "rtlibflute-plain,false",
    "mad-rs129-loss,true",
    "mad-carousel-loss,true"
  })
  void seesLossInOtherSendersCapturesOnlyWhereThereIsSome(String name, boolean lossy)
      throws Exception {
    AnalysisReport report =
        AnalysedReceiver.check(TestEnvironment.shared("data/flute/captures/" + name + ".pcap"));
    assertThat(codes(report)).contains("guide.absent");
    assertThat(codes(report).contains("signal.loss")).isEqualTo(lossy);
  }

  private AnalysisReport check(
      String dialect, Iterable<FragmentGroup> guide, int rounds, Consumer<SendOptions> options)
      throws Exception {
    return AnalysedReceiver.check(
        AnalysedReceiver.send(folder.resolve("signal.pcap"), dialect, guide, rounds, options));
  }

  private static List<String> codes(AnalysisReport report) {
    return report.findings().stream().map(group -> group.code().name()).toList();
  }

  private static FindingGroup group(AnalysisReport report, String code) {
    return report.findings().stream()
        .filter(group -> group.code().name().equals(code))
        .findFirst()
        .orElseThrow(() -> new AssertionError(code + " is not among " + codes(report)));
  }
}
