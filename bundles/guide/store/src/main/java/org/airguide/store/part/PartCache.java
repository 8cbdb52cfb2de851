package org.airguide.store.part;

import static java.util.Objects.requireNonNull;

import java.lang.ref.SoftReference;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.airguide.base.collections.BoundedMap;
import org.jspecify.annotations.Nullable;

/**
 * The parts that were read last, parsed, for all of a store's connections. A key names the same
 * bytes for as long as the store is open, so nothing here goes out of date. It takes a sixth of the
 * heap at most, and gives that up when the heap is short. A negated key names what a part inflates
 * to, which stays only briefly.
 */
public final class PartCache {
  private static final long MOST_BYTES = 8 << 20;
  private static final int ENTRY_BYTES = 160;
  private static final int ONE_IN = 32;
  private static final int FIRST_READ_BYTES = 256 << 10;

  /** A cached value, for a holder that would spare the look-up. It is cleared on eviction. */
  public static final class Handle<T> extends SoftReference<T> {
    private final int bytes;

    /** Whether it has been read since its last turn to go. A race only costs that turn. */
    private boolean used;

    private Handle(T value, int bytes) {
      super(value);
      this.bytes = bytes + ENTRY_BYTES;
    }

    @Override
    public @Nullable T get() {
      used = true;
      return super.get();
    }
  }

  /**
   * Values in the order of their coming, up to some bytes. One that is in use gets a second chance,
   * so that the pages of an index outlast the blocks. The latest always stays.
   */
  private static final class Segment {
    final Map<Long, Handle<?>> handles = new LinkedHashMap<>();
    private final long limit;
    private long bytes;

    Segment(long limit) {
      this.limit = limit;
    }

    boolean hasRoomFor(Handle<?> handle) {
      return bytes + handle.bytes <= limit;
    }

    void add(long key, Handle<?> handle) {
      bytes += handle.bytes;
      while (bytes > limit && !handles.isEmpty()) {
        Long eldest = handles.keySet().iterator().next();
        Handle<?> old = requireNonNull(handles.remove(eldest));
        if (old.used) {
          old.used = false;
          handles.put(eldest, old);
        } else {
          bytes -= old.bytes;
          old.clear();
        }
      }
      handles.put(key, handle);
    }

    void remove(long key) {
      Handle<?> old = handles.remove(key);
      if (old != null) {
        bytes -= old.bytes;
        old.clear();
      }
    }
  }

  /**
   * What is read for the first time stays only briefly. A walk through the whole guide then neither
   * displaces the rest, nor lives long enough to burden the collector.
   */
  private final Segment readOnce = new Segment(FIRST_READ_BYTES);

  private final Segment readAgain =
      new Segment(Math.min(Runtime.getRuntime().maxMemory() / 6, MOST_BYTES));
  private final Set<Long> lately = Collections.newSetFromMap(BoundedMap.byArrival(2048));
  private int refused;

  /** The caller knows the type of what a key names. */
  @SuppressWarnings("unchecked")
  public synchronized <T> @Nullable Handle<T> find(long key) {
    Handle<?> handle = readAgain.handles.get(key);
    return (Handle<T>) (handle != null ? handle : readOnce.handles.get(key));
  }

  public synchronized <T> Handle<T> put(long key, T value, int size) {
    readOnce.remove(key);
    readAgain.remove(key);
    Handle<T> handle = new Handle<>(value, size);
    // Where more is in use than fits, taking each in would only turn the cache over.
    boolean stays =
        key >= 0 && !lately.add(key) && (readAgain.hasRoomFor(handle) || ++refused % ONE_IN == 0);
    (stays ? readAgain : readOnce).add(key, handle);
    return handle;
  }

  synchronized void remove(long key) {
    readOnce.remove(key);
    readAgain.remove(key);
    lately.remove(key);
  }
}
