package org.airguide.base.concurrent;

/** Makes threads that do not keep a process alive. */
public final class DaemonThreads {
  private DaemonThreads() {}

  public static java.util.concurrent.ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
