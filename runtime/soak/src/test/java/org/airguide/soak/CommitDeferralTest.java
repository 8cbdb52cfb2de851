package org.airguide.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.store.block.DeclaredTerms;
import org.airguide.store.read.QueryTime;
import org.airguide.store.write.DeclarationList;
import org.airguide.writers.oma.OmaWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When a store that is large enough to make commits dear gets them. */
@Tag("head-end")
class CommitDeferralTest {
  @TempDir static Path folder;
  private static Path nextDay;
  private static long declaredBefore;
  private SoakReceiver receiver;

  @BeforeAll
  static void fill() throws Exception {
    RollingHeadEnd headEnd = new RollingHeadEnd(new OmaWriter(), 70, 2);
    try (SoakReceiver first = new SoakReceiver(folder, new RecordedFindings())) {
      first.setTime(RollingHeadEnd.timeOf(0));
      first.hear(headEnd.nextDay(folder.resolve("first.pcap")), () -> true);
      declaredBefore = first.ask(GuideView::completeness).declared();
    }
    nextDay = headEnd.nextDay(folder.resolve("next.pcap"));
  }

  @BeforeEach
  void open(@TempDir Path unit) throws IOException {
    Files.copy(
        folder.resolve("store/guide.db"),
        Files.createDirectory(unit.resolve("store")).resolve("guide.db"));
    receiver = new SoakReceiver(unit, new RecordedFindings());
  }

  @AfterEach
  void close() throws IOException {
    receiver.close();
  }

  @ParameterizedTest
  @CsvSource({"23, false", "24, true"})
  void aNewDayIsCommittedUnitByUnitOnlyIfItIsOnSoon(int hours, boolean isSoon) throws Exception {
    List<String> statements = new ArrayList<>();
    FailingConnection.install(
        receiver.store(), sql -> statements.add(sql.replaceFirst(" VALUES.*", "")), -1, false);
    receiver.setTime(RollingHeadEnd.START.plus(hours, ChronoUnit.HOURS));
    receiver.hear(nextDay, () -> true);

    List<String> whileAdding =
        statements.subList(
            statements.indexOf("INSERT OR IGNORE INTO link"),
            statements.lastIndexOf("INSERT OR IGNORE INTO link"));
    assertThat(whileAdding.contains("COMMIT")).isEqualTo(isSoon);
    assertThat(receiver.ask(GuideView::completeness).isComplete()).isTrue();
  }

  @Test
  void oneThatIsNotWholeIsShownAfterTenMinutes() throws IOException {
    receiver.setTime(RollingHeadEnd.START.plus(23, ChronoUnit.HOURS));
    hearDescriptors();
    assertThat(receiver.ask(GuideView::completeness).declared()).isEqualTo(declaredBefore);
    assertThat(receiver.ask(GuideView::completeness).isComplete()).isFalse();

    receiver.pass(Duration.ofMinutes(10));
    assertThat(receiver.ask(GuideView::completeness).missing()).isGreaterThan(2000);
  }

  @Test
  void theDayThatIsOverIsDeletedWithTheNextDayAndIsAskedForIfItIsDeclaredAgain(@TempDir Path unit)
      throws Exception {
    RollingHeadEnd headEnd = new RollingHeadEnd(new OmaWriter(), 45, 3);
    try (SoakReceiver own = new SoakReceiver(unit, new RecordedFindings())) {
      own.setTime(RollingHeadEnd.timeOf(0));
      own.hear(headEnd.nextDay(unit.resolve("first.pcap")), () -> true);
      Content past =
          own.ask(
              view ->
                  view.programmes(view.services(Viewer.ANYONE).get(0).key(), Span.ALWAYS)
                      .get(0)
                      .content()
                      .orElseThrow());
      own.pass(Duration.ofDays(1));
      own.hear(headEnd.nextDay(unit.resolve("next.pcap")), () -> true);
      assertThat(own.store().writer().fragments().newest(past.key())).isPresent();
      own.pass(Duration.ofDays(1));
      own.hear(headEnd.nextDay(unit.resolve("third.pcap")), () -> true);
      assertThat(own.store().writer().fragments().newest(past.key())).isEmpty();
      assertThat(own.ask(GuideView::completeness).isComplete()).isTrue();

      Key descriptor = new Key(RollingHeadEnd.FLOW.fromAnySource().toString(), "another");
      DeclarationList again =
          own.store().writer().declare(descriptor, QueryTime.at(own.clocks.now()));
      again.add(
          KeyHash.of(past.key().id()),
          past.version(),
          7,
          new DeclaredTerms(Span.ALWAYS, -1, "", true));
      assertThat(again.finish(1, "test")).as("the units that are lacking").containsExactly(7);
    }
  }

  /** They lead the round, and the new day is late in it. */
  private void hearDescriptors() throws IOException {
    AtomicInteger datagrams = new AtomicInteger();
    receiver.hear(nextDay, () -> datagrams.incrementAndGet() < 280);
  }
}
