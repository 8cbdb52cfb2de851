package org.airguide.guide;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.SystemClock;
import org.airguide.store.GuideStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LastKnownTimeTest {
  private static final Instant BUILT = Instant.parse("2027-01-01T00:00:00Z");

  /** 0x6B49D200 in Unix time. */
  private static final Instant MORNING = Instant.parse("2027-01-15T08:00:00Z");

  @TempDir Path folder;
  private final RecordedFindings findings = new RecordedFindings();
  private GuideStore store;
  private ReceiverClocks clocks;
  private LastKnownTime kept;
  private long millis;

  @BeforeEach
  void open() throws IOException {
    store = GuideStore.open(folder, GuideStore.DEFAULT_LIMIT, findings);
  }

  @AfterEach
  void close() throws IOException {
    store.close();
  }

  /** Starts again, with no chance to save anything, on a system clock that reads so. */
  private void ignition(Instant system) throws IOException {
    close();
    open();
    millis = 0;
    clocks = new ReceiverClocks(() -> millis);
    clocks.use(SystemClock.unproven(() -> system.plusMillis(millis), BUILT));
    kept = new LastKnownTime(store, clocks, findings);
  }

  private String stored() throws IOException {
    return store.table("time").get("last-known").map(Hex::of).orElse("");
  }

  @Test
  void aTimeThatWasHeardOutlastsAPowerCutAsTheBoundOfTheSystemClock() throws IOException {
    ignition(BUILT);
    kept.tick();
    clocks.addHost(() -> Optional.of(MORNING));
    kept.tick();
    assertThat(stored()).isEqualToIgnoringCase("0101006b49d200");

    ignition(BUILT);
    assertThat(clocks.now()).isEmpty();
    assertThat(clocks.lastKnown()).contains(MORNING);
    kept.tick();
    kept.close();

    ignition(Instant.EPOCH);
    assertThat(clocks.lastKnown()).contains(MORNING);
    ignition(MORNING.plusSeconds(60));
    assertThat(clocks.now()).contains(MORNING.plusSeconds(60));
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void aDayWritesItLessThanThirtyTimesAndAnOrderlyStopOnceMore() throws IOException {
    ignition(MORNING);
    Set<String> written = new HashSet<>();
    for (; millis < 86_400_000; millis += 30_000) {
      kept.tick();
      written.add(stored());
    }
    assertThat(written).hasSizeBetween(24, 29);
    kept.close();
    ignition(Instant.EPOCH);
    assertThat(clocks.lastKnown()).contains(MORNING.plusSeconds(86_400));
  }

  @Test
  void aJumpIsNotKeptUntilItHasHeld() throws IOException {
    ignition(Instant.EPOCH);
    clocks.addHost(() -> Optional.of(MORNING.plusSeconds(millis == 0 ? 0 : 999_999_999)));
    kept.tick();
    millis += 400_000;
    kept.tick();
    kept.close();
    ignition(Instant.EPOCH);
    assertThat(clocks.lastKnown()).contains(MORNING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0101006b", "0201006b49d200"})
  void whatCannotBeReadIsAFindingAndIsReplaced(String bytes) throws IOException {
    store.table("time").put("last-known", "", Hex.bytes(bytes));
    ignition(MORNING);
    assertThat(findings.codes()).containsExactly("guide.not-kept");
    kept.tick();
    assertThat(stored()).isEqualToIgnoringCase("0100006b49d200");
  }
}
