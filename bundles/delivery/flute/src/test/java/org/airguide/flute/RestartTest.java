package org.airguide.flute;

import static org.airguide.flute.AlcPackets.NOW;
import static org.airguide.flute.AlcPackets.random;
import static org.airguide.flute.AlcPackets.round;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Half-received files across a stop or a power cut. */
class RestartTest {
  private static final byte[] FILE = random(7, 3_000_000);

  @TempDir Path folder;
  @TempDir Path afterCut;
  private final List<byte[]> round = round(sender(FILE), NOW);
  private final List<byte[]> firstHalf = round.subList(0, round.size() / 2);
  private final List<byte[]> secondHalf = round.subList(round.size() / 2, round.size());

  @Test
  void completesAFileWithTheHalfThatCameBeforeAStop() throws IOException {
    run(folder, rig -> rig.send(firstHalf));
    FluteRig second = run(folder, rig -> rig.send(secondHalf));
    assertThat(second.heard.only()).isEqualTo(FILE);
    assertThat(second.codes()).isEmpty();
    assertThat(spooled(folder)).isEmpty();
  }

  @Test
  void givesUpAFileThatDoesNotComeRoundInTwelveHours() throws IOException {
    run(folder, rig -> rig.send(firstHalf));
    FluteRig second =
        run(
            folder,
            rig -> {
              rig.pass(0);
              rig.pass(12 * 3600 - 1);
              assertThat(rig.codes()).isEmpty();
              rig.pass(1);
            });
    assertThat(second.codes()).containsExactly("checkpoint-discarded");
    assertThat(spooled(folder)).isEmpty();
  }

  @Test
  void losesOnlyWhatCameAfterTheLastCheckpointToAPowerCut() throws IOException {
    run(
        folder,
        rig -> {
          rig.send(firstHalf);
          rig.pass(10);
          rig.send(secondHalf.subList(0, 300));
          copySpool();
        });
    FluteRig second =
        run(
            afterCut,
            rig -> {
              rig.send(secondHalf.subList(300, secondHalf.size()));
              assertThat(rig.heard.objects).isEmpty();
              rig.send(secondHalf.subList(0, 300));
            });
    assertThat(second.heard.only()).isEqualTo(FILE);
  }

  @Test
  void keepsASmallFileOffFlashUnlessItIsSlowToCome() throws IOException {
    byte[] small = random(9, 100_000);
    List<byte[]> packets = round(sender(small), NOW);
    run(
        folder,
        rig -> {
          rig.send(packets.subList(0, 40));
          rig.pass(59);
          assertThat(folder.toFile().list()).containsExactly("airguide-spool.lock");
          rig.pass(1);
          copySpool();
        });
    FluteRig second =
        run(
            afterCut,
            rig -> {
              rig.send(packets.subList(40, packets.size()));
              rig.send(packets.get(0));
            });
    assertThat(second.heard.only()).isEqualTo(small);
  }

  @Test
  void resumesAfterItsSubscriptionWasClosed() throws IOException {
    RecordingListener again = new RecordingListener();
    run(
        folder,
        rig -> {
          rig.send(firstHalf);
          rig.subscription.close();
          rig.pass(1);
          rig.listen(again);
          rig.send(secondHalf);
        });
    assertThat(again.only()).isEqualTo(FILE);
  }

  @Test
  void mixesNothingIntoOtherContentOfTheSameName() throws IOException {
    byte[] other = random(8, FILE.length);
    run(folder, rig -> rig.send(firstHalf));
    FluteRig second = run(folder, rig -> rig.send(round(sender(other), NOW)));
    assertThat(second.heard.only()).isEqualTo(other);
    assertThat(second.codes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"cut, it is damaged", "version, format version is 2", "data, its data is missing"})
  void startsAgainFromACheckpointThatCannotBeUsed(String damage, String why) throws IOException {
    run(folder, rig -> rig.send(firstHalf));
    Path state = spooled(folder).get(1);
    byte[] bytes = Files.readAllBytes(state);
    switch (damage) {
      case "cut" -> Files.write(state, Arrays.copyOf(bytes, 50));
      case "version" -> {
        bytes[5] = 2;
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, bytes.length - 4);
        Files.write(
            state, ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) crc.getValue()).array());
      }
      default -> Files.delete(spooled(folder).get(0));
    }
    Files.writeString(folder.resolve("notes.txt"), "not ours");
    FluteRig second = run(folder, rig -> rig.send(round));
    assertThat(second.heard.only()).isEqualTo(FILE);
    assertThat(second.findings.all()).singleElement().asString().contains(why);
    assertThat(spooled(folder)).isEmpty();
    assertThat(folder.resolve("notes.txt")).exists();
  }

  @Test
  void deliversNothingThatFlashHasDamaged() throws IOException {
    run(folder, rig -> rig.send(firstHalf));
    Files.write(spooled(folder).get(0), new byte[100]);
    FluteRig second =
        run(
            folder,
            rig -> {
              rig.send(secondHalf);
              rig.send(round);
            });
    assertThat(second.heard.losses).containsExactly("1 CORRUPT");
    assertThat(second.heard.only()).isEqualTo(FILE);
  }

  @Test
  void lendsAFolderToOneReceiverAtATime() throws IOException {
    try (FolderSpool first = FolderSpool.in(folder)) {
      assertThat(first.isDurable()).isTrue();
      assertThatThrownBy(() -> FolderSpool.in(folder)).hasMessageContaining("another receiver");
    }
  }

  private static FluteSender sender(byte[] content) {
    FluteSender sender = FluteSender.builder(1).tableInterval(100).build();
    sender.add(OutgoingFile.of("map.bin", content));
    return sender;
  }

  static FluteRig run(Path spoolFolder, Consumer<FluteRig> session) throws IOException {
    try (FolderSpool spool = FolderSpool.in(spoolFolder);
        FluteRig rig = new FluteRig(builder -> builder.spool(spool))) {
      session.accept(rig);
      return rig;
    }
  }

  private void copySpool() {
    assertThatCode(
            () -> {
              for (Path file : spooled(folder)) {
                Files.copy(file, afterCut.resolve(file.getFileName()));
              }
            })
        .doesNotThrowAnyException();
  }

  private static List<Path> spooled(Path spoolFolder) throws IOException {
    try (Stream<Path> files = Files.list(spoolFolder)) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("airguide-spool-"))
          .sorted()
          .toList();
    }
  }
}
