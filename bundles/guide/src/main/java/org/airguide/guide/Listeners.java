package org.airguide.guide;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.GuideListener;
import org.airguide.store.Changed;
import org.airguide.wire.Daemons;
import org.airguide.wire.Mailbox;

/** Tells each listener of changes on a thread of its own, which exists only while there is news. */
final class Listeners implements AutoCloseable {
  private final Map<GuideListener, Mailbox<Changed>> mailboxes = new ConcurrentHashMap<>();
  private final Findings findings;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(Daemons.named("airguide-guide-listener"));

  Listeners(Findings findings) {
    this.findings = findings;
  }

  void add(GuideListener listener) {
    String name = listener.getClass().getName();
    mailboxes.put(
        listener,
        new Mailbox<>(
            threads,
            Changed::and,
            listener::changed,
            thrown -> findings.report(GuideFinding.PLUG_IN, name, "the listener threw " + thrown)));
  }

  void remove(GuideListener listener) {
    Optional.ofNullable(mailboxes.remove(listener)).ifPresent(Mailbox::close);
  }

  void tell(Changed change) {
    if (!change.isEmpty()) {
      mailboxes.values().forEach(mailbox -> mailbox.post(change));
    }
  }

  @Override
  public void close() {
    mailboxes.keySet().forEach(this::remove);
    threads.shutdown();
  }
}
