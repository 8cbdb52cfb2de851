package org.airguide.fec.codec;

import org.airguide.fec.BlockDecoder;
import org.jspecify.annotations.Nullable;

/** Decodes a stripe, in several strips if its symbols are very long. */
abstract class StripDecoder implements BlockDecoder {
  /** A short block has far more working symbols than received ones: 38 for one, in RaptorQ. */
  private static final int WIDEST = 4096;

  /** The ESIs of the source symbols to recover, ascending. */
  final int[] lost;

  private final int workingSymbols;
  private @Nullable WorkingSymbols work;

  StripDecoder(int k, int[] esis, int workingSymbols) {
    int present = 0;
    while (present < esis.length && esis[present] < k) {
      present++;
    }
    this.workingSymbols = workingSymbols;
    this.lost = new int[k - present];
    for (int esi = 0, seen = 0; esi < k; esi++) {
      if (seen < present && esis[seen] == esi) {
        seen++;
      } else {
        lost[esi - seen] = esi;
      }
    }
  }

  @Override
  public final void decode(byte[] received, int width, byte[] missing) {
    if (width < 1) {
      throw new IllegalArgumentException("the width is " + width);
    }
    int strips = (width + WIDEST - 1) / WIDEST;
    int strip = 8 * ((width + 8 * strips - 1) / (8 * strips));
    if (work == null || work.width() < strip) {
      work = new WorkingSymbols(workingSymbols, strip);
    }
    for (int offset = 0; offset < width; offset += strip) {
      int length = Math.min(strip, width - offset);
      decode(
          work,
          new SymbolStrip(received, width, offset, length),
          new SymbolStrip(missing, width, offset, length));
    }
  }

  abstract void decode(WorkingSymbols work, SymbolStrip received, SymbolStrip missing);
}
