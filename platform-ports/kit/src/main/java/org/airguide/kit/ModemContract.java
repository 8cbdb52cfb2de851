package org.airguide.kit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.finding.Findings;
import org.airguide.atsc3.alp.AlpFormat;
import org.airguide.atsc3.driver.Atsc3Tuner;
import org.airguide.base.ip.IpReader;
import org.airguide.base.port.FramedFormat;
import org.airguide.bcmcs.driver.BcmcsModem;
import org.airguide.bcmcs.hdlc.HdlcFormat;
import org.airguide.mbms.driver.MbmsModem;
import org.airguide.mbms.driver.Tmgi;
import org.jspecify.annotations.Nullable;

/**
 * Checks that an ATSC 3.0, MBMS or BCMCS driver behaves as Airguide expects, in all that it
 * declares it can do and no more. It needs no test framework, so it runs on the device itself.
 *
 * <pre>{@code
 * List<String> breaches = new ModemContract(driver, flow).withFrequency(599_000_000).check(patience);
 * }</pre>
 */
public final class ModemContract {
  /** A guard band of the aeronautical service, where there is no broadcast. */
  private static final long NO_BROADCAST = 999_000_000;

  private static final long SETTLE_MILLIS = 200;

  private final ModemDriver driver;
  private final Flow flow;
  private long frequency = -1;
  private Set<Tmgi> bearers = Collections.emptySet();
  private Set<Long> flowIds = Collections.emptySet();

  /** Takes a flow that is on the air. For ATSC 3.0, {@code udp://224.0.23.60:4937} always is. */
  public ModemContract(ModemDriver driver, Flow flow) {
    this.driver = driver;
    this.flow = flow;
  }

  /** Gives the flow's channel, which a driver that declares {@code TUNE} needs. */
  public ModemContract withFrequency(long hertz) {
    frequency = hertz;
    return this;
  }

  /** Gives the MBMS bearer that carries the flow. */
  public ModemContract withTmgi(Tmgi tmgi) {
    bearers = Collections.singleton(tmgi);
    return this;
  }

  /** Gives the flow's BCMCS identifier. */
  public ModemContract withFlowId(long id) {
    flowIds = Collections.singleton(id);
    return this;
  }

  /**
   * Runs the checks. Start no threads elsewhere meanwhile, or they count as the driver's.
   *
   * @param timeout how long the flow's next datagram may take, and each call
   * @return what the driver did wrong, or nothing
   */
  public List<String> check(Duration timeout) throws InterruptedException {
    GuardedDriverCalls calls = new GuardedDriverCalls(timeout);
    return calls.run(driver::name, when -> new Run(calls, when).use());
  }

  /** Opens the modem and closes it, which is also how Airguide suspends and resumes. */
  private final class Run implements Modem.Sink {
    private final GuardedDriverCalls calls;
    private final String when;
    private final IpReader ip = new IpReader((code, where, detail) -> {}, "", this::datagram);
    private Consumer<ByteBuffer> framing = bytes -> {};
    private volatile long count;
    private volatile long heardAt;
    private volatile long longestGap;
    private volatile @Nullable IOException end;

    Run(GuardedDriverCalls calls, String when) {
      this.calls = calls;
      this.when = when;
    }

    void use() throws InterruptedException {
      String bearer = calls.call("bearer", driver::bearer).orElse("");
      Set<ModemDriver.Ability> abilities =
          calls.call("abilities", driver::abilities).orElse(Collections.emptySet());
      if (!bearer.matches("atsc3|mbms|bcmcs")) {
        calls.breaches.add("its bearer is '" + bearer + "'");
        return;
      }
      useFramingOf(bearer);
      Modem modem = calls.call("open " + when, () -> driver.open(this)).orElse(null);
      if (modem == null) {
        return;
      }
      boolean tunes = abilities.contains(ModemDriver.Ability.TUNE);
      if (tunes && (!(modem instanceof Atsc3Tuner) || frequency < 0)) {
        calls.breaches.add(
            "it declares TUNE, which takes an Atsc3Tuner and a frequency to check it on");
      } else if (calls.act("asking for the flow", () -> ask(modem, tunes))
          && expect("the flow did not come " + when)) {
        checkAbilities(modem, abilities);
      }
      if (calls.act("close", modem::close)) {
        expectSilence("it went on delivering after close");
      }
      calls.act("a second close", modem::close);
    }

    private void checkAbilities(Modem modem, Set<ModemDriver.Ability> abilities)
        throws InterruptedException {
      if (abilities.contains(ModemDriver.Ability.FILTER)) {
        calls.act("filter", () -> modem.filter(Collections.emptySet()));
        expectSilence("it declares FILTER, but delivered a flow that was not asked for");
        calls.act("filter", () -> modem.filter(Collections.singleton(flow)));
        expect("the flow did not come back once it was asked for again");
      }
      if (abilities.contains(ModemDriver.Ability.TUNE)) {
        calls.act("tune", () -> ((Atsc3Tuner) modem).tune(NO_BROADCAST));
        expectSilence("it declares TUNE, but stayed on its channel");
        calls.act("tune", () -> ((Atsc3Tuner) modem).tune(frequency));
        expect("the flow did not come back with its channel");
      }
      if (abilities.contains(ModemDriver.Ability.LOCATE)
          && !calls.call("asking where it is", () -> knowsWhereItIs(modem)).orElse(true)) {
        calls.breaches.add("it declares LOCATE, but did not say where it is");
      }
    }

    private boolean knowsWhereItIs(Modem modem) throws IOException {
      return modem instanceof MbmsModem
          ? !((MbmsModem) modem).serviceAreas().isEmpty()
          : modem instanceof BcmcsModem && ((BcmcsModem) modem).subnet().isPresent();
    }

    private void ask(Modem modem, boolean tunes) throws IOException {
      modem.filter(Collections.singleton(flow));
      if (tunes) {
        ((Atsc3Tuner) modem).tune(frequency);
      }
      if (modem instanceof Atsc3Tuner) {
        ((Atsc3Tuner) modem).selectPipes(Collections.emptySet());
      } else if (modem instanceof MbmsModem) {
        ((MbmsModem) modem).activate(bearers);
      } else if (modem instanceof BcmcsModem) {
        ((BcmcsModem) modem).useControllers(Collections.emptyList());
        requireNonNull(((BcmcsModem) modem).flows(), "flows gave null");
        ((BcmcsModem) modem).register(flowIds);
      }
    }

    /** Two datagrams show how long a silence has to be to mean something. */
    private boolean expect(String breach) throws InterruptedException {
      heardAt = 0;
      long before = count;
      boolean came = calls.await(() -> count >= before + 2 || end != null) && end == null;
      if (!came) {
        calls.breaches.add(end == null ? breach : "it ended with " + end);
      }
      return came;
    }

    private void expectSilence(String breach) throws InterruptedException {
      long quiet = SETTLE_MILLIS + 2 * longestGap;
      Thread.sleep(SETTLE_MILLIS);
      long before = count;
      Thread.sleep(quiet);
      if (count != before) {
        calls.breaches.add(breach);
      }
    }

    private synchronized void useFramingOf(String bearer) {
      Findings silent = (code, where, detail) -> {};
      if (bearer.equals("mbms")) {
        framing = bytes -> ended(new IOException("framed bytes, which MBMS does not have"));
      } else {
        FramedFormat format =
            bearer.equals("atsc3") ? new AlpFormat(silent) : new HdlcFormat(silent);
        framing = format.deframer(silent, "", this::packet)::push;
      }
    }

    @Override
    public synchronized void datagram(Flow actual, ByteBuffer payload) {
      if (flow.includes(actual)) {
        long now = System.nanoTime() / 1_000_000;
        longestGap = heardAt == 0 ? longestGap : Math.max(longestGap, now - heardAt);
        heardAt = now;
        count++;
      }
    }

    @Override
    public synchronized void packet(ByteBuffer packet) {
      ip.read(packet, 0);
    }

    @Override
    public synchronized void framed(ByteBuffer bytes) {
      framing.accept(bytes);
    }

    @Override
    public void ended(IOException cause) {
      end = cause;
    }
  }
}
