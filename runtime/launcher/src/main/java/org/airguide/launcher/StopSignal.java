package org.airguide.launcher;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C or SIGTERM into an interrupt of the thread that made it, and keeps the JVM alive
 * until it is closed. So a command prints what it has, and the bundles stop in order.
 */
public final class StopSignal implements AutoCloseable {
  private final Thread main = Thread.currentThread();
  private final CountDownLatch finished = new CountDownLatch(1);
  private boolean signalled;
  private boolean interruptible;

  public StopSignal() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::windUp, "airguide-stop"));
  }

  /** An interrupt while bundles start or stop would close the files that they are using. */
  public synchronized void allowInterrupt(boolean allowed) {
    interruptible = allowed;
    Thread.interrupted();
    if (allowed && signalled) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    finished.countDown();
  }

  private void windUp() {
    synchronized (this) {
      signalled = true;
      if (interruptible) {
        main.interrupt();
      }
    }
    try {
      if (!finished.await(30, TimeUnit.SECONDS)) {
        System.err.println("airguide: gave up waiting for the bundles to stop");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
