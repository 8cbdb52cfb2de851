package org.airguide.fec.codec;

/** The same run of bytes in each of the symbols that lie one after another in an array. */
public final class SymbolStrip {
  private final byte[] bytes;
  private final int stride;
  private final int offset;
  private final int length;

  public SymbolStrip(byte[] bytes, int stride, int offset, int length) {
    this.bytes = bytes;
    this.stride = stride;
    this.offset = offset;
    this.length = length;
  }

  void read(int index, WorkingSymbols into, int target) {
    into.load(target, bytes, index * stride + offset, length);
  }

  void write(int index, WorkingSymbols from, int source) {
    from.store(source, bytes, index * stride + offset, length);
  }
}
