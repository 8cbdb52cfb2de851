package org.airguide.flute;

import static org.airguide.flute.AlcPackets.NOW;
import static org.airguide.flute.AlcPackets.data;
import static org.airguide.flute.AlcPackets.extFdt;
import static org.airguide.flute.AlcPackets.file;
import static org.airguide.flute.AlcPackets.fileOf;
import static org.airguide.flute.AlcPackets.fti;
import static org.airguide.flute.AlcPackets.md5;
import static org.airguide.flute.AlcPackets.random;
import static org.airguide.flute.AlcPackets.round;
import static org.airguide.flute.AlcPackets.table;
import static org.airguide.flute.AlcPackets.utf8;
import static org.airguide.flute.AlcPackets.whole;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.airguide.api.finding.Finding;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A hostile sender costs itself, and the other objects still arrive. */
class LimitsTest {
  private static final Limits TIGHT =
      Limits.DEFAULT.withMemoryBytes(1 << 16).withSpoolBytes(1 << 20);

  @TempDir Path folder;

  @Test
  void refusesADeclaredLengthPastALimitAtOnce() throws IOException {
    try (FolderSpool spool = FolderSpool.in(folder)) {
      FluteRig rig = new FluteRig(builder -> builder.spool(spool));
      rig.send(
          table(
              0,
              file(1, "a", "Content-Length='4294967297'")
                  + file(2, "b", "Content-Length='268435457'")
                  + file(3, "c", "Content-Length='" + "9".repeat(30) + "'")));
      assertThat(rig.heard.losses).containsExactly("1 REFUSED", "2 REFUSED", "3 REFUSED");
      rig.send(data(4, fti(1L << 40, 60_000, 60_000), 0, 0, new byte[60_000]));
      assertThat(rig.findings.all())
          .extracting(Finding::detail)
          .hasSize(4)
          .allMatch(text -> text.contains(" limit of "));
      assertThat(spool.names()).isEmpty();
    }
  }

  @Test
  void spendsNothingOnHugeObjectsThatNeverArrive() throws IOException {
    try (FolderSpool spool = FolderSpool.in(folder)) {
      FluteRig rig = new FluteRig(builder -> builder.spool(spool));
      for (int toi = 10; toi < 60; toi++) {
        rig.send(data(toi, fti(250_000_000, 1000, 1000), 249, 999, new byte[1000]));
      }
      rig.send(table(0, fileOf(1, "a", "one")), whole(1, "one"));
      assertThat(rig.heard.texts()).containsExactly("a=one");
      assertThat(rig.codes()).isEmpty();
    }
  }

  @Test
  void givesUpTheStalestWhenTheSpoolIsFull() throws IOException {
    try (FolderSpool spool = FolderSpool.in(folder)) {
      FluteRig rig = new FluteRig(builder -> builder.limits(TIGHT).spool(spool));
      byte[] good = random(1, 200_000);
      rig.send(table(0, file(1, "good", md5(good))));
      for (int i = 0; i < 200; i++) {
        rig.send(
            data(
                1,
                fti(good.length, 1000, 200),
                0,
                i,
                Arrays.copyOfRange(good, i * 1000, i * 1000 + 1000)));
        rig.send(data(10 + i, fti(30_000, 20_000, 2), 0, 0, new byte[20_000]));
        long used = 0;
        for (String name : spool.names()) {
          used += Files.size(folder.resolve("airguide-spool-" + name));
        }
        assertThat(used).isLessThanOrEqualTo(1 << 20);
      }
      assertThat(rig.heard.only()).isEqualTo(good);
      assertThat(rig.codes()).containsExactly("limit");
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 800000, 5", "12, 200000, 9"})
  void finishesALossyCarouselThatIsLargerThanTheSpool(int files, int length, int rounds)
      throws IOException {
    FluteSender sender = FluteSender.builder(1).tableInterval(50).build();
    IntStream.range(0, files).forEach(i -> sender.add(OutgoingFile.of("f" + i, random(i, length))));
    try (FolderSpool spool = FolderSpool.temporary()) {
      FluteRig rig = new FluteRig(builder -> builder.limits(TIGHT).spool(spool));
      for (int number = 0; number < rounds; number++) {
        List<byte[]> packets = round(sender, NOW);
        for (int i = 0; i < packets.size(); i++) {
          if (i % 20 != number + 1) {
            rig.send(packets.get(i));
          }
          rig.pass(i % 30 == 0 ? 1 : 0);
        }
      }
      assertThat(rig.heard.objects).hasSize(files);
    }
  }

  @Test
  void sweepsAwayTheTemporarySpoolOfAKilledProcess() throws IOException {
    Path abandoned = Files.createTempDirectory("airguide-tmp-test");
    Files.createFile(abandoned.resolve("airguide-spool-0.part"));
    Files.createFile(abandoned.resolve("owner.lock"));
    try (FolderSpool spool = FolderSpool.temporary()) {
      spool.write("0.part", 0, new byte[1], 0, 1);
    }
    assertThat(abandoned).doesNotExist();
  }

  @Test
  void worksWithinMemoryWhenThereIsNoSpool() {
    FluteRig rig = new FluteRig(builder -> builder.limits(TIGHT));
    for (int toi = 10; toi < 200; toi++) {
      rig.send(data(toi, fti(8000, 4000, 2), 0, 0, new byte[4000]));
    }
    rig.send(
        table(0, fileOf(1, "a", "one") + file(2, "b", "Content-Length='70000'")), whole(1, "one"));
    assertThat(rig.heard.texts()).containsExactly("a=one");
    assertThat(rig.heard.losses).containsExactly("2 REFUSED");
  }

  @Test
  void keepsADescribedObjectThroughAFloodOfOthers() {
    FluteRig rig = new FluteRig(builder -> builder.limits(Limits.DEFAULT.withObjects(100)));
    rig.send(table(0, fileOf(1, "a", "12345678") + fileOf(2, "b", "two")), data(1, 0, 0, "1234"));
    for (int toi = 10; toi < 5000; toi++) {
      rig.send(data(toi, 0, 0, "junk"), data(0, extFdt(toi) + fti(8, 4, 2), 0, 0, utf8("<FDT")));
    }
    rig.send(data(1, 0, 1, "5678"), data(2, 0, 0, "two"));
    assertThat(rig.heard.texts()).containsExactly("a=12345678", "b=two");
    assertThat(rig.findings.all().get(0).detail()).contains("limit of 100 objects");
  }

  @Test
  void keepsAWorkingSessionThroughAFloodOfOthers() {
    FluteRig rig = new FluteRig(builder -> builder.limits(Limits.DEFAULT.withSessions(4)));
    rig.send(table(0, fileOf(1, "a", "12345678")), data(1, 0, 0, "1234"));
    for (int tsi = 2; tsi < 100; tsi++) {
      byte[] packet = tsi < 50 ? data(1, 0, 0, "junk") : table(0, "");
      packet[11] = (byte) tsi;
      rig.send(packet);
    }
    rig.send(data(1, 0, 1, "5678"));
    assertThat(rig.heard.texts()).containsExactly("a=12345678");
    assertThat(rig.findings.all()).last().asString().contains("refused", "limit of 4");
  }

  @Test
  void namesASpoolThatFailsAndGoesOnInMemory() throws IOException {
    FolderSpool spool = FolderSpool.in(folder);
    FluteRig rig = new FluteRig(builder -> builder.limits(TIGHT).spool(spool));
    spool.close();
    rig.send(
        table(0, file(1, "big", "") + fileOf(2, "b", "two")),
        whole(1, new byte[50_000]),
        whole(2, "two"));
    assertThat(rig.heard.texts()).containsExactly("b=two");
    assertThat(rig.heard.losses).containsExactly("1 REFUSED");
    assertThat(rig.codes()).containsExactly("spool-failed");
  }
}
