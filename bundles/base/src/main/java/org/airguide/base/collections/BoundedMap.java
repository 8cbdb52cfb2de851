package org.airguide.base.collections;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that forgets its eldest entry when it is over a limit. */
@SuppressWarnings("serial") // None is serialised.
public final class BoundedMap<K, V> extends LinkedHashMap<K, V> {
  private final int limit;

  private BoundedMap(int limit, boolean byUse) {
    super(16, 0.75f, byUse);
    this.limit = limit;
  }

  /** The eldest is the key that was put first. */
  public static <K, V> Map<K, V> byArrival(int limit) {
    return new BoundedMap<>(limit, false);
  }

  /** The eldest is the key that has gone longest without a get or a put. */
  public static <K, V> Map<K, V> byUse(int limit) {
    return new BoundedMap<>(limit, true);
  }

  @Override
  protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
    return size() > limit;
  }
}
