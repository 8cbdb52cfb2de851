package org.airguide.base.concurrent;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.airguide.api.Subscription;

/** Subscriptions that follow a changing set. One thread at a time uses it. */
public final class SubscriptionSet<K> {
  private final Map<K, Subscription> open = new LinkedHashMap<>();

  public boolean has(K key) {
    return open.containsKey(key);
  }

  /** Closes what is no longer wanted, and then opens what is new. The rest is left alone. */
  public void keep(Set<K> wanted, Function<K, Subscription> opener) {
    for (K key : new ArrayList<>(open.keySet())) {
      if (!wanted.contains(key)) {
        requireNonNull(open.remove(key)).close();
      }
    }
    wanted.forEach(key -> open.computeIfAbsent(key, opener));
  }
}
