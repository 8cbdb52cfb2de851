package org.airguide.fec.codec;

import static java.util.Objects.requireNonNull;

import org.airguide.fec.BlockDecoder;
import org.airguide.fec.BlockEncoder;
import org.jspecify.annotations.Nullable;

/**
 * Finds a Raptor code's intermediate symbols by inactivation decoding, and any encoding symbol from
 * them. All choices are made from the ESIs, before a byte is touched.
 */
public final class InactivationDecoder {
  private final FountainCode code;
  private final TriangularSystem triangular;
  private final DenseSystem dense;

  private InactivationDecoder(FountainCode code, TriangularSystem triangular, DenseSystem dense) {
    this.code = code;
    this.triangular = triangular;
    this.dense = dense;
  }

  /** The systematic indices are those for which the source symbols determine the others. */
  public static BlockEncoder encoder(
      FountainCode code, int[] esis, SymbolStrip source, int symbolLength) {
    InactivationDecoder solver = requireNonNull(of(code, esis), "the systematic index is wrong");
    WorkingSymbols work = new WorkingSymbols(workingSymbols(code), symbolLength);
    solver.solve(source, work);
    char[] terms = new char[FountainCode.HIGHEST_DEGREE];
    return (esi, out, offset) ->
        work.store(encode(code, esi, work, terms), out, offset, symbolLength);
  }

  /** Gives null if the symbols do not determine the block. */
  public static @Nullable BlockDecoder decoder(FountainCode code, int[] esis) {
    InactivationDecoder solver = of(code, esis);
    if (solver == null) {
      return null;
    }
    return new StripDecoder(code.k, esis, workingSymbols(code)) {
      @Override
      void decode(WorkingSymbols work, SymbolStrip received, SymbolStrip missing) {
        solver.solve(received, work);
        char[] terms = new char[FountainCode.HIGHEST_DEGREE];
        for (int i = 0; i < lost.length; i++) {
          missing.write(i, work, encode(solver.code, lost[i], work, terms));
        }
      }
    };
  }

  private static @Nullable InactivationDecoder of(FountainCode code, int[] esis) {
    TriangularSystem triangular = InactivationOrdering.of(code, new SparseEquations(code, esis));
    DenseSystem dense = DenseSystem.of(code, triangular);
    return dense == null ? null : new InactivationDecoder(code, triangular, dense);
  }

  /** Going through the sparse rows twice is cheaper than adding the dense rows that they imply. */
  private void solve(SymbolStrip known, WorkingSymbols work) {
    triangular.solve(known, work, false);
    dense.solve(known, work);
    triangular.solve(known, work, true);
  }

  private static int workingSymbols(FountainCode code) {
    return code.l + code.h + 1;
  }

  /** Computes an encoding symbol, and tells which working symbol holds it. */
  private static int encode(FountainCode code, int esi, WorkingSymbols work, char[] terms) {
    work.clear(code.l);
    work.add(code.l, terms, 0, code.terms(code.isi(esi), terms, 0));
    return code.l;
  }
}
