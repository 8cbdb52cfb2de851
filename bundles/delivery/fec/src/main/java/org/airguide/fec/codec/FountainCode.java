package org.airguide.fec.codec;

/**
 * Raptor or RaptorQ for one block length: how encoding symbols and the precode relate the
 * intermediate symbols. The fields have the RFCs' names.
 *
 * <p>Both codes' dense relations (Half and HDPC) have one form. A running sum takes in the first
 * {@code l - h} intermediate symbols one by one, and after each it is added to two relations. After
 * the last it is added to all, each with its factor. Relation {@code i} also has the intermediate
 * symbol {@code l - h + i}.
 */
public abstract class FountainCode {
  /** No encoding symbol is the sum of more intermediate symbols. */
  public static final int HIGHEST_DEGREE = 40;

  /** The source symbols. */
  public final int k;

  /** The source symbols with the zero symbols that extend the block: K' of RaptorQ. */
  public final int extended;

  /** The LDPC relations. */
  final int s;

  /** The dense relations: at most 16. */
  final int h;

  /** The intermediate symbols: fewer than 65,536, so that a {@code char} names one. */
  public final int l;

  FountainCode(int k, int extended, int s, int h) {
    this.k = k;
    this.extended = extended;
    this.s = s;
    this.h = h;
    this.l = extended + s + h;
  }

  /** How many intermediate symbols come before the permanently inactive: all, in Raptor. */
  abstract int w();

  /** How many intermediate symbols come before the LDPC symbols. */
  abstract int b();

  /** Lists the distinct intermediate symbols of an internal symbol ID, and returns the end. */
  public abstract int terms(int isi, char[] into, int at);

  /** For each step of the running sum but the last, its two relations, in four bits each. */
  abstract byte[] denseSteps();

  /** The factor of the whole running sum in a dense relation. */
  abstract int denseFactor(int relation);

  /** Whether the running sum is multiplied by alpha before each step. */
  abstract boolean doubles();

  /** The internal symbol ID, which counts the zero symbols too (RFC 6330 5.3.1). */
  public final int isi(int esi) {
    return esi < k ? esi : esi + extended - k;
  }

  static int primeFrom(int least) {
    int candidate = least;
    int divisor = 2;
    while (divisor * divisor <= candidate) {
      if (candidate % divisor++ == 0) {
        candidate++;
        divisor = 2;
      }
    }
    return candidate;
  }

  /** {@code (value + step) % modulus}, where both are below the modulus. */
  static int advance(int value, int step, int modulus) {
    int sum = value + step - modulus;
    return sum + ((sum >> 31) & modulus);
  }

  /** Advances until the value is below {@code limit}, which it may already be. */
  static int below(int limit, int value, int step, int modulus) {
    int result = value;
    while (result >= limit) {
      result = advance(result, step, modulus);
    }
    return result;
  }
}
