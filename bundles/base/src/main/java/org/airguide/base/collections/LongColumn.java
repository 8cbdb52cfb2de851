package org.airguide.base.collections;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A number for each row, 0 until it is set. It grows in small steps, and lies outside the heap,
 * where a few megabytes more would keep the collector of a device busy.
 */
public final class LongColumn {
  private static final int CHUNK = 1 << 10;

  private final List<LongBuffer> chunks = new ArrayList<>();

  public long get(int row) {
    return row / CHUNK < chunks.size() ? chunks.get(row / CHUNK).get(row % CHUNK) : 0;
  }

  public void set(int row, long value) {
    while (row / CHUNK >= chunks.size()) {
      chunks.add(
          ByteBuffer.allocateDirect(Long.BYTES * CHUNK)
              .order(ByteOrder.nativeOrder())
              .asLongBuffer());
    }
    chunks.get(row / CHUNK).put(row % CHUNK, value);
  }
}
