package org.airguide.guide;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.GuideListener;
import org.airguide.store.Changed;
import org.jspecify.annotations.Nullable;

/** Tells each listener of changes on a thread of its own, which exists only while there is news. */
final class Listeners implements AutoCloseable {
  private final Map<GuideListener, Mailbox> mailboxes = new ConcurrentHashMap<>();
  private final Findings findings;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "airguide-guide-listener");
            thread.setDaemon(true);
            return thread;
          });

  Listeners(Findings findings) {
    this.findings = findings;
  }

  void add(GuideListener listener) {
    mailboxes.put(listener, new Mailbox(listener));
  }

  void remove(GuideListener listener) {
    mailboxes.remove(listener);
  }

  void tell(Changed change) {
    if (!change.isEmpty()) {
      mailboxes.values().forEach(mailbox -> mailbox.post(change));
    }
  }

  @Override
  public void close() {
    mailboxes.clear();
    threads.shutdown();
  }

  private final class Mailbox {
    private final GuideListener listener;
    private @Nullable Changed waiting;
    private boolean busy;

    Mailbox(GuideListener listener) {
      this.listener = listener;
    }

    synchronized void post(Changed change) {
      waiting = waiting == null ? change : waiting.and(change);
      if (!busy) {
        busy = true;
        threads.execute(this::deliver);
      }
    }

    private synchronized @Nullable Changed take() {
      Changed change = mailboxes.containsKey(listener) ? waiting : null;
      waiting = null;
      busy = change != null;
      return change;
    }

    private void deliver() {
      for (Changed change = take(); change != null; change = take()) {
        try {
          listener.changed(change);
        } catch (RuntimeException | LinkageError | AssertionError e) {
          findings.report(
              GuideFinding.PLUG_IN, listener.getClass().getName(), "the listener threw " + e);
        }
      }
    }
  }
}
