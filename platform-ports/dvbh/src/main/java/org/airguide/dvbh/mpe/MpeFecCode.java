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
  private final ErasurePlan plan = new ErasurePlan();
  private final int[] excesses = new int[PARITY];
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
    // In variables, and so in registers, it is several times as fast as in the array.
    long r0 = 0;
    long r1 = 0;
    long r2 = 0;
    long r3 = 0;
    long r4 = 0;
    long r5 = 0;
    long r6 = 0;
    long r7 = 0;
    for (int i = 0; i < DATA; i++) {
      int multiple = LONGS * ((word[i] ^ (int) (r0 >>> 56)) & 0xFF);
      r0 = (r0 << 8 | r1 >>> 56) ^ MULTIPLES[multiple];
      r1 = (r1 << 8 | r2 >>> 56) ^ MULTIPLES[multiple + 1];
      r2 = (r2 << 8 | r3 >>> 56) ^ MULTIPLES[multiple + 2];
      r3 = (r3 << 8 | r4 >>> 56) ^ MULTIPLES[multiple + 3];
      r4 = (r4 << 8 | r5 >>> 56) ^ MULTIPLES[multiple + 4];
      r5 = (r5 << 8 | r6 >>> 56) ^ MULTIPLES[multiple + 5];
      r6 = (r6 << 8 | r7 >>> 56) ^ MULTIPLES[multiple + 6];
      r7 = r7 << 8 ^ MULTIPLES[multiple + 7];
    }
    remainder[0] = r0;
    remainder[1] = r1;
    remainder[2] = r2;
    remainder[3] = r3;
    remainder[4] = r4;
    remainder[5] = r5;
    remainder[6] = r6;
    remainder[7] = r7;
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
    plan.prepare(erasures, erased);
    if (fillErasures(word)) {
      return true;
    }
    Arrays.fill(syndromes, 0);
    // At the generator's roots a word has the value of its remainder, which is a quarter as long.
    for (int i = 0; i < PARITY; i++) {
      int coefficient = excess(word, i);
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

  /**
   * Sections have a CRC, so a word's faults are nearly always its erasures alone. Tells whether
   * they were, and leaves the remainder of the word's new data.
   */
  private boolean fillErasures(byte[] word) {
    divide(word, remainder);
    for (int i = 0; i < plan.lost; i++) {
      excesses[i] = LOG[excess(word, plan.sources[i] - DATA)];
    }
    for (int i = 0, factor = 0; i < plan.lost; i++) {
      int value = word[plan.unknown[i]];
      for (int j = 0; j < plan.lost; j++) {
        value ^= EXP[excesses[j] + (plan.factors[factor++] & 0xFF)];
      }
      word[plan.unknown[i]] = (byte) value;
    }
    divide(word, remainder);
    int errors = 0;
    for (int i = 0; i < PARITY; i++) {
      if (plan.isErased[DATA + i]) {
        word[DATA + i] = (byte) (word[DATA + i] ^ excess(word, i));
      }
      errors |= excess(word, i);
    }
    return errors == 0;
  }

  /** How a byte of parity differs from that of the data which was last divided. */
  private int excess(byte[] word, int index) {
    return ((int) (remainder[index / 8] >>> (56 - 8 * (index % 8))) ^ word[DATA + index]) & 0xFF;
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

  /**
   * Gives each erased byte of data as a sum over as many bytes of parity. Any 64 positions of a
   * word follow from the others, with factors from Lagrange's formula, so no matrix is inverted.
   * Dozens of a frame's rows have the same erasures, and share a plan.
   */
  private static final class ErasurePlan {
    final boolean[] isErased = new boolean[LENGTH];

    /** The erased data, then the parity that is erased or spare. */
    final int[] unknown = new int[PARITY];

    final int[] sources = new int[PARITY];

    /** Logarithms, by erased byte and then by source. */
    final byte[] factors = new byte[PARITY * PARITY];

    int lost;

    private final int[] weights = new int[PARITY];
    private int planned;

    void prepare(int[] erasures, int erased) {
      boolean same = erased == planned;
      for (int i = 0; i < erased; i++) {
        same &= isErased[erasures[i]];
      }
      if (same) {
        return;
      }
      planned = erased;
      lost = 0;
      Arrays.fill(isErased, false);
      for (int i = 0; i < erased; i++) {
        isErased[erasures[i]] = true;
        if (erasures[i] < DATA) {
          unknown[lost++] = erasures[i];
        }
      }
      for (int position = DATA, taken = 0, left = lost; position < LENGTH; position++) {
        if (taken < lost && !isErased[position]) {
          sources[taken++] = position;
        } else {
          unknown[left++] = position;
        }
      }
      for (int j = 0; j < lost; j++) {
        weights[j] = logDistances(sources[j]) + 2 * LENGTH;
      }
      for (int i = 0; i < lost; i++) {
        int own = logDistances(unknown[i]);
        for (int j = 0; j < lost; j++) {
          factors[i * lost + j] =
              (byte) ((weights[j] - logDistance(unknown[i], sources[j]) - own) % LENGTH);
        }
      }
    }

    /** Of the product of a position's distances to the other unknown ones. */
    private int logDistances(int position) {
      int sum = 0;
      for (int other : unknown) {
        sum += logDistance(position, other);
      }
      // The logarithm of its distance to itself is a multiple of the modulus.
      return sum % LENGTH;
    }

    private static int logDistance(int one, int other) {
      return LOG[(EXP[LENGTH - 1 - one] ^ EXP[LENGTH - 1 - other]) & 0xFF];
    }
  }
}
