package org.airguide.notification;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.notification.NotificationRig.CHANNEL;
import static org.airguide.notification.NotificationRig.ENTRY;
import static org.airguide.notification.NotificationRig.alert;
import static org.airguide.notification.NotificationRig.key;
import static org.airguide.notification.NotificationRig.message;
import static org.airguide.notification.NotificationRig.notice;
import static org.airguide.notification.NotificationRig.ntp;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import org.airguide.api.bearer.Flow;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.receiver.SystemClock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a channel to listeners and the inbox. The XML is written from the standards' tables. */
class ListenerTest {
  private static final Flow OWN = Flow.parse("udp://233.252.0.20:4200");

  @TempDir Path folder;
  private NotificationRig device;
  private RecordingListener heard;

  @BeforeEach
  void start() throws Exception {
    device = new NotificationRig(folder).with("channels", CHANNEL.toString()).start();
    heard = device.listen(NotificationFilter.FOR_USER);
  }

  @AfterEach
  void stop() throws IOException {
    device.close();
  }

  @Test
  void eachVersionComesOnceByWhateverPathAndANewerOneReplacesIt() throws Exception {
    device.inject(CHANNEL, notice("n", 0xFFFFFFFFL));
    device.inject(CHANNEL, Compression.GZIP.compress(notice("n", 0xFFFFFFFFL).getBytes(UTF_8)));
    device.sendFile(
        CHANNEL,
        3,
        "n.xml",
        "application/vnd.oma.bcast.notification+xml",
        notice("n", 0xFFFFFFFFL));
    device.service.offer(
        notice("n", 0xFFFFFFFFL).getBytes(UTF_16), Notification.Path.HOST, "sms", false);
    device.sendFile(CHANNEL, 3, "n.xml", "text/xml", notice("n", 2));
    device.inject(CHANNEL, notice("n", 1));

    assertThat(heard.take()).containsExactly("n.4294967295", "n.2");
    assertThat(heard.messages)
        .extracting(Notification::path)
        .containsExactly(Notification.Path.DATAGRAM, Notification.Path.FILE);
    assertThat(device.service.inbox().messages())
        .extracting(Notification::version)
        .containsExactly(2L);
    assertThat(device.findings.codes()).containsExactly("notification.old-version");
  }

  @Test
  void theDialectsNumbersAreToldApart() {
    RecordingListener all = device.listen(NotificationFilter.ALL);
    for (int number = 0; number < 4; number++) {
      String presentation =
          "<PresentationType>" + number + "</PresentationType></NotificationMessage>";
      device.inject(
          CHANNEL,
          "<NotificationMessage id='d%d' version='-1' NotificationType='0' EventType='%d'>"
                  .formatted(number, number + 1)
              + presentation);
      device.inject(
          CHANNEL,
          "<NotificationMessage id='l%d' version='1' notificationType='1' eventType='%d'>"
                  .formatted(number, List.of(1, 2, 3, 65).get(number))
              + presentation);
    }
    all.take();
    assertThat(
            all.messages.stream()
                .map(
                    one ->
                        one.key().id()
                            + " "
                            + one.kind()
                            + " "
                            + one.presentation()
                            + " "
                            + one.isForUser()))
        .containsExactlyInAnyOrder(
            "d0 EMERGENCY INTERRUPT true",
            "d1 AUXILIARY_DATA STORE true",
            "d2 AUXILIARY_DATA OVERLAY true",
            "d3 NOTICE STORE true",
            "l0 EMERGENCY INTERRUPT true",
            "l1 GUIDE_UPDATE OVERLAY false",
            "l2 NOTICE STORE false",
            "l3 AUXILIARY_DATA STORE false");
  }

  @Test
  void whatHasExpiredIsDroppedButNotWhileTheTimeIsUnknown() throws Exception {
    device.inject(CHANNEL, message("past", 1, 1, "validTo='" + ntp(-1) + "'", ""));
    device.inject(CHANNEL, message("soon", 1, 1, "validTo='" + ntp(10) + "'", ""));
    device.inject(CHANNEL, alert("withdrawn", 1));
    device.inject(CHANNEL, message("withdrawn", 2, 1, "validTo='" + ntp(-1) + "'", ""));
    device.inject(CHANNEL, alert("withdrawn", 1));
    device.pass(11);
    assertThat(heard.take())
        .containsExactly("soon.1", "withdrawn.1", "withdrawn.1 EXPIRED", "soon.1 EXPIRED");
    assertThat(device.service.alerts()).isEmpty();

    device.knowsTime = false;
    device.inject(CHANNEL, message("past", 1, 1, "validTo='" + ntp(-1) + "'", ""));
    assertThat(heard.take()).containsExactly("past.1");
  }

  @Test
  void aPlausibleSystemClockIsEnoughForAnAlertToEnd() throws Exception {
    device.knowsTime = false;
    device.clocks.use(SystemClock.unproven(() -> device.now, Instant.EPOCH));
    device.inject(CHANNEL, message("past", 1, 1, "validTo='" + ntp(-1) + "'", ""));
    device.inject(CHANNEL, message("soon", 1, 1, "validTo='" + ntp(10) + "'", ""));
    device.pass(11);
    assertThat(heard.take()).containsExactly("soon.1", "soon.1 EXPIRED");
  }

  @Test
  void aRestartRepeatsTheAlertsInForceAndKeepsTheInbox() throws Exception {
    List<String> messages =
        List.of(
            alert("a", 1),
            notice("read", 1),
            notice("deleted", 1),
            message("brief", 1, 1, "validTo='" + ntp(5) + "'", ""));
    messages.forEach(one -> device.inject(CHANNEL, one));
    assertThat(device.listen(NotificationFilter.FOR_USER).take())
        .containsExactly("a.1 again", "brief.1 again");
    assertThat(device.service.inbox().markRead(new Key("", "read"))).isTrue();
    assertThat(device.service.inbox().delete(new Key("", "deleted"))).isTrue();

    device.now = device.now.plusSeconds(6);
    device.restart();
    RecordingListener later = device.listen(NotificationFilter.FOR_USER);
    messages.forEach(one -> device.inject(CHANNEL, one));

    assertThat(later.take()).containsExactly("a.1 again");
    assertThat(later.last().received()).contains(NotificationRig.NOON);
    assertThat(device.service.inbox().messages())
        .extracting(one -> one.key().id())
        .containsExactlyInAnyOrder("a", "read");
    assertThat(device.service.inbox().isRead(new Key("", "read"))).isTrue();
  }

  @Test
  void aPowerCutBeforeAListenerHasReturnedSuppressesNothing(@TempDir Path copy) throws Exception {
    device.inject(CHANNEL, notice("heard", 1));
    heard.take();
    CountDownLatch release = hold();
    device.inject(CHANNEL, notice("unheard", 1));
    device.pass(10);
    Files.createDirectory(copy.resolve("store"));
    for (String name : List.of("shelves.db", "shelves.db-wal")) {
      Files.copy(folder.resolve("store").resolve(name), copy.resolve("store").resolve(name));
    }
    release.countDown();

    try (NotificationRig revived =
        new NotificationRig(copy).with("channels", CHANNEL.toString()).start()) {
      RecordingListener again = revived.listen(NotificationFilter.FOR_USER);
      revived.inject(CHANNEL, notice("heard", 1));
      revived.inject(CHANNEL, notice("unheard", 1));
      assertThat(again.take()).containsExactly("unheard.1");
    }
  }

  @Test
  void anAlertOvertakesAFloodABusyWorkerAndAStuckListener() throws Exception {
    device.inject(CHANNEL, alert("before", 1));
    heard.take();
    RecordingListener quick =
        device.listen(NotificationFilter.FOR_USER.withKinds(Notification.Kind.EMERGENCY));
    CountDownLatch release = hold();
    device.receiver.execute(() -> await(release));
    for (int i = 0; i < 20_000; i++) {
      device.inject(CHANNEL, notice("n" + i, 1));
      device.service.offer(
          notice("h" + i, 1).getBytes(UTF_8), Notification.Path.HOST, "host", false);
      device.findings.clear();
    }
    device.inject(CHANNEL, alert("before", 1));
    device.inject(CHANNEL, alert("storm", 1));
    Await.until("the other listener has it", () -> quick.messages.size() == 2);
    release.countDown();

    assertThat(heard.take()).hasSizeLessThan(520).element(1).isEqualTo("storm.1");
    assertThat(device.service.inbox().messages()).hasSize(202);
    assertThat(device.service.alerts()).hasSize(2);
    assertThat(device.store().table("notifications").items()).hasSize(4098);
    device.pass(60);
    device.inject(CHANNEL, notice("n19999", 1));
    assertThat(heard.take())
        .as("what was turned away comes with its next repeat")
        .containsExactly("n19999.1");
  }

  @Test
  void aForgeryWithTheSameIdSuppressesNoAlertAndAVerifiedCopyReachesThoseWhoWaitForIt() {
    RecordingListener wary = device.listen(NotificationFilter.FOR_USER.withVerifiedOnly());
    device.inject(CHANNEL, message("a", 1, 1, "", "<Description>All is well</Description>"));
    device.inject(CHANNEL, alert("a", 1));
    device.service.offer(alert("a", 1).getBytes(UTF_8), Notification.Path.MQTT, "fleet", true);
    device.inject(CHANNEL, notice("a", 999));
    device.service.offer(alert("a", 2).getBytes(UTF_8), Notification.Path.MQTT, "fleet", true);

    assertThat(heard.take()).startsWith("a.1", "a.1").endsWith("a.2");
    assertThat(wary.take()).containsExactly("a.1", "a.2");
    assertThat(device.service.alerts()).singleElement().matches(Notification::isVerified);
  }

  @Test
  void generalChannelsAreFoundInTheDescriptorAndKeptAcrossARestart() throws Exception {
    device.descriptor(
        "<NotificationReception><IPBroadcastDelivery port='4200' address='233.252.0.20'/></NotificationReception>");
    device.restart();
    RecordingListener later = device.listen(NotificationFilter.FOR_USER);
    device.inject(OWN, notice("published", 1));
    assertThat(later.last().key()).isEqualTo(key("published"));

    // The draft's bare port is on the guide's own group, and here even its own flow.
    device.descriptor("<NotificationReception NotificationPort='4090'/>");
    device.inject(ENTRY, notice("draft", 1));
    device.fragments(NotificationRig.service("s", 1, "Still received"));
    assertThat(later.last().key()).isEqualTo(key("draft"));
    assertThat(device.openFlows()).doesNotContain(OWN);
    assertThat(device.ask(view -> view.services(Viewer.ANYONE)).size()).isOne();

    device.descriptor(
        "<NotificationReception NotificationPort='4200' NotificationAddress='233.252.0.20'/>");
    device.with("entryPoints", "").restart();
    assertThat(device.openFlows()).as("a guide that is only kept").containsExactly(CHANNEL);
  }

  @Test
  void aServicesChannelIsFoundInItsAccessAndOpenOnlyWhileItIsWanted() throws Exception {
    Flow files = Flow.parse("udp://233.252.0.21:4300");
    device.fragments(
        NotificationRig.service("s", 1, "Sport"),
        NotificationRig.service("t", 1, "Traffic"),
        NotificationRig.fileAccess(
            "a",
            Flow.parse("udp://233.252.0.20:5000"),
            "<ServiceReference idRef='s'/><NotificationReception><IPBroadcastDelivery port='4200'/></NotificationReception>"),
        NotificationRig.fileAccess(
            "b",
            files,
            "<ServiceReference idRef='t'/><ServiceClass>urn:oma:bcast:oma_bsc:nt:1.0</ServiceClass>"));
    assertThat(device.openFlows()).containsExactlyInAnyOrder(ENTRY, CHANNEL);

    RecordingListener sport =
        device.listen(NotificationFilter.FOR_USER.withServices(Set.of(key("s"))));
    RecordingListener traffic =
        device.listen(NotificationFilter.FOR_USER.withServices(Set.of(key("t"))));
    device.pass(1);
    device.inject(OWN, notice("goal", 1));
    device.sendFile(files, 7, "jam", "application/octet-stream", notice("jam", 1));
    device.inject(CHANNEL, notice("general", 1));
    device.inject(files, notice("goal", 1));
    assertThat(sport.take()).containsExactly("goal.1", "general.1");
    assertThat(traffic.take()).containsExactly("jam.1", "general.1", "goal.1");
    assertThat(heard.take()).containsExactly("goal.1", "jam.1", "general.1");

    sport.filter = NotificationFilter.FOR_USER;
    device.service.add(sport);
    device.pass(1);
    assertThat(device.openFlows()).containsExactlyInAnyOrder(ENTRY, CHANNEL, files);
  }

  @Test
  void twoGuidesMayUseOneId() throws Exception {
    device.service.follow(new NotificationChannel("north").withFlow(OWN));
    device.service.follow(new NotificationChannel("south").withFlow(ENTRY));
    device.pass(1);
    device.inject(OWN, notice("1", 7));
    device.inject(ENTRY, notice("1", 7));
    device.inject(ENTRY, notice("1", 3));
    device.inject(CHANNEL, notice("1", 3));
    assertThat(heard.take()).containsExactly("1.7", "1.3");
    assertThat(device.service.inbox().messages())
        .extracting(one -> one.key().origin())
        .containsExactly("south", "north");
  }

  @Test
  void aBadMessageOrListenerCostsOnlyItself() {
    device.listen(NotificationFilter.FOR_USER).onEach = () -> Integer.parseInt("x");
    String padding = "<Description>" + "x".repeat(70_000) + "</Description>";
    device.inject(
        CHANNEL, Compression.GZIP.compress(message("long", 1, 1, "", padding).getBytes(UTF_8)));
    device.inject(CHANNEL, alert("cut", 1).substring(0, 90));
    device.inject(CHANNEL, "<NotificationMessage version='1'/>");
    device.inject(
        CHANNEL,
        "\uFEFF<?xml version='1.0'?>\r\n" + message("odd", 1, 1, "validTo='tomorrow'", ""));
    assertThat(heard.take()).containsExactly("odd.1");
    assertThat(device.findings.codes())
        .containsExactly(
            "notification.bad-message",
            "notification.bad-message",
            "notification.bad-message",
            "notification.bad-value",
            "notification.listener-failed");
    assertThat(device.findings.all().get(0).detail()).contains("limit of 65536 bytes");
  }

  @Test
  void damagedMessagesOnFlashAreSetAsideAndAlertsStillCome() throws Exception {
    device.inject(CHANNEL, alert("a", 1));
    device.close();
    Files.write(folder.resolve("store/shelves.db"), "x".repeat(8192).getBytes(UTF_8));
    device.start();
    RecordingListener later = device.listen(NotificationFilter.FOR_USER);
    device.inject(CHANNEL, alert("a", 1));
    assertThat(later.take()).containsExactly("a.1");
    assertThat(device.findings.codes()).contains("store.set-aside");
    device.restart();
    assertThat(device.service.alerts()).hasSize(1);
  }

  @Test
  void inAnyOrderWithRestartsOnlyEachRiseInVersionIsDelivered() throws Exception {
    Random random = new Random(9);
    Map<String, Integer> newest = new HashMap<>();
    List<String> expected = new ArrayList<>();
    List<String> delivered = new ArrayList<>();
    for (int step = 1; step <= 600; step++) {
      int number = random.nextInt(12);
      int version = step / 40 + random.nextInt(4);
      String id = "m" + number;
      if (version > newest.getOrDefault(id, -1)) {
        newest.put(id, version);
        expected.add(id + "." + version);
      }
      device.inject(CHANNEL, number < 4 ? alert(id, version) : notice(id, version));
      if (step % 150 == 0) {
        delivered.addAll(heard.take());
        device.restart();
        heard = device.listen(NotificationFilter.FOR_USER);
        assertThat(heard.take()).hasSize(4).allMatch(line -> line.endsWith("again"));
      }
    }
    assertThat(delivered).containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void atscsExamplesAreRead() throws Exception {
    device.knowsTime = false;
    for (String name :
        List.of("Example", "example-school-lockdown-update", "example-tornado-alert-bilingual")) {
      device.receiver.replay(
          TestEnvironment.shared("data/oma/schemas/atsc/examples/AEAT-" + name + "-20190122.xml"));
    }
    assertThat(heard.take())
        .containsExactly("Tornado Warning", "School Lockdown", "Tornado Warning");
    Notification tornado = heard.last();
    assertThat(tornado.key()).isEqualTo(new Key("aeat:KUSR-TV", "AEA-2016091113002100"));
    assertThat(tornado.validity()).hasToString("2016-09-11T20:00:00Z/2016-09-11T23:00:00Z");
    assertThat(tornado.descriptions().in(List.of("spa"))).startsWith("El Servicio");
    assertThat(tornado.attachments()).extracting(Attachment::language).containsExactly("en", "es");
    Alert alert = tornado.alert().orElseThrow();
    assertThat(alert.eventCodes()).isEqualTo(Map.of("SAME", "TOR"));
    assertThat(alert.locations().get("FIPS")).containsExactly("20150");
    assertThat(alert.liveStreams()).containsExactly(47, 23);
    assertThat(alert.wakesUp()).isTrue();
    assertThat(heard.messages.get(1).alert().orElseThrow().updates())
        .contains("AEA-2017020313452000");
    assertThat(device.findings.all()).isEmpty();
  }

  @Test
  void anUpdateReplacesItsChainAndACancellationEndsIt() throws Exception {
    assertThat(table(aea("A", "alert", "", "one"))).containsExactly("one");
    assertThat(table(aea("A", "alert", "", "one"), aea("B", "update", "A", "two")))
        .containsExactly("one REPLACED", "two");
    assertThat(table(aea("B", "update", "B", "three"), aea("A", "alert", "", "one")))
        .containsExactly("three");
    device.restart();
    heard = device.listen(NotificationFilter.FOR_USER);
    assertThat(table(aea("B", "update", "A", "two"), aea("C", "cancel", "A", "")))
        .containsExactly("three again", "three CANCELLED");
    assertThat(table(aea("X", "alert", "", "never shown"), aea("Y", "cancel", "X", ""))).isEmpty();
    assertThat(table(aea("A", "alert", "", "its id is used anew")))
        .containsExactly("its id is used anew");
    assertThat(table(aea("C", "cancel", "A", "")))
        .as("the cancellation that is still on air")
        .containsExactly("its id is used anew CANCELLED");
    assertThat(
            table(
                aea("R", "alert", "", "staff").replace("public", "restricted"),
                "<AEA/>",
                aea("T", "alert", "", "test").replace("'4'", "'0'")))
        .containsExactly("test");
    assertThat(heard.last().presentation()).isEqualTo(Notification.Presentation.STORE);
    assertThat(device.findings.codes()).containsExactly("notification.bad-alert");
  }

  private List<String> table(String... alerts) {
    device.service.offer(
        ("<AEAT>" + String.join("", alerts) + "</AEAT>").getBytes(UTF_8),
        Notification.Path.SIGNALLING,
        "lls",
        false);
    return heard.take();
  }

  private static String aea(String id, String type, String reference, String title) {
    return "<AEA aeaId='%s' issuer='WXYZ' audience='public' aeaType='%s' refAEAId='%s' priority='4'><Header><EventDesc>%s</EventDesc></Header></AEA>"
        .formatted(id, type, reference, title);
  }

  /** Has the listener stop in its next call. */
  private CountDownLatch hold() {
    CountDownLatch release = new CountDownLatch(1);
    heard.onEach = () -> await(release);
    return release;
  }

  private static void await(CountDownLatch latch) {
    try {
      latch.await();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
