package org.airguide.flute;

/** The ceilings of a receiver. Past one, that input alone is refused, with a finding. */
public final class Limits {
  /** 4 GiB an object, 256 MiB spooled, 64 MiB inflated, 4 MiB in memory, 256 and 20,000. */
  public static final Limits DEFAULT =
      new Limits(4L << 30, 256L << 20, 64L << 20, 4L << 20, 256, 20_000);

  private final long objectBytes;
  private final long spoolBytes;
  private final long inflatedBytes;
  private final long memoryBytes;
  private final int sessions;
  private final int objects;

  private Limits(
      long objectBytes,
      long spoolBytes,
      long inflatedBytes,
      long memoryBytes,
      int sessions,
      int objects) {
    this.objectBytes = atLeast("object limit", objectBytes, 1);
    this.spoolBytes = atLeast("spool limit", spoolBytes, 0);
    this.inflatedBytes = atLeast("limit after inflating", inflatedBytes, 1);
    this.memoryBytes = atLeast("reassembly memory", memoryBytes, 1 << 16);
    this.sessions = (int) atLeast("session limit", sessions, 1);
    this.objects = (int) atLeast("limit of objects in flight", objects, 2);
  }

  /** The largest object, as sent and as delivered. */
  public long objectBytes() {
    return objectBytes;
  }

  /** All that the spool may hold. */
  public long spoolBytes() {
    return spoolBytes;
  }

  /** The largest FDT, and the most that an object with no Content-Length may inflate to. */
  public long inflatedBytes() {
    return inflatedBytes;
  }

  /** The heap for objects' bytes. What does not fit is spooled. */
  public long memoryBytes() {
    return memoryBytes;
  }

  public int sessions() {
    return sessions;
  }

  /**
   * The objects and FDT Instances that are tracked at once, finished ones included. Fewer are
   * tracked if their records would take more than 1 KiB each, or a quarter of the heap.
   */
  public int objects() {
    return objects;
  }

  public Limits withObjectBytes(long bytes) {
    return new Limits(bytes, spoolBytes, inflatedBytes, memoryBytes, sessions, objects);
  }

  public Limits withSpoolBytes(long bytes) {
    return new Limits(objectBytes, bytes, inflatedBytes, memoryBytes, sessions, objects);
  }

  public Limits withInflatedBytes(long bytes) {
    return new Limits(objectBytes, spoolBytes, bytes, memoryBytes, sessions, objects);
  }

  public Limits withMemoryBytes(long bytes) {
    return new Limits(objectBytes, spoolBytes, inflatedBytes, bytes, sessions, objects);
  }

  public Limits withSessions(int count) {
    return new Limits(objectBytes, spoolBytes, inflatedBytes, memoryBytes, count, objects);
  }

  public Limits withObjects(int count) {
    return new Limits(objectBytes, spoolBytes, inflatedBytes, memoryBytes, sessions, count);
  }

  private static long atLeast(String name, long value, long least) {
    if (value < least) {
      throw new IllegalArgumentException("the " + name + " is " + value + ", below " + least);
    }
    return value;
  }
}
