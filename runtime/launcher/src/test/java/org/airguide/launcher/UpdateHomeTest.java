package org.airguide.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpdateHomeTest {
  @TempDir Path folder;

  private UpdateHome home;

  @BeforeEach
  void open() throws IOException {
    home =
        new UpdateHome(
            folder.resolve("home"), Files.createDirectory(folder.resolve("factory")), "first");
    home.lock().close();
  }

  private void begin(long release, int boots) throws IOException {
    Path staged = Files.createDirectory(home.folder.resolve("staged"));
    Path list = Files.writeString(staged.resolve("bundles.list"), "abc");
    // The digest of "abc" is FIPS 180's first example.
    Files.writeString(
        staged.resolve("SHA256SUMS"),
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  " + list.getFileName());
    home.begin(release, boots);
  }

  private List<Long> starts(int count) {
    return Stream.generate(home::choose).limit(count).toList();
  }

  @Test
  void aTrialGetsThreeStartsOfWhichAnOrderlyStopCostsNone() throws IOException {
    begin(1, 0);
    home.choose();
    home.uncountStart();

    assertThat(starts(5)).containsExactly(1L, 1L, 1L, 0L, 0L);
    assertThat(home.state().failed).containsOnlyKeys(1L);
  }

  @Test
  void ignitionOffCostsATrialNothingAndCrashesBetweenStillCount() throws IOException {
    begin(1, 1);
    for (int boot = 0; boot < 10; boot++) {
      assertThat(booted(boot).choose()).isEqualTo(1);
    }
    assertThat(booted(9).choose()).isEqualTo(1);
    assertThat(booted(10).choose()).isEqualTo(1);
    assertThat(booted(10).choose()).isEqualTo(1);
    assertThat(booted(10).choose()).isZero();
  }

  @Test
  void aReleaseThatTakesTheSystemDownEachTimeIsGivenUpInTheEnd() throws IOException {
    begin(1, 0);
    int boots = 0;
    while (boots < 100 && booted(boots).choose() == 1) {
      boots++;
    }
    assertThat(boots).isEqualTo(33);
  }

  private UpdateHome booted(int boot) {
    return new UpdateHome(home.folder, home.factory, "boot " + boot);
  }

  @Test
  void releasesThatWereOnlySwitchedToFallBackToTheLastThatStarted() throws IOException {
    for (long release = 1; release <= 3; release++) {
      begin(release, 1);
      home.confirm(release, release == 1);
      home.deleteUnused(List.of());
    }

    assertThat(home.folderOf(2)).doesNotExist();
    assertThat(starts(5)).containsExactly(3L, 3L, 3L, 1L, 1L);
  }

  @Test
  void anOrdinaryStartWritesNothing() throws IOException {
    begin(1, 0);
    home.confirm(1, true);
    Files.createDirectory(home.folder.resolve("state.part"));

    assertThat(starts(9)).containsOnly(1L);
  }

  @Test
  void aStartThatCannotBeCountedIsNotRisked() throws IOException {
    begin(1, 0);
    Files.createDirectory(home.folder.resolve("state.part"));

    assertThat(home.choose()).isZero();
  }

  @Test
  void aDamagedReleaseIsLeftButNotBlamed() throws IOException {
    begin(1, 0);
    home.confirm(1, true);
    assertThat(home.setAsideIfDamaged(1)).isFalse();
    Files.writeString(home.folderOf(1).resolve("bundles.list"), "abd");

    assertThat(home.setAsideIfDamaged(1)).isTrue();
    assertThat(home.choose()).isZero();
    assertThat(home.state().failed).isEmpty();
  }

  @Test
  void aStateWithAnyBitFlippedNeverNamesAnotherRelease() throws IOException {
    for (long release : List.of(2L, 3L)) {
      begin(release, 0);
      home.confirm(release, true);
    }
    Path file = home.folder.resolve("state");
    byte[] sound = Files.readAllBytes(file);
    for (int at = 0; at < sound.length; at++) {
      byte[] damaged = sound.clone();
      damaged[at] ^= 1;
      Files.write(file, damaged);

      assertThat(home.choose()).isZero();
    }
  }

  /** These bytes are format 1, which every later launcher has to read. */
  @Test
  void readsTheFirstFormat() throws IOException {
    String body =
        "airguide-state 1\ncurrent 4\nprevious 2\nstarted 1\ntrial 5\nboots 1\nfailed 3 it hung\n";
    CRC32 crc = new CRC32();
    crc.update(body.getBytes(UTF_8));
    Files.writeString(
        home.folder.resolve("state"), body + "crc " + Long.toHexString(crc.getValue()) + "\n");

    assertThat(home.state())
        .extracting("current", "previous", "started", "trial", "boots", "failed")
        .containsExactly(4L, 2L, true, 5L, 1L, Map.of(3L, "it hung"));
  }
}
