package org.airguide.kit;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Span;
import org.airguide.atsc3.signalling.GuideFinder;
import org.airguide.capture.CaptureFormat;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.testkit.TestReceiver;

/** A receiver with the ports, whose drivers run in real time. */
final class ModemRig extends TestReceiver {
  final RecordedFindings findings;
  final Set<String> places = ConcurrentHashMap.newKeySet();

  /** Takes the time of day, which stands still, and the guide's configured entry points. */
  ModemRig(String time, String... entryPoints) {
    this(new RecordedFindings());
    now = Instant.parse(time);
    settings.put("entryPoints", entryPoints);
  }

  private ModemRig(RecordedFindings findings) {
    super(null, findings);
    this.findings = findings;
    parts.add(Part.PORTS);
  }

  /** Starts with the ports' settings and a driver. */
  void start(Map<String, ?> more, ModemDriver driver) throws IOException {
    settings.putAll(more);
    start();
    components.bind(
        Discovery.class,
        discovery -> {
          if (discovery instanceof GuideFinder) {
            discovery.start(
                receiver,
                found -> {
                  places.add(found.origin() + " at " + found.place().orElseThrow());
                  return () -> {};
                });
          }
        });
    offer(ModemDriver.class, driver);
  }

  @Override
  protected void offerHostServices() {}

  @Override
  protected long elapsedMillis() {
    return System.nanoTime() / 1_000_000;
  }

  /** Hears a flow on a bearer, beside the receiver. */
  Subscription tap(String name, Flow flow, DatagramSink sink) throws IOException {
    List<Bearer> bearers = new ArrayList<>();
    components.bind(Bearer.class, bearers::add);
    return bearers.stream()
        .filter(one -> one.name().equals(name))
        .findFirst()
        .orElseThrow()
        .open(flow, sink);
  }

  /** The datagrams of a capture in {@code shared/data}. */
  static Datagrams capture(String name) throws IOException {
    Datagrams signal = new Datagrams();
    try (InputStream in = Files.newInputStream(TestEnvironment.shared("data/" + name))) {
      new CaptureFormat(new RecordedFindings())
          .replay(
              in,
              name,
              new TimedDatagramSink() {
                @Override
                public void advanceTo(long epochMicros) {}

                @Override
                public void accept(Flow flow, ByteBuffer payload) {
                  signal.send(flow, payload, 0);
                }
              });
    }
    return signal;
  }

  /** Adds one round of a session with one file to a signal. */
  static Datagrams add(
      Datagrams signal, Flow flow, FluteSender.Builder session, long toi, byte[] file)
      throws IOException {
    FluteSender sender = session.tableLifetime(Duration.ofDays(3650)).build();
    sender.put(BigInteger.valueOf(toi), OutgoingFile.of("file", file));
    while (sender.next(Instant.parse("2020-01-01T00:00:00Z"))) {
      signal.send(
          new Flow(Flow.address("192.0.2.1"), flow.destination(), flow.port()),
          sender.datagram(),
          0);
    }
    return signal;
  }

  /** Waits, and gives the guide its ticks meanwhile. */
  void until(String what, Callable<Boolean> condition) throws Exception {
    try {
      Await.until(
          what,
          () -> {
            tick();
            return condition.call();
          });
    } catch (AssertionError e) {
      throw new AssertionError(
          e.getMessage() + "; " + findings.all().stream().limit(10).toList(), e);
    }
  }

  void untilFound(String code) throws Exception {
    until(code + " is reported", () -> findings.codes().contains(code));
  }

  List<Programme> programmes() {
    return ask(
        view ->
            view.services(Viewer.ANYONE).stream()
                .flatMap(service -> view.programmes(service.key(), Span.ALWAYS).stream())
                .toList());
  }

  long titled() {
    return programmes().stream().filter(programme -> programme.content().isPresent()).count();
  }
}
