package org.airguide.guide;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.GuideListener;
import org.airguide.base.concurrent.DaemonThreads;
import org.airguide.base.concurrent.ListenerQueue;
import org.airguide.store.write.UncommittedChanges;

/** Tells each listener of changes on a thread of its own, which exists only while there is news. */
final class GuideListeners implements AutoCloseable {
  private final Map<GuideListener, ListenerQueue<UncommittedChanges>> queues =
      new ConcurrentHashMap<>();
  private final Findings findings;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(DaemonThreads.named("airguide-guide-listener"));

  GuideListeners(Findings findings) {
    this.findings = findings;
  }

  void add(GuideListener listener) {
    String name = listener.getClass().getName();
    queues.put(
        listener,
        new ListenerQueue<>(
            threads,
            UncommittedChanges::and,
            listener::changed,
            thrown -> findings.report(GuideFinding.PLUG_IN, name, "the listener threw " + thrown)));
  }

  void remove(GuideListener listener) {
    Optional.ofNullable(queues.remove(listener)).ifPresent(ListenerQueue::close);
  }

  void tell(UncommittedChanges change) {
    if (!change.isEmpty()) {
      queues.values().forEach(queue -> queue.post(change));
    }
  }

  @Override
  public void close() {
    queues.keySet().forEach(this::remove);
    threads.shutdown();
  }
}
