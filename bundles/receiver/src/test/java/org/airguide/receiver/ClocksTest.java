package org.airguide.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClocksTest {
  private static final Instant NOON = Instant.parse("2027-03-01T12:00:00Z");

  private long millis = 77;
  private final Clocks clocks = new Clocks(() -> millis);

  @Test
  void believesTheBroadcastOnceThreeReadingsAgree() {
    clocks.heard(NOON);
    clocks.heard(Instant.MAX);
    clocks.heard(NOON.plusSeconds(9999));
    millis += 60_000;
    clocks.heard(NOON.plusSeconds(60));
    assertThat(clocks.now()).isEmpty();
    clocks.heard(NOON.plusSeconds(60));
    millis += 1000;
    assertThat(clocks.confirmedNow()).contains(NOON.plusSeconds(61));
  }

  @Test
  void prefersAHostThatIsSure() {
    IntStream.range(0, 3).forEach(i -> clocks.heard(NOON));
    clocks.addHost(Optional::empty);
    assertThat(clocks.now()).contains(NOON);
    clocks.addHost(() -> Optional.of(NOON.plusSeconds(5)));
    assertThat(clocks.now()).contains(NOON.plusSeconds(5));
  }

  @Test
  void confirmsAJumpOnlyWhenItHasHeld() {
    AtomicLong error = new AtomicLong();
    clocks.addHost(() -> Optional.of(NOON.plusMillis(millis + error.get())));
    assertThat(clocks.confirmedNow()).isPresent();
    error.set(86_400_000);
    assertThat(clocks.now()).contains(NOON.plusMillis(86_400_077));
    millis += 299_000;
    assertThat(clocks.confirmedNow()).isEmpty();
    millis += 1000;
    assertThat(clocks.confirmedNow()).isPresent();
  }

  @Test
  void neverRunsBackWithARecordingsStamps() {
    long noon = NOON.toEpochMilli() * 1000;
    clocks.startRecording();
    for (long seconds : new long[] {0, 5, 4, 6, -1000, -999}) {
      clocks.stamp(noon + seconds * 1_000_000);
    }
    assertThat(clocks.elapsedMillis()).isEqualTo(7000);
    assertThat(clocks.now()).contains(NOON.minusSeconds(999));
    clocks.resume();
    millis += 1;
    assertThat(clocks.elapsedMillis()).isEqualTo(7001);
  }

  @Test
  void takesStampsOf1970AsNoTimeOfDay() {
    clocks.startRecording();
    clocks.stamp(5_000_000);
    assertThat(clocks.now()).isEmpty();
  }
}
