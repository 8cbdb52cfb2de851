package org.airguide.fec;

/**
 * The Reed-Solomon code of Rizzo's matrix. Each symbol is the value of one polynomial of degree
 * below {@code k}: ESI 0 at 0, and ESI {@code j} at alpha to the {@code j - 1}. Any {@code k} of
 * them give every other by Lagrange's formula, so no matrix is built or inverted.
 */
final class Polynomial {
  private final int k;
  private final int[] points;
  private final char[] known;

  /** For each known point, the logarithm of the product of its distances to the others. */
  private final int[] weights;

  private Polynomial(int k, int[] esis) {
    this.k = k;
    this.points = new int[k];
    this.known = new char[k];
    this.weights = new int[k];
    for (int i = 0; i < k; i++) {
      known[i] = (char) i;
      points[i] = point(esis[i]);
    }
    for (int i = 0; i < k; i++) {
      weights[i] = logDistances(points[i]) % Octets.ORDER;
    }
  }

  static BlockEncoder encoder(int[] esis, Strip source, int symbolLength) {
    Polynomial polynomial = new Polynomial(esis.length, esis);
    Symbols work = new Symbols(esis.length + 1, symbolLength);
    polynomial.load(source, work);
    return (esi, out, offset) ->
        work.store(polynomial.evaluate(esi, work), out, offset, symbolLength);
  }

  /** Uses the first {@code k} of the symbols. */
  static BlockDecoder decoder(int k, int[] esis) {
    Polynomial polynomial = new Polynomial(k, esis);
    return new StripDecoder(k, esis, k + 1) {
      @Override
      void decode(Symbols work, Strip received, Strip missing) {
        polynomial.load(received, work);
        for (int i = 0; i < lost.length; i++) {
          missing.write(i, work, polynomial.evaluate(lost[i], work));
        }
      }
    };
  }

  private void load(Strip values, Symbols work) {
    for (int i = 0; i < k; i++) {
      values.read(i, work, i);
    }
  }

  /** Computes a symbol that is not among the known, and tells which working symbol holds it. */
  private int evaluate(int esi, Symbols work) {
    int x = point(esi);
    int numerator = logDistances(x) + 2 * Octets.ORDER;
    byte[] factors = new byte[k];
    for (int i = 0; i < k; i++) {
      factors[i] = (byte) Octets.exp(numerator - Octets.log(x ^ points[i]) - weights[i]);
    }
    work.combine(k, known, factors);
    return k;
  }

  private int logDistances(int x) {
    int sum = 0;
    for (int point : points) {
      sum += Octets.log(x ^ point);
    }
    return sum;
  }

  private static int point(int esi) {
    return esi == 0 ? 0 : Octets.exp(esi - 1);
  }
}
