package org.airguide.fec.codec;

/** The RaptorQ code (RFC 6330 5.3). */
public final class RaptorQCode extends FountainCode {
  public static final int LARGEST_BLOCK = 56403;

  private static final int[] THRESHOLDS = {
    0, 5243, 529531, 704294, 791675, 844104, 879057, 904023, 922747, 937311, 948962, 958494, 966438,
    973160, 978921, 983914, 988283, 992138, 995565, 998631, 1001391, 1003887, 1006157, 1008229,
    1010129, 1011876, 1013490, 1014983, 1016370, 1017662, 1048576
  };

  /** Rows of K', J, S, H and W. */
  private static final int[] PARAMETERS = RaptorTables.read("raptorq.txt", 477 * 5);

  private final int w;
  private final int p1;
  private final int multiplier;
  private final int increment;

  private RaptorQCode(int k, int row) {
    super(k, PARAMETERS[row], PARAMETERS[row + 2], PARAMETERS[row + 3]);
    int j = PARAMETERS[row + 1];
    this.w = PARAMETERS[row + 4];
    this.p1 = primeFrom(l - w);
    this.multiplier = (53591 + j * 997) | 1;
    this.increment = 10267 * (j + 1);
  }

  public static FountainCode of(int k) {
    int row = 0;
    while (PARAMETERS[row] < k) {
      row += 5;
    }
    return new RaptorQCode(k, row);
  }

  @Override
  int w() {
    return w;
  }

  @Override
  int b() {
    return w - s;
  }

  /** Tuple and Enc (5.3.5.4 and 5.3.5.3). */
  @Override
  public int terms(int isi, char[] into, int at) {
    int y = increment + isi * multiplier;
    int v = random(y, 0, 1 << 20);
    int d = 1;
    while (v >= THRESHOLDS[d]) {
      d++;
    }
    d = Math.min(d, w - 2);
    int a = 1 + random(y, 1, w - 1);
    int b = random(y, 2, w);
    for (int i = at; i < at + d; i++) {
      into[i] = (char) b;
      b = advance(b, a, w);
    }
    int end = at + d + (d < 4 ? 2 + random(isi, 3, 2) : 2);
    int a1 = 1 + random(isi, 4, p1 - 1);
    int b1 = random(isi, 5, p1);
    for (int i = at + d; i < end; i++) {
      b1 = below(l - w, b1, a1, p1);
      into[i] = (char) (w + b1);
      b1 = advance(b1, a1, p1);
    }
    return end;
  }

  /** The columns of MT (5.3.3.3). */
  @Override
  byte[] denseSteps() {
    byte[] steps = new byte[l - h - 1];
    for (int j = 0; j < steps.length; j++) {
      int first = random(j + 1, 6, h);
      steps[j] = (byte) (first << 4 | advance(first, random(j + 1, 7, h - 1) + 1, h));
    }
    return steps;
  }

  @Override
  int denseFactor(int relation) {
    return Gf256.exp(relation);
  }

  @Override
  boolean doubles() {
    return true;
  }

  /** Rand (5.3.5.1). */
  private static int random(int y, int i, int m) {
    int mixed =
        RaptorTables.random(0, y + i)
            ^ RaptorTables.random(1, (y >> 8) + i)
            ^ RaptorTables.random(2, (y >> 16) + i)
            ^ RaptorTables.random(3, (y >> 24) + i);
    return (int) ((mixed & 0xFFFF_FFFFL) % m);
  }
}
