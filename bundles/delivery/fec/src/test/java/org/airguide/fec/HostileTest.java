package org.airguide.fec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.airguide.fec.codec.FountainCode;
import org.airguide.fec.codec.RaptorCode;
import org.airguide.fec.codec.RaptorQCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parameters and symbols that no honest sender chooses. */
class HostileTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 5, 6, 129})
  void anyParametersAreRefusedOrWork(int id) {
    SplittableRandom random = new SplittableRandom(id);
    int[] edges = {0, 0, 0, 0, 0, 1, 1, 4, 8, 255};
    int accepted = 0;
    for (int i = 0; i < 50_000; i++) {
      byte[] oti = new byte[i % 10 == 0 ? random.nextInt(20) : 14];
      for (int at = 0; at < oti.length; at++) {
        oti[at] = (byte) (random.nextInt(8) == 0 ? random.nextInt() : edges[random.nextInt(10)]);
      }
      try {
        assertWorks(SourceBlock.scheme(id).read(oti), random);
        accepted++;
      } catch (FecException e) {
        assertThat(e.getMessage()).containsPattern("\\d");
      }
    }
    assertThat(accepted).isGreaterThan(50);
  }

  private static void assertWorks(Coding coding, SplittableRandom random) {
    Layout layout = coding.layout();
    assertThat(layout.symbols() * layout.symbolLength() - layout.transferLength())
        .isBetween(0L, layout.symbolLength() - 1L);
    if (layout.blocks() > 0) {
      int last = layout.blocks() - 1;
      int k = layout.symbols(last);
      int esi = coding.esiLimit(k) - 1;
      assertThat(coding.block(coding.payloadId(last, esi))).isEqualTo(last);
      assertThat(coding.esi(coding.payloadId(last, esi))).isEqualTo(esi);
      if (esi >= k + 40 && k < 500 && k * layout.symbolLength() < 20_000) {
        byte[] source = new byte[k * layout.symbolLength()];
        random.nextBytes(source);
        SourceBlock block = new SourceBlock(coding, k, layout.symbolLength(), source);
        int[] esis = block.survivors(1, 40, random);
        block.assertRecovers(esis, block.symbols(esis));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 2000, 10", "6, 2000, 10", "6, 56403, 8"})
  void refusesSymbolsPickedToDefeatPeeling(int id, int k, int degree) throws FecException {
    FountainCode code = id == 1 ? RaptorCode.of(k) : RaptorQCode.of(k);
    char[] terms = new char[FountainCode.HIGHEST_DEGREE];
    int[] esis =
        IntStream.iterate(k, esi -> esi + 1)
            .filter(esi -> code.terms(code.isi(esi), terms, 0) >= degree)
            .limit(k + 5)
            .toArray();
    Coding coding = SourceBlock.coding(id, k, 1);
    long before = allocated();
    assertThatThrownBy(() -> coding.decoder(k, esis))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("unknowns to dense elimination");
    assertThat(allocated() - before).isLessThan(2_000_000 + 300L * k);
  }

  /** Raptor's generator repeats after 65,521, so these ESIs tell nothing new. */
  @Test
  void repeatedEquationsDoNotDetermineABlock() throws FecException {
    int[] esis = IntStream.concat(IntStream.range(1, 15), IntStream.range(65522, 65536)).toArray();
    assertThat(SourceBlock.coding(1, 15, 4).decoder(15, esis)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"6, 56403, 64", "6, 1, 65535", "1, 8192, 512", "5, 200, 4096"})
  void allocatesLittleMoreThanTheBlock(int id, int k, int t) throws FecException {
    SplittableRandom random = new SplittableRandom(1);
    SourceBlock block = SourceBlock.random(id, k, t, random);
    int[] esis = block.survivors(1, 20, random);
    byte[] symbols = block.symbols(esis);
    byte[] missing = new byte[t];
    long before = allocated();
    block.coding().decoder(k, esis).orElseThrow().decode(symbols, t, missing);
    assertThat(allocated() - before).isLessThan(200_000 + (t * 11L / 10 + 150) * k);
    assertThat(missing).isEqualTo(block.missing(esis));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 6, 129})
  void tellsACallerWhatItGotWrong(int id) throws FecException {
    Coding coding = SourceBlock.coding(id, 4, 8);
    int limit = coding.esiLimit(4);
    BlockEncoder encoder = coding.encoder(4, new byte[32]);
    for (int esi : new int[] {-1, 3, limit}) {
      assertThatThrownBy(() -> encoder.repair(esi, new byte[8], 0))
          .hasMessage("a block of 4 has no repair symbol " + esi);
    }
    for (int[] esis : new int[][] {{1, 1, 5, 6}, {2, 1, 5, 6}, {-1, 1, 5, 6}, {1, 2, 3, limit}}) {
      assertThatThrownBy(() -> coding.decoder(4, esis)).hasMessageContaining("must ascend");
    }
    assertThatThrownBy(() -> coding.encoder(4, new byte[31])).hasMessageContaining("31 bytes");
    assertThatThrownBy(() -> coding.decoder(5, new int[0])).hasMessageContaining("no block of 5");
  }

  @Test
  void aRaptorBlockBelowFourSymbolsHasNoRepair() throws FecException {
    Coding coding = SourceBlock.coding(1, 3, 8);
    assertThat(coding.esiLimit(3)).isEqualTo(3);
    assertThat(coding.decoder(3, new int[] {0, 2})).isEmpty();
  }

  private static long allocated() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }
}
