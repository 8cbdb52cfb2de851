package org.airguide.fec.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;

/**
 * Numbered working symbols of one width, and all the arithmetic that the codes do on them.
 *
 * <p>Each symbol is a {@code long[]} of its own, and every loop has one index. That is the shape
 * that HotSpot turns into vector instructions, and other JVMs still take eight bytes a step.
 */
final class WorkingSymbols {
  private final long[][] symbols;
  private final int width;

  /** One symbol on its way in or out. Java 8 copies between types in bulk only off the heap. */
  private final ByteBuffer bytes;

  private final LongBuffer words;

  WorkingSymbols(int count, int width) {
    int length = (width + 7) / 8;
    this.symbols = new long[count][];
    this.width = width;
    this.bytes = ByteBuffer.allocateDirect(8 * length).order(ByteOrder.nativeOrder());
    this.words = bytes.asLongBuffer();
    for (int i = 0; i < count; i++) {
      symbols[i] = new long[length];
    }
  }

  int width() {
    return width;
  }

  /** Sets the start of a symbol. What lies after {@code length} bytes has no meaning. */
  void load(int target, byte[] from, int offset, int length) {
    bytes.clear();
    bytes.put(from, offset, length);
    words.clear();
    words.get(symbols[target]);
  }

  void store(int source, byte[] into, int offset, int length) {
    words.clear();
    words.put(symbols[source]);
    bytes.clear();
    bytes.get(into, offset, length);
  }

  void clear(int target) {
    Arrays.fill(symbols[target], 0);
  }

  void add(int target, int source) {
    xor(symbols[target], symbols[source]);
  }

  /** Adds the symbols that a range of {@code sources} names. */
  void add(int target, char[] sources, int from, int to) {
    long[][] all = symbols;
    long[] sum = all[target];
    int at = from;
    for (; at + 4 <= to; at += 4) {
      xor(sum, all[sources[at]], all[sources[at + 1]], all[sources[at + 2]], all[sources[at + 3]]);
    }
    if (at + 2 <= to) {
      xor(sum, all[sources[at]], all[sources[at + 1]]);
      at += 2;
    }
    if (at < to) {
      xor(sum, all[sources[at]]);
    }
  }

  /** Multiplies a symbol by alpha. */
  void twice(int target) {
    long[] symbol = symbols[target];
    for (int i = 0; i < symbol.length; i++) {
      symbol[i] = Gf256.twice(symbol[i]);
    }
  }

  /**
   * Sets a symbol to the sum of others, each times its factor. Horner's rule over the factors' bits
   * needs only additions and seven doublings, where a multiplication table takes a byte at a time.
   */
  void combine(int target, char[] sources, byte[] factors) {
    char[] chosen = new char[sources.length];
    clear(target);
    boolean zero = true;
    for (int bit = 7; bit >= 0; bit--) {
      int count = 0;
      for (int i = 0; i < sources.length; i++) {
        chosen[count] = sources[i];
        count += (factors[i] >> bit) & 1;
      }
      if (!zero) {
        twice(target);
      }
      add(target, chosen, 0, count);
      zero &= count == 0;
    }
  }

  private static void xor(long[] sum, long[] a) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] ^= a[i];
    }
  }

  private static void xor(long[] sum, long[] a, long[] b) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] ^= a[i] ^ b[i];
    }
  }

  private static void xor(long[] sum, long[] a, long[] b, long[] c, long[] d) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] ^= a[i] ^ b[i] ^ c[i] ^ d[i];
    }
  }
}
