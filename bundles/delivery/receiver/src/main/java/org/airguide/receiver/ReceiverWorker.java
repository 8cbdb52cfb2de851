package org.airguide.receiver;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.airguide.api.finding.Findings;
import org.airguide.base.carousel.RepeatTask;
import org.airguide.base.concurrent.DaemonThreads;
import org.jspecify.annotations.Nullable;

/** The one thread that decodes, checks and calls listeners, and that keeps the receiver's time. */
final class ReceiverWorker implements Executor {
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  /** A pause this long means that a burst of objects is over. */
  private static final long QUIET_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** Listeners get to commit this often even if there is never a pause. */
  private static final long BUSY_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** How often a wait follows tasks that queue further tasks. */
  private static final int MOST_ROUNDS = 64;

  private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
  private final AtomicLong submitted = new AtomicLong();
  private final Findings findings;
  private final Runnable tick;
  private final Runnable idle;
  private final Thread thread;
  private volatile boolean idlesByItself = true;
  private volatile boolean stopped;
  private boolean busy;
  private long busySince;
  private long lastTask;

  ReceiverWorker(Findings findings, Runnable tick, Runnable idle) {
    this.findings = findings;
    this.tick = tick;
    this.idle = idle;
    this.thread = DaemonThreads.create("airguide-worker", this::work);
  }

  void start() {
    thread.start();
  }

  boolean isCurrentThread() {
    return Thread.currentThread().equals(thread);
  }

  /** Counts the tasks ever given, so that a caller can tell whether there is any to wait for. */
  long submitted() {
    return submitted.get();
  }

  /** Whether a pause makes listeners idle. A replay decides that by its own clock instead. */
  void idlesByItself(boolean does) {
    idlesByItself = does;
  }

  @Override
  public void execute(Runnable task) {
    if (!stopped) {
      submitted.incrementAndGet();
      queue.add(task);
    }
  }

  /** Waits for the tasks given so far and those that they give, and perhaps for idle listeners. */
  void await(boolean untilIdle) throws InterruptedException {
    if (isCurrentThread()) {
      throw new IllegalStateException("the worker cannot wait for itself");
    }
    Barrier barrier = new Barrier(untilIdle, false);
    queue.add(barrier);
    while (!barrier.passed.await(100, TimeUnit.MILLISECONDS) && thread.isAlive()) {
      // A worker that has stopped will pass no barrier.
    }
  }

  /** Finishes the tasks given so far, makes listeners idle, and ends the thread. */
  void stop() {
    queue.add(new Barrier(true, true));
    if (isCurrentThread()) {
      return;
    }
    boolean interrupted = Thread.interrupted();
    try {
      thread.join(TimeUnit.SECONDS.toMillis(30));
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void work() {
    long nextTick = System.nanoTime();
    while (!stopped) {
      long now = System.nanoTime();
      if (now - nextTick >= 0) {
        nextTick = now + TICK_NANOS;
        guarded(tick);
      }
      long wait = nextTick - now;
      if (busy && idlesByItself) {
        long untilIdle = Math.min(lastTask + QUIET_NANOS - now, busySince + BUSY_NANOS - now);
        if (untilIdle <= 0) {
          becomeIdle();
        }
        wait = Math.min(wait, untilIdle);
      }
      Runnable task = poll(wait);
      if (task instanceof Barrier) {
        task.run();
      } else if (task instanceof RepeatTask) {
        guarded(task);
      } else if (task != null) {
        guarded(task);
        lastTask = System.nanoTime();
        busySince = busy ? busySince : lastTask;
        busy = true;
      }
    }
  }

  private @Nullable Runnable poll(long nanos) {
    try {
      return queue.poll(nanos, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      // Only a listener can have done this, and the other listeners still need the worker.
      return null;
    }
  }

  private void becomeIdle() {
    busy = false;
    guarded(idle);
  }

  private void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      findings.report(ReceiverFinding.TASK, "worker", e.toString());
    }
  }

  private final class Barrier implements Runnable {
    final CountDownLatch passed = new CountDownLatch(1);
    private final boolean untilIdle;
    private final boolean last;
    private long seen = submitted.get();
    private int rounds;

    Barrier(boolean untilIdle, boolean last) {
      this.untilIdle = untilIdle;
      this.last = last;
    }

    @Override
    public void run() {
      boolean mayWait = ++rounds < MOST_ROUNDS;
      if (untilIdle && busy && (!mayWait || submitted.get() == seen)) {
        becomeIdle();
      }
      if (mayWait && submitted.get() != seen) {
        seen = submitted.get();
        queue.add(this);
      } else {
        if (last) {
          stopped = true;
        }
        passed.countDown();
      }
    }
  }
}
