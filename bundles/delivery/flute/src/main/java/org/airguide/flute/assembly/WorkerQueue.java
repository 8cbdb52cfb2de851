package org.airguide.flute.assembly;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.airguide.base.carousel.RepeatTask;
import org.jspecify.annotations.Nullable;

/** The work that is kept off the packet thread: decoding, checking and calling listeners. */
public final class WorkerQueue {
  private static final int ROOM = 512;
  private static final long MAX_WAIT_MILLIS = 10;

  private final Object lock;
  private final @Nullable Executor worker;
  private final Queue<Runnable> inline = new ConcurrentLinkedQueue<>();
  private final ReentrantLock inlineTurn = new ReentrantLock();
  private final AtomicInteger pending = new AtomicInteger();
  private volatile int wakeAt = -1;
  private volatile boolean stalled;

  /** With no worker, jobs wait for {@link #runInline}. */
  WorkerQueue(Object lock, @Nullable Executor worker) {
    this.lock = lock;
    this.worker = worker;
  }

  public boolean hasWorker() {
    return worker != null;
  }

  public int pending() {
    return pending.get();
  }

  /** Whether whole objects should wait where they are, as the queue is long. */
  public boolean isFull() {
    return pending.get() >= ROOM;
  }

  public void add(Runnable job) {
    submit(() -> runCounted(job));
  }

  public void addRepeatNews(Runnable job) {
    submit((RepeatTask) () -> runCounted(job));
  }

  /** Runs waiting jobs one at a time. The caller does not hold the lock. */
  public void runInline() {
    if (inline.isEmpty() || inlineTurn.isHeldByCurrentThread()) {
      return;
    }
    inlineTurn.lock();
    try {
      for (Runnable job = inline.poll(); job != null; job = inline.poll()) {
        job.run();
      }
    } finally {
      inlineTurn.unlock();
    }
  }

  /**
   * Gives the worker a moment to halve its queue, which in a burst is cheaper than spooling. A
   * worker that fails to is not waited for again until it has caught up.
   */
  @SuppressWarnings("WaitNotInLoop")
  // Waking early only means spooling sooner.
  public void yieldToWorker() {
    if (worker == null || stalled) {
      return;
    }
    synchronized (lock) {
      int target = pending.get() / 2;
      wakeAt = target;
      try {
        if (pending.get() > target) {
          lock.wait(MAX_WAIT_MILLIS);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      wakeAt = -1;
      stalled = pending.get() > target;
    }
  }

  private void submit(Runnable counted) {
    pending.incrementAndGet();
    if (worker == null) {
      inline.add(counted);
    } else {
      worker.execute(counted);
    }
  }

  private void runCounted(Runnable job) {
    try {
      job.run();
    } finally {
      done();
    }
  }

  private void done() {
    int left = pending.decrementAndGet();
    if (left == 0) {
      stalled = false;
    }
    if (left <= wakeAt) {
      synchronized (lock) {
        wakeAt = -1;
        lock.notifyAll();
      }
    }
  }
}
