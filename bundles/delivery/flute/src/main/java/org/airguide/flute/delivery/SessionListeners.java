package org.airguide.flute.delivery;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SignalListener;
import org.airguide.api.finding.Findings;
import org.airguide.base.carousel.FdtInstance;
import org.airguide.base.carousel.RoundListener;
import org.airguide.base.io.IoConsumer;
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.assembly.WorkerQueue;
import org.airguide.flute.object.ReceiverTime;
import org.airguide.flute.packet.FluteFinding;

/** The listeners of one session, and the calls that they get. */
public final class SessionListeners {

  private final Session id;
  private final boolean recorded;
  private final Subscriptions all;
  private final SignalReporter reporter;
  private final Findings findings;
  private final WorkerQueue queue;
  private final ReceiverTime time;
  private List<SessionSubscription> subscriptions = Collections.emptyList();
  private long newestSerial;
  private boolean expectFileTable = true;

  public SessionListeners(
      Session id,
      boolean recorded,
      Subscriptions all,
      SignalReporter reporter,
      AssemblyResources resources,
      ReceiverTime time) {
    this.id = id;
    this.recorded = recorded;
    this.all = all;
    this.reporter = reporter;
    this.findings = resources.findings;
    this.queue = resources.queue;
    this.time = time;
  }

  /** Takes up the subscriptions that cover the session, and tells whether they have changed. */
  public boolean update(List<SessionSubscription> covering) {
    if (covering.equals(subscriptions)) {
      return false;
    }
    subscriptions = covering;
    newestSerial = Math.max(newestSerial, covering.get(covering.size() - 1).serial);
    expectFileTable =
        covering.stream().allMatch(one -> one.request == null || one.request.hasFileTable());
    return true;
  }

  /** The serial of the newest subscription that it has had. */
  public long newestSerial() {
    return newestSerial;
  }

  /** False if one of them has asked for plain ALC. */
  public boolean expectFileTable() {
    return expectFileTable;
  }

  /** The files that the subscriptions since a serial describe themselves. */
  public List<FileEntry> filesAfter(long serial) {
    List<FileEntry> files = new ArrayList<>();
    for (SessionSubscription subscription : subscriptions) {
      if (subscription.serial > serial && subscription.request != null) {
        files.addAll(subscription.request.files());
      }
    }
    return files;
  }

  /** Whether any counts rounds. */
  public boolean countRounds() {
    return after(0).stream().anyMatch(RoundListener.class::isInstance);
  }

  /** Those that count the rounds of an object. */
  public List<ObjectListener> counting(Supplier<ObjectAddress> object) {
    List<ObjectListener> counting = new ArrayList<>(0);
    for (ObjectListener listener : after(0)) {
      if (listener instanceof RoundListener) {
        ObjectAddress address = object.get();
        callOne(
            listener,
            address,
            asked -> {
              if (((RoundListener) asked).counts(address)) {
                counting.add(asked);
              }
            });
      }
    }
    return counting.size() == 1
        ? Collections.singletonList(counting.get(0))
        : counting.isEmpty() ? Collections.emptyList() : counting;
  }

  public void cameRound(List<ObjectListener> audience, Supplier<ObjectAddress> object) {
    long millis = time.roundMillis();
    tellOfRepeat(audience, listener -> ((RoundListener) listener).cameRound(object.get(), millis));
  }

  /** Tells those that count rounds of a file table, by its fingerprints. */
  public void listed(int[] objects) {
    if (objects.length > 0) {
      List<ObjectListener> audience = after(0);
      audience.removeIf(listener -> !(listener instanceof RoundListener));
      long millis = time.roundMillis();
      tellOfRepeat(audience, listener -> ((RoundListener) listener).listed(objects, millis));
    }
  }

  /**
   * Has the worker show a table to the listeners since a serial and then clean up, if it returns
   * true.
   */
  public boolean show(ReceivedObject xml, FdtInstance parsed, long serial, Runnable cleanUp) {
    List<ObjectListener> audience = after(serial);
    if (audience.isEmpty() || queue.isFull()) {
      return false;
    }
    queue.add(
        () -> {
          try {
            call(
                audience,
                id + " FDT " + parsed.id(),
                listener -> {
                  listener.fileTable(xml, parsed.id());
                  if (listener instanceof RoundListener) {
                    ((RoundListener) listener).fdtInstance(parsed);
                  }
                });
          } finally {
            cleanUp.run();
          }
        });
    return true;
  }

  /** Adds to an audience those of some listeners that want an object. */
  public List<ObjectListener> offer(
      ObjectAddress address, List<ObjectListener> audience, List<ObjectListener> candidates) {
    List<ObjectListener> joined = new ArrayList<>(audience);
    for (ObjectListener listener : candidates) {
      if (!contains(audience, listener)) {
        callOne(
            listener,
            address,
            asked -> {
              if (asked.wants(address)) {
                joined.add(asked);
              }
            });
      }
    }
    return joined.size() == 1 ? Collections.singletonList(joined.get(0)) : joined;
  }

  /** The listeners with an interest newer than a serial, each once. */
  public List<ObjectListener> after(long serial) {
    List<ObjectListener> listeners = new ArrayList<>(1);
    for (SessionSubscription subscription : subscriptions) {
      if (subscription.serial > serial && !contains(listeners, subscription.listener)) {
        listeners.add(subscription.listener);
      }
    }
    return listeners;
  }

  public List<ObjectListener> stillListening(List<ObjectListener> audience) {
    List<ObjectListener> left = new ArrayList<>(audience);
    return left.removeIf(listener -> !isListening(listener)) ? left : audience;
  }

  /** Calls those of some listeners that have not gone since. It needs no lock. */
  public void call(List<ObjectListener> audience, Object about, IoConsumer<ObjectListener> call) {
    for (ObjectListener listener : audience) {
      if (isListening(listener)) {
        callOne(listener, about, call);
      }
    }
  }

  /** Tells those who measure reception. */
  public void signal(BiConsumer<SignalListener, Session> news) {
    if (reporter.isWatched()) {
      reporter.tell(id, listener -> news.accept(listener, id));
    }
  }

  /** The listeners of two audiences, each once. */
  public static List<ObjectListener> union(List<ObjectListener> some, List<ObjectListener> more) {
    List<ObjectListener> all = new ArrayList<>(some);
    more.stream().filter(listener -> !contains(some, listener)).forEach(all::add);
    return all;
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isListening(ObjectListener listener) {
    for (SessionSubscription subscription : all.listeners()) {
      if (subscription.listener == listener && subscription.covers(id, recorded)) {
        return true;
      }
    }
    return false;
  }

  private static boolean contains(List<ObjectListener> listeners, ObjectListener wanted) {
    for (int i = 0; i < listeners.size(); i++) {
      if (listeners.get(i) == wanted) {
        return true;
      }
    }
    return false;
  }

  /** A worker that is far behind misses the news, as it would under loss. */
  private void tellOfRepeat(List<ObjectListener> audience, IoConsumer<ObjectListener> call) {
    if (!audience.isEmpty() && !queue.isFull()) {
      queue.addRepeatNews(() -> call(audience, id, call));
    }
  }

  /** Calls a listener, whose failure is its own. */
  private void callOne(ObjectListener listener, Object about, IoConsumer<ObjectListener> call) {
    try {
      call.accept(listener);
    } catch (IOException | RuntimeException | LinkageError | AssertionError e) {
      findings.report(FluteFinding.LISTENER, about.toString(), "a listener failed: " + e);
    }
  }
}
