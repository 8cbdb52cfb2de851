package org.airguide.fec;

import org.osgi.annotation.versioning.ConsumerType;

/** Recovers the missing source symbols of one block, for one thread at a time. */
@ConsumerType
public interface BlockDecoder {
  /**
   * Recovers a stripe: the same {@code width} byte positions of every symbol. A block that fits in
   * memory is one stripe, of the symbol length. A larger one takes several calls, whose widths may
   * differ. Working memory is to stay near the size of {@code received}.
   *
   * @param received the stripe of each symbol named to {@link Coding#decoder}, in that order, the
   *     i-th at {@code i * width}. The array may be longer, and the decoder may overwrite it.
   * @param width any number of bytes from 1 up
   * @param missing takes the stripe of each missing source symbol, in order of ESI, the i-th at
   *     {@code i * width}. The array may be longer, and need not be clear.
   */
  void decode(byte[] received, int width, byte[] missing);
}
