package org.airguide.flute.session;

import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.delivery.Session;
import org.airguide.flute.delivery.SessionSubscription;
import org.airguide.flute.packet.FluteFinding;
import org.jspecify.annotations.Nullable;

/** Sorts packets into sessions by source, destination and TSI, and keeps their number in bounds. */
public final class SessionTable {
  /** A session that has been silent for this long gives way to a new one. */
  private static final long STALE_MILLIS = 60_000;

  private final SessionServices services;
  private final Map<Address, AlcSession> open = new LinkedHashMap<>();
  private final Address probe = new Address(null, 0, false, false);
  private List<RouteChannel> channels = Collections.emptyList();
  private List<SessionSubscription> subscriptions = Collections.emptyList();

  public SessionTable(SessionServices services) {
    this.services = services;
  }

  /** Whether a session that is not ROUTE has sent an FDT at this address. */
  public boolean isFlute(Flow flow, long tsi, boolean recorded) {
    AlcSession session = open.get(probe.set(flow, tsi, recorded, false));
    return session != null && session.isProven();
  }

  /**
   * The session of a packet, or null if nobody listens to it or there is no room. ROUTE and FLUTE
   * may share an address, on two bearers.
   */
  public @Nullable AlcSession find(Flow flow, long tsi, boolean recorded, boolean route) {
    AlcSession session = open.get(probe.set(flow, tsi, recorded, route));
    if (session != null || !isWanted(flow, tsi, recorded)) {
      return session;
    }
    Session id = Session.of(flow, tsi);
    if (open.size() >= services.resources.limits.sessions() && !makeRoom()) {
      services.resources.findings.report(
          FluteFinding.LIMIT,
          id.toString(),
          "refused, as the open sessions are at the limit of "
              + services.resources.limits.sessions());
      return null;
    }
    session = new AlcSession(services, id, recorded, route);
    open.put(new Address(flow, tsi, recorded, route), session);
    session.refresh(subscriptions);
    declareTo(session);
    return session;
  }

  /** Whether some subscription names a flow, so that all on it should be ALC. */
  public boolean isSubscribed(Flow flow) {
    for (SessionSubscription subscription : subscriptions) {
      if (subscription.request != null && subscription.request.session().flow().includes(flow)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Catches up with subscriptions, which change without the lock. Tells whether ROUTE's channels
   * have.
   */
  @SuppressWarnings("ReferenceEquality")
  public boolean refresh() {
    while (subscriptions != services.subscriptions.listeners()) {
      subscriptions = services.subscriptions.listeners();
      removeIf(session -> !session.refresh(subscriptions));
    }
    if (channels == services.subscriptions.channels()) {
      return false;
    }
    channels = services.subscriptions.channels();
    forEach(this::declareTo);
    return true;
  }

  public void forEach(Consumer<AlcSession> action) {
    open.values().forEach(action);
  }

  /** Discards the sessions that a test picks. */
  public void removeIf(Predicate<AlcSession> test) {
    for (Iterator<AlcSession> each = open.values().iterator(); each.hasNext(); ) {
      AlcSession session = each.next();
      if (test.test(session)) {
        session.discard();
        each.remove();
      }
    }
  }

  private void declareTo(AlcSession session) {
    if (session.route != null) {
      session.route.declare(channels);
    }
  }

  private boolean isWanted(Flow flow, long tsi, boolean recorded) {
    for (int i = 0; i < subscriptions.size(); i++) {
      if (subscriptions.get(i).covers(flow, tsi, recorded)) {
        return true;
      }
    }
    return false;
  }

  /** Closes the stalest session that has never sent an FDT, or else one long silent. */
  private boolean makeRoom() {
    AlcSession stalest = null;
    for (AlcSession session : open.values()) {
      boolean expendable =
          (!session.isProven() && session.listeners.expectFileTable())
              || services.time.elapsedMillis() - session.heardMillis() >= STALE_MILLIS;
      if (expendable && (stalest == null || session.heardMillis() < stalest.heardMillis())) {
        stalest = session;
      }
    }
    if (stalest == null) {
      return false;
    }
    AlcSession evicted = stalest;
    services.resources.findings.report(
        FluteFinding.LIMIT,
        evicted.id.toString(),
        "given up, as the open sessions are at the limit of "
            + services.resources.limits.sessions());
    evicted.close("the session was given up");
    removeIf(session -> session == evicted);
    return true;
  }

  private static final class Address {
    @Nullable Flow flow;
    long tsi;
    boolean recorded;
    boolean route;

    Address(@Nullable Flow flow, long tsi, boolean recorded, boolean route) {
      set(flow, tsi, recorded, route);
    }

    Address set(@Nullable Flow newFlow, long newTsi, boolean isRecorded, boolean isRoute) {
      flow = newFlow;
      tsi = newTsi;
      recorded = isRecorded;
      route = isRoute;
      return this;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      if (!(other instanceof Address)) {
        return false;
      }
      Address that = (Address) other;
      return tsi == that.tsi
          && recorded == that.recorded
          && route == that.route
          && Objects.equals(flow, that.flow);
    }

    @Override
    public int hashCode() {
      return 31 * Objects.hashCode(flow) + Long.hashCode(tsi);
    }
  }
}
