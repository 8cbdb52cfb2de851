package org.airguide.tests.notification;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.guide.GuideView;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.base.settings.SettingValues;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.SharedSettings;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.guide.GuideSettings;
import org.airguide.guide.GuideUpdater;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.interaction.WebClient;
import org.airguide.interactivity.InteractivityService;
import org.airguide.interactivity.InteractivitySettings;
import org.airguide.notification.NotificationService;
import org.airguide.notification.NotificationSettings;
import org.airguide.oma.OmaFormat;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.store.GuideStore;

/** The receiving stack, with no framework, on a bearer and a clock that the test drives. */
final class NotificationRig implements AutoCloseable, Bearer {
  static final Flow ENTRY = Flow.parse("udp://233.252.0.1:4090");
  static final Flow CHANNEL = Flow.parse("udp://233.252.0.9:4100");
  static final String ORIGIN = ENTRY.toString();
  static final Instant NOON = Instant.parse("2030-05-01T12:00:00Z");

  final RecordedFindings findings = new RecordedFindings();

  /** Those of every bundle, whose names do not meet. */
  final Map<String, Object> settings =
      new HashMap<>(
          Map.of("entryPoints", ORIGIN, "allow", "127.0.0.1", "proxy", "none", "backOffMillis", 1));

  volatile Instant now = NOON;
  volatile boolean knowsTime = true;
  ReceiverClocks clocks;
  CarouselReceiver receiver;
  GuideStore store;
  GuideUpdater updater;
  WebClient client;
  NotificationService service;
  InteractivityService interactivity;

  private final Path folder;
  private final Map<Flow, DatagramSink> sinks = new ConcurrentHashMap<>();
  private final AtomicLong elapsed = new AtomicLong();
  private int nextToi = 1000;
  private int nextInstance;
  private int descriptorVersion;

  NotificationRig(Path folder) {
    this.folder = folder;
  }

  NotificationRig with(String setting, Object value) {
    settings.put(setting, value);
    return this;
  }

  NotificationRig start() throws Exception {
    clocks = new ReceiverClocks(elapsed::get);
    clocks.addHost(() -> Optional.of(now).filter(time -> knowsTime));
    receiver = new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings);
    receiver.addBearer(this);
    store = GuideStore.open(folder.resolve("store"), GuideStore.DEFAULT_LIMIT, findings);
    updater =
        new GuideUpdater(
            store,
            receiver,
            clocks,
            findings,
            new GuideSettings(SharedSettings.pick("guide", settings), SettingValues.STRICT));
    client =
        new WebClient(
            SharedSettings.pick("interaction", settings), Optional.empty(), clocks, findings);
    OmaFormat format = new OmaFormat(findings, SharedSettings.pick("oma", settings));
    format.setClient(client);
    format.setClock(clocks);
    updater.add((GuideFormat) format);
    service =
        new NotificationService(
            new NotificationSettings(
                SharedSettings.pick("notification", settings), SettingValues.STRICT),
            receiver,
            clocks,
            findings);
    service.setClient(client);
    service.setGuide(updater.guide());
    service.setControl(updater.control());
    service.setStore(store);
    interactivity =
        new InteractivityService(
            new InteractivitySettings(
                SharedSettings.pick("interactivity", settings), SettingValues.STRICT),
            updater.guide(),
            updater.control(),
            store,
            receiver,
            clocks,
            findings,
            () -> {});
    interactivity.setClient(client);
    pass(0);
    return this;
  }

  void restart() throws Exception {
    close();
    start();
  }

  @Override
  public void close() throws IOException {
    interactivity.close();
    service.close();
    updater.close();
    client.close();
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

  Set<Flow> openFlows() {
    return sinks.keySet();
  }

  RecordingListener listen(NotificationFilter filter) {
    RecordingListener heard = new RecordingListener(service, filter);
    service.add(heard);
    return heard;
  }

  /** Lets time pass, for both clocks, and gives everything its tick. */
  void pass(long seconds) throws Exception {
    elapsed.addAndGet(1000 * seconds);
    now = now.plusSeconds(seconds);
    updater.tick();
    settle();
    service.guideChanged();
    interactivity.guideChanged();
    service.tick();
    interactivity.tick();
    settle();
  }

  void settle() throws Exception {
    Await.until(
        "no request is under way",
        () -> {
          boolean idle = client.pending() == 0;
          receiver.drain();
          receiver.drain();
          return idle && client.pending() == 0;
        });
  }

  void inject(Flow flow, byte[] datagram) {
    Flow actual = new Flow(Flow.address("192.0.2.1"), flow.destination(), flow.port());
    sinks.forEach(
        (open, sink) -> {
          if (open.includes(actual)) {
            sink.accept(actual, ByteBuffer.wrap(datagram));
          }
        });
  }

  void inject(Flow flow, String datagram) {
    inject(flow, datagram.getBytes(UTF_8));
  }

  void sendFile(Flow flow, long tsi, long toi, String name, String type, byte[] content)
      throws Exception {
    FluteSender sender =
        FluteSender.builder(tsi)
            .firstInstanceId(nextInstance++)
            .tableLifetime(Duration.ofDays(30))
            .build();
    sender.put(BigInteger.valueOf(toi), OutgoingFile.of(name, content).withType(type));
    while (sender.next(now)) {
      ByteBuffer datagram = sender.datagram().duplicate();
      byte[] bytes = new byte[datagram.remaining()];
      datagram.get(bytes);
      inject(flow, bytes);
    }
    settle();
  }

  void sendFile(Flow flow, long tsi, String name, String type, String content) throws Exception {
    sendFile(flow, tsi, nextToi++, name, type, content.getBytes(UTF_8));
  }

  void fragments(String... fragments) throws Exception {
    for (String fragment : fragments) {
      sendFile(
          ENTRY,
          1,
          "fragment-" + nextToi,
          "text/xml",
          fragment.replaceFirst(" ", " xmlns='urn:oma:xml:bcast:sg:fragments:1.0' "));
    }
    pass(0);
  }

  /** Sends the next version of the one descriptor. */
  void descriptor(String content) throws Exception {
    sendFile(
        ENTRY,
        1,
        "sgdd",
        "application/vnd.oma.bcast.sgdd+xml",
        "<ServiceGuideDeliveryDescriptor xmlns='urn:oma:xml:bcast:sg:sgdd:1.0' id='d' version='%d'>%s</ServiceGuideDeliveryDescriptor>"
            .formatted(++descriptorVersion, content));
    pass(0);
  }

  void round(CarouselBroadcast broadcast) throws Exception {
    broadcast.send(
        new Transmission() {
          @Override
          public boolean isLive() {
            return false;
          }

          @Override
          public void send(Flow flow, ByteBuffer payload, long epochMicros) {
            byte[] bytes = new byte[payload.remaining()];
            payload.duplicate().get(bytes);
            inject(flow, bytes);
          }

          @Override
          public void close() {}
        },
        1,
        round -> {});
    pass(0);
  }

  <T> T ask(Function<GuideView, T> question) {
    return updater.guide().ask(question);
  }

  String file(Notification message, String uri) throws IOException {
    Optional<InputStream> in = service.open(message, uri);
    return in.isPresent() ? new String(in.get().readAllBytes(), UTF_8) : "-";
  }

  static Key key(String id) {
    return new Key(ORIGIN, id);
  }

  /** So many seconds after noon, as NTP seconds. Noon is 1903867200 in Unix time. */
  static long ntp(long seconds) {
    return 1_903_867_200L + 2_208_988_800L + seconds;
  }

  /** A message for the user in the later dialect, whose title is its id and version. */
  static String message(String id, long version, int eventType, String attributes, String content) {
    return "<NotificationMessage id='%s' version='%d' notificationType='0' eventType='%d' %s><Title>%s.%d</Title>%s</NotificationMessage>"
        .formatted(id, version, eventType, attributes, id, version, content);
  }

  static String alert(String id, long version) {
    return message(id, version, 1, "", "");
  }

  static String notice(String id, long version) {
    return message(id, version, 201, "", "");
  }

  static String service(String id, long version, String name) {
    return "<Service id='%s' version='%d' globalServiceID='urn:%s'><Name>%s</Name></Service>"
        .formatted(id, version, id, name);
  }

  /** An access with one FLUTE session, TSI 7. */
  static String fileAccess(String id, Flow flow, String more) {
    return """
        <Access id='%s' version='1'><AccessType><BroadcastServiceDelivery><SessionDescription><SDP>v=0
        o=- 1 1 IN IP4 192.0.2.1
        s=-
        t=0 0
        a=flute-tsi:7
        m=application %d FLUTE/UDP 0
        c=IN IP4 %s/1
        </SDP></SessionDescription></BroadcastServiceDelivery></AccessType>%s</Access>"""
        .formatted(id, flow.port(), flow.destination().getHostAddress(), more);
  }
}
