package org.airguide.base.retry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RequestScheduleTest {
  private long now;

  @Test
  void theWaitDoublesUpToItsLimitAndNeverOverflows() {
    Backoff backoff = new Backoff(1000, 5000);

    assertThat(LongStream.range(0, 100).map(any -> backoff.next()).distinct())
        .containsExactly(1000L, 2000L, 4000L, 5000L);
    backoff.reset();
    assertThat(backoff.next()).isEqualTo(1000);
    assertThat(LongStream.range(0, 100).map(any -> Backoff.jitter(1000, 0.5, 1)).distinct())
        .hasSizeGreaterThan(10)
        .allMatch(wait -> wait >= 500 && wait <= 1000);
  }

  @Test
  void nothingIsDueDuringARequestOrABackOff() {
    RequestSchedule schedule = new RequestSchedule(() -> now, new Backoff(1000, 5000), 1, 1);
    assertThat(schedule.isDue()).isTrue();
    schedule.began(() -> {});
    assertThat(schedule.isDue()).isFalse();

    schedule.ended();
    schedule.backOff();
    schedule.dueWithin(0);
    now = 999;
    assertThat(schedule.isDue()).isFalse();

    schedule.succeeded();
    schedule.dueWithin(0);
    assertThat(schedule.isDue()).isTrue();
  }
}
