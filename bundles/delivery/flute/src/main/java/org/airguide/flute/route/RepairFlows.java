package org.airguide.flute.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.flute.packet.AlcPacket;
import org.airguide.flute.session.AlcSession;
import org.airguide.flute.session.SessionRecord;
import org.airguide.flute.session.SessionServices;
import org.airguide.flute.session.SessionTable;
import org.airguide.flute.spool.LruList;
import org.jspecify.annotations.Nullable;

/** Leads source and repair packets to the super-objects that declared repair flows protect. */
public final class RepairFlows {
  private final SessionServices services;
  private final SessionTable sessions;
  private final LruList<SessionRecord> list;
  private final Map<List<Object>, SuperObject> open = new HashMap<>();
  private List<RouteChannel> flows = Collections.emptyList();

  public RepairFlows(SessionServices services, SessionTable sessions) {
    this.services = services;
    this.sessions = sessions;
    this.list = services.limiter.newChain();
  }

  public void declare(List<RouteChannel> all) {
    flows = all.stream().filter(one -> !one.protects().isEmpty()).collect(Collectors.toList());
    dropIf(object -> !flows.contains(object.flow));
  }

  public boolean isActive() {
    return !flows.isEmpty();
  }

  /** Takes a packet whose SPI bit is clear, and tells whether a repair flow is declared for it. */
  public boolean acceptRepair(Flow flow, AlcPacket packet, boolean recorded) {
    for (int i = 0; i < flows.size(); i++) {
      RouteChannel declared = flows.get(i);
      if (declared.session().tsi().orElse(-1) == packet.header.tsi
          && declared.session().flow().includes(flow)) {
        boolean fixed = declared.protects().stream().allMatch(part -> part.factor() == 0);
        SuperObject object = find(declared, fixed ? 0 : packet.header.toiLow, recorded);
        if (object != null && packet.hasPayload()) {
          object.acceptRepair(packet);
        }
        return true;
      }
    }
    return false;
  }

  /** Shows it a source packet that its own session has taken. */
  public void acceptSource(AlcSession session, AlcPacket packet) {
    for (int i = 0; i < flows.size(); i++) {
      List<RouteChannel.Protected> parts = flows.get(i).protects();
      for (int index = 0; index < parts.size(); index++) {
        RouteChannel.Protected part = parts.get(index);
        long scaled = packet.header.toiLow - part.offset();
        if (part.session().includes(session.id)
            && (part.factor() == 0 ? scaled == 0 : scaled >= 0 && scaled % part.factor() == 0)) {
          SuperObject object =
              find(flows.get(i), part.factor() == 0 ? 0 : scaled / part.factor(), session.recorded);
          if (object != null) {
            object.acceptSource(index, packet);
          }
        }
      }
    }
  }

  public void dropIf(Predicate<SuperObject> test) {
    new ArrayList<>(open.values()).stream().filter(test).forEach(this::drop);
  }

  void drop(SuperObject object) {
    open.remove(key(object.flow, object.toi, object.recorded), object);
    object.release();
    services.limiter.remove(object);
  }

  /** Notes that it was used. */
  void file(SuperObject object) {
    services.limiter.use(object, list);
  }

  /** The open sessions that carry one part. */
  List<AlcSession> carriers(RouteChannel.Protected part, boolean recorded) {
    List<AlcSession> found = new ArrayList<>(1);
    sessions.forEach(
        session -> {
          if (session.route != null
              && session.recorded == recorded
              && part.session().includes(session.id)) {
            found.add(session);
          }
        });
    return found;
  }

  /** The super-object of a repair TOI, or null if none of its parts is awaited. */
  private @Nullable SuperObject find(RouteChannel flow, long toi, boolean recorded) {
    boolean awaited = false;
    for (RouteChannel.Protected part : flow.protects()) {
      long sourceToi = part.factor() * toi + part.offset();
      awaited |=
          sourceToi > 0 && carriers(part, recorded).stream().anyMatch(one -> one.awaits(sourceToi));
    }
    List<Object> key = key(flow, toi, recorded);
    SuperObject object = open.get(key);
    if (object != null && !(awaited && object.isCurrent())) {
      drop(object);
      object = null;
    }
    if (object == null && awaited) {
      object = new SuperObject(services.resources, this, flow, toi, recorded);
      open.put(key, object);
      return object.isCurrent() ? object : null;
    }
    return object;
  }

  private static List<Object> key(RouteChannel flow, long toi, boolean recorded) {
    return Arrays.asList(flow, toi, recorded);
  }
}
