package org.airguide.base.concurrent;

import java.util.concurrent.Executor;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import org.airguide.api.Subscription;
import org.jspecify.annotations.Nullable;

/**
 * Hands values to a taker that may be slow, on a thread that it has only while there is news. What
 * comes while the taker is busy is merged into one value.
 */
public final class ListenerQueue<T> implements Subscription {
  private final Executor threads;
  private final BinaryOperator<T> merge;
  private final Consumer<T> taker;
  private final Consumer<Throwable> failed;
  private @Nullable T waiting;
  private boolean busy;
  private boolean closed;

  /** Tells {@code failed} what the taker throws. */
  public ListenerQueue(
      Executor threads, BinaryOperator<T> merge, Consumer<T> taker, Consumer<Throwable> failed) {
    this.threads = threads;
    this.merge = merge;
    this.taker = taker;
    this.failed = failed;
  }

  public synchronized void post(T value) {
    waiting = waiting == null ? value : merge.apply(waiting, value);
    if (!busy && !closed) {
      busy = true;
      threads.execute(this::deliver);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
  }

  private synchronized @Nullable T take() {
    T value = closed ? null : waiting;
    waiting = null;
    busy = value != null;
    return value;
  }

  private void deliver() {
    for (T value = take(); value != null; value = take()) {
      try {
        taker.accept(value);
      } catch (RuntimeException | LinkageError | AssertionError e) {
        failed.accept(e);
      }
    }
  }
}
