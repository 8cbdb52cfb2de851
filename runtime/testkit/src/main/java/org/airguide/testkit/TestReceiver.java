package org.airguide.testkit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.http.FileRepair;
import org.airguide.api.http.HttpClient;
import org.airguide.api.model.Service;
import org.airguide.base.concurrent.Ticker;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.embedded.internal.Components;
import org.airguide.flute.send.FluteSender;
import org.airguide.interaction.FileRepairService;
import org.airguide.interaction.WebClient;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.SystemClock;
import org.airguide.store.GuideStore;
import org.jspecify.annotations.Nullable;

/**
 * The receiver as a host embeds it, but with no socket, and with time that passes only when its
 * caller says so. Change its public fields, and then start it.
 */
@SuppressWarnings("NullAway.Init") // The services are there from start() on.
public class TestReceiver implements AutoCloseable {
  public static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");

  /** What may run beside the store, the guide and the OMA format. */
  public enum Part {
    /** The HTTP client, which addresses from the air may use on loopback. */
    INTERACTION,
    IPDC,
    PORTS,
    NOTIFICATIONS,
    INTERACTIVITY,
    VIEWER
  }

  public final Set<Part> parts = EnumSet.of(Part.IPDC);

  /** Each goes to every PID that declares its name. */
  public final Map<String, Object> settings = new HashMap<>();

  public volatile Instant now = NOON;
  public volatile boolean knowsTime = true;
  public volatile Instant systemTime = Instant.EPOCH;
  public LoopbackBearer bearer = new LoopbackBearer();
  public ReceiverClocks clocks;
  public CarouselReceiver receiver;
  public Components components;

  private final Optional<Path> folder;
  private final Findings findings;
  private final AtomicLong elapsed = new AtomicLong();
  private final List<Ticker> timers = new CopyOnWriteArrayList<>();
  private int nextInstance;

  /** Takes the folder in which its store is {@code store}, or null for a temporary one. */
  public TestReceiver(@Nullable Path folder, Findings findings) {
    this.folder = Optional.ofNullable(folder);
    this.findings = findings;
    settings.put("allow", "127.0.0.1");
    settings.put("proxy", "none");
    settings.put("backOffMillis", 1);
  }

  public TestReceiver start() throws IOException {
    timers.clear();
    clocks = new ReceiverClocks(this::elapsedMillis);
    clocks.addHost(() -> Optional.of(now).filter(time -> knowsTime));
    clocks.use(SystemClock.unproven(() -> systemTime, NOON));
    Set<String> unread = new TreeSet<>(settings.keySet());
    components = new Components(pid -> settingsOf(pid, unread), clocks, findings, timers::add);
    receiver = components.receiver();
    if (!components.startStore(folder.map(parent -> parent.resolve("store")))) {
      components.close();
      throw new IOException("the store cannot be opened");
    }
    offerHostServices();
    if (parts.contains(Part.INTERACTION)) {
      components.startInteraction(Optional.empty());
    }
    if (parts.contains(Part.PORTS)) {
      components.startPorts();
    }
    components.startOma();
    if (parts.contains(Part.IPDC)) {
      components.startIpdc();
    }
    components.startGuide();
    if (parts.contains(Part.NOTIFICATIONS)) {
      components.startNotifications();
    }
    if (parts.contains(Part.INTERACTIVITY)) {
      components.startInteractivity();
    }
    if (parts.contains(Part.VIEWER)) {
      components.startViewer();
    }
    unread.removeAll(settingsOf("org.airguide.interaction", new TreeSet<>()).keySet());
    if (!unread.isEmpty()) {
      throw new IllegalArgumentException("no part reads the settings " + unread);
    }
    settle();
    return this;
  }

  /** Registers what is there before the parts start. */
  protected void offerHostServices() {
    offer(Bearer.class, bearer);
  }

  /** The monotonic clock. */
  protected long elapsedMillis() {
    return elapsed.get();
  }

  public void restart() throws IOException {
    close();
    start();
  }

  @Override
  public void close() throws IOException {
    // A test that is skipped may never have started it.
    if (components != null) {
      components.close();
    }
  }

  /** Registers a service, as a host or an application does. */
  public final <T> void offer(Class<T> type, T service) {
    components.register(type, service);
  }

  public final <T> T service(Class<T> type) {
    return components.get(type);
  }

  public final GuideStore store() {
    return service(GuideStore.class);
  }

  public final Guide guide() {
    return service(Guide.class);
  }

  public final <T> T ask(Function<GuideView, T> question) {
    return guide().ask(question);
  }

  public final List<Service> services() {
    return ask(view -> view.services(Viewer.ANYONE));
  }

  public final Completeness completeness() {
    return ask(GuideView::completeness);
  }

  public final Set<Flow> openFlows() {
    return bearer.openFlows();
  }

  public final void inject(Flow flow, ByteBuffer datagram) {
    bearer.inject(flow, datagram);
  }

  /** A session whose file table is later than any before it. */
  public final FluteSender.Builder session(long tsi) {
    return FluteSender.builder(tsi)
        .firstInstanceId(nextInstance++)
        .tableLifetime(Duration.ofDays(30));
  }

  /** Sends one round. */
  public final void send(Flow flow, FluteSender sender) throws IOException {
    while (sender.next(now)) {
      inject(flow, sender.datagram());
    }
    settle();
  }

  /** Where a head-end sends to this receiver, which hears the datagrams that pass. */
  public final Transmission air(Predicate<ByteBuffer> passes) {
    return new Transmission() {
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
  }

  /** Lets time pass, for both clocks, and gives each timer one tick. */
  public void pass(Duration time) {
    elapsed.addAndGet(time.toMillis());
    now = now.plus(time);
    components.find(FileRepair.class).ifPresent(repair -> ((FileRepairService) repair).tick());
    for (Ticker timer : timers) {
      timer.tick();
      settle();
    }
  }

  /** Gives each timer one tick, and waits for nothing. */
  public final void tick() {
    timers.forEach(Ticker::tick);
  }

  /** Waits until the worker is at rest, and no request is under way. */
  public final void settle() {
    Optional<WebClient> client = components.find(HttpClient.class).map(WebClient.class::cast);
    try {
      receiver.drain();
      // An outcome may queue the task that makes the next request.
      for (int calm = 0; calm < (client.isPresent() ? 4 : 1); ) {
        boolean busy = client.filter(one -> one.pending() > 0).isPresent();
        Thread.sleep(busy ? 2 : 0);
        receiver.drain();
        calm = busy ? 0 : calm + 1;
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private Map<String, Object> settingsOf(String pid, Set<String> unread) {
    DeclaredSettings declared = DeclaredSettings.of(TestReceiver.class, pid);
    Map<String, Object> picked = new HashMap<>(settings);
    picked.keySet().removeIf(name -> !declared.find(name).isPresent());
    unread.removeAll(picked.keySet());
    return picked;
  }
}
