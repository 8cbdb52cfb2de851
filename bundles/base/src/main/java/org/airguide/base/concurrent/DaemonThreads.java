package org.airguide.base.concurrent;

import java.util.concurrent.ThreadFactory;

/** Makes threads that do not keep a process alive. */
public final class DaemonThreads {
  private DaemonThreads() {}

  public static ThreadFactory named(String name) {
    return task -> create(name, task);
  }

  /** A thread that is not yet started. */
  public static Thread create(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }
}
