package org.airguide.dvbh.mpe;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * RS(255,191) over GF(256) with the polynomial 0x11D, and the roots 2^0 to 2^63. Position 0 of a
 * word is its highest power. It is not the code of RFC 5510, which has the same field but another
 * generator.
 */
public final class MpeFecCode {
  public static final int DATA = 191;
  public static final int PARITY = 64;
  public static final int LENGTH = 255;

  /** Twice the group, then zeros: the logarithm of 0 points there, so a product needs no test. */
  private static final byte[] EXP = new byte[4 * LENGTH + 1];

  private static final int[] LOG = new int[256];
  private static final int LONGS = PARITY / 8;

  /** The generator, less its highest term, times each element. */
  private static final long[] MULTIPLES = new long[256 * LONGS];

  static {
    LOG[0] = 2 * LENGTH;
    for (int i = 0, power = 1; i < LENGTH; i++, power = power << 1 ^ (power >= 0x80 ? 0x11D : 0)) {
      EXP[i] = (byte) power;
      EXP[i + LENGTH] = (byte) power;
      LOG[power] = i;
    }
    // Multiplying out (1 + 2^i x) gives the generator's coefficients, highest power first.
    int[] generator = new int[PARITY + 1];
    generator[0] = 1;
    for (int root = 0; root < PARITY; root++) {
      addFactor(generator, root);
    }
    for (int i = 0; i < 256 * PARITY; i++) {
      MULTIPLES[i / 8] = MULTIPLES[i / 8] << 8 | times(i / PARITY, generator[1 + i % PARITY]);
    }
  }

  private final long[] remainder = new long[LONGS];
  private final int[] syndromes = new int[PARITY];
  private final int[] locator = new int[PARITY + 1];
  private final int[] previous = new int[PARITY + 1];
  private final int[] evaluator = new int[PARITY];

  /** Fills in the parity after a word's data. */
  public static void encode(byte[] word) {
    long[] remainder = new long[LONGS];
    divide(word, remainder);
    ByteBuffer.wrap(word, DATA, PARITY).asLongBuffer().put(remainder);
  }

  /** The data times x^64, modulo the generator, eight coefficients to a long. */
  private static void divide(byte[] word, long[] remainder) {
    Arrays.fill(remainder, 0);
    for (int i = 0; i < DATA; i++) {
      int multiple = LONGS * ((word[i] ^ (int) (remainder[0] >>> 56)) & 0xFF);
      for (int j = 0; j < LONGS; j++) {
        remainder[j] =
            (remainder[j] << 8 | (j + 1 < LONGS ? remainder[j + 1] >>> 56 : 0))
                ^ MULTIPLES[multiple + j];
      }
    }
  }

  /**
   * Corrects a word in place, if erasures and twice the errors come to no more than 64.
   *
   * @return false if it cannot, in which case the word may have changed
   */
  public boolean decode(byte[] word, int[] erasures, int erased) {
    if (erased > PARITY) {
      return false;
    }
    Arrays.fill(syndromes, 0);
    // At the generator's roots a word has the value of its remainder, which is a quarter as long.
    divide(word, remainder);
    for (int i = 0; i < PARITY; i++) {
      int coefficient = (int) (remainder[i / 8] >>> (56 - 8 * (i % 8))) ^ word[DATA + i];
      for (int root = 0; root < PARITY; root++) {
        syndromes[root] = (EXP[LOG[syndromes[root]] + root] ^ coefficient) & 0xFF;
      }
    }
    Arrays.fill(locator, 0);
    locator[0] = 1;
    for (int i = 0; i < erased; i++) {
      addFactor(locator, LENGTH - 1 - erasures[i]);
    }
    int degree = findErrors(erased);
    return 2 * degree - erased <= PARITY
        && correct(word, degree, degree == erased ? erasures : null);
  }

  /** Berlekamp and Massey's algorithm, started from the erasures. Gives the locator's degree. */
  private int findErrors(int erased) {
    System.arraycopy(locator, 0, previous, 0, locator.length);
    int degree = erased;
    for (int step = erased; step < PARITY; step++) {
      int discrepancy = convolved(step, degree);
      System.arraycopy(previous, 0, previous, 1, PARITY);
      previous[0] = 0;
      boolean grows = discrepancy != 0 && 2 * degree <= step + erased;
      for (int i = 0; i <= PARITY && discrepancy != 0; i++) {
        int old = locator[i];
        locator[i] ^= times(discrepancy, previous[i]);
        previous[i] = grows ? over(old, discrepancy) : previous[i];
      }
      degree = grows ? step + 1 + erased - degree : degree;
    }
    return degree;
  }

  /**
   * Chien's search for the positions, unless they are known, and Forney's formula for the values.
   */
  private boolean correct(byte[] word, int degree, int @Nullable [] positions) {
    for (int i = 0; i < degree; i++) {
      evaluator[i] = convolved(i, degree);
    }
    int found = 0;
    for (int index = 0; index < (positions == null ? LENGTH : degree); index++) {
      int position = positions == null ? index : positions[index];
      int inverse = (position + 1) % LENGTH;
      int even = 0;
      int odd = 0;
      int value = 0;
      for (int i = 0, power = 0;
          i <= degree;
          i++, power = power + inverse - (power + inverse >= LENGTH ? LENGTH : 0)) {
        int term = EXP[LOG[locator[i]] + power] & 0xFF;
        odd ^= term & -(i & 1);
        even ^= term & ((i & 1) - 1);
        value ^= i < degree ? EXP[LOG[evaluator[i]] + power] & 0xFF : 0;
      }
      if (even == odd && odd != 0) {
        word[position] = (byte) (word[position] ^ over(value, odd));
        found++;
      }
    }
    return found == degree;
  }

  /** One coefficient of the locator times the syndromes. */
  private int convolved(int power, int degree) {
    int sum = 0;
    for (int i = 0; i <= Math.min(power, degree); i++) {
      sum ^= times(locator[i], syndromes[power - i]);
    }
    return sum;
  }

  /** Multiplies a polynomial by (1 + 2^power x). */
  private static void addFactor(int[] polynomial, int power) {
    for (int i = polynomial.length - 1; i > 0; i--) {
      polynomial[i] ^= EXP[LOG[polynomial[i - 1]] + power] & 0xFF;
    }
  }

  private static int times(int a, int b) {
    return EXP[LOG[a] + LOG[b]] & 0xFF;
  }

  private static int over(int a, int b) {
    return EXP[LOG[a] + LENGTH - LOG[b]] & 0xFF;
  }
}
