package org.airguide.store.part;

import java.io.IOException;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Names a part, and gives it parsed, from the cache if it is there. */
public final class Part<T> {
  public final long key;
  private final Function<byte[], T> parser;
  private final ToIntFunction<T> heapBytes;
  private PartCache.@Nullable Handle<T> handle;

  public Part(long key, Function<byte[], T> parser, ToIntFunction<T> heapBytes) {
    this.key = key;
    this.parser = parser;
    this.heapBytes = heapBytes;
  }

  public T get(PartTable parts) throws IOException {
    T value = handle == null ? null : handle.get();
    if (value == null) {
      handle = parts.cache.find(key);
      value = handle == null ? null : handle.get();
    }
    if (value == null) {
      value = read(parts);
      handle = parts.cache.put(key, value, heapBytes.applyAsInt(value));
    }
    return value;
  }

  /** Reads a copy past the cache, to change it, or for a scan that would only displace the rest. */
  public T read(PartTable parts) throws IOException {
    return parser.apply(parts.read(key));
  }
}
