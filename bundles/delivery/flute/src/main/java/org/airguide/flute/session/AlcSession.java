package org.airguide.flute.session;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.Unfinished;
import org.airguide.base.lct.LctHeader;
import org.airguide.flute.delivery.SessionListeners;
import org.airguide.flute.delivery.SessionSubscription;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.packet.AlcPacket;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.packet.ObjectKey;
import org.jspecify.annotations.Nullable;

/** One sender's session (RFC 5775 2.4). It leads each packet to its object or its FDT Instance. */
public final class AlcSession {
  /** How long a session must be silent after a data packet has announced its close. */
  private static final long CLOSE_MILLIS = 2000;

  public final Session id;
  public final boolean recorded;

  /** What ROUTE adds, or null in an ALC or FLUTE session. */
  public final @Nullable RouteSession route;

  public final SessionListeners listeners;

  private final SessionServices services;
  private final SessionObjects objects;
  private final Map<ObjectKey, FdtInstanceTransfer> tables = new HashMap<>();
  private final ObjectKey probe = new ObjectKey(0, 0);
  private long heardMillis;
  private boolean closeAnnounced;

  AlcSession(SessionServices services, Session id, boolean recorded, boolean isRoute) {
    this.services = services;
    this.id = id;
    this.recorded = recorded;
    listeners =
        new SessionListeners(
            id,
            recorded,
            services.subscriptions,
            services.reporter,
            services.resources,
            services.time);
    objects = new SessionObjects(services, id, isRoute, listeners);
    route = isRoute ? new RouteSession(objects) : null;
  }

  public void accept(AlcPacket packet) {
    LctHeader header = packet.header;
    heardMillis = services.time.elapsedMillis();
    closeAnnounced = header.closeSession && packet.hasPayload();
    if (route != null) {
      route.accept(packet);
    } else if (packet.hasPayload() || header.otiHash != 0) {
      boolean toiZero = header.toiHigh == 0 && header.toiLow == 0;
      if (toiZero && header.instanceId != LctHeader.ABSENT) {
        acceptTable(packet);
      } else if (toiZero && header.hasToi && listeners.expectFileTable()) {
        objects.report(FluteFinding.FDT_PACKET, "a packet of TOI 0 has no EXT_FDT");
      } else {
        objects.transfer(header.toiHigh, header.toiLow).accept(packet);
      }
    }
    if (header.closeSession && !closeAnnounced) {
      close("the session closed");
    }
  }

  /** Whether data of an object may still be of use to a listener. */
  public boolean awaits(long toi) {
    ObjectTransfer transfer = objects.find(0, toi);
    return transfer == null || transfer.lacksData();
  }

  public @Nullable FileDescription descriptionOf(long toi) {
    ObjectTransfer transfer = objects.find(0, toi);
    return transfer == null ? null : transfer.description();
  }

  /** Lets an object's next round be offered to one listener or, given null, to all. */
  public void askAgain(ObjectKey toi, @Nullable ObjectListener listener) {
    ObjectTransfer transfer = objects.find(toi.high, toi.low);
    if (transfer != null) {
      transfer.askAgain(listener);
    }
  }

  public void addUnfinished(Session wanted, List<Unfinished> found) {
    if (mayBeRepaired() && wanted.includes(id)) {
      objects.forEachTransfer(
          transfer -> {
            FileDescription description = transfer.description();
            if (description != null && transfer.isUnfinished()) {
              found.add(new FileRepairTarget(transfer, description));
            }
          });
    }
  }

  public void tick() {
    if (closeAnnounced && services.time.elapsedMillis() - heardMillis >= CLOSE_MILLIS) {
      close("the session closed");
    }
    objects.tick();
  }

  /** Settles every object, and forgets the FDT Instances. */
  public void close(String cause) {
    closeAnnounced = false;
    objects.close(cause, mayBeRepaired() && services.subscriptions.hasRepair(id));
    dropTables(cause);
  }

  /** Has the FDT Instances that were read be read again when they come. */
  public void doubtTables() {
    objects.history.doubt();
  }

  /** Takes up the current subscriptions, and tells whether any is to this session. */
  boolean refresh(List<SessionSubscription> all) {
    List<SessionSubscription> covering = new ArrayList<>(all);
    covering.removeIf(subscription -> !subscription.covers(id, recorded));
    long known = listeners.newestSerial();
    if (!covering.isEmpty() && listeners.update(covering)) {
      if (listeners.newestSerial() > known) {
        doubtTables();
      }
      objects.renew(known);
    }
    return !covering.isEmpty();
  }

  /** Frees everything, and tells no listener. */
  void discard() {
    dropTables("reception ended");
    objects.discard();
  }

  long heardMillis() {
    return heardMillis;
  }

  boolean isProven() {
    return objects.history.isProven();
  }

  private boolean mayBeRepaired() {
    return !recorded && route == null;
  }

  private void acceptTable(AlcPacket packet) {
    LctHeader header = packet.header;
    if (header.fluteVersion != 1 && header.fluteVersion != 2) {
      objects.report(
          FluteFinding.FDT_PACKET, "FLUTE version " + header.fluteVersion + " is unknown");
      return;
    }
    objects.history.prove();
    FdtInstanceTransfer table = tables.get(probe.set(0, header.instanceId));
    if (table == null) {
      table = new FdtInstanceTransfer(objects, new ObjectKey(0, header.instanceId), this::remove);
      tables.put(table.id, table);
    }
    table.accept(packet);
  }

  private void remove(FdtInstanceTransfer table) {
    tables.remove(table.id);
    services.limiter.remove(table);
  }

  private void dropTables(String cause) {
    if (route != null) {
      route.close();
    }
    for (FdtInstanceTransfer table : new ArrayList<>(tables.values())) {
      table.close(cause);
      remove(table);
    }
  }
}
