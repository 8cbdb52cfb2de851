package org.airguide.base.port;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.ip.IpReader;
import org.airguide.base.settings.SettingValues;

/** A bearer on a {@link ModemDriver}. A port adds its framing, and steers the modem. */
public abstract class ModemBearer extends DrivenBearer<ModemDriver> {
  /** A port's state for as long as one modem is open. */
  public interface Link {
    /** Takes bytes of the port's framing. The driver's threads call it, one at a time. */
    void framed(ByteBuffer bytes) throws MalformedException;

    /** Whether a datagram may pass. It is called as {@link #framed} is. */
    default boolean admits(Flow flow, ByteBuffer payload, long millis) {
      return true;
    }

    /** Has the modem bring these flows. The bearer's thread calls it several times a second. */
    void applyFlows(Modem modem, Set<Flow> flows, long millis) throws IOException;

    /** Takes what {@link Modem.Sink#physicalLayerTime} does. It is called as {@link #framed} is. */
    default void physicalLayerTime(long seconds, int nanos) {}

    /** Tells that the modem has been closed. */
    default void closed() {}
  }

  private static final int APPLY_FLOWS_MILLIS = 2 * TICK_MILLIS;

  private final Findings findings;

  protected ModemBearer(String name, SettingValues settings, Findings findings) {
    super(name, settings, findings);
    this.findings = findings;
  }

  /** Takes a driver, if it serves this bearer. */
  @Override
  public final void add(ModemDriver driver, long ranking) {
    if (name().equalsIgnoreCase(driver.bearer())) {
      super.add(driver, ranking);
    }
  }

  /**
   * Starts a link.
   *
   * @param where names the driver in findings
   * @param packets takes each IP packet found in the framing
   */
  protected abstract Link link(ModemDriver driver, String where, Consumer<ByteBuffer> packets);

  @Override
  protected final String nameOf(ModemDriver driver) {
    return driver.name();
  }

  @Override
  protected final void use(ModemDriver driver) throws IOException, InterruptedException {
    Inlet inlet = new Inlet(driver);
    try (Modem modem = requireNonNull(driver.open(inlet), "it opened no modem")) {
      Set<Flow> known = Collections.emptySet();
      while (goesOn()) {
        Set<Flow> wanted = flows();
        if (!wanted.equals(known)) {
          known = wanted;
          modem.filter(wanted);
        }
        inlet.link.applyFlows(modem, wanted, millis());
        IOException end = inlet.end.poll(APPLY_FLOWS_MILLIS, TimeUnit.MILLISECONDS);
        if (end != null) {
          throw end;
        }
      }
    } finally {
      inlet.shut();
    }
  }

  /** What a driver delivers to. What comes after the modem was closed is ignored. */
  private final class Inlet implements Modem.Sink {
    final BlockingQueue<IOException> end = new ArrayBlockingQueue<>(1);
    final Link link;

    private final IpReader ip;
    private boolean shut;

    Inlet(ModemDriver driver) {
      String where = "the driver " + driver.name();
      ip = new IpReader(findings, where, this::datagram);
      link = link(driver, where, this::packet);
    }

    @Override
    public synchronized void datagram(Flow flow, ByteBuffer payload) {
      if (!shut && link.admits(flow, payload.order(ByteOrder.BIG_ENDIAN), millis())) {
        deliver(flow, payload);
      }
    }

    @Override
    public synchronized void packet(ByteBuffer packet) {
      if (!shut) {
        ip.read(packet, 1000 * millis());
      }
    }

    @Override
    public synchronized void framed(ByteBuffer bytes) {
      try {
        if (!shut) {
          link.framed(bytes);
        }
      } catch (MalformedException e) {
        ended(e);
      }
    }

    @Override
    public synchronized void physicalLayerTime(long seconds, int nanos) {
      if (!shut) {
        link.physicalLayerTime(seconds, nanos);
      }
    }

    @Override
    public void ended(IOException cause) {
      end.offer(cause);
    }

    synchronized void shut() {
      shut = true;
      link.closed();
    }
  }
}
