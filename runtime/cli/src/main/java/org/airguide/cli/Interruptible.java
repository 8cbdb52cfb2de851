package org.airguide.cli;

import java.io.IOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.airguide.base.concurrent.DaemonThreads;

/**
 * Runs work that Ctrl-C must end at once, though it may be parsing, or reading a pipe, and notice
 * no interrupt. It gets a thread that can be left behind.
 */
public final class Interruptible {
  private static final long GRACE_MILLIS = 300;

  /** What is run. */
  public interface Work {
    void run() throws CommandFailure, IOException, InterruptedException;
  }

  private Interruptible() {}

  /** Gives false if it was interrupted. The work may then be still under way. */
  public static boolean finishes(Work work)
      throws CommandFailure, IOException, InterruptedException {
    FutureTask<Boolean> task =
        new FutureTask<>(
            () -> {
              work.run();
              return true;
            });
    Thread thread = DaemonThreads.create("airguide-command", task);
    thread.start();
    try {
      return task.get() && !Thread.interrupted();
    } catch (InterruptedException ctrlC) {
      thread.interrupt();
      thread.join(GRACE_MILLIS);
      return false;
    } catch (ExecutionException e) {
      rethrow(e);
      return false;
    }
  }

  /** Throws what a task threw. */
  public static void rethrow(ExecutionException e) throws CommandFailure, IOException {
    Throwable cause = e.getCause();
    if (cause instanceof CommandFailure) {
      throw (CommandFailure) cause;
    } else if (cause instanceof IOException) {
      throw (IOException) cause;
    } else if (cause instanceof RuntimeException) {
      throw (RuntimeException) cause;
    } else if (cause instanceof Error) {
      throw (Error) cause;
    }
    throw new IllegalStateException(cause);
  }
}
