package org.airguide.receiver;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.concurrent.DaemonThreads;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Counts findings, and passes them on. Each listener has a queue and, while it is busy, a thread of
 * its own, so that a slow one delays nobody.
 */
@Component(
    service = {Findings.class, FindingLog.class},
    immediate = true)
public class FindingCounter implements Findings, FindingLog, AutoCloseable {
  private static final int BURST = 20;
  private static final long REFILL_MILLIS = 10_000;
  private static final int QUEUE = 1024;
  private static final int LONGEST_TEXT = 1000;

  private final ReceiverClock clock;
  private final Map<String, Tally> tallies = new TreeMap<>();
  private final List<Finding> states = new ArrayList<>();
  private final IdentityHashMap<FindingListener, ThreadPoolExecutor> listeners =
      new IdentityHashMap<>();

  /** A flood is thinned by this clock, so a replay is thinned in the same way each time. */
  @Activate
  public FindingCounter(@Reference ReceiverClock clock) {
    this.clock = clock;
  }

  /** One that comes late is first told the errors that still hold. */
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public synchronized void addListener(FindingListener listener) {
    if (listeners.containsKey(listener)) {
      return;
    }
    ThreadPoolExecutor queue =
        new ThreadPoolExecutor(
            0,
            1,
            5,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(QUEUE),
            DaemonThreads.named("airguide-findings"),
            new ThreadPoolExecutor.DiscardPolicy());
    listeners.put(listener, queue);
    errors().forEach(error -> queue.execute(() -> tell(listener, error)));
  }

  public synchronized void removeListener(FindingListener listener) {
    ThreadPoolExecutor queue = listeners.remove(listener);
    if (queue != null) {
      queue.shutdown();
    }
  }

  @Override
  public void report(FindingCode code, String where, String detail) {
    long now = clock.elapsedMillis();
    synchronized (this) {
      Tally tally = tallies.get(code.name());
      Finding finding =
          new Finding(code, cut(where), cut(detail), tally == null ? 1 : tally.latest.count() + 1);
      if (tally == null) {
        tally = new Tally(finding, now);
        tallies.put(code.name(), tally);
      }
      tally.latest = finding;
      tally.cleared = false;
      if (tally.admits(now)) {
        listeners.forEach((listener, queue) -> queue.execute(() -> tell(listener, finding)));
      }
    }
  }

  @Override
  public synchronized List<Finding> summary() {
    return tallies.values().stream().map(tally -> tally.latest).collect(Collectors.toList());
  }

  @Override
  public synchronized void cleared(FindingCode code) {
    Tally tally = tallies.get(code.name());
    if (tally != null) {
      tally.cleared = true;
    }
  }

  @Override
  public synchronized void holds(FindingCode code, String where, String detail) {
    endState(code, where);
    states.add(new Finding(code, cut(where), cut(detail), 1));
  }

  @Override
  public synchronized void cleared(FindingCode code, String where) {
    endState(code, where);
    if (states.stream().noneMatch(state -> state.code().equals(code))) {
      cleared(code);
    }
  }

  private void endState(FindingCode code, String where) {
    states.removeIf(state -> state.code().equals(code) && state.where().equals(cut(where)));
  }

  @Override
  public synchronized List<Finding> holding() {
    Map<String, Finding> byCode = new TreeMap<>();
    errors().forEach(error -> byCode.put(error.code().name(), error));
    states.forEach(state -> byCode.put(state.code().name(), state));
    return new ArrayList<>(byCode.values());
  }

  @Override
  public synchronized List<Finding> errors() {
    return tallies.values().stream()
        .filter(tally -> !tally.cleared && tally.latest.code().severity() == Severity.ERROR)
        .map(tally -> tally.latest)
        .collect(Collectors.toList());
  }

  @Override
  public void flush() {
    CountDownLatch heard;
    synchronized (this) {
      heard = new CountDownLatch(listeners.size());
      listeners.values().forEach(queue -> queue.execute(heard::countDown));
    }
    try {
      heard.await(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  @Deactivate
  public synchronized void close() {
    new ArrayList<>(listeners.keySet()).forEach(this::removeListener);
  }

  /** A listener's failure is only counted: telling listeners of it would never end. */
  private void tell(FindingListener listener, Finding finding) {
    try {
      listener.found(finding);
    } catch (RuntimeException | LinkageError e) {
      FindingCode code = ReceiverFinding.FINDING_LISTENER;
      synchronized (this) {
        Tally old = tallies.get(code.name());
        long count = old == null ? 1 : old.latest.count() + 1;
        tallies.put(
            code.name(), new Tally(new Finding(code, "findings", cut(e.toString()), count), 0));
      }
    }
  }

  private static String cut(String text) {
    return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "...";
  }

  /** The latest finding of a code, and a token bucket for passing more on. */
  private static final class Tally {
    Finding latest;
    boolean cleared;
    private long emptyAt;

    Tally(Finding first, long now) {
      latest = first;
      emptyAt = now - BURST * REFILL_MILLIS;
    }

    boolean admits(long now) {
      emptyAt = Math.max(emptyAt, now - BURST * REFILL_MILLIS);
      if (now - emptyAt < REFILL_MILLIS) {
        return false;
      }
      emptyAt += REFILL_MILLIS;
      return true;
    }
  }
}
