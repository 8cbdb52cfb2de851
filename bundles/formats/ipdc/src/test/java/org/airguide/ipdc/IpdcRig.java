package org.airguide.ipdc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.net.Inet6Address;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.host.Location;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.base.settings.SettingValues;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.SharedSettings;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.guide.GuideSettings;
import org.airguide.guide.GuideUpdater;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.interaction.WebClient;
import org.airguide.oma.OmaFormat;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.store.GuideStore;

/** The whole receiving stack, with both formats, on a bearer and a clock that the test drives. */
public final class IpdcRig implements AutoCloseable, Bearer {
  static final Flow BOOTSTRAP = Flow.parse("udp://224.0.23.14:9214");
  public static final Flow GUIDE = Flow.parse("udp://233.252.0.1:4000");
  public static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");
  static final String PROVIDER = "harbour.example";

  public final RecordedFindings findings = new RecordedFindings();
  public final Map<String, Object> settings =
      new HashMap<>(
          Map.of("bootstrap", "ipv4", "proxy", "none", "backOffMillis", 1, "allow", "127.0.0.1"));
  final Path folder;
  public volatile Instant now = NOON;
  volatile Location location = Location.UNKNOWN;
  String origin = PROVIDER;

  private final Map<Flow, DatagramSink> sinks = new ConcurrentHashMap<>();
  private final AtomicLong elapsed = new AtomicLong();
  private CarouselReceiver receiver;
  private GuideUpdater updater;
  private WebClient client;
  private GuideStore store;
  private int nextInstance;

  public IpdcRig(Path folder) {
    this.folder = folder;
  }

  public IpdcRig start() throws IOException {
    ReceiverClocks clocks = new ReceiverClocks(elapsed::get);
    clocks.addHost(() -> Optional.of(now));
    receiver = new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings);
    receiver.addBearer(this);
    client =
        new WebClient(
            SharedSettings.pick("interaction", settings), Optional.empty(), clocks, findings);
    store = GuideStore.open(folder, GuideStore.DEFAULT_LIMIT, findings);
    updater =
        new GuideUpdater(
            store,
            receiver,
            clocks,
            findings,
            new GuideSettings(SharedSettings.pick("guide", settings), SettingValues.STRICT));
    IpdcFormat format =
        new IpdcFormat(findings, clocks, client, SharedSettings.pick("ipdc", settings));
    format.setLocation(() -> location);
    updater.add((GuideFormat) format);
    updater.add((Discovery) format);
    updater.add((GuideFormat) new OmaFormat(findings, Map.of()));
    settle();
    return this;
  }

  /** Starts, and hears of one guide in session 1. */
  IpdcRig bootstrap() throws IOException {
    start();
    send(
        BOOTSTRAP,
        7,
        EsgBytes.bootstrap(
            EsgBytes.providers(EsgBytes.provider(PROVIDER, 1, EsgBytes.esg("all", "", 1))),
            EsgBytes.onAir(1, 1)));
    return this;
  }

  @Override
  public void close() throws IOException {
    if (updater != null) {
      updater.close();
      client.close();
      receiver.close();
      store.close();
    }
  }

  @Override
  public String name() {
    return "test";
  }

  @Override
  public Subscription open(Flow flow, DatagramSink sink) {
    sinks.put(flow, sink);
    return () -> sinks.remove(flow, sink);
  }

  Set<Flow> openFlows() {
    return sinks.keySet();
  }

  public void pass(Duration time) {
    elapsed.addAndGet(time.toMillis());
    now = now.plus(time);
    updater.tick();
    settle();
  }

  /** Waits until the worker and the HTTP client have been idle a few times in a row. */
  void settle() {
    try {
      for (int calm = 0; calm < 4; calm = client.pending() == 0 ? calm + 1 : 0) {
        Thread.sleep(client.pending() == 0 ? 0 : 2);
        receiver.drain();
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  FluteSender sender(long tsi, Map<String, String> table, EsgBytes.Item... items) {
    FluteSender sender =
        FluteSender.builder(tsi)
            .firstInstanceId(nextInstance++)
            .tableAttributes(table)
            .tableLifetime(Duration.ofDays(30))
            .build();
    for (EsgBytes.Item item : items) {
      sender.put(
          BigInteger.valueOf(item.toi()),
          OutgoingFile.of(item.location(), item.bytes()).withType(item.type()));
    }
    return sender;
  }

  FluteSender sender(long tsi, EsgBytes.Item... items) {
    return sender(tsi, Map.of("FullFDT", "true"), items);
  }

  /** Sends a round with a full file table. */
  void send(Flow flow, long tsi, EsgBytes.Item... items) throws IOException {
    send(flow, sender(tsi, items), datagram -> true);
  }

  void send(EsgBytes.Item... items) throws IOException {
    send(GUIDE, 1, items);
  }

  void send(Flow flow, FluteSender sender, Predicate<String> passes) throws IOException {
    while (sender.next(now)) {
      if (passes.test(ISO_8859_1.decode(sender.datagram().duplicate()).toString())) {
        inject(flow, sender.datagram());
      }
    }
    settle();
  }

  /** Plays one round of each sender in turn, as a recording. */
  void replay(List<Map.Entry<Flow, FluteSender>> sessions) throws IOException {
    RecordingFormat format =
        new RecordingFormat() {
          @Override
          public boolean recognises(byte[] head) {
            return true;
          }

          @Override
          public void replay(InputStream in, String name, TimedDatagramSink sink)
              throws IOException {
            sink.advanceTo(now.toEpochMilli() * 1000);
            for (Map.Entry<Flow, FluteSender> session : sessions) {
              while (session.getValue().next(now)) {
                sink.accept(sent(session.getKey()), session.getValue().datagram());
              }
            }
          }
        };
    receiver.addFormat(format);
    receiver.replay(new ByteArrayInputStream(new byte[1]), "recording");
    receiver.removeFormat(format);
    settle();
  }

  void replay(Path folder) throws IOException {
    receiver.replay(folder);
    settle();
  }

  /** Sends rounds of a head-end's carousel. */
  public void rounds(CarouselBroadcast broadcast, int count)
      throws IOException, InterruptedException {
    Transmission air =
        new Transmission() {
          @Override
          public boolean isLive() {
            return false;
          }

          @Override
          public void send(Flow flow, ByteBuffer payload, long epochMicros) {
            inject(flow, payload);
          }

          @Override
          public void close() {}
        };
    broadcast.send(air, count, round -> settle());
  }

  public <T> T ask(Function<GuideView, T> question) {
    return updater.guide().ask(question);
  }

  <F extends Fragment> F get(String id, Class<F> type) {
    return ask(view -> view.find(key(id), type))
        .orElseThrow(() -> new AssertionError(id + " is absent: " + findings.all()));
  }

  /** The name of each service, in the order of names. */
  List<String> names() {
    return ask(view -> view.services(Viewer.ANYONE)).stream()
        .map(one -> one.names().toString())
        .sorted()
        .toList();
  }

  public boolean isComplete() {
    return ask(GuideView::completeness).isComplete();
  }

  Key key(String id) {
    return new Key(origin, id);
  }

  private void inject(Flow flow, ByteBuffer datagram) {
    sinks.forEach(
        (open, sink) -> {
          if (open.includes(sent(flow))) {
            sink.accept(sent(flow), datagram.duplicate());
          }
        });
  }

  private static Flow sent(Flow flow) {
    return new Flow(
        Flow.address(flow.destination() instanceof Inet6Address ? "2001:db8::1" : "192.0.2.1"),
        flow.destination(),
        flow.port());
  }
}
