package org.airguide.kit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.Transmission;
import org.airguide.bcmcs.driver.BcmcsModem;
import org.airguide.writers.link.HdlcTransmitter;

/** A BCMCS modem that delivers its registered flows in HDLC-like framing. */
public final class EmulatedBcmcs extends EmulatedModem {
  private final Map<Long, Datagrams> signals = new HashMap<>();
  private final Map<Long, Flow> named = new HashMap<>();
  private Set<Long> registered = Collections.emptySet();
  private List<String> controllers = Collections.emptyList();
  private String subnet = "1";

  public EmulatedBcmcs(String name, Ability... abilities) {
    super(name, "bcmcs", abilities);
  }

  /** Puts a flow on the air, whose address only configuration can tell. */
  public synchronized EmulatedBcmcs addFlow(long id, Datagrams signal) {
    signals.put(id, signal);
    return this;
  }

  /** Has the controller name a flow's address, once the modem has been told of a controller. */
  public synchronized EmulatedBcmcs nameFlow(long id, Flow flow) {
    named.put(id, flow);
    return this;
  }

  /** Moves to another subnet, which knows nothing of the modem's registrations. */
  public synchronized void moveTo(String other) {
    subnet = other;
    registered = Collections.emptySet();
  }

  public synchronized Set<Long> registered() {
    return isOpen() ? registered : Collections.emptySet();
  }

  public synchronized List<String> controllers() {
    return controllers;
  }

  @Override
  Opened start(Modem.Sink sink) {
    registered = Collections.emptySet();
    return new Attached(sink);
  }

  private final class Attached extends Opened implements BcmcsModem {
    private final Transmission hdlc;

    Attached(Modem.Sink sink) {
      super(sink);
      hdlc = new HdlcTransmitter().open(cutFor(sink));
    }

    @Override
    List<Datagrams> heard() {
      return registered.stream()
          .map(signals::get)
          .filter(Objects::nonNull)
          .collect(Collectors.toList());
    }

    @Override
    void deliver(Flow flow, ByteBuffer payload) throws IOException {
      hdlc.send(flow, payload, 0);
    }

    @Override
    public void useControllers(List<String> hosts) {
      synchronized (EmulatedBcmcs.this) {
        controllers = hosts;
      }
    }

    @Override
    public Map<Long, Flow> flows() {
      synchronized (EmulatedBcmcs.this) {
        return controllers.isEmpty() ? Collections.emptyMap() : new HashMap<>(named);
      }
    }

    @Override
    public void register(Set<Long> flowIds) {
      synchronized (EmulatedBcmcs.this) {
        registered = flowIds;
      }
    }

    @Override
    public Optional<String> subnet() {
      synchronized (EmulatedBcmcs.this) {
        return Optional.of(subnet);
      }
    }
  }
}
