package org.airguide.base.collections;

import java.util.function.IntToLongFunction;

/**
 * Finds the rows of a table by a number in each, at eight bytes a row. A map of boxed numbers takes
 * ten times that.
 */
public final class HashedRows {
  private final IntToLongFunction keyOf;

  /** Each has a row plus one, or 0. A key takes the first free one from its own. */
  private int[] slots = new int[16];

  private int size;

  /** A row's key must not change once it is added. */
  public HashedRows(IntToLongFunction keyOf) {
    this.keyOf = keyOf;
  }

  /** The row that has this key, or -1. */
  public int find(long key) {
    return slots[slotOf(key)] - 1;
  }

  /** Adds a row whose key no other has. */
  public void add(int row) {
    if (++size > slots.length / 4 * 3) {
      int[] old = slots;
      slots = new int[2 * old.length];
      for (int held : old) {
        if (held != 0) {
          slots[slotOf(keyOf.applyAsLong(held - 1))] = held;
        }
      }
    }
    slots[slotOf(keyOf.applyAsLong(row))] = row + 1;
  }

  private int slotOf(long key) {
    int slot = (int) (key * 0x9E3779B97F4A7C15L >>> Long.numberOfLeadingZeros(slots.length - 1L));
    while (slots[slot] != 0 && keyOf.applyAsLong(slots[slot] - 1) != key) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
