package org.airguide.embedded.internal;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.SignalListener;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.host.HostCapabilities;
import org.airguide.api.host.HostLocation;
import org.airguide.api.http.FileRepair;
import org.airguide.api.http.HttpClient;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.Notifications;
import org.airguide.api.time.HostTime;
import org.airguide.api.time.ReceiverClock;
import org.airguide.atsc3.Atsc3Component;
import org.airguide.atsc3.alp.AlpFormat;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.concurrent.Ticker;
import org.airguide.base.port.ServiceRegistry;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.text.UntrustedText;
import org.airguide.bcmcs.BcmcsComponent;
import org.airguide.bcmcs.hdlc.HdlcFormat;
import org.airguide.capture.CaptureFormat;
import org.airguide.dvbh.DvbhComponent;
import org.airguide.dvbh.TransportStreamFormat;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.fec.FecScheme;
import org.airguide.guide.GuideComponent;
import org.airguide.interaction.FileRepairService;
import org.airguide.interaction.WebClient;
import org.airguide.interactivity.InteractivityComponent;
import org.airguide.ip.IpBearer;
import org.airguide.ipdc.IpdcFormat;
import org.airguide.mbms.MbmsComponent;
import org.airguide.notification.NotificationComponent;
import org.airguide.oma.OmaFormat;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.receiver.SystemClockComponent;
import org.airguide.store.GuideStore;
import org.airguide.store.StoreComponent;
import org.airguide.tables.TableFormat;
import org.airguide.tables.dvb.DvbSiFormat;
import org.airguide.tables.psip.PsipFormat;
import org.airguide.viewer.ViewerComponent;
import org.jspecify.annotations.Nullable;

/**
 * Does for the bundles' components what Declarative Services does in a framework: it makes each,
 * and binds the services that it refers to. Only a listener can leave before all is closed.
 */
public final class Components implements ServiceRegistry, Closeable {
  private static final Map<String, Object> NO_PROPERTIES = Collections.emptyMap();

  private final Function<String, Map<String, Object>> settings;
  private final ReceiverClocks clocks;
  private final Findings findings;
  private final Consumer<Ticker> timers;
  private final CarouselReceiver receiver;
  private final Map<String, List<Object>> services = new HashMap<>();
  private final Map<String, List<Consumer<Object>>> references = new HashMap<>();
  private final Map<String, List<Consumer<Object>>> unbinders = new HashMap<>();
  private final Deque<Closeable> started = new ArrayDeque<>();

  /**
   * Starts the receiver, which reads recordings and has no bearer yet.
   *
   * @param settings gives those of a PID
   * @param timers starts a component's timer
   */
  public Components(
      Function<String, Map<String, Object>> settings,
      ReceiverClocks clocks,
      Findings findings,
      Consumer<Ticker> timers) {
    this.settings = settings;
    this.clocks = clocks;
    this.findings = findings;
    this.timers = timers;
    receiver =
        new CarouselReceiver(
            ReceiverSettings.from(settingsOf("receiver"), findings), clocks, findings);
    started.push(receiver::close);
    bind(HostTime.class, clocks::addHost);
    bind(Bearer.class, receiver::addBearer);
    bind(RecordingFormat.class, receiver::addFormat);
    bind(FecScheme.class, receiver::addScheme);
    bind(SignalListener.class, receiver::addSignalListener, receiver::removeSignalListener);
    register(ReceiverClock.class, clocks);
    register(Receiver.class, receiver);
    register(RecordingFormat.class, new CaptureFormat(findings));
  }

  public CarouselReceiver receiver() {
    return receiver;
  }

  /** Offers the system's clock, as far as the settings let it be believed. */
  public void startSystemClock() throws IOException {
    try (InputStream in = requireNonNull(Components.class.getResourceAsStream("built.txt"))) {
      Instant built = Instant.parse(UntrustedText.utf8(BoundedStreams.readAll(in)).trim());
      new SystemClockComponent(built, clocks, findings).configure(settingsOf("clock"));
    }
  }

  /** Opens sockets for the flows that are wanted. */
  public void startIp() {
    IpBearer bearer = new IpBearer(findings, settingsOf("ip"));
    started.push(bearer::stop);
    register(Bearer.class, bearer);
  }

  /** Starts the HTTP client, which must come before the formats. */
  public void startInteraction(Optional<Path> folder) {
    WebClient client = new WebClient(settingsOf("interaction"), folder, clocks, findings);
    started.push(client::close);
    FileRepairService service =
        new FileRepairService(settingsOf("interaction"), receiver, client, clocks, findings);
    started.push(service::close);
    register(HttpClient.class, client);
    register(FileRepair.class, service);
  }

  /**
   * Starts the ports that take drivers, the readers of their recordings, and the formats in their
   * tables.
   */
  public void startPorts() {
    DvbhComponent dvbh = new DvbhComponent(settingsOf("dvbh"), receiver, clocks, findings);
    bind(TunerDriver.class, driver -> dvbh.addDriver(driver, NO_PROPERTIES));
    dvbh.start(this);
    started.push(dvbh::close);
    TransportStreamFormat streams = new TransportStreamFormat(findings, settingsOf("dvbh"));
    bind(SectionFormat.class, dvbh::addFormat, dvbh::removeFormat);
    bind(SectionFormat.class, streams::addFormat, streams::removeFormat);
    register(RecordingFormat.class, streams);
    startTables();

    Atsc3Component atsc3 = new Atsc3Component(settingsOf("atsc3"), receiver, clocks, findings);
    bind(ModemDriver.class, driver -> atsc3.addDriver(driver, NO_PROPERTIES));
    bind(Notifications.class, atsc3::setNotifications);
    atsc3.start(this);
    started.push(atsc3::close);
    register(RecordingFormat.class, new AlpFormat(findings));

    MbmsComponent mbms = new MbmsComponent(settingsOf("mbms"), receiver, clocks, findings);
    bind(ModemDriver.class, driver -> mbms.addDriver(driver, NO_PROPERTIES));
    bind(FileRepair.class, mbms::setRepair);
    mbms.start(this);
    started.push(mbms::close);

    BcmcsComponent bcmcs = new BcmcsComponent(settingsOf("bcmcs"), findings);
    bind(ModemDriver.class, driver -> bcmcs.addDriver(driver, NO_PROPERTIES));
    bcmcs.start(this);
    started.push(bcmcs::close);
    register(RecordingFormat.class, new HdlcFormat(findings));
  }

  /** Tells whether the store could be opened. If not, a finding says why. */
  public boolean startStore(Optional<Path> folder) {
    StoreComponent store = new StoreComponent(this, settingsOf("store"), folder, findings);
    store.activate();
    started.push(store::deactivate);
    return find(GuideStore.class).isPresent();
  }

  public void startOma() {
    OmaFormat oma = new OmaFormat(findings, settingsOf("oma"));
    oma.setClock(clocks);
    bind(HttpClient.class, oma::setClient);
    bind(FileRepair.class, oma::setRepair);
    register(GuideFormat.class, oma);
    register(Discovery.class, oma);
  }

  public void startIpdc() {
    IpdcFormat ipdc =
        new IpdcFormat(findings, clocks, find(HttpClient.class).orElse(null), settingsOf("ipdc"));
    bind(HostLocation.class, ipdc::setLocation);
    register(GuideFormat.class, ipdc);
    register(Discovery.class, ipdc);
  }

  private void startTables() {
    for (TableFormat format :
        Arrays.asList(
            new DvbSiFormat(settingsOf("tables"), clocks, findings),
            new PsipFormat(clocks, findings))) {
      register(GuideFormat.class, format);
      register(SectionFormat.class, format);
    }
  }

  /** Starts the guide, on the store. */
  public void startGuide() {
    GuideComponent guide =
        new GuideComponent(settingsOf("guide"), get(GuideStore.class), receiver, clocks, findings);
    started.push(guide::close);
    bind(GuideAudit.class, guide::addAudit);
    bind(HostLocation.class, guide::setLocation);
    bind(HostCapabilities.class, guide::setCapabilities);
    bind(GuideListener.class, guide::addListener, guide::removeListener);
    bind(GuideFormat.class, guide::addFormat);
    bind(Discovery.class, guide::addDiscovery);
    guide.start(this);
  }

  public void startNotifications() {
    NotificationComponent notifications =
        new NotificationComponent(settingsOf("notification"), receiver, clocks, findings);
    started.push(notifications::close);
    bind(HostLocation.class, notifications::setLocation);
    bind(HttpClient.class, notifications::setClient);
    bind(Guide.class, notifications::setGuide);
    bind(GuideControl.class, notifications::setControl);
    bind(GuideStore.class, notifications::setStore);
    bind(NotificationListener.class, notifications::addListener, notifications::removeListener);
    notifications.start(this);
  }

  /** Starts the viewers' profiles, on the guide. */
  public void startViewer() {
    ViewerComponent viewer =
        new ViewerComponent(
            settingsOf("viewer"), get(Guide.class), get(GuideStore.class), clocks, findings);
    started.push(viewer::close);
    bind(Notifications.class, viewer::setNotifications);
    viewer.start(this);
  }

  /** Starts the prompts of interactivity documents, on the guide. */
  public void startInteractivity() {
    InteractivityComponent interactivity =
        new InteractivityComponent(
            settingsOf("interactivity"),
            get(Guide.class),
            get(GuideControl.class),
            get(GuideStore.class),
            receiver,
            clocks,
            findings);
    started.push(interactivity::close);
    bind(HttpClient.class, interactivity::setClient);
    bind(HostCapabilities.class, interactivity::setCapabilities);
    interactivity.start(this);
  }

  @Override
  public synchronized Subscription register(
      String type, Object service, @Nullable Dictionary<String, ?> properties) {
    services.computeIfAbsent(type, any -> new ArrayList<>()).add(service);
    references.getOrDefault(type, Collections.emptyList()).forEach(one -> one.accept(service));
    return () -> unregister(type, service);
  }

  private synchronized void unregister(String type, Object service) {
    if (services.getOrDefault(type, new ArrayList<>()).remove(service)) {
      unbinders.getOrDefault(type, Collections.emptyList()).forEach(one -> one.accept(service));
    }
  }

  @Override
  public void start(Ticker ticker) {
    timers.accept(ticker);
  }

  /** Gives a reference each service of a type, now and later. */
  public synchronized <T> void bind(Class<T> type, Consumer<T> reference) {
    Consumer<Object> typed = service -> reference.accept(type.cast(service));
    references.computeIfAbsent(type.getName(), any -> new ArrayList<>()).add(typed);
    services.getOrDefault(type.getName(), Collections.emptyList()).forEach(typed);
  }

  /** Also tells the reference of each service that leaves. */
  public synchronized <T> void bind(Class<T> type, Consumer<T> reference, Consumer<T> unbind) {
    unbinders
        .computeIfAbsent(type.getName(), any -> new ArrayList<>())
        .add(service -> unbind.accept(type.cast(service)));
    bind(type, reference);
  }

  public synchronized <T> List<T> all(Class<T> type) {
    List<T> all = new ArrayList<>();
    for (Object service : services.getOrDefault(type.getName(), Collections.emptyList())) {
      all.add(type.cast(service));
    }
    return all;
  }

  public <T> Optional<T> find(Class<T> type) {
    List<T> all = all(type);
    return all.isEmpty() ? Optional.empty() : Optional.of(all.get(0));
  }

  public <T> T get(Class<T> type) {
    return find(type)
        .orElseThrow(() -> new IllegalArgumentException("there is no service " + type.getName()));
  }

  /** Stops every component, the last started first, also if one fails to. */
  @Override
  public void close() throws IOException {
    Closeable last = started.poll();
    if (last != null) {
      try (Closeable rest = this) {
        last.close();
      }
    }
  }

  private Map<String, Object> settingsOf(String part) {
    return settings.apply(DeclaredSettings.PREFIX + part);
  }
}
