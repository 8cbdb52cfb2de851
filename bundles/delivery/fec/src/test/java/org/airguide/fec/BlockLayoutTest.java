package org.airguide.fec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a sender is given for its wishes. */
class BlockLayoutTest {
  @ParameterizedTest
  @CsvSource({
    // ID, length, wished symbol, block and repair; then symbol, blocks, largest block, sub-blocks
    "5, 1000000, 1000, 255, 25, 1000, 5, 200, 1",
    "5, 1000000, 1000, 100, 99999, 1000, 1000, 1, 1",
    "5, 33554433, 1, 1, 0, 1, 11184811, 3, 1",
    "1, 100, 1400, 64, 10, 24, 1, 5, 1",
    "1, 7, 1400, 64, 10, 1, 1, 7, 1",
    "1, 9000, 1000, 1, 10, 1000, 2, 5, 1",
    "1, 14000000, 1403, 100000, 10, 1400, 2, 5000, 2",
    "6, 101, 1400, 64, 10, 104, 1, 1, 1",
    "6, 14000000, 1400, 1, 10, 1400, 255, 40, 1",
    "6, 70000000, 1400, 60000, 10, 1400, 1, 50000, 18",
    "6, 0, 1400, 64, 10, 1400, 0, 0, 1"
  })
  void movesWishesToWhatTheSchemeCanSignal(
      int id, long length, int symbol, int block, int repair, int t, int z, int k, int n)
      throws FecException {
    Layout layout = SourceBlock.scheme(id).plan(length, symbol, block, repair).layout();
    assertThat(
            List.of(layout.symbolLength(), layout.blocks(), layout.symbols(0), layout.subBlocks()))
        .containsExactly(t, z, k, n);
  }

  @ParameterizedTest
  @CsvSource({"0, 4294967296", "1, 536862720", "2, 4278190080", "5, 4278190080", "6, 14382765"})
  void carriesAnObjectUpToTheSchemesLimit(int id, long mostSymbols) throws FecException {
    FecScheme scheme = SourceBlock.scheme(id);
    assertThat(scheme.plan(4 * mostSymbols, 4, 64, 10).layout().symbols()).isEqualTo(mostSymbols);
    assertThatThrownBy(() -> scheme.plan(4 * mostSymbols + 1, 4, 64, 10))
        .isInstanceOf(FecException.class)
        .hasMessageContaining("source block");
  }

  @Test
  void cutsSubBlocksForTheMemoryThatIsNamed() throws FecException {
    for (FecScheme scheme : List.of(FecSchemes.raptor(1 << 18), FecSchemes.raptorQ(1 << 18))) {
      Layout layout = scheme.plan(1_024_000, 1024, 1000, 10).layout();
      assertThat(layout.subBlocks()).isEqualTo(4);
      assertThat(layout.subSymbolLength(0)).isEqualTo(256);
    }
  }

  /** RFC 5053 5.3.1.2 by hand: Partition[5, 3] gives sub-symbols of 8, 8 and 4 bytes. */
  @Test
  void placesRaptorsSubSymbolsAsThePartitionSays() throws FecException {
    Layout layout =
        SourceBlock.scheme(1).read(Hex.bytes("0000000000aa 0000 0014 0002 03 04")).layout();
    assertThat(IntStream.range(0, 3).mapToLong(sub -> layout.position(0, 2, sub)))
        .containsExactly(16L, 56L, 88L);
    assertThat(IntStream.range(0, 3).mapToLong(sub -> layout.position(1, 1, sub)))
        .containsExactly(108L, 140L, 168L);
    assertThat(IntStream.range(0, 4).map(esi -> layout.unpaddedLength(1, esi)))
        .containsExactly(20, 18, 16, 16);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 5, 6, 129})
  void everyPlanIsReadBackFromBothFormsAndHasRoomForRepair(int id) throws FecException {
    FecScheme scheme = SourceBlock.scheme(id);
    SplittableRandom random = new SplittableRandom(id);
    for (int i = 0; i < 5000; i++) {
      int symbol = 1 + random.nextInt((1 << random.nextInt(1, 17)) - 1);
      long length = random.nextLong((long) symbol << random.nextInt(20)) >> random.nextInt(8);
      int repair = random.nextInt(200);
      Coding coding = scheme.plan(length, symbol, random.nextInt(1 << random.nextInt(18)), repair);
      Layout layout = coding.layout();
      assertThat(layout.transferLength()).isEqualTo(length);
      assertThat(layout.symbolLength()).isLessThanOrEqualTo(symbol);
      assertThat(scheme.read(coding.oti()).layout()).isEqualTo(layout);
      assertThat(scheme.read(length, coding.attributes()).oti()).isEqualTo(coding.oti());
      for (int k :
          new int[] {layout.symbols(0), layout.symbols(Math.max(0, layout.blocks() - 1))}) {
        if (id != 0 && length >= 4) {
          assertThat(coding.esiLimit(k)).isGreaterThanOrEqualTo(k + (k * repair + 99) / 100);
        }
      }
    }
  }
}
