package org.airguide.fec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.airguide.fec.codec.FountainCode;
import org.airguide.fec.codec.InactivationDecoder;
import org.airguide.fec.codec.InactivationOrdering;
import org.airguide.fec.codec.RaptorCode;
import org.airguide.fec.codec.RaptorQCode;
import org.airguide.fec.codec.SparseEquations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded blocks, losses and widths. {@code -Dairguide.fec.long=true} tries far more. */
class RecoveryTest {
  private static final boolean LONG = Boolean.getBoolean("airguide.fec.long");
  private static final int SEEDS = LONG ? 20_000 : 300;

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 129})
  void anyKSymbolsOfReedSolomonGiveTheBlock(int id) throws Exception {
    for (int seed = 0; seed < SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      SourceBlock block =
          SourceBlock.random(id, random.nextInt(1, 255), random.nextInt(1, 40), random);
      int room = block.coding().esiLimit(block.k()) - block.k();
      int lost = 1 + random.nextInt(Math.min(block.k(), room));
      int[] esis = block.survivors(lost, Math.min(room, lost + random.nextInt(3)), random);
      block.assertRecovers(esis, block.symbols(esis));
      assertThat(block.coding().decoder(block.k(), Arrays.copyOf(esis, block.k() - 1))).isEmpty();
    }
  }

  /**
   * The oracle is the rank of the generator matrix, whose rows the encoder gives when the source is
   * the identity. So the decoder fails only where every decoder must.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 6})
  void aRaptorCodeDecodesExactlyWhenTheSymbolsDetermineTheBlock(int id) throws Exception {
    int failures = 0;
    int trials = 10 * SEEDS;
    for (int seed = 0; seed < trials; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int k = random.nextInt(4, 40);
      byte[] identity = new byte[k * k];
      IntStream.range(0, k).forEach(i -> identity[i * k + i] = 1);
      SourceBlock block = new SourceBlock(SourceBlock.coding(id, k, k), k, k, identity);
      int lost = 1 + random.nextInt(k);
      int[] esis = block.survivors(lost, lost + (id == 1 ? random.nextInt(4) : 0), random);
      byte[] symbols = block.symbols(esis);
      if (rank(symbols.clone(), k) == k) {
        block.assertRecovers(esis, symbols);
      } else {
        assertThat(block.coding().decoder(k, esis)).as("seed %d", seed).isEmpty();
        failures++;
      }
    }
    // RFC 6330 5.8 allows RaptorQ to fail once in 100 with K symbols.
    assertThat(failures).isBetween(1, id == 6 ? trials / 100 : trials * 3 / 4);
  }

  @ParameterizedTest
  @CsvSource({"1, 8192, 30", "6, 56403, 3"})
  void aRaptorCodeRecoversBlocksOfAnySizeFromAnyLoss(int id, int largest, int surplus)
      throws Exception {
    for (int seed = 0; seed < SEEDS / 5; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int k = seed == 0 ? largest : (int) (4 * Math.pow(largest / 4.0, random.nextDouble()));
      SourceBlock block = SourceBlock.random(id, k, random.nextInt(1, 20), random);
      int lost = seed % 3 == 0 ? k : 1 + random.nextInt(k >> random.nextInt(3));
      int[] esis = block.survivors(lost, lost + surplus + (seed % 4 == 1 ? 300 : 0), random);
      block.assertRecovers(esis, block.symbols(esis));
      FountainCode code = id == 1 ? RaptorCode.of(k) : RaptorQCode.of(k);
      assertThat(InactivationOrdering.of(code, new SparseEquations(code, esis)).inactive.length)
          .isLessThan(InactivationOrdering.mostInactive(code.l) / 2);
    }
  }

  /** A wrong parameter or table entry would almost always leave the source symbols singular. */
  @Test
  void everyBlockLengthHasASystematicCodeWithNoColumnTwiceInARow() {
    for (int k = 4; k <= RaptorCode.LARGEST_BLOCK; k += LONG || k < 200 ? 1 : 97) {
      assertSystematic(RaptorCode.of(k));
    }
    for (int k = 1; k <= RaptorQCode.LARGEST_BLOCK; k += LONG || k < 2000 ? 1 : k / 2) {
      FountainCode code = RaptorQCode.of(k);
      assertSystematic(code);
      k = code.extended;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 6})
  void oneDecoderTakesStripesOfChangingWidthsInLongerArrays(int id) throws Exception {
    SplittableRandom random = new SplittableRandom(id);
    SourceBlock block = SourceBlock.random(id, 20, 0xFFFF, random);
    int[] esis = block.survivors(7, 27, random);
    byte[] symbols = block.symbols(esis);
    BlockDecoder decoder = block.coding().decoder(20, esis).orElseThrow();
    byte[] recovered = new byte[7 * block.t()];
    for (int from = 0, width; from < block.t(); from += width) {
      width = Math.min(block.t() - from, 1 + random.nextInt(1 << random.nextInt(15)));
      byte[] received = new byte[esis.length * width + 5];
      byte[] missing = new byte[7 * width + 5];
      for (int i = 0; i < esis.length; i++) {
        System.arraycopy(symbols, i * block.t() + from, received, i * width, width);
      }
      decoder.decode(received, width, missing);
      assertThat(Arrays.copyOfRange(missing, 7 * width, missing.length)).containsOnly(0);
      for (int i = 0; i < 7; i++) {
        System.arraycopy(missing, i * width, recovered, i * block.t() + from, width);
      }
    }
    assertThat(Arrays.mismatch(recovered, block.missing(esis))).isEqualTo(-1);
  }

  private static void assertSystematic(FountainCode code) {
    int[] esis = IntStream.range(0, code.k).toArray();
    SparseEquations equations = new SparseEquations(code, esis);
    int[] lastRow = new int[code.l];
    for (int row = 1; row <= equations.rows; row++) {
      for (int at = equations.start[row - 1]; at < equations.start[row]; at++) {
        if (lastRow[equations.terms[at]] == row) {
          throw new AssertionError("K=" + code.k + " has a column twice in row " + (row - 1));
        }
        lastRow[equations.terms[at]] = row;
      }
    }
    assertThat(InactivationDecoder.decoder(code, esis)).as("K=%d", code.k).isNotNull();
  }

  /** Plain elimination, with arithmetic of its own. */
  private static int rank(byte[] matrix, int columns) {
    int rank = 0;
    for (int row = 0; row < matrix.length; row += columns) {
      int pivot = 0;
      while (pivot < columns && matrix[row + pivot] == 0) {
        pivot++;
      }
      rank += pivot < columns ? 1 : 0;
      for (int other = row + columns; pivot < columns && other < matrix.length; other += columns) {
        byte factor = matrix[other + pivot];
        for (int i = 0; factor != 0 && i < columns; i++) {
          matrix[other + i] =
              (byte)
                  (times(matrix[other + i], matrix[row + pivot]) ^ times(matrix[row + i], factor));
        }
      }
    }
    return rank;
  }

  private static int times(byte a, byte b) {
    int product = 0;
    for (int bit = 7; bit >= 0; bit--) {
      product = (product << 1) ^ (product >> 7) * 0x11D ^ ((b >> bit) & 1) * (a & 0xFF);
    }
    return product;
  }
}
