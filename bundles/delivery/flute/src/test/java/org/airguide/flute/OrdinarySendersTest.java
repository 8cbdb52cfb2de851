package org.airguide.flute;

import static org.airguide.flute.AlcPackets.data;
import static org.airguide.flute.AlcPackets.file;
import static org.airguide.flute.AlcPackets.table;
import static org.airguide.flute.AlcPackets.utf8;
import static org.airguide.flute.AlcPackets.whole;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.airguide.base.bytes.Compression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What senders leave unsaid, or do again, and that must cost no file. */
class OrdinarySendersTest {
  private static final String TEXT = "the quick brown fox jumps over the lazy dog, and back again";
  private static final byte[] PACKED = Compression.GZIP.compress(utf8(TEXT));

  private final FluteRig rig = new FluteRig();

  /** Blocks of at most 3 symbols, partitioned as RFC 5052 9.1 has it. */
  private static List<byte[]> symbols(int length) {
    int total = (PACKED.length + length - 1) / length;
    int blocks = (total + 2) / 3;
    List<byte[]> packets = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      for (int esi = 0; esi < total / blocks + (block < total % blocks ? 1 : 0); esi++) {
        int at = packets.size() * length;
        packets.add(
            data(
                1,
                "",
                block,
                esi,
                Arrays.copyOfRange(PACKED, at, Math.min(at + length, PACKED.length))));
      }
    }
    return packets;
  }

  private static byte[] tableOf(int symbolLength, String contentLength) {
    return table(
        0,
        3600,
        "FEC-OTI-Encoding-Symbol-Length='"
            + symbolLength
            + "' FEC-OTI-Maximum-Source-Block-Length='3'",
        file(1, "a", "Content-Encoding='gzip' " + contentLength));
  }

  @Test
  void aGzippedFileWithNoTransferLengthComesInOneRoundWhereverItsFdtIs() {
    for (int length = 4; length <= PACKED.length + 1; length++) {
      for (int stated : new int[] {TEXT.length(), PACKED.length}) {
        List<byte[]> round = symbols(length);
        round.add(
            new Random(length).nextInt(round.size() + 1),
            tableOf(length, "Content-Length='" + stated + "'"));
        try (FluteRig fresh = new FluteRig()) {
          fresh.send(round);
          assertThat(fresh.heard.texts()).as("symbols of " + length).containsExactly("a=" + TEXT);
          assertThat(fresh.codes()).isEmpty();
        }
      }
    }
  }

  @Test
  void withNoLengthAtAllALostLastSymbolIsWaitedFor() {
    List<byte[]> round = symbols(8);
    rig.send(tableOf(8, ""));
    rig.send(round.subList(0, round.size() - 1));
    rig.send(round.subList(0, 2));
    assertThat(rig.heard.objects).isEmpty();
    rig.send(round.subList(2, round.size()));
    rig.send(round);
    assertThat(rig.heard.texts()).containsExactly("a=" + TEXT);
    assertThat(rig.codes()).isEmpty();
  }

  @Test
  void aLossInTheFirstRoundIsMadeUpForInTheNext() {
    List<byte[]> round = symbols(7);
    for (int lost = 0; lost < round.size(); lost++) {
      try (FluteRig fresh = new FluteRig()) {
        fresh.send(tableOf(7, "Content-Length='" + TEXT.length() + "'"));
        fresh.send(round.subList(0, lost));
        fresh.send(round.subList(lost + 1, round.size()));
        fresh.send(round);
        assertThat(fresh.heard.texts()).as("without " + lost).containsExactly("a=" + TEXT);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"true, two", "true, three", "false, two", "false, three"})
  void aWholeObjectThatWaitsForItsFdtIsDeliveredWhenItsToiIsUsedAgain(
      boolean route, String second) {
    for (String text : List.of("one", "one", second, second)) {
      rig.send(
          route
              ? RouteTest.source(7, 1, RouteTest.tol(text.length()), 0, utf8(text))
              : whole(7, text));
    }
    byte[] close = AlcPackets.close();
    close[0] |= (byte) (route ? 2 : 0);
    rig.send(close);
    assertThat(rig.heard.texts())
        .map(text -> text.replaceFirst(".*=", ""))
        .containsExactly("one", second);
    assertThat(rig.codes()).containsExactlyInAnyOrder("toi-reused", "undescribed");
  }
}
