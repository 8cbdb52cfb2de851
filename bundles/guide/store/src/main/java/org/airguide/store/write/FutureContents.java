package org.airguide.store.write;

import java.io.IOException;
import java.util.BitSet;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.RecordTable;
import org.airguide.store.block.SlotCursor;
import org.airguide.store.part.HashIndex;
import org.jspecify.annotations.Nullable;

/**
 * The contents that some slot lists until a time or beyond, as a Bloom filter that is made when it
 * is first asked. It errs towards keeping a content, about once in 400, and at another time errs
 * over others.
 */
final class FutureContents {
  private static final int BITS_FOR_A_ROW = 24;
  private static final int MAX_BITS = 1 << 24;
  private static final int PROBES = 3;

  private final RecordTable records;
  private final long time;
  private @Nullable BitSet bits;
  private int size;

  FutureContents(RecordTable records, long time) {
    this.records = records;
    this.time = time;
  }

  boolean mayHave(long hash) throws IOException {
    BitSet filter = bits != null ? bits : fill();
    for (int probe = 0; probe < PROBES; probe++) {
      if (!filter.get(bit(hash, probe))) {
        return false;
      }
    }
    return true;
  }

  private BitSet fill() throws IOException {
    long rows = records.parts.sql.number("SELECT sum(held) FROM block");
    size = (int) Math.min(MAX_BITS, Math.max(1 << 20, rows * BITS_FOR_A_ROW));
    BitSet filter = new BitSet(size);
    records.each(
        BlockFilter.ALL,
        RecordTable.ANY_ORIGIN,
        held -> {
          SlotCursor slot = held.slots();
          while (slot.lastStop >= time && slot.next()) {
            for (int probe = 0; slot.stop >= time && probe < PROBES; probe++) {
              filter.set(bit(KeyHash.of(slot.contentId()), probe));
            }
          }
          return true;
        });
    bits = filter;
    return filter;
  }

  private int bit(long hash, int probe) {
    return (int) ((HashIndex.mix(HashIndex.mix(hash + time) + probe) >>> 33) % size);
  }
}
