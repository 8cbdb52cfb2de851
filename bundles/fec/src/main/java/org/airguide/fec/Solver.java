package org.airguide.fec;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Finds a Raptor code's intermediate symbols by inactivation decoding, and any encoding symbol from
 * them. All choices are made from the ESIs, before a byte is touched.
 */
final class Solver {
  private final FountainCode code;
  private final Triangle triangle;
  private final DenseSystem dense;

  private Solver(FountainCode code, Triangle triangle, DenseSystem dense) {
    this.code = code;
    this.triangle = triangle;
    this.dense = dense;
  }

  /** The systematic indices are those for which the source symbols determine the others. */
  static BlockEncoder encoder(FountainCode code, int[] esis, Strip source, int symbolLength) {
    Solver solver = requireNonNull(of(code, esis), "the systematic index is wrong");
    Symbols work = new Symbols(workingSymbols(code), symbolLength);
    solver.solve(source, work);
    char[] terms = new char[FountainCode.HIGHEST_DEGREE];
    return (esi, out, offset) ->
        work.store(encode(code, esi, work, terms), out, offset, symbolLength);
  }

  /** Gives null if the symbols do not determine the block. */
  static @Nullable BlockDecoder decoder(FountainCode code, int[] esis) {
    Solver solver = of(code, esis);
    if (solver == null) {
      return null;
    }
    return new StripDecoder(code.k, esis, workingSymbols(code)) {
      @Override
      void decode(Symbols work, Strip received, Strip missing) {
        solver.solve(received, work);
        char[] terms = new char[FountainCode.HIGHEST_DEGREE];
        for (int i = 0; i < lost.length; i++) {
          missing.write(i, work, encode(solver.code, lost[i], work, terms));
        }
      }
    };
  }

  private static @Nullable Solver of(FountainCode code, int[] esis) {
    Triangle triangle = Peeling.of(code, new Equations(code, esis));
    DenseSystem dense = DenseSystem.of(code, triangle);
    return dense == null ? null : new Solver(code, triangle, dense);
  }

  /** Going through the sparse rows twice is cheaper than adding the dense rows that they imply. */
  private void solve(Strip known, Symbols work) {
    triangle.solve(known, work, false);
    dense.solve(known, work);
    triangle.solve(known, work, true);
  }

  private static int workingSymbols(FountainCode code) {
    return code.l + code.h + 1;
  }

  /** Computes an encoding symbol, and tells which working symbol holds it. */
  private static int encode(FountainCode code, int esi, Symbols work, char[] terms) {
    work.clear(code.l);
    work.add(code.l, terms, 0, code.terms(code.isi(esi), terms, 0));
    return code.l;
  }
}
