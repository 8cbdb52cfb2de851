package org.airguide.base.concurrent;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.airguide.api.Subscription;

/** A thread that runs a task once a second, and sooner when it is hurried. */
public final class Ticker implements Subscription {
  private final Thread thread;
  private final Runnable task;
  private final Semaphore woken = new Semaphore(0);
  private volatile boolean closed;

  /** Tells {@code failed} what the task throws, and goes on. */
  public Ticker(String name, Runnable task, Consumer<RuntimeException> failed) {
    this.task = task;
    thread = DaemonThreads.create(name, () -> run(failed));
  }

  public void start() {
    thread.start();
  }

  /** Runs the task on the caller's thread, in place of starting its own. */
  public void tick() {
    task.run();
  }

  public void wake() {
    if (woken.availablePermits() == 0) {
      woken.release();
    }
  }

  /** Waits for a run that is under way, for a few seconds at most. It does not interrupt it. */
  @Override
  public void close() {
    closed = true;
    woken.release();
    try {
      thread.join(5000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(Consumer<RuntimeException> failed) {
    try {
      while (!closed) {
        try {
          task.run();
        } catch (RuntimeException e) {
          failed.accept(e);
        }
        if (woken.tryAcquire(1, TimeUnit.SECONDS)) {
          woken.drainPermits();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
