package org.airguide.kit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.PacketSync;
import org.airguide.dvbh.ts.StreamErrorCounts;

/**
 * Checks that a driver behaves as Airguide expects. It needs no test framework, so it runs on the
 * device itself. The driver must open on a channel with a signal; any DVB multiplex will do.
 */
public final class TunerContract {
  private static final int PAT_PID = 0;

  private final TunerDriver driver;
  private final GuardedDriverCalls calls;

  private TunerContract(TunerDriver driver, Duration timeout) {
    this.driver = driver;
    this.calls = new GuardedDriverCalls(timeout);
  }

  /**
   * Runs the checks. Start no threads elsewhere meanwhile, or they count as the driver's.
   *
   * @param timeout how long the tuner may take to lock, and each call to return
   * @return what the driver did wrong, or nothing
   */
  public static List<String> check(TunerDriver driver, Duration timeout)
      throws InterruptedException {
    TunerContract contract = new TunerContract(driver, timeout);
    return contract.calls.run(driver::name, contract::use);
  }

  private void use(String when) throws InterruptedException {
    Tuner tuner = calls.call("open " + when, driver::open).orElse(null);
    if (tuner == null) {
      return;
    }
    Listener heard = new Listener();
    Future<?> reading = calls.start(() -> heard.readAll(tuner));
    if (calls.act("filter", () -> tuner.filter(Collections.singleton(PAT_PID)))
        && expect(heard, PAT_PID, "no PAT came " + when, reading)) {
      Set<Integer> both = new HashSet<>(Arrays.asList(PAT_PID, heard.firstPmtPid));
      if (calls.act("filter", () -> tuner.filter(both))
          && expect(
              heard,
              heard.firstPmtPid,
              "no PMT came once its PID was added to the filter",
              reading)) {
        calls.act("sleep", () -> tuner.sleep(Duration.ofMillis(100)));
        expect(heard, PAT_PID, "it did not wake after a sleep", reading);
        calls.act("sleep", () -> tuner.sleep(Duration.ofHours(1)));
        calls.act("filter", () -> tuner.filter(both));
        expect(heard, PAT_PID, "a new filter did not end a sleep", reading);
        // No broadcast is there, so the read that follows has to wait.
        calls.call("tune", () -> tuner.tune(new Channel(999_000_000, 8_000_000, true)));
        Thread.sleep(200);
      }
    }

    if (calls.act("close", tuner::close) && !calls.await(reading::isDone)) {
      calls.breaches.add("a waiting read went on after close");
    }
    heard.abandoned = true;
    calls.act("a second close", tuner::close);
  }

  private boolean expect(Listener heard, int pid, String breach, Future<?> reading)
      throws InterruptedException {
    // What was on its way before the last call proves nothing.
    Thread.sleep(150);
    heard.pids.clear();
    boolean came =
        calls.await(() -> heard.pids.contains(pid) || reading.isDone()) && heard.pids.contains(pid);
    if (!came) {
      calls.breaches.add(reading.isDone() ? heard.end : breach);
    }
    return came;
  }

  /** Reads as Airguide does, and notes the PIDs that give sound sections. */
  private static final class Listener implements Demultiplexer.Sections {
    final Set<Integer> pids = ConcurrentHashMap.newKeySet();
    volatile int firstPmtPid;

    volatile boolean abandoned;
    volatile String end = "";

    void readAll(Tuner tuner) {
      StreamErrorCounts errors = new StreamErrorCounts();
      PacketSync sync = new PacketSync(new Demultiplexer(this, errors), errors);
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
