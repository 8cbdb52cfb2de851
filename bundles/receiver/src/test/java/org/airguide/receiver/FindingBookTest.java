package org.airguide.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;
import org.junit.jupiter.api.Test;

class FindingBookTest {
  private static final FindingCode FLOOD = new FindingCode("test.flood", Severity.WARNING, "");
  private static final FindingCode RARE = new FindingCode("test.rare", Severity.WARNING, "");

  private long millis;
  private final FindingBook book = new FindingBook(new Clocks(() -> millis));
  private final List<Finding> heard = new CopyOnWriteArrayList<>();

  @Test
  void thinsAFloodButCountsItAll() {
    book.addListener(heard::add);
    for (int i = 0; i < 1000; i++) {
      book.report(FLOOD, "here", "again");
    }
    book.report(RARE, "there", "once");
    millis += 10_000;
    book.report(FLOOD, "here", "later");
    book.flush();
    assertThat(heard).hasSize(22).extracting(Finding::count).endsWith(20L, 1L, 1001L);
    assertThat(book.summary()).extracting(Finding::count).containsExactly(1001L, 1L);
  }

  @Test
  void keepsAStuckOrThrowingListenerFromTheOthers() {
    Semaphore never = new Semaphore(0);
    book.addListener(finding -> never.acquireUninterruptibly());
    book.addListener(
        finding -> {
          throw new IllegalStateException("broken");
        });
    book.addListener(heard::add);
    book.report(RARE, "there", "once");
    book.flush();
    never.release();
    assertThat(heard).hasSize(1);
    assertThat(book.summary().get(0).code().name()).isEqualTo("receiver.finding-listener-failed");
  }
}
