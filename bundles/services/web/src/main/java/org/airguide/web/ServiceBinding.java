package org.airguide.web;

import java.util.Optional;
import java.util.function.Supplier;

/** A service that may come and go. */
final class ServiceBinding<T> implements Supplier<Optional<T>> {
  private volatile Optional<T> bound = Optional.empty();

  synchronized void set(T service) {
    bound = Optional.of(service);
  }

  /** A replacement is bound before the old one is unbound. */
  synchronized void unset(T service) {
    bound = bound.filter(other -> !other.equals(service));
  }

  @Override
  public Optional<T> get() {
    return bound;
  }
}
