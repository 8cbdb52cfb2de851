package org.airguide.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;
import org.junit.jupiter.api.Test;

class FindingCounterTest {
  private static final FindingCode FLOOD = new FindingCode("test.flood", Severity.WARNING, "");
  private static final FindingCode RARE = new FindingCode("test.rare", Severity.WARNING, "");

  private long millis;
  private final FindingCounter counter = new FindingCounter(new ReceiverClocks(() -> millis));
  private final List<Finding> heard = new CopyOnWriteArrayList<>();

  @Test
  void thinsAFloodButCountsItAll() {
    counter.addListener(heard::add);
    for (int i = 0; i < 1000; i++) {
      counter.report(FLOOD, "here", "again");
    }
    counter.report(RARE, "there", "once");
    millis += 10_000;
    counter.report(FLOOD, "here", "later");
    counter.flush();
    assertThat(heard).hasSize(22).extracting(Finding::count).endsWith(20L, 1L, 1001L);
    assertThat(counter.summary()).extracting(Finding::count).containsExactly(1001L, 1L);
  }

  @Test
  void keepsAStuckOrThrowingListenerFromTheOthers() {
    Semaphore never = new Semaphore(0);
    counter.addListener(finding -> never.acquireUninterruptibly());
    counter.addListener(
        finding -> {
          throw new IllegalStateException("broken");
        });
    counter.addListener(heard::add);
    counter.report(RARE, "there", "once");
    counter.flush();
    never.release();
    assertThat(heard).hasSize(1);
    assertThat(counter.summary().get(0).code().name())
        .isEqualTo("receiver.finding-listener-failed");
  }

  @Test
  void aWrongSettingNoLongerHoldsOnceItIsMended() {
    try (FindingCounter counter = new FindingCounter(new ReceiverClocks())) {
      ReceiverSettings.from(Map.of("limit.objects", "many"), counter);
      assertThat(counter.holding()).singleElement().asString().contains("limit.objects");

      ReceiverSettings.from(Map.of("limit.objects", 100), counter);
      assertThat(counter.holding()).isEmpty();
    }
  }
}
