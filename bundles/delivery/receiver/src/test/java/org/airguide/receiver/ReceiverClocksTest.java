package org.airguide.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReceiverClocksTest {
  private static final Instant NOON = Instant.parse("2027-03-01T12:00:00Z");
  private static final Instant BUILT = NOON.minus(Duration.ofDays(60));

  private long millis = 77;
  private final ReceiverClocks clocks = new ReceiverClocks(() -> millis);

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

  /** Gives the clocks a system clock of unknown worth, that reads so now and runs on. */
  private AtomicReference<Instant> system(Instant reading) {
    AtomicReference<Instant> set = new AtomicReference<>(reading);
    long from = millis;
    clocks.use(SystemClock.unproven(() -> set.get().plusMillis(millis - from), BUILT));
    return set;
  }

  @Test
  void usesAPlausibleSystemClockButConfirmsNothingByIt() {
    system(NOON);
    assertThat(clocks.now()).contains(NOON);
    millis += 86_400_000;
    assertThat(clocks.steadyNow()).contains(NOON.plusSeconds(86_400));
    assertThat(clocks.confirmedNow()).isEmpty();
  }

  @Test
  void doubtsASystemClockFromBeforeTheReleaseUntilItIsSet() {
    AtomicReference<Instant> system = system(BUILT.minusSeconds(1));
    assertThat(clocks.now()).isEmpty();
    assertThat(clocks.lastKnown()).isEmpty();
    system.set(NOON);
    assertThat(clocks.steadyNow()).contains(NOON);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void doubtsASystemClockFromBeforeTheLastTimeKnown(boolean confirmed) {
    system(NOON.minusSeconds(3600));
    assertThat(clocks.now()).as("before the store has opened").isPresent();
    clocks.recall(NOON, confirmed);
    assertThat(clocks.now()).isEmpty();
    assertThat(clocks.lastKnown()).contains(NOON);
    millis += 3_601_000;
    assertThat(clocks.now()).contains(NOON.plusSeconds(1));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSystemClockThatIsSetBackOverrulesOnlyItsOwnWord(boolean confirmed) {
    AtomicReference<Instant> system = system(NOON.plusSeconds(86_400));
    clocks.recall(NOON.plusSeconds(80_000), confirmed);
    assertThat(clocks.steadyNow()).isPresent();
    system.set(NOON);
    assertThat(clocks.now()).isEqualTo(confirmed ? Optional.empty() : Optional.of(NOON));
    assertThat(clocks.steadyNow()).isEmpty();
    millis += 300_000;
    assertThat(clocks.steadyNow().isPresent()).isEqualTo(!confirmed);
  }

  @Test
  void aSystemClockThatOnceReadYearsAheadIsBelievedAgain() {
    system(NOON);
    clocks.recall(Instant.parse("2090-01-01T00:00:00Z"), false);
    assertThat(clocks.steadyNow()).contains(NOON);
  }

  @Test
  void theBroadcastOutranksTheSystemClockAndTheLastTimeKnownAtOnce() {
    system(NOON.plusSeconds(86_400));
    clocks.recall(NOON.plusSeconds(3600), true);
    assertThat(clocks.now()).contains(NOON.plusSeconds(86_400));
    IntStream.range(0, 3).forEach(i -> clocks.heard(NOON));
    assertThat(clocks.confirmedNow()).contains(NOON);
    assertThat(clocks.lastKnown()).contains(NOON);
  }

  @Test
  void aHostThatBecomesUnsureLeavesItsLastTimeAsTheBound() {
    system(NOON.minusSeconds(3600));
    AtomicReference<Instant> host = new AtomicReference<>(NOON);
    clocks.addHost(() -> Optional.ofNullable(host.get()));
    assertThat(clocks.now()).contains(NOON);
    host.set(null);
    clocks.recall(BUILT, true);
    assertThat(clocks.now()).isEmpty();
    assertThat(clocks.lastKnown()).contains(NOON);
  }

  @Test
  void aSystemClockThatIsKeptRightComesBetweenTheHostAndTheBroadcast() {
    AtomicReference<Instant> system = new AtomicReference<>(Instant.EPOCH);
    clocks.use(SystemClock.keptRight(system::get));
    assertThat(clocks.now()).isEmpty();
    system.set(NOON.plusSeconds(20));
    IntStream.range(0, 3).forEach(i -> clocks.heard(NOON));
    assertThat(clocks.confirmedNow()).contains(NOON.plusSeconds(20));
    clocks.addHost(() -> Optional.of(NOON.plusSeconds(30)));
    assertThat(clocks.now()).contains(NOON.plusSeconds(30));
  }

  @Test
  void aRecordingTakesNothingFromTodayAndLeavesNothing() {
    system(Instant.EPOCH);
    clocks.recall(NOON, true);
    clocks.startRecording();
    assertThat(clocks.lastKnown()).isEmpty();
    clocks.stamp(NOON.plusSeconds(9999).toEpochMilli() * 1000);
    assertThat(clocks.confirmedNow()).isPresent();
    clocks.resume();
    assertThat(clocks.lastKnown()).contains(NOON);
  }

  @Test
  void noRunOfSystemReadingsIsEverConfirmedOrFallsBelowAConfirmedBound() {
    Random random = new Random(15);
    AtomicReference<Instant> system = system(NOON);
    clocks.recall(NOON, true);
    int known = 0;
    for (int step = 0; step < 5000; step++) {
      millis += random.nextInt(200_000);
      if (random.nextInt(5) == 0) {
        system.set(NOON.minusMillis(millis).plus(Duration.ofDays(random.nextInt(1600) - 800)));
      }
      Optional<Instant> now = clocks.now();
      assertThat(now)
          .isEqualTo(
              Optional.of(system.get().plusMillis(millis - 77))
                  .filter(time -> !time.isBefore(NOON)));
      assertThat(clocks.steadyNow()).isIn(now, Optional.empty());
      assertThat(clocks.confirmedNow()).isEmpty();
      assertThat(clocks.lastKnown().orElseThrow()).isAfterOrEqualTo(NOON);
      known += now.isPresent() ? 1 : 0;
    }
    assertThat(known).isBetween(1000, 4000);
  }
}
