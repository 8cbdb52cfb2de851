package org.airguide.interaction;

import java.io.Closeable;
import java.io.IOException;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.airguide.api.Subscription;
import org.airguide.api.finding.Findings;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.base.concurrent.DaemonThreads;
import org.airguide.base.io.IoRunnable;
import org.airguide.base.retry.Backoff;
import org.jspecify.annotations.Nullable;

/** Runs work in the background, again after a passing failure, and tells its outcome once. */
final class RetryExecutor implements Closeable {
  /** A longer wait is the caller's to make. */
  static final long LONGEST_WAIT_MILLIS = 600_000;

  private static final int MAX_PENDING = 256;

  /** One try. It tells {@code opened} of whatever must be closed to abort it. */
  interface Attempt<T> {
    T run(Consumer<Closeable> opened) throws IOException;
  }

  final ScheduledThreadPoolExecutor timer = newTimer();

  private final ExecutorService ordinary = pool(2);

  /** So that what must not wait is never behind a long download. */
  private final ExecutorService urgent = pool(2);

  private final Set<Task<?>> pending = ConcurrentHashMap.newKeySet();
  private final Random random = new Random();
  private final long backOffMillis;
  private final Findings findings;

  RetryExecutor(long backOffMillis, Findings findings) {
    this.backOffMillis = backOffMillis;
    this.findings = findings;
  }

  /** One that has no thread while nothing is scheduled. */
  static ScheduledThreadPoolExecutor newTimer() {
    ScheduledThreadPoolExecutor timer =
        new ScheduledThreadPoolExecutor(1, DaemonThreads.named("airguide-http-timer"));
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(30, TimeUnit.SECONDS);
    timer.allowCoreThreadTimeOut(true);
    return timer;
  }

  int pending() {
    return pending.size();
  }

  /** Ends all work, as failed. */
  @Override
  public void close() {
    timer.shutdownNow();
    for (Task<?> task : pending) {
      task.fail(stopped());
      task.abort();
    }
    ordinary.shutdownNow();
    urgent.shutdownNow();
  }

  private static HttpFailure stopped() {
    return new HttpFailure(HttpFailure.Kind.OFFLINE, "the client has stopped");
  }

  private static ExecutorService pool(int threads) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            30,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            DaemonThreads.named("airguide-http"));
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** One piece of work, from its first wait to its outcome. */
  final class Task<T> implements Subscription {
    private final String name;
    private final Attempt<T> attempt;
    private final Executor executor;
    private final Outcome<T> outcome;
    private final AtomicBoolean decided = new AtomicBoolean();
    private ExecutorService lane = ordinary;
    private LongSupplier hold = () -> 0;
    private int attempts;
    private final Backoff backoff = new Backoff(backOffMillis, LONGEST_WAIT_MILLIS);
    private int tried;
    private volatile boolean cancelled;
    private volatile @Nullable Closeable connection;
    private volatile @Nullable Future<?> wait;

    Task(String name, Attempt<T> attempt, Executor executor, Outcome<T> outcome) {
      this.name = name;
      this.attempt = attempt;
      this.executor = executor;
      this.outcome = outcome;
    }

    /**
     * Starts it.
     *
     * @param holdMillis how much longer its server wants to be left alone
     */
    Subscription start(
        long delayMillis, int mostAttempts, boolean isUrgent, LongSupplier holdMillis) {
      attempts = mostAttempts;
      lane = isUrgent ? urgent : ordinary;
      hold = holdMillis;
      pending.add(this);
      if (pending.size() > (isUrgent ? 2 : 1) * MAX_PENDING) {
        fail(
            new HttpFailure(
                HttpFailure.Kind.UNAVAILABLE,
                "past the limit of " + MAX_PENDING + " waiting requests"));
      } else {
        runAfter(delayMillis);
      }
      return this;
    }

    @Override
    public void close() {
      cancelled = true;
      decided.set(true);
      pending.remove(this);
      abort();
    }

    private void abort() {
      Future<?> waiting = wait;
      if (waiting != null) {
        waiting.cancel(false);
      }
      release(connection);
    }

    private void runAfter(long millis) {
      try {
        wait = timer.schedule(() -> lane.execute(this::run), millis, TimeUnit.MILLISECONDS);
      } catch (RejectedExecutionException e) {
        fail(stopped());
      }
    }

    private void run() {
      long held = hold.getAsLong();
      if (decided.get()) {
        return;
      } else if (held > LONGEST_WAIT_MILLIS) {
        fail(RetryAfterTable.refusal(held));
        return;
      } else if (held > 0) {
        runAfter(held + 1 + (long) (random.nextDouble() * held / 4));
        return;
      }
      try {
        T result = attempt.run(this::use);
        connection = null;
        tell(() -> outcome.succeeded(result), result);
      } catch (IOException e) {
        connection = null;
        retryOrFail(HttpExchange.failure(e));
      } catch (RuntimeException | LinkageError e) {
        fail(new HttpFailure(HttpFailure.Kind.REFUSED, e.toString(), e));
      }
    }

    private void use(Closeable opened) {
      connection = opened;
      if (decided.get()) {
        release(opened);
      }
    }

    private void retryOrFail(HttpFailure failure) {
      if (failure.kind() != HttpFailure.Kind.UNAVAILABLE || ++tried >= attempts) {
        fail(failure);
      } else if (!decided.get()) {
        runAfter(Backoff.jitter(backoff.next(), 0.5, 1));
      }
    }

    private void fail(HttpFailure failure) {
      tell(() -> outcome.failed(failure), null);
    }

    /** It stays pending until the outcome has run, so that a chain of requests shows no gap. */
    private void tell(IoRunnable call, @Nullable T result) {
      Runnable cleanUp =
          () -> {
            release(result);
            pending.remove(this);
          };
      if (!decided.compareAndSet(false, true)) {
        release(result);
        return;
      }
      try {
        executor.execute(
            () -> {
              try {
                if (!cancelled) {
                  call.run();
                }
              } catch (IOException | RuntimeException e) {
                findings.report(
                    InteractionFinding.CALLER, name, "its answer could not be used: " + e);
              } finally {
                cleanUp.run();
              }
            });
      } catch (RejectedExecutionException e) {
        cleanUp.run();
      }
    }

    private void release(@Nullable Object thing) {
      try {
        if (thing instanceof Closeable) {
          ((Closeable) thing).close();
        }
      } catch (IOException e) {
        // It is being thrown away.
      }
    }
  }
}
