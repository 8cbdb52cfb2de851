package org.airguide.flute.send;

import java.io.IOException;

/** A ROUTE object as RaptorQ protects it: padded, and ended by its length (RFC 9223 5.6). */
final class RouteTransportObject implements ObjectSource {
  private static final int TRAILER = 4;

  private final ObjectSource content;
  private final long length;

  RouteTransportObject(ObjectSource content, int symbolLength) {
    this.content = content;
    this.length = (content.length() + TRAILER + symbolLength - 1) / symbolLength * symbolLength;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public void read(long position, byte[] into, int offset, int count) throws IOException {
    int real = (int) Math.max(0, Math.min(count, content.length() - position));
    if (real > 0) {
      content.read(position, into, offset, real);
    }
    for (int i = real; i < count; i++) {
      long shift = 8 * (length - 1 - position - i);
      into[offset + i] = shift < 8 * TRAILER ? (byte) (content.length() >>> shift) : 0;
    }
  }
}
