package org.airguide.flute.assembly;

import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;

/** A set of symbol numbers whose memory grows with what arrives, not with what is declared. */
public final class SymbolBitmap {
  private static final int WORDS = 64;
  private static final int SHIFT = 12;

  private final long size;
  private final long[][] chunks;
  private int overhead;
  private long count;

  SymbolBitmap(long size) {
    this.size = size;
    this.chunks = new long[(int) ((size >> SHIFT) + 1)][];
    this.overhead = 48 + 4 * chunks.length;
  }

  public long count() {
    return count;
  }

  /** The heap that it takes. */
  int overhead() {
    return overhead;
  }

  public boolean has(long index) {
    return (word(index >> 6) >>> index & 1) != 0;
  }

  void add(long index) {
    addWord(index >> 6, 1L << index);
  }

  /** How many members lie in {@code [from, from + length)}. */
  public int count(long from, int length) {
    int members = 0;
    for (long at = from; at < from + length; ) {
      int bits = (int) Math.min(64 - (at & 63), from + length - at);
      members += Long.bitCount(word(at >> 6) >>> at << (64 - bits));
      at += bits;
    }
    return members;
  }

  public void write(ByteWriter out) {
    for (long index = 0; index < (size + 63) >> 6; index++) {
      long word = word(index);
      out.u32(word >>> 32).u32(word & 0xFFFF_FFFFL);
    }
  }

  public void read(ByteReader in) throws MalformedException {
    for (long index = 0; index < (size + 63) >> 6; index++) {
      long word = in.unsigned(8);
      if (word != 0) {
        addWord(index, word);
      }
    }
  }

  private long word(long index) {
    long[] chunk = chunks[(int) (index / WORDS)];
    return chunk == null ? 0 : chunk[(int) (index % WORDS)];
  }

  private void addWord(long index, long bits) {
    int number = (int) (index / WORDS);
    long[] chunk = chunks[number];
    if (chunk == null) {
      chunk = new long[(int) Math.min(WORDS, (size >> 6) + 1 - (long) number * WORDS)];
      chunks[number] = chunk;
      overhead += 16 + 8 * chunk.length;
    }
    int at = (int) (index % WORDS);
    count += Long.bitCount(bits & ~chunk[at]);
    chunk[at] |= bits;
  }
}
