package org.airguide.oma;

import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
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
import org.airguide.api.bearer.Transmission;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Described;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.base.settings.SettingValues;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.SharedSettings;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.guide.GuideSettings;
import org.airguide.guide.GuideUpdater;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.interaction.FileRepairService;
import org.airguide.interaction.WebClient;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.receiver.SystemClock;
import org.airguide.store.GuideStore;

/** The whole receiving stack on a bearer and a clock that the test drives. */
public final class OmaRig implements AutoCloseable, Bearer {
  public static final Flow ENTRY = Flow.parse("udp://233.252.0.1:4090");
  public static final String ORIGIN = ENTRY.toString();
  public static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");
  private static final InetAddress SENDER = Flow.address("192.0.2.1");

  public final RecordedFindings findings = new RecordedFindings();
  public final Map<String, Object> settings = new HashMap<>(Map.of("entryPoints", ORIGIN));
  final Path folder;
  public volatile Instant now = NOON;
  volatile boolean knowsTime = true;
  volatile Instant systemTime = Instant.EPOCH;
  long storeLimit = GuideStore.DEFAULT_LIMIT;
  public CarouselReceiver receiver;
  public GuideUpdater updater;

  /** Null unless it is {@link #online}. */
  public WebClient client;

  public FileRepairService repairService;
  private boolean online;
  private final Map<Flow, DatagramSink> sinks = new ConcurrentHashMap<>();
  private final AtomicLong elapsed = new AtomicLong();
  private GuideStore store;
  private int nextToi = 1000;
  private int nextInstance;

  public OmaRig(Path folder) {
    this.folder = folder;
  }

  /** Gives it the interaction channel, which addresses from the air may use on loopback. */
  public OmaRig online() {
    online = true;
    settings.putAll(Map.of("allow", "127.0.0.1", "proxy", "none", "backOffMillis", 1));
    return this;
  }

  public OmaRig start() throws IOException {
    ReceiverClocks clocks = new ReceiverClocks(elapsed::get);
    clocks.addHost(() -> Optional.of(now).filter(time -> knowsTime));
    clocks.use(SystemClock.unproven(() -> systemTime, NOON));
    receiver = new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings);
    receiver.addBearer(this);
    store = GuideStore.open(folder.resolve("store"), storeLimit, findings);
    updater =
        new GuideUpdater(
            store,
            receiver,
            clocks,
            findings,
            new GuideSettings(SharedSettings.pick("guide", settings), SettingValues.STRICT));
    OmaFormat format = new OmaFormat(findings, SharedSettings.pick("oma", settings));
    if (online) {
      client =
          new WebClient(
              SharedSettings.pick("interaction", settings), Optional.empty(), clocks, findings);
      repairService =
          new FileRepairService(
              SharedSettings.pick("interaction", settings), receiver, client, clocks, findings);
      format.setClient(client);
      format.setRepair(repairService);
      format.setClock(clocks);
    }
    updater.add((GuideFormat) format);
    updater.add((Discovery) format);
    settle();
    return this;
  }

  public void restart() throws IOException {
    close();
    start();
  }

  @Override
  public void close() throws IOException {
    if (updater == null) {
      // A test that is skipped may never have started it.
      return;
    }
    updater.close();
    if (online) {
      repairService.close();
      client.close();
    }
    receiver.close();
    store.close();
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

  public Set<Flow> openFlows() {
    return sinks.keySet();
  }

  /** Lets time pass, for both clocks, and gives the guide its tick. */
  public void pass(Duration time) {
    elapsed.addAndGet(time.toMillis());
    now = now.plus(time);
    updater.tick();
    if (online) {
      repairService.tick();
    }
    settle();
  }

  public void settle() {
    try {
      receiver.drain();
      receiver.drain();
      if (online) {
        Await.until("no request is under way", this::isAtRest);
      }
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  /** An outcome may queue the task that makes the next request. */
  private boolean isAtRest() throws InterruptedException {
    if (client.pending() > 0) {
      return false;
    }
    receiver.drain();
    int[] pending = new int[1];
    receiver.execute(() -> pending[0] = client.pending());
    receiver.drain();
    return pending[0] == 0 && client.pending() == 0;
  }

  public FluteSender.Builder session(long tsi) {
    return FluteSender.builder(tsi)
        .firstInstanceId(nextInstance++)
        .tableLifetime(Duration.ofDays(30));
  }

  /** Sends one round. */
  public void send(Flow flow, FluteSender sender) throws IOException {
    while (sender.next(now)) {
      inject(flow, sender.datagram());
    }
    settle();
  }

  public void inject(Flow flow, ByteBuffer datagram) {
    Flow actual = new Flow(SENDER, flow.destination(), flow.port());
    sinks.forEach(
        (open, sink) -> {
          if (open.includes(actual)) {
            sink.accept(actual, datagram.duplicate());
          }
        });
  }

  public void send(Flow flow, long tsi, long toi, String type, byte[] object) throws IOException {
    FluteSender sender = session(tsi).build();
    sender.put(BigInteger.valueOf(toi), OutgoingFile.of("object-" + toi, object).withType(type));
    send(flow, sender);
  }

  public void unit(byte[] unit) throws IOException {
    send(ENTRY, 2, nextToi++, "application/vnd.oma.bcast.sgdu", unit);
  }

  /** Sends fragments in one unit of the published layout. */
  public void give(String... fragments) throws IOException {
    unit(OmaBytes.published(fragments));
  }

  public void descriptor(String xml) throws IOException {
    descriptor(ENTRY, xml);
  }

  void descriptor(Flow flow, String xml) throws IOException {
    send(flow, 1, nextToi++, "application/vnd.oma.bcast.sgdd+xml", OmaBytes.bytes(xml));
  }

  public <T> T ask(Function<GuideView, T> question) {
    return updater.guide().ask(question);
  }

  public <F extends Fragment> F get(String id, Class<F> type) {
    return ask(view -> view.find(key(id), type))
        .orElseThrow(() -> new AssertionError(id + " is absent: " + findings.all()));
  }

  /** A fragment's first name, or "-" if the guide does not show it. */
  public String nameOf(String id) {
    return ask(view -> view.find(key(id), Described.class))
        .map(found -> found.names().toString())
        .orElse("-");
  }

  List<String> serviceIds(Viewer viewer) {
    return ids(ask(view -> view.services(viewer)));
  }

  public List<String> serviceIds() {
    return serviceIds(Viewer.ANYONE);
  }

  public List<Service> services() {
    return ask(view -> view.services(Viewer.ANYONE));
  }

  public List<Programme> programmes(String service) {
    return ask(view -> view.programmes(key(service), Span.ALWAYS));
  }

  public Optional<Fragment> find(String id) {
    return ask(view -> view.find(key(id), Fragment.class));
  }

  public Completeness completeness() {
    return ask(GuideView::completeness);
  }

  public static Key key(String id) {
    return new Key(ORIGIN, id);
  }

  static List<String> ids(List<? extends Fragment> fragments) {
    return fragments.stream().map(fragment -> fragment.key().id()).toList();
  }

  /** Sends a round of a head-end's carousel, less the datagrams that do not pass. */
  public void round(CarouselBroadcast broadcast, Predicate<ByteBuffer> passes) throws IOException {
    Transmission air =
        new Transmission() {
          @Override
          public boolean isLive() {
            return false;
          }

          @Override
          public void send(Flow flow, ByteBuffer payload, long epochMicros) {
            if (passes.test(payload.duplicate())) {
              inject(flow, payload);
            }
          }

          @Override
          public void close() {}
        };
    try {
      broadcast.send(air, 1, round -> settle());
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
