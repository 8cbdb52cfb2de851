package org.airguide.ipdc.container;

import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;

/** The type {@code vluimsbf8} (TS 102 471 3.2): seven bits a byte, while the top bit is set. */
public final class Vluimsbf8 {
  private Vluimsbf8() {}

  public static int read(ByteReader in) throws MalformedException {
    long value = 0;
    int next;
    do {
      next = in.u8();
      value = value << 7 | (next & 0x7F);
      if (value > Integer.MAX_VALUE) {
        throw new MalformedException("a length does not fit 31 bits");
      }
    } while (next >= 0x80);
    return (int) value;
  }

  /** Writes bytes after their length. */
  public static ByteWriter prefix(ByteWriter out, byte[] bytes) {
    for (int shift = 28; shift > 0; shift -= 7) {
      if (bytes.length >>> shift != 0) {
        out.u8(0x80 | (bytes.length >>> shift & 0x7F));
      }
    }
    return out.u8(bytes.length & 0x7F).bytes(bytes);
  }
}
