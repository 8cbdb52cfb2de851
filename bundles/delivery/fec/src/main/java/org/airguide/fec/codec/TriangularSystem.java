package org.airguide.fec.codec;

/**
 * Equations in the order that {@link InactivationOrdering} found. Each ordered row gives its first
 * column from columns that earlier rows gave and from inactive ones. The other rows are spare.
 */
public final class TriangularSystem {
  public final char[] inactive;
  final int[] spare;
  private final int given;
  private final int[] start;
  private final char[] terms;
  private final int[] order;

  /** Where each row's inactive columns start: they are moved to its end. */
  private final int[] split;

  TriangularSystem(SparseEquations equations, int[] order, char[] inactive) {
    this.given = equations.given;
    this.start = equations.start;
    this.terms = equations.terms;
    this.order = order;
    this.inactive = inactive;
    this.split = new int[equations.rows];
    this.spare = new int[equations.rows - order.length];
    byte[] solved = new byte[order.length + inactive.length];
    boolean[] ordered = new boolean[equations.rows];
    for (int row : order) {
      ordered[row] = true;
      solved[terms[start[row]]] = 1;
    }
    for (int row = 0, spares = 0; row < equations.rows; row++) {
      int end = start[row];
      for (int at = end; at < start[row + 1]; at++) {
        char column = terms[at];
        terms[at] = terms[end];
        terms[end] = column;
        end += solved[column];
      }
      split[row] = end;
      if (!ordered[row]) {
        spare[spares++] = row;
      }
    }
  }

  /** Sets a bit in the weight of each column of a row. */
  void mark(int row, long[] weights, long bit) {
    for (int at = start[row]; at < start[row + 1]; at++) {
      weights[terms[at]] |= bit;
    }
  }

  /**
   * Rewrites sums of columns as sums of inactive columns. A column's weight holds its factors in
   * several sums at once: 64 of one bit, or 8 of an octet.
   */
  void substitute(long[] weights) {
    for (int i = order.length - 1; i >= 0; i--) {
      int row = order[i];
      long weight = weights[terms[start[row]]];
      for (int at = start[row] + 1; at < start[row + 1]; at++) {
        weights[terms[at]] ^= weight;
      }
    }
  }

  /** Computes the ordered rows' columns, with the inactive columns or as if those were zero. */
  void solve(SymbolStrip known, WorkingSymbols work, boolean withInactive) {
    for (int row : order) {
      int column = terms[start[row]];
      load(row, known, work, column);
      work.add(column, terms, start[row] + 1, withInactive ? start[row + 1] : split[row]);
    }
  }

  /** Computes what a spare row leaves for its inactive columns. */
  void remainder(int row, SymbolStrip known, WorkingSymbols work, int target) {
    load(row, known, work, target);
    work.add(target, terms, start[row], split[row]);
  }

  private void load(int row, SymbolStrip known, WorkingSymbols work, int target) {
    if (row < given) {
      known.read(row, work, target);
    } else {
      work.clear(target);
    }
  }
}
