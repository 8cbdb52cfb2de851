package org.airguide.base.collections;

/** A set of numbers, such as hashes, at 16 bytes each. They are numbered in order of arrival. */
public final class LongSet {
  private final LongColumn values = new LongColumn();
  private final HashedRows rows = new HashedRows(values::get);
  private int size;

  /** Tells whether it is new. */
  public boolean add(long value) {
    if (contains(value)) {
      return false;
    }
    values.set(size, value);
    rows.add(size++);
    return true;
  }

  public boolean contains(long value) {
    return indexOf(value) >= 0;
  }

  /** How many came before it, or -1. */
  public int indexOf(long value) {
    return rows.find(value);
  }

  public long get(int index) {
    return values.get(index);
  }

  public int size() {
    return size;
  }
}
