package org.airguide.fec;

import org.jspecify.annotations.Nullable;

/** Decodes a stripe, in several strips if its symbols are very long. */
abstract class StripDecoder implements BlockDecoder {
  /** A short block has far more working symbols than received ones: 38 for one, in RaptorQ. */
  private static final int WIDEST = 4096;

  /** The ESIs of the source symbols to recover, ascending. */
  final int[] lost;

  private final int workingSymbols;
  private @Nullable Symbols work;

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
    int strips = (int) Layout.ceil(width, WIDEST);
    int strip = 8 * (int) Layout.ceil(width, 8L * strips);
    if (work == null || work.width() < strip) {
      work = new Symbols(workingSymbols, strip);
    }
    for (int offset = 0; offset < width; offset += strip) {
      int length = Math.min(strip, width - offset);
      decode(
          work,
          new Strip(received, width, offset, length),
          new Strip(missing, width, offset, length));
    }
  }

  abstract void decode(Symbols work, Strip received, Strip missing);
}
