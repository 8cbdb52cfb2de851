package org.airguide.base.concurrent;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An optional service that may be swapped. A replacement is bound before the old one is unbound.
 */
public final class OptionalService<T> implements Supplier<Optional<T>> {
  private final Consumer<@Nullable T> taker;
  private volatile @Nullable T current;

  public OptionalService() {
    this(any -> {});
  }

  /** The taker is given each service, and null when there is none. */
  public OptionalService(Consumer<@Nullable T> taker) {
    this.taker = taker;
  }

  public synchronized void set(T service) {
    current = service;
    taker.accept(service);
  }

  public synchronized void unset(T service) {
    if (service.equals(current)) {
      current = null;
      taker.accept(null);
    }
  }

  @Override
  public Optional<T> get() {
    return Optional.ofNullable(current);
  }
}
