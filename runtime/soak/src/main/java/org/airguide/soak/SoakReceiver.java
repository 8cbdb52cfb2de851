package org.airguide.soak;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.guide.GuideView;
import org.airguide.base.settings.SettingValues;
import org.airguide.capture.CaptureFormat;
import org.airguide.flute.Limits;
import org.airguide.guide.GuideSettings;
import org.airguide.guide.GuideUpdater;
import org.airguide.ipdc.IpdcFormat;
import org.airguide.oma.OmaFormat;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.store.GuideStore;
import org.jspecify.annotations.Nullable;

/**
 * A unit's receiver, guide and store without a framework. Its caller is its bearer and its clock.
 */
public final class SoakReceiver implements AutoCloseable {
  public final CarouselReceiver receiver;
  public final GuideStore store;
  public final GuideUpdater updater;
  public final ReceiverClocks clocks;

  private final Findings findings;
  private final AtomicLong elapsed = new AtomicLong();
  private volatile Optional<Instant> time = Optional.empty();
  private FakeBearer bearer = new FakeBearer();

  /** Takes the folder for its store and its spool, or null for temporary ones. */
  public SoakReceiver(@Nullable Path folder, Findings findings) throws IOException {
    this(folder, findings, RollingHeadEnd.FLOW.fromAnySource());
  }

  /** The same, for another entry point. */
  public SoakReceiver(@Nullable Path folder, Findings findings, Flow entryPoint)
      throws IOException {
    this.findings = findings;
    clocks = new ReceiverClocks(elapsed::get);
    clocks.addHost(() -> time);
    store =
        GuideStore.open(
            folder == null ? null : folder.resolve("store"), GuideStore.DEFAULT_LIMIT, findings);
    receiver =
        new CarouselReceiver(
            new ReceiverSettings(Limits.DEFAULT, folder == null ? null : folder.resolve("spool")),
            clocks,
            findings);
    receiver.addBearer(bearer);
    updater =
        new GuideUpdater(
            store,
            receiver,
            clocks,
            findings,
            new GuideSettings(
                Collections.singletonMap("entryPoints", entryPoint.toString()),
                SettingValues.STRICT));
    updater.add((GuideFormat) new OmaFormat(findings, Collections.emptyMap()));
    updater.add((GuideFormat) new IpdcFormat(findings, clocks, null, Collections.emptyMap()));
    settle();
  }

  /** Sets the time of day, or makes it unknown, while no time passes. */
  public void setTime(@Nullable Instant now) {
    time = Optional.ofNullable(now);
  }

  /** Lets time pass, and gives the guide its tick. */
  public void pass(Duration duration) {
    elapsed.addAndGet(duration.toMillis());
    time = time.map(now -> now.plus(duration));
    updater.tick();
    settle();
  }

  /** Withdraws the bearer, and offers another. */
  public void changeBearer() {
    receiver.removeBearer(bearer);
    bearer = new FakeBearer();
    receiver.addBearer(bearer);
    settle();
  }

  public void hear(Flow flow, ByteBuffer datagram) {
    bearer.sinks.forEach(
        (open, sink) -> {
          if (open.includes(flow)) {
            sink.accept(flow, datagram.duplicate());
          }
        });
  }

  /**
   * Hears a capture as a live signal. Its time passes, and the worker comes to rest every second,
   * as it does at a carousel's bit rate.
   *
   * @param arrives is asked for each datagram
   */
  public void hear(Path capture, BooleanSupplier arrives) throws IOException {
    TimedDatagramSink sink =
        new TimedDatagramSink() {
          private long second = -1;

          @Override
          public void advanceTo(long epochMicros) {
            if (second >= 0 && epochMicros / 1_000_000 > second) {
              pass(Duration.ofSeconds(epochMicros / 1_000_000 - second));
            }
            second = epochMicros / 1_000_000;
          }

          @Override
          public void accept(Flow flow, ByteBuffer payload) {
            if (arrives.getAsBoolean()) {
              hear(flow, payload);
            }
          }
        };
    try (InputStream in = Files.newInputStream(capture)) {
      new CaptureFormat(findings).replay(in, capture.toString(), sink);
    }
    settle();
  }

  public <T> T ask(Function<GuideView, T> question) {
    return updater.guide().ask(question);
  }

  /** Waits until the worker is at rest. */
  public void settle() {
    try {
      receiver.drain();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() throws IOException {
    try (GuideStore last = store;
        CarouselReceiver second = receiver) {
      updater.close();
    }
  }

  private static final class FakeBearer implements Bearer {
    final Map<Flow, DatagramSink> sinks = new ConcurrentHashMap<>();

    @Override
    public String name() {
      return "simulated";
    }

    @Override
    public Subscription open(Flow flow, DatagramSink sink) {
      sinks.put(flow, sink);
      return () -> sinks.remove(flow, sink);
    }
  }
}
