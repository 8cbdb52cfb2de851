package org.airguide.atsc3;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.finding.Findings;
import org.airguide.atsc3.alp.AlpStream;
import org.airguide.atsc3.alp.LinkMap;
import org.airguide.atsc3.driver.Atsc3Tuner;
import org.airguide.atsc3.signalling.LlsDatagram;
import org.airguide.atsc3.signalling.PhysicalLayerTime;
import org.airguide.base.port.ModemBearer;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;

/** The ATSC 3.0 bearer, without a framework. */
public final class Atsc3Bearer extends ModemBearer {
  public static final DeclaredSettings DECLARED =
      DeclaredSettings.of(Atsc3Bearer.class, "org.airguide.atsc3");

  /** The time for a service list to take effect. */
  private static final long SETTLE_MILLIS = 200;

  /** The place of signalling that no driver brings, but another bearer. */
  private static final String NETWORK = "atsc3:network";

  private final List<Long> frequencies = new ArrayList<>();
  private final long timeout;
  private final Findings findings;
  private final PhysicalLayerTime time;

  /** Where the next tuner starts, which is where the last one was. */
  private int channel;

  private volatile String place = NETWORK;

  /** Takes the settings of the PID {@code org.airguide.atsc3}. */
  public Atsc3Bearer(SettingValues values, PhysicalLayerTime time, Findings findings) {
    super("atsc3", values, findings);
    this.findings = findings;
    this.time = time;
    timeout = values.number("patienceMillis");
    frequencies.addAll(values.parseEach("frequency", Long::valueOf));
  }

  /** Where it receives at present: the driver, and the frequency if that is known. */
  public String place() {
    return place;
  }

  @Override
  protected Link link(ModemDriver driver, String where, Consumer<ByteBuffer> packets) {
    Tuned link = new Tuned(driver, where, packets);
    place = link.tunerName;
    return link;
  }

  private final class Tuned implements Link {
    private final String tunerName;
    private final boolean tunes;
    private final AlpStream stream;
    private volatile LinkMap map = LinkMap.EMPTY;
    private volatile long heardAt = millis();

    /** When flows other than the signalling may pass. */
    private volatile long opensAt = heardAt + timeout;

    private Set<Integer> pipes = Collections.emptySet();
    private boolean tuned;

    Tuned(ModemDriver driver, String where, Consumer<ByteBuffer> packets) {
      this.tunerName = "atsc3:driver/" + driver.name();
      this.tunes = driver.abilities().contains(ModemDriver.Ability.TUNE) && !frequencies.isEmpty();
      this.stream =
          new AlpStream(
              findings,
              where,
              packets,
              (type, table) -> map = type == LinkMap.TYPE ? LinkMap.read(table) : map);
    }

    @Override
    public void framed(ByteBuffer bytes) {
      stream.push(bytes);
    }

    /**
     * Stations use the same addresses. So after a retuning or a long silence, nothing is passed
     * until a service list has said whose it is.
     */
    @Override
    public boolean admits(Flow flow, ByteBuffer payload, long millis) {
      if (millis - heardAt > timeout) {
        opensAt = millis + timeout;
      }
      heardAt = millis;
      if (!LlsDatagram.FLOW.includes(flow)) {
        return millis >= opensAt || !flows().contains(LlsDatagram.FLOW);
      }
      if (LlsDatagram.mayListServices(payload)) {
        opensAt = Math.min(opensAt, millis + SETTLE_MILLIS);
      }
      return true;
    }

    @Override
    public void applyFlows(Modem modem, Set<Flow> flows, long millis) throws IOException {
      if (!(modem instanceof Atsc3Tuner)) {
        return;
      }
      Atsc3Tuner tuner = (Atsc3Tuner) modem;
      if (tunes && (!tuned || (frequencies.size() > 1 && millis - heardAt > timeout))) {
        channel = tuned ? (channel + 1) % frequencies.size() : channel;
        tuned = true;
        heardAt = millis;
        opensAt = millis + timeout;
        map = LinkMap.EMPTY;
        tuner.tune(frequencies.get(channel));
        place = tunerName + "/" + frequencies.get(channel);
      }
      if (!tunes) {
        tuner.tunedTo().ifPresent(hertz -> place = tunerName + "/" + hertz);
      }
      Set<Integer> needed = map.pipesOf(flows);
      if (!needed.equals(pipes)) {
        pipes = needed;
        tuner.selectPipes(Collections.unmodifiableSet(needed));
      }
    }

    @Override
    public void physicalLayerTime(long seconds, int nanos) {
      time.heard(seconds, nanos);
    }

    @Override
    public void closed() {
      place = NETWORK;
    }
  }
}
