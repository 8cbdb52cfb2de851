package org.airguide.dvbh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.format.SectionReader;
import org.airguide.api.format.SectionSource;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A tuner and a format that do as they are told, on a simulated clock. */
class FrequencyScanTest implements Tuner, SectionFormat {
  private final RecordedFindings findings = new RecordedFindings();
  private final List<String> log = new ArrayList<>();

  /** The seconds after which each frequency's guide is whole. Any other has no signal. */
  private final Map<Long, Integer> onAir = new HashMap<>(Map.of(474L, 5, 490L, 1000));

  private final SectionFormats formats = new SectionFormats();
  private final FrequencyScan scan =
      new FrequencyScan(
          DvbBearer.DECLARED.read(
              Map.of("frequencies", List.of("474", "482", "490"), "visitSeconds", 60), findings));

  private boolean tunes = true;
  private long megahertz;
  private long now;
  private TunerController controller;

  FrequencyScanTest() {
    formats.add(this);
    openTuner();
  }

  private void openTuner() {
    controller =
        new TunerController(
            this,
            "T",
            new TunerController.Setup(new PlatformChoice(""), formats, scan),
            (flow, payload) -> {},
            time -> {},
            findings,
            now);
  }

  private void runUntil(int second) throws IOException {
    byte[] stuffing = Hex.bytes(("471fff10" + "ff".repeat(184)).repeat(7));
    for (; now < second * 1000L; now += 100) {
      if (onAir.containsKey(megahertz)) {
        controller.push(stuffing, stuffing.length, now, now);
      } else {
        controller.tick(now);
      }
    }
  }

  @Test
  void staysUntilEachGuideIsWholeAndRestsUntilTheNextLap() throws IOException {
    runUntil(60);
    assertThat(controller.unvisited()).isEqualTo(1);
    runUntil(3810);
    assertThat(controller.unvisited()).isZero();
    assertThat(log)
        .containsExactly(
            "0 s: 474",
            "5 s: 482",
            "9 s: 490",
            "189 s: 482",
            "T at 482 MHz is vacant",
            "193 s: 490",
            "3793 s: 474",
            "3798 s: 482",
            "3802 s: 490");
    assertThat(findings.codes()).isEmpty();
  }

  @Test
  void goesOnWhereItWasWhenTheHostGivesTheTunerBack() throws IOException {
    runUntil(20);
    controller.finish();
    now += 100_000;
    openTuner();
    runUntil(125);
    assertThat(log).endsWith("9 s: 490", "120 s: 490");
  }

  @Test
  void looksAgainWhenItsSignalGoesButCallsNothingVacantInATunnel() throws IOException {
    runUntil(100);
    onAir.clear();
    runUntil(200);
    assertThat(log).contains("103 s: 474").noneMatch(line -> line.contains("vacant"));
    assertThat(findings.codes()).containsOnly("dvbh.no-signal");
  }

  @Test
  void saysSoIfTheTunerCannotBeTuned() throws IOException {
    tunes = false;
    runUntil(1);
    assertThat(findings.codes()).containsExactly("dvbh.cannot-tune");
    assertThat(controller.unvisited()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "474,474000000,8",
    "177.5 MHz,177500000,7",
    "474000kHz/6,474000000,6",
    "474166000,474166000,8"
  })
  void readsAFrequencyAsPeopleWriteIt(String text, long hertz, int megahertzWide) {
    assertThat(FrequencyScan.parse(text))
        .isEqualTo(new Channel(hertz, megahertzWide * 1_000_000, true));
    assertThatThrownBy(() -> FrequencyScan.parse("474000")).hasMessageContaining("474MHz");
  }

  @Override
  public boolean tune(Channel channel) {
    megahertz = channel.frequency() / 1_000_000;
    log.add(now / 1000 + " s: " + megahertz);
    return tunes;
  }

  @Override
  public int read(byte[] into) {
    return -1;
  }

  @Override
  public void close() {}

  @Override
  public void vacant(String source) {
    log.add(source + " is vacant");
  }

  @Override
  public SectionReader open(SectionSource source) {
    long whole = now + 1000L * onAir.getOrDefault(megahertz, 0);
    return new SectionReader() {
      @Override
      public Set<Integer> pids() {
        return Set.of(0x12);
      }

      @Override
      public void section(int pid, byte[] bytes, int length) {}

      @Override
      public boolean awaitsMore() {
        return now < whole;
      }

      @Override
      public void close() {}
    };
  }
}
