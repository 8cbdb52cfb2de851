package org.airguide.launcher;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.condition.Condition;

/**
 * Switches to the releases that the update bundle stages, and keeps or reverts each. As a service
 * it is made of Java's own types: it supplies facts, and takes the number of a release to try.
 */
final class ReleaseTrials implements Supplier<Map<String, Object>>, LongConsumer {
  private static final long POLL_MILLIS = 200;

  /** The bundles look at their state once a second. */
  private static final long SETTLING_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final UpdateHome home;
  private final OsgiFramework framework;
  private final TrialTimeouts timeouts = new TrialTimeouts();

  /** The folder that this process was started from. */
  private final Path started;

  private final Deque<Long> asked = new ArrayDeque<>();
  private long running;
  private boolean onTrial;
  private @Nullable Long startedNanos;
  private Map<Long, String> failed;
  private volatile @Nullable ServiceRegistration<Condition> marker;

  ReleaseTrials(UpdateHome home, Path started, OsgiFramework framework) throws IOException {
    this.home = home;
    this.started = started;
    this.framework = framework;
    running = home.numberOf(started);
    onTrial = home.isUnproven(running);
    failed = home.state().failed;
  }

  @Override
  public synchronized Map<String, Object> get() {
    Map<String, Object> facts = new HashMap<>();
    facts.put("home", home.folder);
    facts.put("factory", home.factory);
    facts.put("running", home.folderOf(running));
    facts.put("failed", Collections.unmodifiableMap(failed));
    if (onTrial) {
      facts.put("trial", true);
    }
    if (startedNanos == null || System.nanoTime() - startedNanos < SETTLING_NANOS) {
      facts.put("starting", true);
    }
    if (marker != null) {
      facts.put("unconfirmed", true);
    }
    return facts;
  }

  @Override
  public synchronized void accept(long release) {
    try {
      if (onTrial || release <= running) {
        throw new IOException("release " + release + " cannot be tried now");
      }
      home.begin(release, needsRestart(home.folder.resolve("staged")) ? 0 : 1);
      onTrial = true;
      asked.add(release);
      notifyAll();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Starts the bundles, and runs until the process is to end.
   *
   * @param interruptible is told when the thread only waits, so that a signal may interrupt it
   * @return the exit status
   */
  int run(BundleList bundles, Consumer<Boolean> interruptible) throws IOException, BundleException {
    framework
        .context()
        .registerService(Supplier.class.getName(), this, marked("airguide.launcher", "1"));
    try {
      if (!onTrial) {
        framework.start(bundles);
      } else if (!tryOut(running, true, interruptible)) {
        return UpdateHome.RESTART;
      }
      synchronized (this) {
        startedNanos = System.nanoTime();
      }
      for (long release = next(interruptible); release != 0; release = next(interruptible)) {
        if (needsRestart(home.folderOf(release))) {
          UpdateHome.say("release " + release + " needs a restart");
          return UpdateHome.RESTART;
        } else if (!tryOut(release, false, interruptible)) {
          return UpdateHome.RESTART;
        }
      }
    } catch (InterruptedException askedToStop) {
      home.uncountStart();
    } finally {
      interruptible.accept(false);
    }
    return 0;
  }

  /** Tells whether the process can go on, with this release or the one before. */
  private boolean tryOut(long release, boolean atStart, Consumer<Boolean> interruptible)
      throws InterruptedException {
    long before = running;
    // One that was confirmed after a switch has only to show that it also starts.
    boolean confirmed = home.state().current == release;
    if (!confirmed) {
      UpdateHome.say("release " + release + " is on trial");
      marker =
          framework
              .context()
              .registerService(
                  Condition.class,
                  Condition.INSTANCE,
                  marked(Condition.CONDITION_ID, "airguide.trial"));
    }
    try {
      try (Watchdog watch = watch(release, timeouts.step, "it hung as it started")) {
        move(release, atStart);
      }
      interruptible.accept(true);
      Thread.sleep(confirmed ? 0 : timeouts.trial);
      interruptible.accept(false);
      awaitHealth(release, interruptible);
      home.confirm(release, atStart);
      UpdateHome.say("release " + release + " is confirmed");
    } catch (IOException | BundleException | RuntimeException | LinkageError e) {
      home.giveUp(release, describe(e));
      if (atStart || !revert(before)) {
        return false;
      }
    }
    end();
    return true;
  }

  private boolean revert(long release) throws InterruptedException {
    try (Watchdog watch = Watchdog.start(timeouts.step, () -> true)) {
      move(release, false);
      UpdateHome.say("back on " + (release == 0 ? "the factory's release" : "release " + release));
      // If the failure could not be written down, a start deals with that.
      return home.state().trial == 0;
    } catch (IOException | BundleException | RuntimeException | LinkageError e) {
      UpdateHome.say("cannot go back without a restart: " + describe(e));
      return false;
    }
  }

  private void move(long release, boolean atStart)
      throws IOException, BundleException, InterruptedException {
    BundleList bundles = Launcher.bundles(home.folderOf(release));
    synchronized (this) {
      running = release;
    }
    if (atStart) {
      framework.start(bundles);
    } else {
      framework.switchTo(bundles);
    }
  }

  private void awaitHealth(long release, Consumer<Boolean> interruptible)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    while (true) {
      String complaint;
      try (Watchdog watch = watch(release, timeouts.step, "its health check hung")) {
        complaint = framework.complaint();
      }
      if (complaint.isEmpty()) {
        return;
      } else if (System.nanoTime() - start > TimeUnit.MILLISECONDS.toNanos(timeouts.step)) {
        throw new IOException("it is unhealthy: " + complaint);
      }
      interruptible.accept(true);
      Thread.sleep(POLL_MILLIS);
      interruptible.accept(false);
    }
  }

  private void end() {
    if (marker != null) {
      marker.unregister();
      marker = null;
    }
    List<Path> inUse = framework.files();
    inUse.add(started);
    home.deleteUnused(inUse);
    synchronized (this) {
      failed = home.state().failed;
      onTrial = false;
    }
  }

  /** Waits for a release to try. It gives 0 if the framework stops first. */
  private long next(Consumer<Boolean> interruptible) throws InterruptedException {
    interruptible.accept(true);
    synchronized (this) {
      while (asked.isEmpty() && !framework.hasStopped()) {
        wait(1000);
      }
    }
    interruptible.accept(false);
    synchronized (this) {
      return asked.isEmpty() ? 0 : asked.remove();
    }
  }

  private boolean needsRestart(Path release) throws IOException {
    for (String name : Arrays.asList("launcher.jar", "framework.jar", "config.json")) {
      if (!LauncherFiles.same(started.resolve(name), release.resolve(name))) {
        return true;
      }
    }
    return false;
  }

  private Watchdog watch(long release, long millis, String cause) {
    return Watchdog.start(millis, () -> home.giveUp(release, cause));
  }

  private static String describe(Throwable failure) {
    String cause = failure.getCause() == null ? "" : " (" + failure.getCause() + ")";
    return (failure instanceof IOException || failure instanceof BundleException
            ? failure.getMessage()
            : failure.toString())
        + cause;
  }

  private static Dictionary<String, Object> marked(String name, String value) {
    return FrameworkUtil.asDictionary(Collections.singletonMap(name, value));
  }
}
