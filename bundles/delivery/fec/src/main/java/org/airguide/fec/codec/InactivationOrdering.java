package org.airguide.fec.codec;

import java.util.Arrays;

/**
 * The first phase of inactivation decoding (RFC 6330 5.4.2.2). A row with one open column solves
 * it. When there is no such row, a column is made inactive, which leaves it to {@link DenseSystem}.
 *
 * <p>Rows with two open columns join columns into components, and closing one column of a component
 * solves all of it. So components only ever merge or vanish whole, and a union-find with buckets by
 * size gives the largest without a search.
 */
public final class InactivationOrdering {
  private static final byte OPEN = 0;
  private static final byte SOLVED = 1;
  private static final byte INACTIVE = 2;

  private final SparseEquations equations;
  private final int mostInactive;
  private final byte[] state;
  private final int[] degree;

  /** The rows of each open column, as ranges of {@link #columnRows}. */
  private final int[] columnStart;

  private final int[] columnRows;

  /** The rows that have come down to one open column. */
  private final int[] ready;

  private int readyEnd;

  /** A column's parent in its component, or the negated size at a root. */
  private final int[] parent;

  /** For each size, its latest merge. Merges are numbered from 1, and may be out of date. */
  private final char[] bucket;

  private final char[] earlierMerge;
  private final char[] mergedRoot;
  private int merges;
  private int largest;

  private final char[] inactive;
  private int inactiveCount;

  private InactivationOrdering(FountainCode code, SparseEquations equations) {
    this.equations = equations;
    this.mostInactive = mostInactive(code.l);
    this.state = new byte[code.l];
    this.degree = new int[equations.rows];
    this.ready = new int[equations.rows];
    this.parent = new int[code.l];
    this.bucket = new char[code.l + 1];
    this.earlierMerge = new char[code.l];
    this.mergedRoot = new char[code.l];
    this.inactive = new char[mostInactive];
    this.columnStart = new int[code.l + 1];
    Arrays.fill(parent, -1);
    int w = code.w();
    for (int column = w; column < code.l; column++) {
      state[column] = INACTIVE;
      inactive[inactiveCount++] = (char) column;
    }
    this.columnRows = transpose(w);
  }

  /**
   * Orders the equations.
   *
   * @throws IllegalArgumentException if more than {@link #mostInactive} columns would be inactive
   */
  public static TriangularSystem of(FountainCode code, SparseEquations equations) {
    return new InactivationOrdering(code, equations).run();
  }

  /**
   * Dense elimination takes the square of the inactive columns in symbol additions, so this bound
   * keeps all decoding linear. Only symbols that were picked for their degree come near it.
   */
  public static int mostInactive(int columns) {
    return 256 + 8 * (int) Math.sqrt(columns);
  }

  private int[] transpose(int w) {
    char[] terms = equations.terms;
    int[] start = equations.start;
    for (int at = 0; at < start[equations.rows]; at++) {
      columnStart[terms[at]]++;
    }
    Arrays.fill(columnStart, w, columnStart.length, 0);
    for (int column = 1; column < columnStart.length; column++) {
      columnStart[column] += columnStart[column - 1];
    }
    int[] rows = new int[columnStart[w]];
    for (int row = 0; row < equations.rows; row++) {
      int open = 0;
      for (int at = start[row]; at < start[row + 1]; at++) {
        if (terms[at] < w) {
          rows[--columnStart[terms[at]]] = row;
          open++;
        }
      }
      setDegree(row, open);
    }
    return rows;
  }

  private TriangularSystem run() {
    int[] order = new int[state.length];
    int solved = 0;
    int next = 0;
    while (solved + inactiveCount < state.length) {
      if (next == readyEnd) {
        inactivate(choose());
      } else if (degree[ready[next++]] == 1) {
        int row = ready[next - 1];
        int at = open(equations.start[row]);
        char column = equations.terms[at];
        equations.terms[at] = equations.terms[equations.start[row]];
        equations.terms[equations.start[row]] = column;
        order[solved++] = row;
        close(column, SOLVED);
      }
    }
    return new TriangularSystem(
        equations, Arrays.copyOf(order, solved), Arrays.copyOf(inactive, inactiveCount));
  }

  private void inactivate(int column) {
    if (inactiveCount == mostInactive) {
      throw new IllegalArgumentException(
          "the symbols at hand leave more than "
              + mostInactive
              + " unknowns to dense elimination, which loss alone does not cause");
    }
    inactive[inactiveCount++] = (char) column;
    close(column, INACTIVE);
  }

  private void close(int column, byte how) {
    state[column] = how;
    for (int at = columnStart[column]; at < columnStart[column + 1]; at++) {
      setDegree(columnRows[at], degree[columnRows[at]] - 1);
    }
  }

  private void setDegree(int row, int open) {
    degree[row] = open;
    if (open == 1) {
      ready[readyEnd++] = row;
    } else if (open == 2) {
      int first = open(equations.start[row]);
      merge(root(equations.terms[first]), root(equations.terms[open(first + 1)]));
    }
  }

  /** Where the next open column is in the equations' terms. */
  private int open(int from) {
    int at = from;
    while (state[equations.terms[at]] != OPEN) {
      at++;
    }
    return at;
  }

  private int root(int column) {
    int root = column;
    while (parent[root] >= 0) {
      root = parent[root];
    }
    return root;
  }

  private void merge(int one, int other) {
    if (one != other) {
      int root = parent[one] < parent[other] ? one : other;
      int size = -parent[one] - parent[other];
      parent[one + other - root] = root;
      parent[root] = -size;
      merges++;
      mergedRoot[merges] = (char) root;
      earlierMerge[merges] = bucket[size];
      bucket[size] = (char) merges;
      largest = Math.max(largest, size);
    }
  }

  /** A column of the largest component, else of the row with the fewest, else any that is open. */
  private int choose() {
    while (largest > 0) {
      int merge = bucket[largest];
      if (merge == 0) {
        largest--;
      } else {
        bucket[largest] = earlierMerge[merge];
        if (state[mergedRoot[merge]] == OPEN) {
          return mergedRoot[merge];
        }
      }
    }
    int best = -1;
    for (int row = 0; row < degree.length; row++) {
      if (degree[row] > 0 && (best < 0 || degree[row] < degree[best])) {
        best = row;
      }
    }
    if (best >= 0) {
      return equations.terms[open(equations.start[best])];
    }
    int column = state.length - 1;
    while (state[column] != OPEN) {
      column--;
    }
    return column;
  }
}
