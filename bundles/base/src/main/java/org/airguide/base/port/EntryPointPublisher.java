package org.airguide.base.port;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Announcements;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Receiver;
import org.airguide.base.concurrent.SubscriptionSet;

/** The entry points that a discovery has found, published to all that have started it. */
public final class EntryPointPublisher {
  private final Receiver receiver;
  private final Map<SubscriptionSet<EntryPoint>, Announcements> takers = new LinkedHashMap<>();
  private final Supplier<Subscription> opener;
  private final SubscriptionSet<Boolean> signalling = new SubscriptionSet<>();

  /** The takers as callers see them. The worker's map follows. */
  private final Set<SubscriptionSet<EntryPoint>> starts = new HashSet<>();

  private Set<EntryPoint> current = Collections.emptySet();
  private boolean live;

  /**
   * Takes what opens the signalling on the bearers. That is open only while someone takes the entry
   * points, which is after every port has started.
   */
  public EntryPointPublisher(Receiver receiver, Supplier<Subscription> opener) {
    this.receiver = receiver;
    this.opener = opener;
  }

  /** Says whether the signalling may be opened. Any thread may call it. */
  public synchronized void setLive(boolean allowed) {
    live = allowed;
    signalling.keep(
        live && !starts.isEmpty() ? Collections.singleton(true) : Collections.emptySet(),
        any -> opener.get());
  }

  public synchronized boolean isLive() {
    return live;
  }

  /** Publishes until the result is closed. Any thread may call it. */
  public synchronized Subscription to(Announcements announcements) {
    SubscriptionSet<EntryPoint> set = new SubscriptionSet<>();
    receiver.execute(
        () -> {
          takers.put(set, announcements);
          set.keep(current, announcements::entryPoint);
        });
    starts.add(set);
    setLive(live);
    return () -> end(set, announcements);
  }

  private synchronized void end(SubscriptionSet<EntryPoint> set, Announcements announcements) {
    starts.remove(set);
    setLive(live);
    receiver.execute(
        () -> {
          takers.remove(set);
          set.keep(Collections.emptySet(), announcements::entryPoint);
        });
  }

  /** Replaces the entry points. It is for the receiver's worker. */
  public void set(Set<EntryPoint> entryPoints) {
    current = entryPoints;
    takers.forEach((set, announcements) -> set.keep(current, announcements::entryPoint));
  }

  /** Tells all takers something else. It is for the receiver's worker. */
  public void tell(Consumer<Announcements> news) {
    takers.values().forEach(news);
  }
}
