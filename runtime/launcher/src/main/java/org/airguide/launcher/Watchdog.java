package org.airguide.launcher;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Ends a process that hangs, so that its supervisor starts it again. */
final class Watchdog implements AutoCloseable {
  private final CountDownLatch over = new CountDownLatch(1);

  private Watchdog() {}

  /** Unless it is closed in time, it asks once whether to halt. */
  static Watchdog start(long millis, BooleanSupplier halts) {
    Watchdog watchdog = new Watchdog();
    Thread thread = new Thread(() -> watchdog.watch(millis, halts), "airguide-watchdog");
    thread.setDaemon(true);
    thread.start();
    return watchdog;
  }

  @Override
  public void close() {
    over.countDown();
  }

  private void watch(long millis, BooleanSupplier halts) {
    try {
      if (!over.await(millis, TimeUnit.MILLISECONDS) && halts.getAsBoolean()) {
        // An orderly exit would wait for whatever hangs.
        Runtime.getRuntime().halt(UpdateHome.RESTART);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
