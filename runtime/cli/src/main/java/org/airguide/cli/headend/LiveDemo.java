package org.airguide.cli.headend;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.StartLevel;
import org.airguide.cli.option.LossOption;
import org.airguide.cli.option.WebOptions;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.DemoGuide;
import org.airguide.headend.source.WebDemoGuide;

/**
 * The demonstration that stays: a head-end, and a bearer that hands its datagrams straight to the
 * receiver.
 */
final class LiveDemo implements Bearer, Transmission {
  private static final long BITS_PER_SECOND = 400_000;

  private static final Duration ALERT_AFTER = Duration.ofMinutes(1);

  private final Map<Flow, DatagramSink> sinks = new ConcurrentHashMap<>();

  private LiveDemo() {}

  /** Sends and receives until Ctrl-C. */
  static void run(Invocation invocation, WebOptions web, LossOption loss)
      throws CommandFailure, IOException, InterruptedException {
    invocation.set("org.airguide.guide", "entryPoints", HeadEndOptions.RECORDED_FLOW);
    invocation.set("org.airguide.guide", "fetchPictures", false);
    invocation.offerHostTime();
    LiveDemo air = new LiveDemo();
    invocation.start(StartLevel.RECEIVER);
    // Any other bearer would join the group on a real network.
    invocation.stop("org.airguide.ip");
    invocation.register(Bearer.class, air);
    invocation.start(StartLevel.GUIDE);
    SendOptions options =
        loss.applyTo(
                new SendOptions(
                    InstalledWriters.defaultDialect(invocation),
                    Flow.parse(HeadEndOptions.RECORDED_FLOW)))
            .rate(BITS_PER_SECOND)
            .fec("raptorq:20")
            .notifications(true);
    try (EditionPublisher publisher =
        new EditionPublisher(
            InstalledWriters.writer(invocation, InstalledWriters.defaultDialect(invocation)),
            options,
            Instant::now)) {
      Instant day = Instant.now().truncatedTo(ChronoUnit.DAYS);
      publisher.publish(WebDemoGuide.on(day));
      publisher.announce(WebDemoGuide.notice(Instant.now()));
      web.start(invocation);
      invocation
          .terminal()
          .say(
              "airguide: open that address in a browser; an invented alert follows in a minute, and Ctrl-C stops it");
      CarouselBroadcast broadcast = new CarouselBroadcast(publisher, Instant.now());
      Instant alertDue = Instant.now().plus(ALERT_AFTER);
      while (!Thread.currentThread().isInterrupted()) {
        if (Instant.now().isAfter(alertDue)) {
          alertDue = Instant.MAX;
          publisher.announce(DemoGuide.alert(Instant.now()));
        }
        broadcast.send(air, 1, round -> {});
        Instant today = Instant.now().truncatedTo(ChronoUnit.DAYS);
        if (!today.equals(day)) {
          day = today;
          publisher.publish(WebDemoGuide.on(day));
        }
      }
    } catch (InterruptedException ctrlC) {
      invocation.terminal().clearProgress();
    }
  }

  @Override
  public String name() {
    return "demo";
  }

  @Override
  public Subscription open(Flow flow, DatagramSink sink) {
    sinks.put(flow, sink);
    return () -> sinks.remove(flow, sink);
  }

  @Override
  public boolean isLive() {
    return true;
  }

  @Override
  public void send(Flow flow, ByteBuffer payload, long epochMicros) {
    sinks.entrySet().stream()
        .filter(open -> open.getKey().includes(flow))
        .findFirst()
        .ifPresent(open -> open.getValue().accept(flow, payload.duplicate()));
  }

  @Override
  public void close() {}
}
