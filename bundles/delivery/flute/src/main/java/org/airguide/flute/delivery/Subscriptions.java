package org.airguide.flute.delivery;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.jspecify.annotations.Nullable;

/**
 * What callers have asked of a receiver. It takes no lock that a packet holds, since {@code wants}
 * may wait for the caller's own. Each list is replaced whole, so a change shows by its identity.
 */
public final class Subscriptions {
  private final List<Session> repairable = new CopyOnWriteArrayList<>();
  private volatile List<SessionSubscription> listeners = Collections.emptyList();
  private volatile List<RouteChannel> channels = Collections.emptyList();
  private long lastSerial;

  /** Adds a listener of a session or, with no request, of recordings. */
  public synchronized Subscription add(@Nullable SessionRequest request, ObjectListener listener) {
    SessionSubscription subscription = new SessionSubscription(++lastSerial, request, listener);
    listeners = changed(listeners, all -> all.add(subscription));
    return () -> {
      synchronized (this) {
        listeners = changed(listeners, all -> all.remove(subscription));
      }
    };
  }

  public synchronized Subscription declare(RouteChannel channel) {
    channels = changed(channels, all -> all.add(channel));
    return () -> {
      synchronized (this) {
        channels = changed(channels, all -> all.remove(channel));
      }
    };
  }

  /** Gives a session file repair. */
  public Subscription repair(Session session) {
    repairable.add(session);
    AtomicBoolean open = new AtomicBoolean(true);
    return () -> {
      if (open.getAndSet(false)) {
        repairable.remove(session);
      }
    };
  }

  public List<SessionSubscription> listeners() {
    return listeners;
  }

  public List<RouteChannel> channels() {
    return channels;
  }

  public boolean hasRepair(Session session) {
    return repairable.stream().anyMatch(wanted -> wanted.includes(session));
  }

  private static <T> List<T> changed(List<T> list, Consumer<List<T>> change) {
    List<T> copy = new ArrayList<>(list);
    change.accept(copy);
    return copy;
  }
}
