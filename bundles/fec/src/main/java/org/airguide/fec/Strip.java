package org.airguide.fec;

/** The same run of bytes in each of the symbols that lie one after another in an array. */
final class Strip {
  private final byte[] bytes;
  private final int stride;
  private final int offset;
  private final int length;

  Strip(byte[] bytes, int stride, int offset, int length) {
    this.bytes = bytes;
    this.stride = stride;
    this.offset = offset;
    this.length = length;
  }

  void read(int index, Symbols into, int target) {
    into.load(target, bytes, index * stride + offset, length);
  }

  void write(int index, Symbols from, int source) {
    from.store(source, bytes, index * stride + offset, length);
  }
}
