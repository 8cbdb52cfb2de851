package org.airguide.fec.codec;

import org.airguide.fec.BlockDecoder;
import org.airguide.fec.BlockEncoder;

/**
 * The Reed-Solomon code of Rizzo's matrix. Each symbol is the value of one polynomial of degree
 * below {@code k}: ESI 0 at 0, and ESI {@code j} at alpha to the {@code j - 1}. Any {@code k} of
 * them give every other by Lagrange's formula, so no matrix is built or inverted.
 */
public final class ReedSolomonCode {
  private final int k;
  private final int[] points;
  private final char[] known;

  /** For each known point, the logarithm of the product of its distances to the others. */
  private final int[] weights;

  private ReedSolomonCode(int k, int[] esis) {
    this.k = k;
    this.points = new int[k];
    this.known = new char[k];
    this.weights = new int[k];
    for (int i = 0; i < k; i++) {
      known[i] = (char) i;
      points[i] = point(esis[i]);
    }
    for (int i = 0; i < k; i++) {
      weights[i] = logDistances(points[i]) % Gf256.ORDER;
    }
  }

  public static BlockEncoder encoder(int[] esis, SymbolStrip source, int symbolLength) {
    ReedSolomonCode code = new ReedSolomonCode(esis.length, esis);
    WorkingSymbols work = new WorkingSymbols(esis.length + 1, symbolLength);
    code.load(source, work);
    return (esi, out, offset) -> work.store(code.evaluate(esi, work), out, offset, symbolLength);
  }

  /** Uses the first {@code k} of the symbols. */
  public static BlockDecoder decoder(int k, int[] esis) {
    ReedSolomonCode code = new ReedSolomonCode(k, esis);
    return new StripDecoder(k, esis, k + 1) {
      @Override
      void decode(WorkingSymbols work, SymbolStrip received, SymbolStrip missing) {
        code.load(received, work);
        for (int i = 0; i < lost.length; i++) {
          missing.write(i, work, code.evaluate(lost[i], work));
        }
      }
    };
  }

  private void load(SymbolStrip values, WorkingSymbols work) {
    for (int i = 0; i < k; i++) {
      values.read(i, work, i);
    }
  }

  /** Computes a symbol that is not among the known, and tells which working symbol holds it. */
  private int evaluate(int esi, WorkingSymbols work) {
    int x = point(esi);
    int numerator = logDistances(x) + 2 * Gf256.ORDER;
    byte[] factors = new byte[k];
    for (int i = 0; i < k; i++) {
      factors[i] = (byte) Gf256.exp(numerator - Gf256.log(x ^ points[i]) - weights[i]);
    }
    work.combine(k, known, factors);
    return k;
  }

  private int logDistances(int x) {
    int sum = 0;
    for (int point : points) {
      sum += Gf256.log(x ^ point);
    }
    return sum;
  }

  private static int point(int esi) {
    return esi == 0 ? 0 : Gf256.exp(esi - 1);
  }
}
