package org.airguide.fec.codec;

/** The Raptor code (RFC 5053 5.4). */
public final class RaptorCode extends FountainCode {
  public static final int SMALLEST_BLOCK = 4;
  public static final int LARGEST_BLOCK = 8192;

  private static final int Q = 65521;
  private static final int[] THRESHOLDS = {10241, 491582, 712794, 831695, 948446, 1032189, 1048576};
  private static final int[] DEGREES = {1, 2, 3, 4, 10, 11, 40};
  private static final int[] SYSTEMATIC_INDICES =
      RaptorTables.read("raptor.txt", LARGEST_BLOCK - SMALLEST_BLOCK + 1);

  private final int prime;
  private final int multiplier;
  private final int increment;
  private final byte[] steps;
  private final int lastWord;

  private RaptorCode(int k, int s, int h) {
    super(k, k, s, h);
    int j = SYSTEMATIC_INDICES[k - SMALLEST_BLOCK];
    this.prime = primeFrom(l);
    this.multiplier = (53591 + j * 997) % Q;
    this.increment = 10267 * (j + 1) % Q;
    // Neighbours among the Gray words of one weight differ in two bits (5.4.2.3).
    this.steps = new byte[k + s - 1];
    int previous = 0;
    for (int i = 1, found = 0; found < k + s; i++) {
      int word = i ^ (i >> 1);
      if (Integer.bitCount(word) == (h + 1) / 2) {
        if (found > 0) {
          int high = 31 - Integer.numberOfLeadingZeros(word ^ previous);
          steps[found - 1] = (byte) (high << 4 | Integer.numberOfTrailingZeros(word ^ previous));
        }
        previous = word;
        found++;
      }
    }
    this.lastWord = previous;
  }

  public static FountainCode of(int k) {
    int x = 1;
    while (x * (x - 1) < 2 * k) {
      x++;
    }
    int s = primeFrom((k + 99) / 100 + x);
    int h = 1;
    for (int choices = 1; choices < k + s; choices = choices * h / ((h + 1) / 2)) {
      h++;
    }
    return new RaptorCode(k, s, h);
  }

  @Override
  int w() {
    return l;
  }

  @Override
  int b() {
    return k;
  }

  /** Trip and LTEnc (5.4.4.4 and 5.4.4.3). */
  @Override
  public int terms(int isi, char[] into, int at) {
    int y = (int) ((increment + (long) isi * multiplier) % Q);
    int v = random(y, 0, 1 << 20);
    int index = 0;
    while (v >= THRESHOLDS[index]) {
      index++;
    }
    int a = 1 + random(y, 1, prime - 1);
    int b = random(y, 2, prime);
    int end = at + Math.min(DEGREES[index], l);
    for (int i = at; i < end; i++) {
      b = below(l, b, a, prime);
      into[i] = (char) b;
      b = advance(b, a, prime);
    }
    return end;
  }

  @Override
  byte[] denseSteps() {
    return steps;
  }

  @Override
  int denseFactor(int relation) {
    return (lastWord >> relation) & 1;
  }

  @Override
  boolean doubles() {
    return false;
  }

  /** Rand (5.4.4.1). */
  private static int random(int x, int i, int m) {
    return (int)
        (((RaptorTables.random(0, x + i) ^ RaptorTables.random(1, (x >> 8) + i)) & 0xFFFF_FFFFL)
            % m);
  }
}
