package org.airguide.receiver;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.base.port.LastingFinding;

/**
 * Keeps each wanted flow open on every bearer that can carry it. Whichever has a signal delivers,
 * and symbols that come twice cost nothing, so fail-over loses no packet.
 */
final class OpenFlows {
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(2);

  private final Findings findings;
  private final DatagramSink sink;
  private final List<Bearer> bearers = new ArrayList<>();
  private final Map<Flow, Wanted> wanted = new LinkedHashMap<>();

  private int suspensions;

  OpenFlows(Findings findings, DatagramSink sink) {
    this.findings = findings;
    this.sink = sink;
  }

  synchronized void addBearer(Bearer bearer) {
    bearers.add(bearer);
    wanted.values().forEach(Wanted::open);
  }

  synchronized void removeBearer(Bearer bearer) {
    bearers.remove(bearer);
    wanted.values().forEach(flow -> flow.close(bearer));
  }

  /**
   * Wants a flow until the result is closed.
   *
   * @param live false if only a recording has led to it, which is no reason to tune or join
   */
  synchronized Subscription want(Flow flow, boolean live) {
    Wanted entry = wanted.computeIfAbsent(flow, Wanted::new);
    entry.users++;
    entry.live |= live;
    entry.open();
    return once(() -> release(entry));
  }

  /** Opens the flows that recordings led to, now that reception is live. */
  synchronized void goLive() {
    for (Wanted flow : wanted.values()) {
      flow.live = true;
      flow.open();
    }
  }

  /** Tries again where a bearer has refused, since a network or a signal may have come up. */
  synchronized void retry() {
    for (Wanted flow : wanted.values()) {
      if (flow.live && suspensions == 0 && System.nanoTime() - flow.triedAt >= RETRY_NANOS) {
        flow.open();
      }
    }
  }

  synchronized List<Bearer> bearers() {
    return new ArrayList<>(bearers);
  }

  /** The flows on which packets can come. */
  synchronized Set<Flow> open() {
    Set<Flow> open = new LinkedHashSet<>(wanted.keySet());
    open.removeIf(flow -> requireNonNull(wanted.get(flow)).openOn.isEmpty());
    return open;
  }

  /** Closes every flow until the result is closed. */
  Subscription suspend() {
    List<Bearer> present;
    synchronized (this) {
      suspensions++;
      present = new ArrayList<>(bearers);
      wanted.values().forEach(flow -> present.forEach(flow::close));
    }
    present.forEach(Bearer::awaitRelease);
    return once(this::resume);
  }

  private synchronized void resume() {
    suspensions--;
    wanted.values().forEach(Wanted::open);
  }

  private static Subscription once(Runnable action) {
    AtomicBoolean done = new AtomicBoolean();
    return () -> {
      if (!done.getAndSet(true)) {
        action.run();
      }
    };
  }

  synchronized void close() {
    new ArrayList<>(bearers).forEach(this::removeBearer);
    wanted.values().forEach(flow -> flow.noBearer.clear());
    wanted.clear();
  }

  private synchronized void release(Wanted entry) {
    if (--entry.users == 0) {
      wanted.remove(entry.flow);
      bearers.forEach(entry::close);
      entry.noBearer.clear();
    }
  }

  private final class Wanted {
    final Flow flow;
    final IdentityHashMap<Bearer, Subscription> openOn = new IdentityHashMap<>();
    int users;
    boolean live;
    long triedAt;
    final LastingFinding noBearer;
    private boolean wasOpen;

    Wanted(Flow flow) {
      this.flow = flow;
      noBearer = new LastingFinding(findings, ReceiverFinding.NO_BEARER, flow.toString());
    }

    void open() {
      if (!live || suspensions > 0) {
        return;
      }
      triedAt = System.nanoTime();
      StringJoiner causes = new StringJoiner("; ");
      for (Bearer bearer : bearers) {
        try {
          if (!openOn.containsKey(bearer)) {
            openOn.put(bearer, bearer.open(flow, sink));
          }
        } catch (IOException | RuntimeException e) {
          causes.add(bearer.name() + ": " + (e instanceof IOException ? e.getMessage() : e));
        }
      }
      if (!openOn.isEmpty()) {
        wasOpen = true;
        noBearer.clear();
      } else {
        // A bearer that has gone, or has not come yet, may only be stopping or starting.
        noBearer.raise(
            bearers.isEmpty() ? "no bearer is present" : "no bearer can open it (" + causes + ")",
            triedAt / 1_000_000,
            wasOpen || bearers.isEmpty() ? LastingFinding.GRACE_MILLIS : 0);
      }
    }

    void close(Bearer bearer) {
      Subscription open = openOn.remove(bearer);
      triedAt = System.nanoTime();
      try {
        if (open != null) {
          open.close();
        }
      } catch (RuntimeException e) {
        findings.report(ReceiverFinding.BEARER, flow.toString(), "closing it failed: " + e);
      }
    }
  }
}
