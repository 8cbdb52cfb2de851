package org.airguide.flute.assembly;

import org.jspecify.annotations.Nullable;

/** An array that one thread uses again and again. Any thread may drop it. */
public final class ScratchBuffer {
  private volatile byte @Nullable [] kept;

  /** An array with anything in it. */
  public byte[] atLeast(int length) {
    byte[] bytes = kept;
    if (bytes == null || bytes.length < length) {
      bytes = new byte[length];
      kept = bytes;
    }
    return bytes;
  }

  public void drop() {
    kept = null;
  }
}
