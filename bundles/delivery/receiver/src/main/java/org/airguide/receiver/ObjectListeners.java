package org.airguide.receiver;

import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.finding.Findings;
import org.airguide.base.io.IoConsumer;

/** The listeners that have a subscription open, for the calls that concern no session. */
final class ObjectListeners {
  private final Findings findings;
  private final List<Entry> entries = new CopyOnWriteArrayList<>();

  ObjectListeners(Findings findings) {
    this.findings = findings;
  }

  Subscription add(ObjectListener listener, boolean overhears) {
    Entry entry = new Entry(listener, overhears);
    entries.add(entry);
    return () -> entries.remove(entry);
  }

  /** Offers a saved object to those that overhear. */
  void present(ReceivedObject object) {
    for (ObjectListener listener : distinct(true)) {
      try {
        if (listener.wants(object.address())) {
          listener.received(object);
        }
      } catch (IOException | RuntimeException | LinkageError e) {
        findings.report(
            ReceiverFinding.TASK, object.address().toString(), "a listener failed: " + e);
      }
    }
  }

  void idle() {
    tellAll("when idle", ObjectListener::idle);
  }

  void recordingEnded() {
    tellAll("at a recording's end", ObjectListener::recordingEnded);
  }

  private void tellAll(String when, IoConsumer<ObjectListener> news) {
    for (ObjectListener listener : distinct(false)) {
      try {
        news.accept(listener);
      } catch (IOException | RuntimeException | LinkageError e) {
        findings.report(ReceiverFinding.TASK, "worker", "a listener failed " + when + ": " + e);
      }
    }
  }

  private List<ObjectListener> distinct(boolean onlyOverhearing) {
    Set<ObjectListener> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    return entries.stream()
        .filter(entry -> entry.overhears || !onlyOverhearing)
        .map(entry -> entry.listener)
        .filter(seen::add)
        .collect(Collectors.toList());
  }

  private static final class Entry {
    final ObjectListener listener;
    final boolean overhears;

    Entry(ObjectListener listener, boolean overhears) {
      this.listener = listener;
      this.overhears = overhears;
    }
  }
}
