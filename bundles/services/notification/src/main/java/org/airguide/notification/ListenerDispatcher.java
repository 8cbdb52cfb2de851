package org.airguide.notification;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.airguide.api.finding.Findings;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.api.notification.NotificationListener;
import org.airguide.base.concurrent.DaemonThreads;
import org.airguide.notification.message.ReceivedMessage;
import org.jspecify.annotations.Nullable;

/**
 * Calls each listener on a thread of its own. What concerns an emergency goes ahead of the rest,
 * and has a queue of its own.
 */
public final class ListenerDispatcher implements AutoCloseable {
  private static final int MAX_CALLS = 512;
  private static final int MAX_BYTES = 512 * 1024;
  private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final Findings findings;
  private final IdentityHashMap<NotificationListener, Line> lines = new IdentityHashMap<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(DaemonThreads.named("airguide-notification-listener"));

  ListenerDispatcher(Findings findings) {
    this.findings = findings;
  }

  /** Adds a listener or changes its filter, and gives it the alerts that it has not had. */
  synchronized void put(
      NotificationListener listener, NotificationFilter filter, List<ReceivedMessage> alerts) {
    Line known = lines.get(listener);
    Line line = known != null ? known : new Line(listener, filter);
    lines.put(listener, line);
    for (ReceivedMessage alert : alerts) {
      if (filter.matches(alert) && (known == null || !known.filter.matches(alert))) {
        line.post(new Call(alert, one -> one.notified(alert), new AtomicInteger()));
      }
    }
    line.filter = filter;
  }

  synchronized void remove(NotificationListener listener) {
    Line line = lines.remove(listener);
    if (line != null) {
      line.urgent.discard(call -> true);
      line.ordinary.discard(call -> true);
    }
  }

  synchronized List<NotificationFilter> filters() {
    return lines.values().stream().map(line -> line.filter).collect(toList());
  }

  public void post(ReceivedMessage about, Consumer<NotificationListener> call) {
    post(about, filter -> filter.matches(about), call, new AtomicInteger());
  }

  /** The count is raised now, and lowered as each call returns or is given up. */
  synchronized void post(
      ReceivedMessage about,
      Predicate<NotificationFilter> wanted,
      Consumer<NotificationListener> call,
      AtomicInteger awaited) {
    for (Line line : lines.values()) {
      if (wanted.test(line.filter)) {
        line.post(new Call(about, call, awaited));
      }
    }
  }

  /** Holds a recording back for its listeners, but not for one that has stopped answering. */
  void awaitRoom() {
    await(line -> line.stuck || (line.urgent.hasRoom() && line.ordinary.hasRoom()), MAX_WAIT_NANOS);
  }

  void awaitIdle() {
    await(line -> line.stuck || !line.busy, MAX_WAIT_NANOS);
  }

  /** Gives listeners a moment to hear what waits. What they have not heard stays awaited. */
  @Override
  public void close() {
    await(line -> line.stuck || !line.busy, MAX_WAIT_NANOS / 5);
    synchronized (this) {
      lines.clear();
      threads.shutdown();
    }
  }

  private synchronized void await(Predicate<Line> done, long nanos) {
    long end = System.nanoTime() + nanos;
    try {
      while (!lines.values().stream().allMatch(done)) {
        long left = end - System.nanoTime();
        if (left <= 0) {
          lines.values().stream().filter(done.negate()).forEach(line -> line.stuck = true);
          return;
        }
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized @Nullable Call next(Line line) {
    Call call =
        !line.equals(lines.get(line.listener))
            ? null
            : line.urgent.calls.isEmpty() ? line.ordinary.poll() : line.urgent.poll();
    line.busy = call != null;
    line.stuck = false;
    notifyAll();
    return call;
  }

  private static final class Call {
    final ReceivedMessage about;
    final Consumer<NotificationListener> action;
    final AtomicInteger awaited;

    Call(ReceivedMessage about, Consumer<NotificationListener> action, AtomicInteger awaited) {
      this.about = about;
      this.action = action;
      this.awaited = awaited;
      awaited.incrementAndGet();
    }
  }

  private static final class CallQueue {
    final Deque<Call> calls = new ArrayDeque<>();
    long bytes;

    boolean hasRoom() {
      return calls.size() < MAX_CALLS / 2 && bytes < MAX_BYTES / 4;
    }

    @Nullable Call poll() {
      Call call = calls.poll();
      bytes -= call == null ? 0 : call.about.size();
      return call;
    }

    void discard(Predicate<Call> test) {
      for (Iterator<Call> next = calls.iterator(); next.hasNext(); ) {
        Call call = next.next();
        if (test.test(call)) {
          next.remove();
          bytes -= call.about.size();
          call.awaited.decrementAndGet();
        }
      }
    }
  }

  private final class Line {
    final NotificationListener listener;
    final CallQueue urgent = new CallQueue();
    final CallQueue ordinary = new CallQueue();
    NotificationFilter filter;
    boolean busy;
    boolean stuck;

    Line(NotificationListener listener, NotificationFilter filter) {
      this.listener = listener;
      this.filter = filter;
    }

    void post(Call call) {
      CallQueue queue = call.about.body.isEmergency() ? urgent : ordinary;
      if (call.about.body.isEmergency()) {
        // An earlier version must not follow the one that overtakes it.
        ordinary.discard(other -> other.about.key().equals(call.about.key()));
      }
      queue.calls.add(call);
      queue.bytes += call.about.size();
      while (queue.calls.size() > MAX_CALLS || queue.bytes > MAX_BYTES) {
        Call lost = requireNonNull(queue.poll());
        lost.awaited.decrementAndGet();
        report("it is too slow, and misses " + lost.about);
      }
      if (!busy) {
        busy = true;
        threads.execute(this::deliver);
      }
    }

    private void deliver() {
      for (Call call = next(this); call != null; call = next(this)) {
        try {
          call.action.accept(listener);
        } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
          report("the listener threw " + e);
        }
        call.awaited.decrementAndGet();
      }
    }

    private void report(String detail) {
      findings.report(NotificationFinding.LISTENER, listener.getClass().getName(), detail);
    }
  }
}
