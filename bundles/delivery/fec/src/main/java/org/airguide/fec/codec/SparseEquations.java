package org.airguide.fec.codec;

import java.util.Arrays;

/**
 * The sparse rows of a Raptor code's matrix. Each lists intermediate symbols, or columns, whose sum
 * is known. The rows of the symbols at hand come first, in their order. The others sum to zero:
 * those of RaptorQ's zero symbols, and the LDPC relations.
 */
public final class SparseEquations {
  /** The rows of symbols at hand. */
  final int given;

  public final int rows;

  /** Where each row starts in {@link #terms}, and where the last ends. */
  public final int[] start;

  public final char[] terms;

  public SparseEquations(FountainCode code, int[] esis) {
    this.given = esis.length;
    this.rows = given + code.extended - code.k + code.s;
    this.start = new int[rows + 1];
    int firstLdpc = rows - code.s;
    int room = 3 * code.l + FountainCode.HIGHEST_DEGREE;
    char[] list = new char[15 * firstLdpc / 2 + room];
    for (int row = 0; row < firstLdpc; row++) {
      int isi = row < given ? code.isi(esis[row]) : code.k + row - given;
      start[row + 1] = code.terms(isi, list, start[row]);
      if (start[row + 1] + room > list.length) {
        list = Arrays.copyOf(list, list.length + list.length / 4 + room);
      }
    }
    this.terms = list;
    addLdpc(code, firstLdpc);
  }

  /** RFC 5053 5.4.2.3 and RFC 6330 5.3.3.3. In RaptorQ, {@code i / s} never reaches the modulus. */
  private void addLdpc(FountainCode code, int firstRow) {
    int s = code.s;
    int b = code.b();
    int p = code.l - code.w();
    int[] next = new int[s];
    // The first pass counts, and the second writes.
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < b; i++) {
        int step = 1 + (i / s) % (s - 1);
        int relation = i % s;
        for (int n = 0; n < 3; n++) {
          if (pass == 1) {
            terms[next[relation]] = (char) i;
          }
          next[relation]++;
          relation = FountainCode.advance(relation, step, s);
        }
      }
      for (int i = 0; pass == 0 && i < s; i++) {
        int at = start[firstRow + i];
        terms[at++] = (char) (b + i);
        if (p > 0) {
          terms[at++] = (char) (code.w() + i % p);
          terms[at++] = (char) (code.w() + (i + 1) % p);
        }
        start[firstRow + i + 1] = at + next[i];
        next[i] = at;
      }
    }
  }
}
