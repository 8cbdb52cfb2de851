package org.airguide.kit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.airguide.base.concurrent.DaemonThreads;

/** Calls a driver so that it can neither hang nor throw, and notes what it did wrong. */
final class GuardedDriverCalls {
  /** A call that gives nothing. */
  interface Action {
    void run() throws IOException;
  }

  final List<String> breaches = new ArrayList<>();

  private final Duration timeout;
  private final Set<Thread> before = Thread.getAllStackTraces().keySet();
  private final ExecutorService calls =
      Executors.newCachedThreadPool(DaemonThreads.named("airguide-contract"));

  /** One use of a driver, from opening to closing. */
  interface Use {
    void run(String when) throws InterruptedException;
  }

  GuardedDriverCalls(Duration timeout) {
    this.timeout = timeout;
  }

  /** Checks the name, uses the driver twice, and looks for threads that it left. */
  List<String> run(Callable<String> name, Use use) throws InterruptedException {
    try {
      if (call("name", name).filter(String::isEmpty).isPresent()) {
        breaches.add("its name is empty");
      }
      use.run("at first");
      if (breaches.isEmpty()) {
        use.run("after it was closed and opened again");
      }
    } finally {
      calls.shutdownNow();
    }
    if (!await(() -> threadsLeft().isEmpty())) {
      breaches.add("threads outlived close: " + threadsLeft());
    }
    return breaches;
  }

  Future<?> start(Runnable task) {
    return calls.submit(task);
  }

  boolean await(BooleanSupplier condition) throws InterruptedException {
    for (long start = System.nanoTime(); !condition.getAsBoolean(); Thread.sleep(10)) {
      if (System.nanoTime() - start > timeout.toNanos()) {
        return false;
      }
    }
    return true;
  }

  boolean act(String what, Action action) throws InterruptedException {
    return call(
            what,
            () -> {
              action.run();
              return true;
            })
        .isPresent();
  }

  <T> Optional<T> call(String what, Callable<T> action) throws InterruptedException {
    try {
      return Optional.of(
          calls
              .submit(() -> requireNonNull(action.call(), "it gave null"))
              .get(timeout.toMillis(), TimeUnit.MILLISECONDS));
    } catch (ExecutionException e) {
      breaches.add(what + " threw " + e.getCause());
    } catch (TimeoutException e) {
      breaches.add(what + " did not return");
    }
    return Optional.empty();
  }

  private List<String> threadsLeft() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> !before.contains(thread))
        .map(Thread::getName)
        .filter(name -> !name.startsWith("airguide-contract") && !name.startsWith("process reaper"))
        .collect(Collectors.toList());
  }
}
