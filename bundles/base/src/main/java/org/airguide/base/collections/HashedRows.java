package org.airguide.base.collections;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.function.IntToLongFunction;

/**
 * Finds the rows of a table by a number in each, at about eight bytes a row, outside the heap. A
 * map of boxed numbers takes ten times that.
 */
public final class HashedRows {
  private final IntToLongFunction keyOf;

  /** Each has a row plus one, or 0. A key takes the first free one from its own. */
  private IntBuffer slots = IntBuffer.allocate(16);

  private int size;

  /** A row's key must not change once it is added. */
  public HashedRows(IntToLongFunction keyOf) {
    this.keyOf = keyOf;
  }

  /** The row that has this key, or -1. */
  public int find(long key) {
    return slots.get(slotOf(key)) - 1;
  }

  /** Adds a row whose key no other has. */
  public void add(int row) {
    if (++size > slots.capacity() / 4 * 3) {
      IntBuffer old = slots;
      slots =
          ByteBuffer.allocateDirect(2 * Integer.BYTES * old.capacity())
              .order(ByteOrder.nativeOrder())
              .asIntBuffer();
      while (old.hasRemaining()) {
        int held = old.get();
        if (held != 0) {
          slots.put(slotOf(keyOf.applyAsLong(held - 1)), held);
        }
      }
    }
    slots.put(slotOf(keyOf.applyAsLong(row)), row + 1);
  }

  private int slotOf(long key) {
    int slot =
        (int) ((key * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(slots.capacity() - 1L));
    while (slots.get(slot) != 0 && keyOf.applyAsLong(slots.get(slot) - 1) != key) {
      slot = (slot + 1) & (slots.capacity() - 1);
    }
    return slot;
  }
}
