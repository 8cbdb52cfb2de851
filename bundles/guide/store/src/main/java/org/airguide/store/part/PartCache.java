package org.airguide.store.part;

import java.lang.ref.SoftReference;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The parts that were read last, parsed, for all of a store's connections. A key names the same
 * bytes for as long as the store is open, so nothing here goes out of date. It takes a quarter of
 * the heap at most, and gives that up when the heap is short.
 */
public final class PartCache {
  private static final long MOST_BYTES = 10 << 20;
  private static final int ENTRY_BYTES = 160;

  /** A cached value, for a holder that would spare the look-up. It is cleared on eviction. */
  public static final class Handle<T> extends SoftReference<T> {
    private final int bytes;

    private Handle(T value, int bytes) {
      super(value);
      this.bytes = bytes + ENTRY_BYTES;
    }
  }

  private final long limit = Math.min(Runtime.getRuntime().maxMemory() / 4, MOST_BYTES);
  private final Map<Long, Handle<?>> handles = new LinkedHashMap<>();
  private long bytes;

  /** The caller knows the type of what a key names. */
  @SuppressWarnings("unchecked")
  public synchronized <T> @Nullable Handle<T> find(long key) {
    return (Handle<T>) handles.get(key);
  }

  public synchronized <T> Handle<T> put(long key, T value, int size) {
    remove(key);
    Handle<T> handle = new Handle<>(value, size);
    bytes += handle.bytes;
    for (Iterator<Handle<?>> all = handles.values().iterator(); bytes > limit && all.hasNext(); ) {
      Handle<?> eldest = all.next();
      bytes -= eldest.bytes;
      eldest.clear();
      all.remove();
    }
    handles.put(key, handle);
    return handle;
  }

  synchronized void remove(long key) {
    Handle<?> old = handles.remove(key);
    if (old != null) {
      bytes -= old.bytes;
      old.clear();
    }
  }
}
