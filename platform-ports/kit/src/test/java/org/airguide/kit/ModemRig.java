package org.airguide.kit;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.atsc3.Atsc3Bearer;
import org.airguide.atsc3.signalling.GuideFinder;
import org.airguide.atsc3.signalling.PhysicalLayerTime;
import org.airguide.atsc3.signature.SignaturePolicy;
import org.airguide.base.port.ModemBearer;
import org.airguide.base.settings.SettingValues;
import org.airguide.bcmcs.BcmcsBearer;
import org.airguide.capture.CaptureFormat;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.guide.GuideSettings;
import org.airguide.guide.GuideUpdater;
import org.airguide.mbms.AnnouncedFormat;
import org.airguide.mbms.MbmsBearer;
import org.airguide.mbms.ServiceDirectory;
import org.airguide.oma.OmaFormat;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.store.GuideStore;

/** A receiver with its guide and the three modem ports, wired as their components wire them. */
final class ModemRig implements AutoCloseable {
  final RecordedFindings findings = new RecordedFindings();
  final CarouselReceiver receiver;
  final GuideUpdater updater;
  final Set<String> places = ConcurrentHashMap.newKeySet();
  volatile Instant now;

  final ReceiverClocks clocks = new ReceiverClocks();
  private final GuideStore store;
  private final List<Bearer> bearers = new ArrayList<>();
  private final Deque<Runnable> closers = new ArrayDeque<>();

  /** Takes the time of day, which stands still, and the guide's configured entry points. */
  ModemRig(String time, String... entryPoints) throws IOException {
    now = Instant.parse(time);
    clocks.addHost(() -> Optional.ofNullable(now));
    receiver = new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings);
    store = GuideStore.open(null, GuideStore.DEFAULT_LIMIT, findings);
    updater =
        new GuideUpdater(
            store,
            receiver,
            clocks,
            findings,
            new GuideSettings(Map.of("entryPoints", entryPoints), SettingValues.STRICT));
    updater.add((GuideFormat) new OmaFormat(findings, Map.of()));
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

  void atsc3(Map<String, ?> settings, ModemDriver driver) {
    PhysicalLayerTime time = new PhysicalLayerTime(clocks::heard, findings);
    Atsc3Bearer bearer = new Atsc3Bearer(settings, time, findings);
    GuideFinder finder =
        new GuideFinder(
            receiver,
            clocks,
            findings,
            bearer::place,
            time,
            new SignaturePolicy(settings, clocks, findings));
    attach(bearer, driver);
    finder.start(
        receiver,
        found -> {
          places.add(found.origin() + " at " + found.place().orElseThrow());
          return () -> {};
        });
    updater.add(finder);
    finder.setLive(true);
    closers.push(finder::close);
  }

  void mbms(Map<String, ?> settings, ModemDriver driver) {
    ServiceDirectory directory =
        new ServiceDirectory(receiver, clocks, findings, MbmsBearer.announcement(settings));
    attach(new MbmsBearer(settings, directory, findings), driver);
    updater.add(directory);
    updater.add(new AnnouncedFormat(directory));
    directory.setLive(true);
    closers.push(directory::close);
  }

  void bcmcs(Map<String, ?> settings, ModemDriver driver) {
    attach(new BcmcsBearer(settings, findings), driver);
  }

  private void attach(ModemBearer bearer, ModemDriver driver) {
    bearer.add(driver, 0);
    receiver.addBearer(bearer);
    bearers.add(bearer);
    closers.push(bearer::close);
  }

  /** Hears a flow on the first bearer, beside the receiver. */
  Subscription tap(Flow flow, DatagramSink sink) throws IOException {
    return bearers.get(0).open(flow, sink);
  }

  /** Waits, and gives the guide its ticks meanwhile. */
  void until(String what, Callable<Boolean> condition) throws Exception {
    try {
      Await.until(
          what,
          () -> {
            updater.tick();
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

  List<Service> services() {
    return updater.guide().ask(view -> view.services(Viewer.ANYONE));
  }

  List<Programme> programmes() {
    return updater
        .guide()
        .ask(
            view ->
                view.services(Viewer.ANYONE).stream()
                    .flatMap(service -> view.programmes(service.key(), Span.ALWAYS).stream())
                    .toList());
  }

  long titled() {
    return programmes().stream().filter(programme -> programme.content().isPresent()).count();
  }

  @Override
  public void close() throws IOException {
    updater.close();
    closers.forEach(Runnable::run);
    receiver.close();
    store.close();
  }
}
