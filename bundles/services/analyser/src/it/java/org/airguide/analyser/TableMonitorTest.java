package org.airguide.analyser;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntConsumer;
import org.airguide.analyser.TableFigures.Verdict;
import org.airguide.api.format.SectionReader;
import org.airguide.api.format.SectionSource;
import org.airguide.api.model.Key;
import org.airguide.base.si.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sections written from the tables of EN 300 468, for service 1.2.3 on 1993-10-13 (MJD C079). */
class TableMonitorTest implements SectionSource {
  private static final String NEWS = "0001 c079 120000 010000 0000";
  private static final String FILM = "0002 c079 130000 010000 0000";
  private static final String SPORT = "0003 c079 140000 010000 0000";

  private final FindingGroups findings = new FindingGroups();
  private final TableMonitor monitor = new TableMonitor(findings);
  private long millis;
  private long resolution = 100;
  private long faults;
  private boolean isRecording = true;
  private final SectionReader reader = monitor.open(this);

  @ParameterizedTest
  @CsvSource({
    // The delivery system's tag, the table, the section, its period, and the finding.
    "5a, 4e, 0, 2, ''",
    "5a, 4e, 0, 3, si.slow-repetition",
    "5a, 4f, 0, 20, ''",
    "5a, 4f, 0, 21, si.slow-repetition",
    "43, 4f, 0, 10, ''",
    "43, 4f, 0, 11, si.slow-repetition",
    "44, 4f, 0, 11, si.slow-repetition",
    "00, 4f, 0, 11, ''",
    "5a, 50, 56, 10, ''",
    "5a, 50, 56, 11, si.slow-schedule",
    "5a, 50, 64, 30, ''",
    "5a, 50, 64, 31, si.slow-schedule",
    "5a, 60, 56, 60, ''",
    "5a, 60, 56, 61, si.slow-schedule",
    "5a, 61, 0, 300, ''",
    "5a, 61, 0, 301, si.slow-schedule",
    "43, 51, 0, 11, si.slow-repetition",
    "43, 61, 0, 11, si.slow-repetition",
    "43, 52, 0, 30, ''",
    "43, 52, 0, 31, si.slow-repetition"
  })
  void holdsEachTableToItsOwnLimit(String tag, String id, int number, int period, String code) {
    int table = Integer.parseInt(id, 16);
    play(
        700,
        second -> {
          send(0x10, 0x40, 1, 0, 0, 0, "f000 f008 0002 0001 f002" + tag + "00");
          send(0x11, 0x42, 2, 0, 0, 0, "0001 ff");
          for (int earlier = table & 0xF0; table >= 0x50 && earlier < table; earlier++) {
            eit(earlier, 0, 0, 0, table, "");
          }
          for (int earlier = 0; earlier < number; earlier += 8) {
            eit(table, 0, earlier, number, table, "");
          }
          if (second % period == 0) {
            eit(table, 0, number, number, table, "");
          }
        });
    assertThat(String.join(" ", codes())).isEqualTo(code);
  }

  @Test
  void claimsNothingWithinTheClocksResolution() {
    resolution = 3000;
    play(60, second -> presentEvery(5, second));
    assertThat(codes()).isEmpty();
  }

  @Test
  void saysThatThereIsNoClock() {
    resolution = Integer.MAX_VALUE;
    play(60, second -> presentEvery(20, second));
    assertThat(codes()).containsExactly("si.not-timed");
  }

  @Test
  void blamesNoWaitThatDamageExplains() {
    play(
        60,
        second -> {
          faults += second % 2;
          presentEvery(6, second);
        });
    assertThat(codes()).containsExactly("si.not-timed");
    assertThat(monitor.finish().get(0).tables().get(0).verdict()).isEqualTo(Verdict.DAMAGED);
  }

  @Test
  void damageExcusesOnlyItsOwnTime() {
    play(
        21,
        second -> {
          faults += second == 15 ? 1 : 0;
          presentEvery(20, second);
        });
    assertThat(detail("si.slow-repetition")).contains("section 0", "14.0 s", "every 2 s");
  }

  @Test
  void aTunersSilenceIsALoss() {
    isRecording = false;
    play(
        30,
        second -> {
          if (second < 10 || second > 20) {
            presentEvery(1, second);
          }
        });
    assertThat(codes()).containsExactly("si.not-timed");
  }

  @ParameterizedTest
  @CsvSource({"25, si.incomplete", "35, si.missing-sections"})
  void aSegmentIsMissingOnlyOnceItIsOverdue(int seconds, String code) {
    play(
        seconds,
        second -> {
          eit(0x50, 0, 0, 16, 0x50, "");
          eit(0x50, 0, 16, 16, 0x50, "");
        });
    assertThat(codes()).containsExactly(code);
    assertThat(monitor.coverageOf(new Key("", "dvb://1.2.3")).orElseThrow().incomplete.toString())
        .isEqualTo("{1}");
  }

  @Test
  void aScheduleThatHasNotComeRoundIsSlowAndLacksNothing() {
    play(60, second -> eit(0x50, 0, second / 4 * 8, 248, 0x50, ""));
    assertThat(codes()).containsExactly("si.incomplete", "si.slow-schedule");
  }

  @Test
  void findsTablesThatAreOnlyAnnounced() {
    play(
        40,
        second -> {
          eit(0x50, 0, 0, 0, 0x51, "");
          send(0x11, 0x42, 2, 0, 0, 0, "0001 ff 0003 ff 8000");
        });
    assertThat(codes()).containsExactly("si.missing-sections");
    assertThat(findings.with(List.of()).get(0).count()).isEqualTo(2);
    assertThat(detail("si.missing-sections")).contains("0x51", "is announced");
  }

  @Test
  void aSectionThatAVersionWithdrawsIsNotLate() {
    play(
        120,
        second -> {
          int version = second / 40;
          int last = version == 1 ? 0 : 8;
          for (int number = 0; number <= last; number += 8) {
            eit(0x50, version, number, last, 0x50, "");
          }
        });
    assertThat(codes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    NEWS + "," + FILM + ", ''",
    "0001 c079 120020 005940 8000," + FILM + ", ''",
    NEWS + ", 0002 c079 131000 010000 2000, si.present-following-retimed",
    NEWS + ", 0009 c079 130000 010000 2000, si.present-following-differs",
    NEWS + "," + SPORT + ", si.present-following-differs",
    "''," + FILM + ", si.present-following-differs",
    "0007 c079 100000 003000 8000, 0008 c079 103000 003000 2000, si.present-following-over"
  })
  void holdsPresentFollowingAgainstTheSchedule(String present, String following, String code) {
    play(4, second -> halfPastTwelve(0, present, following));
    assertThat(String.join(" ", codes())).isEqualTo(code);
  }

  @Test
  void findsADifferenceThatHasPassed() {
    play(8, second -> halfPastTwelve(second / 4, NEWS, second < 4 ? SPORT : FILM));
    assertThat(detail("si.present-following-differs")).contains("event 0x3", "first has event 0x2");
  }

  @Test
  void waitsForTheScheduleAfterAChange() {
    play(4, second -> halfPastTwelve(0, NEWS, FILM));
    eit(0x4E, 1, 0, 1, 0x4E, NEWS);
    eit(0x4E, 1, 1, 1, 0x4E, "0009 c079 130000 010000 2000");
    assertThat(codes()).isEmpty();
  }

  private void halfPastTwelve(int version, String present, String following) {
    byte[] time = HexFormat.of().parseHex("707005c079123000");
    reader.section(0x14, time, time.length);
    eit(0x4E, version, 0, 1, 0x4E, present);
    eit(0x4E, version, 1, 1, 0x4E, following);
    for (int number = 0; number <= 32; number += 8) {
      eit(0x50, 0, number, 32, 0x50, number == 32 ? NEWS + FILM + SPORT : "");
    }
  }

  private void presentEvery(int period, int second) {
    eit(0x4E, 0, 1, 1, 0x4E, "");
    if (second % period == 0) {
      eit(0x4E, 0, 0, 1, 0x4E, "");
    }
  }

  private void play(int seconds, IntConsumer each) {
    for (int second = 0; second < seconds; second++) {
      millis = 1000L * second;
      each.accept(second);
    }
  }

  private void eit(int table, int version, int number, int last, int lastTable, String events) {
    String stream = table == 0x4F || table >= 0x60 ? "0009" : "0002";
    String tail = "%02x%02x".formatted(table < 0x50 ? last : number, lastTable);
    send(0x12, table, 3, version, number, last, stream + "0001" + tail + events);
  }

  private void send(
      int pid, int table, int extension, int version, int number, int last, String hex) {
    byte[] body = HexFormat.of().parseHex(hex.replace(" ", ""));
    byte[] section = Section.write(table, extension, version, number, last, body);
    reader.section(pid, ByteBuffer.allocate(4096).put(section).array(), section.length);
  }

  private List<String> codes() {
    monitor.finish();
    return findings.with(List.of()).stream().map(group -> group.code().name()).toList();
  }

  private String detail(String code) {
    assertThat(codes()).contains(code);
    return findings.with(List.of()).get(codes().indexOf(code)).first().detail();
  }

  @Override
  public String name() {
    return "test";
  }

  @Override
  public boolean isRecording() {
    return isRecording;
  }

  @Override
  public long elapsedMillis() {
    return millis;
  }

  @Override
  public long resolutionMillis() {
    return resolution;
  }

  @Override
  public long faults() {
    return faults;
  }

  @Override
  public void time(Instant time) {}
}
