package org.airguide.cli;

import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.airguide.api.Subscription;
import org.airguide.base.concurrent.DaemonThreads;

/** Acts when some files have changed and come to rest. */
public final class FileWatcher {
  private static final long MILLIS = 1000;

  private FileWatcher() {}

  /**
   * Watches until the result is closed.
   *
   * @param known the fingerprint of the files as they were last read
   */
  public static Subscription start(Supplier<String> fingerprint, String known, Runnable changed) {
    ScheduledExecutorService timer =
        Executors.newSingleThreadScheduledExecutor(DaemonThreads.named("airguide-watch"));
    AtomicReference<String> seen = new AtomicReference<>(known);
    AtomicReference<String> read = new AtomicReference<>(known);
    Runnable look =
        () -> {
          String now = fingerprint.get();
          if (now.equals(seen.getAndSet(now)) && !now.equals(read.getAndSet(now))) {
            changed.run();
          }
        };
    Future<?> looks = timer.scheduleWithFixedDelay(look, MILLIS, MILLIS, TimeUnit.MILLISECONDS);
    return () -> {
      looks.cancel(false);
      timer.shutdown();
    };
  }
}
