package org.airguide.fec.codec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The second phase of inactivation decoding (RFC 6330 5.4.2.3): elimination among the inactive
 * columns, which are the unknowns here. Spare rows take as many as they can in GF(2). The code's
 * dense relations take the few that are left, in GF(256).
 */
final class DenseSystem {
  private final FountainCode code;
  private final TriangularSystem triangular;
  private final byte[] steps;
  private final int unknowns;

  /** The working symbols of the unknowns, then those of the dense relations. */
  private final char[] slots;

  /** The spare rows in use, in the order of elimination. */
  private final List<Pivot> pivots = new ArrayList<>();

  private final BitSet pivoted = new BitSet();

  /** For each unknown that no spare row gives, in order, the factors of {@link #slots} that do. */
  private final byte[][] factors;

  /** A spare row, reduced. */
  private static final class Pivot {
    final int row;
    final int unknown;

    /** The unknowns of the earlier pivots that were added to it. */
    final BitSet added;

    /** The other unknowns that it still has. */
    final BitSet rest;

    Pivot(int row, int unknown, BitSet added, BitSet rest) {
      this.row = row;
      this.unknown = unknown;
      this.added = added;
      this.rest = rest;
    }
  }

  private DenseSystem(FountainCode code, TriangularSystem triangular) {
    this.code = code;
    this.triangular = triangular;
    this.steps = code.denseSteps();
    this.unknowns = triangular.inactive.length;
    this.factors = new byte[code.h][unknowns + code.h];
    this.slots = Arrays.copyOf(triangular.inactive, unknowns + code.h);
    for (int relation = 0; relation < code.h; relation++) {
      slots[unknowns + relation] = (char) (code.l + relation);
    }
  }

  /** Eliminates, or gives null if the unknowns are not determined. */
  static @Nullable DenseSystem of(FountainCode code, TriangularSystem triangular) {
    DenseSystem system = new DenseSystem(code, triangular);
    long[] weights = new long[code.l];
    system.eliminateSpareRows(weights);
    return system.eliminateDenseRelations(weights) ? system : null;
  }

  private void eliminateSpareRows(long[] weights) {
    int[] spare = triangular.spare;
    for (int first = 0; first < spare.length && pivots.size() < unknowns; first += Long.SIZE) {
      int count = Math.min(Long.SIZE, spare.length - first);
      Arrays.fill(weights, 0);
      for (int i = 0; i < count; i++) {
        triangular.mark(spare[first + i], weights, 1L << i);
      }
      triangular.substitute(weights);
      for (int i = 0; i < count; i++) {
        long[] bits = new long[(unknowns + 63) / 64];
        for (int unknown = 0; unknown < unknowns; unknown++) {
          bits[unknown / 64] |= ((weights[slots[unknown]] >>> i) & 1) << unknown;
        }
        reduce(spare[first + i], BitSet.valueOf(bits));
      }
    }
  }

  /** A pivot's own bit is not cleared, and so stays as the record that the pivot was added. */
  private void reduce(int row, BitSet bits) {
    for (Pivot pivot : pivots) {
      if (bits.get(pivot.unknown)) {
        bits.xor(pivot.rest);
      }
    }
    BitSet added = (BitSet) bits.clone();
    added.and(pivoted);
    bits.andNot(pivoted);
    int unknown = bits.nextSetBit(0);
    if (unknown >= 0) {
      bits.clear(unknown);
      pivoted.set(unknown);
      pivots.add(new Pivot(row, unknown, added, bits));
    }
  }

  private boolean eliminateDenseRelations(long[] weights) {
    if (pivots.size() == unknowns) {
      return true;
    }
    for (int first = 0; first < code.h; first += Long.BYTES) {
      express(first, weights);
    }
    int rank = 0;
    for (int free = nextFree(0); free < unknowns; free = nextFree(free + 1)) {
      int found = rank;
      while (found < code.h && factors[found][free] == 0) {
        found++;
      }
      if (found == code.h) {
        return false;
      }
      byte[] chosen = new byte[slots.length];
      addMultiple(chosen, factors[found], Gf256.ORDER - Gf256.log(factors[found][free]));
      factors[found] = factors[rank];
      for (int relation = 0; relation < code.h; relation++) {
        if (relation != rank && factors[relation][free] != 0) {
          addMultiple(factors[relation], chosen, Gf256.log(factors[relation][free]));
        }
      }
      chosen[free] = 0;
      factors[rank++] = chosen;
    }
    return true;
  }

  /** Writes up to eight dense relations in terms of the free unknowns and the pivots' rows. */
  private void express(int first, long[] weights) {
    int count = Math.min(Long.BYTES, code.h - first);
    long[] unit = new long[code.h];
    long weight = 0;
    for (int i = 0; i < count; i++) {
      unit[first + i] = 1L << (8 * i);
      weight |= (long) code.denseFactor(first + i) << (8 * i);
    }
    System.arraycopy(unit, 0, weights, code.l - code.h, code.h);
    weights[steps.length] = weight;
    for (int column = steps.length - 1; column >= 0; column--) {
      weight = code.doubles() ? Gf256.twice(weight) : weight;
      weight ^= unit[(steps[column] >> 4) & 15] ^ unit[steps[column] & 15];
      weights[column] = weight;
    }
    triangular.substitute(weights);
    for (Pivot pivot : pivots) {
      long factor = weights[slots[pivot.unknown]];
      for (int at = pivot.rest.nextSetBit(0); at >= 0; at = pivot.rest.nextSetBit(at + 1)) {
        weights[slots[at]] ^= factor;
      }
    }
    for (int i = 0; i < count; i++) {
      for (int unknown = 0; unknown < unknowns; unknown++) {
        factors[first + i][unknown] = (byte) (weights[slots[unknown]] >>> (8 * i));
      }
      factors[first + i][unknowns + first + i] = 1;
    }
  }

  private static void addMultiple(byte[] sum, byte[] row, int logFactor) {
    for (int i = 0; i < row.length; i++) {
      if (row[i] != 0) {
        sum[i] = (byte) (sum[i] ^ Gf256.exp(Gf256.log(row[i]) + logFactor));
      }
    }
  }

  private int nextFree(int from) {
    return pivoted.nextClearBit(from);
  }

  /**
   * Computes the inactive columns, once the others have been computed as if those were zero.
   *
   * @param work the intermediate symbols, one for each dense relation, and one more
   */
  void solve(SymbolStrip known, WorkingSymbols work) {
    if (pivots.size() < unknowns) {
      sumDenseRelations(work);
    }
    char[] list = new char[unknowns];
    for (Pivot pivot : pivots) {
      triangular.remainder(pivot.row, known, work, slots[pivot.unknown]);
      work.add(slots[pivot.unknown], list, 0, list(pivot.added, list));
    }
    for (int free = nextFree(0), i = 0; free < unknowns; free = nextFree(free + 1)) {
      work.combine(slots[free], slots, factors[i++]);
    }
    for (int i = pivots.size() - 1; i >= 0; i--) {
      work.add(slots[pivots.get(i).unknown], list, 0, list(pivots.get(i).rest, list));
    }
  }

  private void sumDenseRelations(WorkingSymbols work) {
    int sum = code.l + code.h;
    work.clear(sum);
    for (char slot : slots) {
      work.clear(slot);
    }
    for (int column = 0; column < steps.length; column++) {
      work.add(sum, column);
      work.add(code.l + ((steps[column] >> 4) & 15), sum);
      work.add(code.l + (steps[column] & 15), sum);
      if (code.doubles()) {
        work.twice(sum);
      }
    }
    work.add(sum, steps.length);
    for (int relation = 0; relation < code.h; relation++) {
      work.add(code.l + relation, code.l - code.h + relation);
      // RaptorQ's factors are the powers of alpha in turn, and Raptor's are bits.
      if (code.denseFactor(relation) != 0) {
        work.add(code.l + relation, sum);
      }
      if (code.doubles()) {
        work.twice(sum);
      }
    }
  }

  private int list(BitSet chosen, char[] into) {
    int count = 0;
    for (int at = chosen.nextSetBit(0); at >= 0; at = chosen.nextSetBit(at + 1)) {
      into[count++] = slots[at];
    }
    return count;
  }
}
