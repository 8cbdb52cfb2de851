package org.airguide.flute;

import org.jspecify.annotations.Nullable;

/** An array that one thread uses again and again. Any thread may drop it. */
final class Scratch {
  private volatile byte @Nullable [] kept;

  /** An array with anything in it. */
  byte[] atLeast(int length) {
    byte[] bytes = kept;
    if (bytes == null || bytes.length < length) {
      bytes = new byte[length];
      kept = bytes;
    }
    return bytes;
  }

  void drop() {
    kept = null;
  }
}
