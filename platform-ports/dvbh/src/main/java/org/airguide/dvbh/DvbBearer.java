package org.airguide.dvbh;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.wire.SettingValues;
import org.jspecify.annotations.Nullable;

/**
 * The DVB-H bearer, without a framework. It keeps its flows while drivers come and go. It has its
 * two threads, and a tuner open, only while a flow is.
 */
public final class DvbBearer implements Bearer, AutoCloseable {
  private static final int TICK_MILLIS = 50;
  private static final int RELEASE_MILLIS = 5000;

  private final Drivers drivers;
  private final PlatformChoice choice;
  private final Consumer<Instant> times;
  private final Findings findings;
  private volatile Opened[] opened = new Opened[0];
  private @Nullable Thread thread;
  private Drivers.@Nullable Candidate inUse;
  private boolean closed;

  /**
   * Makes a bearer.
   *
   * @param settings those of the PID {@code org.airguide.dvbh}
   * @param times takes each broadcast time
   */
  public DvbBearer(Map<String, ?> settings, Consumer<Instant> times, Findings findings) {
    this.drivers = new Drivers(new ArrayList<>(new SettingValues(settings).list("driver")));
    this.choice = new PlatformChoice(settings);
    this.times = times;
    this.findings = findings;
  }

  public void add(TunerDriver driver, long ranking) {
    drivers.add(driver, ranking);
  }

  /** Lets a driver go, and waits a few seconds at most until its tuner is closed. */
  public synchronized void remove(TunerDriver driver) {
    drivers.remove(driver);
    await(() -> inUse == null || !inUse.driver.equals(driver));
  }

  @Override
  public String name() {
    return "dvb-h";
  }

  @Override
  public synchronized Subscription open(Flow flow, DatagramSink sink) throws IOException {
    Optional<String> lack = closed ? Optional.of("it has stopped") : drivers.lack();
    if (lack.isPresent()) {
      throw new IOException(lack.get());
    }
    Opened one = new Opened(flow, sink);
    opened = Stream.concat(Arrays.stream(opened), Stream.of(one)).toArray(Opened[]::new);
    if (thread == null) {
      thread = new Thread(this::run, "airguide-dvbh");
      thread.setDaemon(true);
      thread.start();
    }
    return () -> release(one);
  }

  @Override
  public synchronized void close() {
    closed = true;
    opened = new Opened[0];
    await(() -> thread == null);
  }

  private synchronized void release(Opened one) {
    opened = Arrays.stream(opened).filter(other -> !other.equals(one)).toArray(Opened[]::new);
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

  private synchronized Drivers.@Nullable Candidate current() {
    return inUse;
  }

  private void run() {
    while (next()) {
      Drivers.Candidate candidate = current();
      long openedAt = millis();
      try {
        if (candidate == null) {
          Thread.sleep(TICK_MILLIS);
        } else {
          use(candidate);
        }
      } catch (IOException | InterruptedException | RuntimeException | Error e) {
        if (candidate != null) {
          Throwable cause = e instanceof UncheckedIOException ? requireNonNull(e.getCause()) : e;
          drivers.failed(candidate, openedAt, millis(), cause instanceof EOFException);
          findings.report(
              DvbFinding.DRIVER,
              "the driver " + candidate.name,
              cause instanceof IOException ? String.valueOf(cause.getMessage()) : cause.toString());
        }
      }
    }
  }

  private void use(Drivers.Candidate candidate) throws IOException, InterruptedException {
    Tuner tuner = requireNonNull(candidate.driver.open(), "it opened no tuner");
    Navigator navigator =
        new Navigator(
            tuner, "the tuner " + candidate.name, choice, this::deliver, times, findings, millis());
    Pump pump = new Pump(tuner, DvbBearer::millis);
    try {
      Opened[] known = null;
      for (Opened[] all = opened;
          all.length > 0 && candidate.equals(drivers.best(candidate, millis()));
          all = opened) {
        if (!Arrays.equals(all, known)) {
          known = all;
          navigator.want(Arrays.stream(all).map(one -> one.flow).collect(Collectors.toSet()));
          navigator.tick(millis());
        }
        Pump.Chunk chunk = pump.take(TICK_MILLIS);
        if (chunk == null) {
          navigator.tick(millis());
        } else {
          navigator.push(chunk.bytes, chunk.length, chunk.readAt, millis());
          pump.giveBack(chunk);
        }
      }
    } finally {
      try {
        navigator.finish();
      } finally {
        pump.close();
      }
    }
  }

  /** One PID carries many groups, so each datagram goes by its own header. */
  private void deliver(Flow flow, ByteBuffer payload) {
    int position = payload.position();
    int limit = payload.limit();
    for (Opened one : opened) {
      if (one.flow.includes(flow)) {
        payload.limit(limit).position(position);
        one.sink.accept(flow, payload);
      }
    }
  }

  private static long millis() {
    return System.nanoTime() / 1_000_000;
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
