package org.airguide.kit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.dvbh.ts.Damage;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.PacketSync;

/**
 * Checks that a driver behaves as Airguide expects. It needs no test framework, so it runs on the
 * device itself. The driver must open on a channel with a signal; any DVB multiplex will do.
 */
public final class TunerContract {
  private static final int PAT_PID = 0;

  private final TunerDriver driver;
  private final Duration patience;
  private final List<String> breaches = new ArrayList<>();
  private final ExecutorService calls =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "airguide-contract");
            thread.setDaemon(true);
            return thread;
          });

  private TunerContract(TunerDriver driver, Duration patience) {
    this.driver = driver;
    this.patience = patience;
  }

  /**
   * Runs the checks. Start no threads elsewhere meanwhile, or they count as the driver's.
   *
   * @param patience how long the tuner may take to lock, and each call to return
   * @return what the driver did wrong, or nothing
   */
  public static List<String> check(TunerDriver driver, Duration patience)
      throws InterruptedException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    TunerContract contract = new TunerContract(driver, patience);
    try {
      if (contract.call("name", driver::name).filter(String::isEmpty).isPresent()) {
        contract.breaches.add("its name is empty");
      }
      contract.use("at first");
      if (contract.breaches.isEmpty()) {
        contract.use("after it was closed and opened again");
      }
    } finally {
      contract.calls.shutdownNow();
    }
    contract.checkThreads(before);
    return contract.breaches;
  }

  private void use(String when) throws InterruptedException {
    Tuner tuner = call("open " + when, driver::open).orElse(null);
    if (tuner == null) {
      return;
    }
    Listener heard = new Listener();
    Future<?> reading = calls.submit(() -> heard.readAll(tuner));
    if (act("filter", () -> tuner.filter(Collections.singleton(PAT_PID)))
        && expect(heard, PAT_PID, "no PAT came " + when, reading)) {
      Set<Integer> both = new HashSet<>(Arrays.asList(PAT_PID, heard.firstPmtPid));
      if (act("filter", () -> tuner.filter(both))
          && expect(
              heard,
              heard.firstPmtPid,
              "no PMT came once its PID was added to the filter",
              reading)) {
        act("sleep", () -> tuner.sleep(Duration.ofMillis(100)));
        expect(heard, PAT_PID, "it did not wake after a sleep", reading);
        act("sleep", () -> tuner.sleep(Duration.ofHours(1)));
        act("filter", () -> tuner.filter(both));
        expect(heard, PAT_PID, "a new filter did not end a sleep", reading);
        // No broadcast is there, so the read that follows has to wait.
        call("tune", () -> tuner.tune(new Channel(999_000_000, 8_000_000, true)));
        Thread.sleep(200);
      }
    }

    if (act("close", tuner::close) && !await(reading::isDone)) {
      breaches.add("a waiting read went on after close");
    }
    heard.abandoned = true;
    act("a second close", tuner::close);
  }

  private boolean expect(Listener heard, int pid, String breach, Future<?> reading)
      throws InterruptedException {
    // What was on its way before the last call proves nothing.
    Thread.sleep(150);
    heard.pids.clear();
    boolean came =
        await(() -> heard.pids.contains(pid) || reading.isDone()) && heard.pids.contains(pid);
    if (!came) {
      breaches.add(reading.isDone() ? heard.end : breach);
    }
    return came;
  }

  private void checkThreads(Set<Thread> before) throws InterruptedException {
    Supplier<List<String>> left =
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread))
                .map(Thread::getName)
                .filter(
                    name ->
                        !name.startsWith("airguide-contract") && !name.startsWith("process reaper"))
                .collect(Collectors.toList());
    if (!await(() -> left.get().isEmpty())) {
      breaches.add("threads outlived close: " + left.get());
    }
  }

  private boolean await(BooleanSupplier condition) throws InterruptedException {
    for (long start = System.nanoTime(); !condition.getAsBoolean(); Thread.sleep(10)) {
      if (System.nanoTime() - start > patience.toNanos()) {
        return false;
      }
    }
    return true;
  }

  private interface Action {
    void run() throws IOException;
  }

  private boolean act(String what, Action action) throws InterruptedException {
    return call(
            what,
            () -> {
              action.run();
              return true;
            })
        .isPresent();
  }

  private <T> Optional<T> call(String what, Callable<T> action) throws InterruptedException {
    try {
      return Optional.of(
          calls
              .submit(() -> requireNonNull(action.call(), "it gave null"))
              .get(patience.toMillis(), TimeUnit.MILLISECONDS));
    } catch (ExecutionException e) {
      breaches.add(what + " threw " + e.getCause());
    } catch (TimeoutException e) {
      breaches.add(what + " did not return");
    }
    return Optional.empty();
  }

  /** Reads as Airguide does, and notes the PIDs that give sound sections. */
  private static final class Listener implements Demultiplexer.Sections {
    final Set<Integer> pids = ConcurrentHashMap.newKeySet();
    volatile int firstPmtPid;

    volatile boolean abandoned;
    volatile String end = "";

    void readAll(Tuner tuner) {
      Damage damage = new Damage();
      PacketSync sync = new PacketSync(new Demultiplexer(this, damage), damage);
      byte[] chunk = new byte[64 * PacketSync.PACKET];
      try {
        for (int count = tuner.read(chunk); count >= 0 && !abandoned; count = tuner.read(chunk)) {
          sync.push(chunk, count);
        }
        end = "its stream ended";
      } catch (IOException | RuntimeException e) {
        end = "read threw " + e;
      }
    }

    @Override
    public void section(int pid, byte[] bytes, int length) {
      ByteBuffer section = ByteBuffer.wrap(bytes);
      for (int at = 8; pid == PAT_PID && firstPmtPid == 0 && at + 8 <= length; at += 4) {
        firstPmtPid = section.getShort(at) == 0 ? 0 : section.getShort(at + 2) & 0x1FFF;
      }
      pids.add(pid);
    }
  }
}
