package org.airguide.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.dvbh.DvbBearer;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bearer with its threads, on emulated tuners in real time. */
class BearerTest {
  private final RecordedFindings findings = new RecordedFindings();
  private final Set<Integer> received = ConcurrentHashMap.newKeySet();
  private DvbBearer bearer =
      new DvbBearer(DvbBearer.DECLARED.read(Map.of(), findings), time -> {}, findings);

  private Subscription open() throws IOException {
    return bearer.open(
        SampleMultiplex.FIRST, (flow, payload) -> received.add(payload.getInt(payload.position())));
  }

  private void awaitARoundOn(EmulatedTuner tuner) throws Exception {
    Await.until(tuner.name() + " is open", () -> tuner.frequency().isPresent());
    received.clear();
    Await.until("a round has arrived", () -> received.size() >= SampleMultiplex.DATAGRAMS / 2);
    assertThat(received)
        .as("the other group on the PID stays out")
        .allMatch(number -> number % 2 == 0);
  }

  private static boolean hasThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().matches("airguide-(dvbh|tuner)"));
  }

  @AfterEach
  void stop() throws Exception {
    bearer.close();
    Await.until("its threads have ended", () -> !hasThreads());
  }

  @Test
  void theTunerIsOnOnlyWhileAFlowIsOpen() throws Exception {
    assertThatThrownBy(this::open).hasMessage("there is no tuner driver");
    EmulatedTuner tuner = SampleMultiplex.tuner("one");
    bearer.add(tuner, 0);
    assertThat(tuner.frequency()).isEmpty();
    try (Subscription flow = open()) {
      awaitARoundOn(tuner);
      Await.until("it has slept", () -> !tuner.slept().isZero());
    }
    Await.until("all is let go", () -> tuner.frequency().isEmpty() && !hasThreads());
  }

  @Test
  void receptionOutlastsFadingAndAChangeOfCell() throws Exception {
    EmulatedTuner tuner = SampleMultiplex.tuner("one");
    tuner.fade(SampleMultiplex.HOME, 0.01);
    bearer.add(tuner, 0);
    open();
    awaitARoundOn(tuner);
    tuner.fade(SampleMultiplex.HOME, 1);
    Await.until(
        "it has moved", () -> tuner.frequency().equals(OptionalLong.of(SampleMultiplex.AWAY)));
    awaitARoundOn(tuner);
  }

  @Test
  void theSettingPicksTheDriverAndRankingBreaksTies() throws Exception {
    bearer =
        new DvbBearer(
            DvbBearer.DECLARED.read(Map.of("driver", List.of("first", "second")), findings),
            time -> {},
            findings);
    EmulatedTuner unnamed = SampleMultiplex.tuner("other");
    EmulatedTuner second = SampleMultiplex.tuner("second");
    EmulatedTuner low = SampleMultiplex.tuner("first");
    EmulatedTuner high = SampleMultiplex.tuner("first");
    bearer.add(unnamed, 99);
    assertThatThrownBy(this::open).hasMessage("there is no tuner driver called first or second");
    bearer.add(second, 50);
    open();
    awaitARoundOn(second);
    bearer.add(high, 2);
    bearer.add(low, 1);
    awaitARoundOn(high);
    bearer.remove(high);
    assertThat(high.frequency()).isEmpty();
    awaitARoundOn(low);
    assertThat(Stream.of(unnamed, second).map(EmulatedTuner::frequency))
        .containsOnly(OptionalLong.empty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"read", "filter", "sleep"})
  void aDriverThatThrowsIsLetGoAndItsFlowsGoOnWithTheNext(String method) throws Exception {
    EmulatedTuner faulty = SampleMultiplex.tuner("faulty");
    EmulatedTuner spare = SampleMultiplex.tuner("spare");
    bearer.add(
        FaultyDriver.driver(
            "faulty",
            faulty,
            (called, tuner) -> {
              if (called.equals(method)) {
                throw new IllegalStateException("on purpose");
              }
              return true;
            }),
        1);
    bearer.add(spare, 0);
    open();
    awaitARoundOn(spare);
    assertThat(faulty.frequency()).isEmpty();
    assertThat(findings.all())
        .filteredOn(finding -> finding.code().name().equals("dvbh.driver-let-go"))
        .singleElement()
        .asString()
        .contains("faulty", "on purpose");
  }

  @Test
  void theOnlyDriverIsTriedAgainAfterItFails() throws Exception {
    EmulatedTuner tuner = SampleMultiplex.tuner("one");
    Tuner held = tuner.open();
    bearer.add(tuner, 0);
    open();
    Await.until("it has failed", () -> findings.codes().contains("dvbh.driver-let-go"));
    held.close();
    awaitARoundOn(tuner);
  }
}
