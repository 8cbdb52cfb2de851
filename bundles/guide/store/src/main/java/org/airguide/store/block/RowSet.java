package org.airguide.store.block;

import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.airguide.base.io.IoConsumer;

/** A set of rows that takes one mask for each block. */
public final class RowSet {
  private final NavigableMap<Long, long[]> masks = new TreeMap<>();

  public void add(long row) {
    masks.computeIfAbsent(row >>> FragmentBlock.PLACE_BITS, block -> new long[1])[0] |= 1L << row;
  }

  public boolean contains(long row) {
    long[] mask = masks.get(row >>> FragmentBlock.PLACE_BITS);
    return mask != null && (mask[0] & (1L << row)) != 0;
  }

  /** In rising order. */
  void forEach(IoConsumer<Long> action) throws IOException {
    for (Map.Entry<Long, long[]> block : masks.entrySet()) {
      for (long mask = block.getValue()[0]; mask != 0; mask &= mask - 1) {
        action.accept(
            (block.getKey() << FragmentBlock.PLACE_BITS) | Long.numberOfTrailingZeros(mask));
      }
    }
  }
}
