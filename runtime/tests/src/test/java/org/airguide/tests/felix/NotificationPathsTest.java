package org.airguide.tests.felix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.tests.felix.TestFramework.bundle;
import static org.airguide.tests.felix.TestFramework.configure;
import static org.airguide.tests.felix.TestFramework.service;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.interactivity.InteractiveMedia;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.Notifications;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.Mosquitto;
import org.airguide.fixtures.MulticastGroups;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.notification.NotificationServer;
import org.airguide.headend.server.HeadEndServer;
import org.airguide.headend.source.DemoGuide;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.test.common.annotation.InjectBundleContext;
import org.osgi.test.common.annotation.InjectService;

/** Each path of a notification, from real sockets to a listener service, as Felix wires them. */
@InFelix
public class NotificationPathsTest {
  private static final Flow GUIDE = Flow.parse("udp://239.1.2.9:4090");
  private static final Flow LLS = Flow.parse("udp://224.0.23.60:4937");

  @InjectBundleContext BundleContext context;

  @InjectService(timeout = 30_000)
  ConfigurationAdmin admin;

  @InjectService(timeout = 30_000, filter = "(component.name=*OmaWriter)")
  GuideWriter writer;

  @TempDir Path folder;

  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final NotificationListener listener =
      new NotificationListener() {
        @Override
        public void notified(Notification message) {
          heard.add(message.key().id() + (message.isRepeat() ? " again" : " " + message.path()));
        }

        @Override
        public void ended(Notification message, NotificationListener.End why) {
          heard.add(message.key().id() + " " + why);
        }

        @Override
        public void fetched(Notification message, Attachment file) {
          heard.add(file.uri());
        }
      };

  @BeforeEach
  void listen() {
    TestEnvironment.requireOwnNetwork();
    context.registerService(NotificationListener.class, listener, null);
  }

  @Test
  void theChannelsThatAGuideAnnouncesBringDatagramsFilesPushesAndPolls() throws Exception {
    Flow channel = new Flow(null, GUIDE.destination(), 4091);
    try (HeadEndServer server =
            new HeadEndServer(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), warning -> {});
        EditionPublisher publisher =
            new EditionPublisher(
                writer,
                new SendOptions("oma", GUIDE)
                    .url(URI.create(server.site() + HeadEndServer.GUIDE))
                    .notifications(true)
                    .pollPeriod(Duration.ofHours(1)),
                Instant::now);
        NotificationServer notifications =
            new NotificationServer(publisher, Instant::now, warning -> {})) {
      publisher.publish(DemoGuide.on(Instant.now()));
      CaptureReplay round = new CaptureReplay();
      new CarouselBroadcast(publisher, Instant.now()).send(round, 1, sent -> {});
      publisher.announce(message("polled", 77));
      publisher.announce(message("pushed", 1));
      server.serve(
          HeadEndServer.GUIDE + NotificationServer.PATH,
          query ->
              query.method().equals("GET")
                  ? new HttpReply(200, "text/xml", message("polled", 77))
                  : notifications.terminals().answer(query));
      server.start();
      configure("interaction", Map.of("allow", "127.0.0.1", "proxy", "none"));
      configure("notification", Map.of("push", "udp://127.0.0.1:4555"));
      Discovery entryPoint =
          (through, announcements) -> announcements.entryPoint(EntryPoint.at(Session.anyOn(GUIDE)));
      ServiceRegistration<Discovery> announced =
          context.registerService(Discovery.class, entryPoint, null);
      Await.until("the guide's group is joined", () -> MulticastGroups.isJoined(GUIDE));
      round.send(0, round.size());

      sendUntil("datagram DATAGRAM", channel, Compression.GZIP.compress(message("datagram", 1)));
      sendUntil(
          "file FILE",
          channel,
          files(
              FluteSender.builder(5),
              "n",
              "application/vnd.oma.bcast.notification+xml",
              message("file", 201)));
      Await.until(
          "the server's have come", () -> heard.containsAll(List.of("pushed PUSH", "polled POLL")));
      announced.unregister();
      Await.until("the group is left", () -> !MulticastGroups.isJoined(GUIDE));
    }
    assertThat(heard).doesNotHaveDuplicates();

    restart("notification");
    Await.until(
        "the alerts are repeated",
        () -> heard.containsAll(List.of("datagram again", "pushed again")));
    assertThat(heard).doesNotContain("file again");
  }

  @Test
  void atscsSignallingBringsAlertsTheirMediaAndTheirEnd() throws Exception {
    configure("ip", Map.of("interface", "air0"));
    configure("atsc3", Map.of("discover", true));
    String alert =
        "<AEAT><AEA aeaId='%s' issuer='WXYZ' audience='public' aeaType='%s' refAEAId='%s'><Media url='map.png'/></AEA></AEAT>";
    sendUntil(
        "A1 SIGNALLING",
        LLS,
        new ByteWriter()
            .u8(4)
            .u24(1)
            .bytes(gzip(alert.formatted("A1", "alert", "")))
            .toByteArray());

    Flow service = Flow.parse("udp://239.1.2.10:4600");
    String list =
        "<SLT bsid='77'><Service serviceId='9' serviceCategory='5'><BroadcastSvcSignaling slsProtocol='1' slsDestinationIpAddress='239.1.2.10' slsDestinationUdpPort='4600'/></Service></SLT>";
    byte[] table = new ByteWriter().u8(1).u24(1).bytes(gzip(list)).toByteArray();
    Await.until(
        "the alert service is joined", () -> send(LLS, table) && MulticastGroups.isJoined(service));
    String channels =
        "<S-TSID><RS dIpAddr='239.1.2.11' dPort='4601'><LS tsi='3'><SrcFlow/></LS></RS></S-TSID>";
    byte[][] signalling =
        files(
            FluteSender.builder(0),
            "stsid.xml",
            "application/route-s-tsid+xml",
            channels.getBytes(UTF_8));
    Flow media = Flow.parse("udp://239.1.2.11:4601");
    Await.until(
        "its channel is joined",
        () -> send(service, signalling) && MulticastGroups.isJoined(media));
    sendUntil(
        "map.png",
        media,
        files(FluteSender.builder(3).route(), "map.png", "image/png", new byte[99]));

    byte[] cancel = gzip(alert.formatted("A2", "cancel", "A1"));
    sendUntil(
        "A1 CANCELLED",
        LLS,
        new ByteWriter()
            .u8(0xFE)
            .u24(2)
            .u8(1)
            .u8(4)
            .u8(2)
            .u16(cancel.length)
            .bytes(cancel)
            .u16(0)
            .toByteArray());
  }

  @Test
  void twoBrokersEachGetWhatTheOtherPushes() throws Exception {
    try (Mosquitto fleet = new Mosquitto(Files.createDirectory(folder.resolve("fleet")));
        Mosquitto bus = new Mosquitto(Files.createDirectory(folder.resolve("bus")))) {
      Callable<List<String>> onBus = bus.watch("airguide/#");
      Callable<List<String>> replies = fleet.watch("airguide/#");
      List<Configuration> links =
          List.of(
              admin.getFactoryConfiguration("org.airguide.mqtt", "fleet", "?"),
              admin.getFactoryConfiguration("org.airguide.mqtt", "bus", "?"));
      try {
        links
            .get(0)
            .update(FrameworkUtil.asDictionary(Map.of("broker", fleet.url(), "unit", "u1")));
        links
            .get(1)
            .update(
                FrameworkUtil.asDictionary(
                    Map.of("broker", bus.url(), "unit", "u1", "take", new String[0])));
        Await.until(
            "it has told its release",
            () -> replies.call().toString().contains("airguide/u1/release {\"state\":\"off\""));
        fleet.publish("airguide/all/push", message("fleet", 1), false);
        fleet.publish("airguide/u1/command", "check-update");
        Await.until(
            "the bus has the alert", () -> onBus.call().toString().contains("\"id\":\"fleet\""));
        Await.until(
            "the command is answered",
            () -> replies.call().toString().contains("\"result\":\"accepted\""));
        assertThat(heard).contains("fleet MQTT");
      } finally {
        for (Configuration link : links) {
          link.delete();
        }
      }
      Await.until(
          "it has said goodbye",
          () -> onBus.call().contains("airguide/u1/status {\"online\":false}"));
    }
  }

  @Test
  void theComponentsStopAndStartAHundredTimesAndLeaveNothing() throws Exception {
    configure("notification", Map.of("channels", "udp://239.1.2.12:4700"));
    long descriptors = 0;
    for (int i = 0; i < 100; i++) {
      restart("notification");
      restart("interactivity");
      service(Notifications.class)
          .offer(message("cycle" + i, 201), Notification.Path.HOST, "test", false);
      service(InteractiveMedia.class).watch(new Key("", ""), prompts -> {});
      descriptors = i < 10 ? Math.max(descriptors, descriptors()) : descriptors;
    }
    Await.until("the last has come", () -> heard.contains("cycle99 HOST"));
    long before = descriptors;
    Await.until("no descriptor is left", () -> descriptors() <= before + 4);
    Await.until(
        "no thread is left",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().matches("airguide-(notif|interactiv).*"))
                    .count()
                <= 4);
  }

  private static void restart(String name) throws Exception {
    bundle(name).stop();
    bundle(name).start();
  }

  private void sendUntil(String expected, Flow flow, byte[]... datagrams) throws Exception {
    Await.until(expected + " is heard", () -> send(flow, datagrams) && heard.contains(expected));
  }

  private static boolean send(Flow flow, byte[]... datagrams) throws IOException {
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.setOption(StandardSocketOptions.IP_MULTICAST_IF, NetworkInterface.getByName("air0"));
      for (byte[] datagram : datagrams) {
        socket.send(new DatagramPacket(datagram, datagram.length, flow.destination(), flow.port()));
      }
    }
    return true;
  }

  private static byte[][] files(
      FluteSender.Builder builder, String name, String type, byte[] content) throws IOException {
    FluteSender sender = builder.build();
    sender.put(BigInteger.ONE, OutgoingFile.of(name, content).withType(type));
    List<byte[]> datagrams = new ArrayList<>();
    while (sender.next(Instant.now())) {
      datagrams.add(new byte[sender.datagram().remaining()]);
      sender.datagram().duplicate().get(datagrams.get(datagrams.size() - 1));
    }
    return datagrams.toArray(new byte[0][]);
  }

  private static byte[] gzip(String text) {
    return Compression.GZIP.compress(text.getBytes(UTF_8));
  }

  private static byte[] message(String id, int eventType) {
    return "<NotificationMessage id='%s' version='1' notificationType='0' eventType='%d'/>"
        .formatted(id, eventType)
        .getBytes(UTF_8);
  }

  private static long descriptors() throws IOException {
    try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
      return open.count();
    }
  }
}
