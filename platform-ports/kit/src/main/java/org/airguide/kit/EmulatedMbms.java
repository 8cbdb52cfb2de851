package org.airguide.kit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.base.ip.IpWriter;
import org.airguide.mbms.driver.MbmsModem;
import org.airguide.mbms.driver.Tmgi;

/** An MBMS modem that delivers the IP packets of the announcement and of its active bearers. */
public final class EmulatedMbms extends EmulatedModem {
  private final Datagrams announcement;
  private final Map<Tmgi, Datagrams> bearers = new HashMap<>();
  private Set<Tmgi> active = Collections.emptySet();
  private Set<Integer> areas = Collections.singleton(1);

  /** Makes one in service area 1, which finds the announcement's bearer by itself. */
  public EmulatedMbms(String name, Datagrams announcement, Ability... abilities) {
    super(name, "mbms", abilities);
    this.announcement = announcement;
  }

  public synchronized EmulatedMbms addBearer(Tmgi tmgi, Datagrams signal) {
    bearers.put(tmgi, signal);
    return this;
  }

  /** Moves to a cell of these service areas. */
  public synchronized void moveTo(Set<Integer> serviceAreas) {
    areas = new HashSet<>(serviceAreas);
  }

  public synchronized Set<Tmgi> active() {
    return isOpen() ? active : Collections.emptySet();
  }

  @Override
  Opened start(Modem.Sink sink) {
    active = Collections.emptySet();
    return new Attached(sink);
  }

  private final class Attached extends Opened implements MbmsModem {
    private final IpWriter ip = new IpWriter();

    Attached(Modem.Sink sink) {
      super(sink);
    }

    @Override
    List<Datagrams> heard() {
      List<Datagrams> signals = new ArrayList<>(Collections.singleton(announcement));
      active.stream().map(bearers::get).filter(Objects::nonNull).forEach(signals::add);
      return signals;
    }

    @Override
    void deliver(Flow flow, ByteBuffer payload) throws IOException {
      sink.packet(ip.write(flow, payload));
    }

    @Override
    public void activate(Set<Tmgi> wanted) {
      synchronized (EmulatedMbms.this) {
        active = wanted;
      }
    }

    @Override
    public Set<Integer> serviceAreas() {
      synchronized (EmulatedMbms.this) {
        return areas;
      }
    }
  }
}
