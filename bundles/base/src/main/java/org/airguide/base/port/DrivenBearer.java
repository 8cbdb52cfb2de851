package org.airguide.base.port;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Dictionary;
import java.util.Hashtable;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.base.concurrent.DaemonThreads;
import org.airguide.base.settings.SettingValues;
import org.jspecify.annotations.Nullable;

/**
 * A bearer that keeps its flows while drivers come and go. It has a thread, and uses a driver, only
 * while a flow is open.
 *
 * @param <D> the port's kind of driver
 */
public abstract class DrivenBearer<D> implements Bearer, AutoCloseable {
  /** How often a port looks up from its driver. */
  protected static final int TICK_MILLIS = 50;

  private static final int RELEASE_MILLIS = 5000;

  private final String name;
  private final String shortName;
  private final DriverSelector<D> drivers;
  private final Findings findings;
  private volatile Opened[] opened = new Opened[0];
  private volatile Set<Flow> flows = Collections.emptySet();
  private volatile DriverSelector.@Nullable Candidate<D> inUse;
  private @Nullable Thread thread;
  private boolean closed;

  /** Takes the port's settings, of which {@code driver} names the drivers that may be used. */
  protected DrivenBearer(String name, SettingValues settings, Findings findings) {
    this.name = name;
    this.shortName = name.replace("-", "");
    this.drivers = new DriverSelector<>(new ArrayList<>(settings.list("driver")));
    this.findings = findings;
  }

  /** A service's ranking. One from a JSON file is a Long, which the framework would take as 0. */
  public static long ranking(Map<String, ?> properties) {
    Object ranking = properties.get("service.ranking");
    return ranking instanceof Number ? ((Number) ranking).longValue() : 0;
  }

  public void add(D driver, long ranking) {
    drivers.add(driver, nameOf(driver), ranking);
  }

  /** Lets a driver go, and waits a few seconds at most until its hardware is released. */
  public final synchronized void remove(D driver) {
    drivers.remove(driver);
    await(() -> inUse == null || !inUse.driver.equals(driver));
  }

  /** Its service properties. */
  @SuppressWarnings("JdkObsolete") // The framework takes a Dictionary.
  public final Dictionary<String, Object> properties() {
    return new Hashtable<>(Collections.singletonMap("airguide.bearer", name));
  }

  @Override
  public final boolean hasDriver() {
    return !drivers.lack().isPresent();
  }

  @Override
  public final Optional<String> missingDriver() {
    return drivers.lack().filter(any -> drivers.areNamed());
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final synchronized Subscription open(Flow flow, DatagramSink sink) throws IOException {
    Optional<String> lack = closed ? Optional.of("it has stopped") : drivers.lack();
    if (lack.isPresent()) {
      throw new IOException(lack.get());
    }
    Opened one = new Opened(flow, sink);
    set(Stream.concat(Arrays.stream(opened), Stream.of(one)));
    if (thread == null) {
      thread = DaemonThreads.create("airguide-" + shortName, this::run);
      thread.start();
    }
    return () -> release(one);
  }

  @Override
  public final synchronized void awaitRelease() {
    await(() -> thread == null || opened.length > 0);
  }

  @Override
  public final synchronized void close() {
    closed = true;
    set(Stream.empty());
    awaitRelease();
  }

  protected abstract String nameOf(D driver);

  /** Opens a driver, receives through it for as long as {@link #goesOn}, and releases it. */
  protected abstract void use(D driver) throws IOException, InterruptedException;

  /** Whether a flow is still open, and the driver in use is still the one to use. */
  protected final boolean goesOn() {
    DriverSelector.Candidate<D> current = inUse;
    return opened.length > 0 && current != null && current.equals(drivers.best(current, millis()));
  }

  /** The flows that are open. */
  protected final Set<Flow> flows() {
    return flows;
  }

  /** Passes a datagram to the flows that it belongs to. */
  protected final void deliver(Flow flow, ByteBuffer payload) {
    int position = payload.position();
    int limit = payload.limit();
    for (Opened one : opened) {
      if (one.flow.includes(flow)) {
        payload.limit(limit).position(position);
        one.sink.accept(flow, payload);
      }
    }
  }

  protected static long millis() {
    return System.nanoTime() / 1_000_000;
  }

  private synchronized void release(Opened one) {
    set(Arrays.stream(opened).filter(other -> !other.equals(one)));
  }

  private void set(Stream<Opened> all) {
    opened = all.toArray(Opened[]::new);
    flows =
        Collections.unmodifiableSet(
            Arrays.stream(opened).map(one -> one.flow).collect(Collectors.toSet()));
  }

  private synchronized void await(BooleanSupplier done) {
    long start = millis();
    try {
      while (!done.getAsBoolean() && millis() - start < RELEASE_MILLIS) {
        wait(TICK_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Picks the next driver. Tells whether the thread goes on. */
  private synchronized boolean next() {
    inUse = opened.length == 0 ? null : drivers.best(null, millis());
    thread = opened.length == 0 ? null : thread;
    notifyAll();
    return thread != null;
  }

  private void run() {
    while (next()) {
      DriverSelector.Candidate<D> candidate = inUse;
      long openedAt = millis();
      try {
        if (candidate == null) {
          Thread.sleep(TICK_MILLIS);
        } else {
          use(candidate.driver);
        }
      } catch (IOException | InterruptedException | RuntimeException | Error e) {
        if (candidate != null) {
          letGo(
              candidate,
              openedAt,
              e instanceof UncheckedIOException ? requireNonNull(e.getCause()) : e);
        }
      }
    }
  }

  private void letGo(DriverSelector.Candidate<D> candidate, long openedAt, Throwable cause) {
    boolean stillAway = candidate.withdrawn && millis() - openedAt < TICK_MILLIS;
    drivers.failed(candidate, openedAt, millis(), cause);
    if (!(stillAway && candidate.withdrawn)) {
      findings.report(
          candidate.withdrawn
              ? new FindingCode(shortName + ".withdrawn", Severity.NOTE, "")
              : new FindingCode(shortName + ".driver-let-go", Severity.WARNING, ""),
          "the driver " + candidate.name,
          cause instanceof IOException ? String.valueOf(cause.getMessage()) : cause.toString());
    }
  }

  private static final class Opened {
    final Flow flow;
    final DatagramSink sink;

    Opened(Flow flow, DatagramSink sink) {
      this.flow = flow;
      this.sink = sink;
    }
  }
}
