package org.airguide.kit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.Transmission;
import org.airguide.atsc3.driver.Atsc3Tuner;
import org.airguide.writers.link.AlpTransmitter;

/** An ATSC 3.0 tuner that delivers ALP, with one pipe on each of its stations' channels. */
public final class EmulatedAtsc3 extends EmulatedModem {
  private final Map<Long, Datagrams> stations = new LinkedHashMap<>();
  private long frequency;
  private int retunes;
  private boolean tellsFrequency;
  private Supplier<Optional<Instant>> tai = Optional::empty;
  private Set<Integer> pipes = Collections.emptySet();

  /** Makes one with no stations. Without {@code TUNE}, only {@link #tuneByHost} moves it. */
  public EmulatedAtsc3(String name, Ability... abilities) {
    super(name, "atsc3", abilities);
  }

  /** Puts a station on the air. The tuner starts on the first. */
  public synchronized EmulatedAtsc3 addStation(long hertz, Datagrams signal) {
    frequency = stations.isEmpty() ? hertz : frequency;
    stations.put(hertz, signal);
    return this;
  }

  /** Has it give the physical layer's time with what it delivers. The time is TAI, not UTC. */
  public synchronized EmulatedAtsc3 givingTime(Supplier<Instant> clock) {
    tai = () -> Optional.of(clock.get());
    return this;
  }

  /** Has it say which frequency the host has tuned to. */
  public synchronized EmulatedAtsc3 tellingFrequency() {
    tellsFrequency = true;
    return this;
  }

  private synchronized Optional<Instant> time() {
    return tai.get();
  }

  /** Retunes as a host that owns the tuning does: it takes the tuner, and gives it back. */
  public synchronized void tuneByHost(long hertz) {
    withdraw(true);
    frequency = hertz;
    retunes++;
    withdraw(false);
  }

  public synchronized long frequency() {
    return frequency;
  }

  /** The pipes that it was last asked for. */
  public synchronized Set<Integer> pipes() {
    return pipes;
  }

  @Override
  Opened start(Modem.Sink sink) {
    return new Tuned(sink);
  }

  private final class Tuned extends Opened implements Atsc3Tuner {
    private final Transmission alp;
    private final int openedAfter = retunes;

    Tuned(Modem.Sink sink) {
      super(sink);
      alp = new AlpTransmitter().open(cutFor(sink));
    }

    @Override
    List<Datagrams> heard() {
      Datagrams signal = stations.get(frequency);
      return signal == null || retunes != openedAfter
          ? Collections.emptyList()
          : Collections.singletonList(signal);
    }

    @Override
    void deliver(Flow flow, ByteBuffer payload) throws IOException {
      time().ifPresent(now -> sink.physicalLayerTime(now.getEpochSecond(), now.getNano()));
      alp.send(flow, payload, 0);
    }

    @Override
    public void tune(long hertz) throws IOException {
      if (!abilities().contains(Ability.TUNE)) {
        throw new IOException("the host owns the tuning");
      }
      synchronized (EmulatedAtsc3.this) {
        frequency = hertz;
      }
    }

    @Override
    public OptionalLong tunedTo() {
      synchronized (EmulatedAtsc3.this) {
        return tellsFrequency && retunes == openedAfter
            ? OptionalLong.of(frequency)
            : OptionalLong.empty();
      }
    }

    @Override
    public void selectPipes(Set<Integer> plpIds) {
      synchronized (EmulatedAtsc3.this) {
        pipes = plpIds;
      }
    }
  }
}
