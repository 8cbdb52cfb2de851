package org.airguide.mqtt;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.base.settings.SettingValues.STRICT;
import static org.airguide.notification.NotificationRig.CHANNEL;
import static org.airguide.notification.NotificationRig.alert;
import static org.airguide.notification.NotificationRig.notice;
import static org.airguide.notification.NotificationRig.ntp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.Mosquitto;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.notification.NotificationRig;
import org.airguide.notification.RecordingListener;
import org.airguide.receiver.FindingCounter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The link against Mosquitto, watched and commanded through Mosquitto's own clients. */
class MqttTest {
  @TempDir Path folder;

  private final Map<String, Object> settings =
      new HashMap<>(Map.of("unit", "car/7", "retrySeconds", 1, "healthSeconds", 1));
  private NotificationRig device;
  private Mosquitto broker;
  private BrokerLink link;

  @BeforeEach
  void start() throws Exception {
    device = new NotificationRig(folder).with("channels", CHANNEL.toString()).start();
  }

  @AfterEach
  void stop() throws Exception {
    unlink();
    if (broker != null) {
      broker.close();
    }
    device.close();
  }

  @Test
  void publishesAlertsNowAndNextHealthAndTheReleaseUnderTopicsOfItsOwn() throws Exception {
    broker = new Mosquitto(folder);
    device.fragments(
        NotificationRig.service("a/#+", 1, "Harbour"),
        "<Content id='c' version='1'><Name>News</Name></Content>",
        "<Schedule id='s' version='1'><ServiceReference idRef='a/#+'/><ContentReference idRef='c'><PresentationWindow startTime='%d' endTime='%d'/></ContentReference></Schedule>"
            .formatted(ntp(-60), ntp(60)));
    Callable<List<String>> live = broker.watch("#");
    FakeUpdates agent = new FakeUpdates();
    link().setUpdates(agent);
    device.inject(
        CHANNEL,
        NotificationRig.message(
            "x/#",
            3,
            1,
            "validTo='" + ntp(30) + "'",
            "<Description xml:lang='de'>\"Sturm\"</Description>"));
    device.inject(CHANNEL, notice("n", 1));

    assertThat(await(live, "/alert "))
        .isEqualTo(
            "airguide/car%2F7/alert {'event':'notified','origin':'','id':'x/#','version':3,'kind':'emergency','revision':1,'presentation':'interrupt','heldBack':[],'doubts':['sender'],'test':false,'gravity':3,'forUser':true,'eventType':1,'titles':{'':'x/#.3'},'descriptions':{'de':'\\'Sturm\\''},'expires':'2030-05-01T12:00:30Z','subjects':[],'links':[],'attachments':[],'path':'datagram','source':'udp://192.0.2.1@233.252.0.9:4100','verified':false,'repeat':false,'received':'2030-05-01T12:00:00Z'}");
    await(live, "/notification {'event':'notified','origin':'','id':'n'");
    await(live, "/health {'timeKnown':true,'guide':{'complete':false");
    FindingCounter counter = new FindingCounter(device.clocks);
    counter.holds(
        new FindingCode("receiver.no-packets", Severity.WARNING, ""), "reception", "none");
    link.setLog(counter);
    await(live, "'errors':[],'warnings':['receiver.no-packets']");
    assertThat(await(live, "/now/"))
        .matches("airguide/car%2F7/now/[0-9a-f]{16} .*")
        .contains(
            "'service':'a/#+','name':'Harbour'",
            "'now':{'content':'c','title':'News','start':'2030-05-01T11:59:00Z'",
            "'next':null");
    await(
        live,
        "/release {'state':'idle','unit':'u','model':'m','running':4,'candidate':null,'failed':{'3':'it hung'},'detail':''}");

    agent.candidate = OptionalLong.of(5);
    device.pass(61);
    await(live, "/release {'state':'staged','unit':'u','model':'m','running':4,'candidate':5,");
    await(live, "/alert {'event':'expired','origin':'','id':'x/#'");
    await(live, "'now':null");
    Callable<List<String>> late = broker.watch("#");
    Await.until("the retained topics have come", () -> late.call().size() >= 4);
    assertThat(late.call().stream().map(line -> line.split("[/ ]")[2]).distinct())
        .containsExactlyInAnyOrder("status", "now", "health", "release");
  }

  @Test
  void aLateSubscriberGetsTheAlertsInForceAndNoneThatEndedWhileTheUnitWasOff() throws Exception {
    broker = new Mosquitto(folder);
    Callable<List<String>> live = broker.watch("airguide/+/alert/+");
    link();
    device.inject(CHANNEL, alert("lasting", 1));
    device.inject(CHANNEL, NotificationRig.message("brief", 1, 1, "validTo='" + ntp(10) + "'", ""));
    String brief = await(live, "'id':'brief'").split(" ")[0];
    await(live, "'id':'lasting'");
    unlink();
    device.pass(20);
    link();
    await(live, brief + " (null)");

    Callable<List<String>> late = broker.watch("airguide/+/alert/#");
    await(late, "'id':'lasting'");
    assertThat(late.call()).noneMatch(line -> line.contains("brief"));
  }

  @Test
  void losesNoAlertWhenTheBrokerAndThenTheUnitRestart() throws Exception {
    broker = new Mosquitto(folder);
    Callable<List<String>> lines = broker.watch("airguide/+/alert");
    link();
    for (int i = 0; i < 30; i++) {
      device.inject(CHANNEL, alert("a" + i, 1));
      if (i == 5) {
        await(lines, "'id':'a0'");
      } else if (i == 9) {
        broker.stop();
      } else if (i == 19) {
        // With these gone from the inbox, only the queue on disk can bring them.
        device.service.flush();
        device.service.alerts().forEach(one -> device.service.inbox().delete(one.key()));
        unlink();
        device.restart();
        link();
      } else if (i == 24) {
        broker.start();
      }
    }
    for (int i = 0; i < 30; i++) {
      await(lines, "'id':'a" + i + "'");
    }
    assertThat(device.findings.codes()).contains("mqtt.unreachable").doesNotContain("mqtt.queue");
  }

  @Test
  void aFullQueueDropsOrdinaryMessagesAndSendsAlertsFirst() throws Exception {
    broker = new Mosquitto(folder);
    Callable<List<String>> lines = broker.watch("airguide/#");
    broker.stop();
    settings.putAll(Map.of("queueMessages", 4, "publish", "notifications"));
    link();
    for (String message :
        List.of(
            alert("first", 1),
            notice("n1", 1),
            notice("n2", 1),
            notice("n3", 1),
            notice("n4", 1),
            alert("last", 1))) {
      device.inject(CHANNEL, message);
      device.service.flush();
    }
    broker.start();

    await(lines, "'id':'n4'");
    assertThat(
            lines.call().stream()
                .filter(line -> line.matches("\\S+/(alert|notification) .*"))
                .map(line -> line.replaceAll(".*\"id\":\"(\\w+).*", "$1")))
        .containsExactly("first", "last", "n3", "n4");
    assertThat(device.findings.codes()).contains("mqtt.queue");
  }

  @Test
  void takesPushedMessagesAndCommandsAndWhatCameWhileItWasAway() throws Exception {
    broker = new Mosquitto(folder);
    Callable<List<String>> replies = broker.watch("airguide/+/reply");
    broker.publish("airguide/all/command", "check-update".getBytes(UTF_8), true);
    RecordingListener heard = device.listen(NotificationFilter.ALL);
    FakeUpdates agent = new FakeUpdates();
    link().setUpdates(agent);
    Await.until(
        "the retained command is refused", () -> device.findings.codes().contains("mqtt.refused"));

    broker.publish("airguide/all/push", new byte[20 << 20], false);
    broker.publish("airguide/car%2F7/push", alert("pushed", 1));
    broker.publish("airguide/car%2F7/command", "{\"command\": \"check-update\", \"id\": 17}");
    broker.publish("airguide/all/command", "\uFEFFrefresh-guide\r\n");
    broker.publish("airguide/all/command", "reboot");
    broker.publish("airguide/all/command", "[".repeat(1000));

    await(replies, "{'command':'check-update','id':'17','result':'accepted'}");
    await(replies, "{'command':'refresh-guide','result':'accepted'}");
    await(replies, "{'command':'reboot','result':'refused'");
    await(replies, "{'result':'refused','reason':'it is no JSON object'}");
    assertThat(agent.checks).hasValue(1);
    assertThat(heard.take()).containsExactly("pushed.1");
    assertThat(heard.last().path()).isEqualTo(Notification.Path.MQTT);
    assertThat(heard.last().isVerified()).isFalse();
    assertThat(device.findings.all().toString())
        .contains("past the limit of 262144 bytes")
        .doesNotContain("unreachable");

    unlink();
    broker.publish(
        "airguide/all/push", Compression.GZIP.compress(alert("away", 1).getBytes(UTF_8)), false);
    link();
    Await.until("it has come", () -> heard.messages.size() == 2);
  }

  @Test
  void theBrokerTellsOfAUnitThatFallsSilent() throws Exception {
    broker = new Mosquitto(folder);
    Callable<List<String>> lines = broker.watch("airguide/+/status");
    try (ServerSocket relay = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      settings.put("broker", "tcp://127.0.0.1:" + relay.getLocalPort());
      link();
      try (Socket unit = relay.accept();
          Socket onward = new Socket("127.0.0.1", broker.port)) {
        new Thread(
                new FutureTask<>(() -> unit.getInputStream().transferTo(onward.getOutputStream())))
            .start();
        new Thread(
                new FutureTask<>(() -> onward.getInputStream().transferTo(unit.getOutputStream())))
            .start();
        await(lines, "{'online':true}");
      }
      await(lines, "{'online':false}");
    }
  }

  @Test
  void aBrokerThatNeverAnswersHoldsUpNeitherListenersNorAStop() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      settings.put("broker", "mqtts://127.0.0.1:" + silent.getLocalPort());
      link();
      try (Socket taken = silent.accept()) {
        RecordingListener heard = device.listen(NotificationFilter.ALL);
        device.inject(CHANNEL, alert("a", 1));
        assertThat(heard.take()).containsExactly("a.1");
        unlink();
        Await.until("its threads have ended", () -> pahoThreads().isEmpty());
      }
    }
  }

  @Test
  void aServerThatHangsUpAtOnceLeavesNoThread() throws Exception {
    try (ServerSocket rude = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      settings.put("broker", "mqtt://127.0.0.1:" + rude.getLocalPort());
      link();
      rude.accept().close();
      rude.accept().close();
    }
    unlink();
    Await.until("its threads have ended", () -> pahoThreads().isEmpty());
  }

  @Test
  void showsItsCertificateAndChecksTheBrokers() throws Exception {
    openssl("req -x509 -newkey rsa:2048 -nodes -keyout ca.key -out ca.pem -subj /CN=fleet");
    String issue = "req -x509 -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE ";
    openssl("ecparam -name prime256v1 -genkey -out ec.key");
    openssl(
        issue + "-key ec.key -out broker.pem -subj /CN=broker -addext subjectAltName=IP:127.0.0.1");
    openssl(issue + "-key ec.key -out ec.pem -subj /CN=unit");
    openssl(issue + "-key ca.key -out rsa.pem -subj /CN=unit");
    openssl("rsa -in ca.key -traditional -out rsa.key");
    openssl("pkcs12 -export -in ec.pem -inkey ec.key -out unit.p12 -passout pass:secret");
    Files.writeString(
        folder.resolve("both.pem"),
        (Files.readString(folder.resolve("ca.key")) + Files.readString(folder.resolve("rsa.pem")))
            .replace("\n", "\r\n"),
        UTF_16);
    int port = Mosquitto.freePort();
    broker =
        new Mosquitto(
            folder,
            "listener " + port + " 127.0.0.1",
            "cafile " + file("ca.pem"),
            "certfile " + file("broker.pem"),
            "keyfile " + file("ec.key"),
            "require_certificate true");
    RecordingListener heard = device.listen(NotificationFilter.FOR_USER.withVerifiedOnly());
    settings.putAll(
        Map.of(
            "broker",
            "mqtts://127.0.0.1:" + port,
            "trust",
            file("ca.pem"),
            "keyPassword",
            "secret"));

    settings.put("vouchFor", "all");
    for (String pair :
        List.of("ec.pem ec.key", "rsa.pem rsa.key", "rsa.pem ca.key", "both.pem ", "unit.p12 ")) {
      String[] names = pair.split(" ", -1);
      settings.putAll(
          Map.of("certificate", file(names[0]), "key", names[1].isEmpty() ? "" : file(names[1])));
      broker.publish("airguide/all/push", alert(pair.trim(), 1).getBytes(UTF_8), true);
      link();
      Await.until(pair + " is taken", () -> heard.take().contains(pair.trim() + ".1"));
      unlink();
    }
    broker.publish("airguide/car%2F7/push", alert("unvouched", 1));
    RecordingListener any = device.listen(NotificationFilter.FOR_USER);
    link();
    Await.until("the other topic's has come", () -> any.take().contains("unvouched.1"));
    unlink();
    assertThat(heard.take()).as("TLS alone verifies nothing").isEmpty();
    assertThat(device.findings.codes()).isEmpty();

    for (Map<String, String> wrong :
        List.of(
            Map.of("broker", "mqtts://localhost:" + port),
            Map.of("trust", ""),
            Map.of("certificate", ""))) {
      Map<String, Object> before = new HashMap<>(settings);
      settings.putAll(wrong);
      device.findings.clear();
      link();
      Await.until(
          wrong + " is refused", () -> device.findings.codes().contains("mqtt.unreachable"));
      unlink();
      settings.putAll(before);
    }
    settings.putAll(Map.of("certificate", file("ec.pem"), "key", file("ca.key")));
    assertThatThrownBy(() -> new MqttSettings(settings, STRICT))
        .hasMessageContaining("key: ")
        .hasMessageContaining("no EC key");
  }

  @Test
  void takesTheTopicOfAServiceThatHasGoneOffTheBrokerAfterARestart() throws Exception {
    broker = new Mosquitto(folder);
    device.fragments(
        NotificationRig.service("a", 1, "Harbour")
            .replace("version", "validTo='" + ntp(10) + "' version"));
    Callable<List<String>> lines = broker.watch("airguide/+/now/#");
    link();
    String topic = await(lines, "Harbour").split(" ")[0];
    unlink();
    device.pass(20);
    link();
    await(lines, topic + " (null)");
  }

  @Test
  void startsAndStopsAHundredTimesAndLeavesNothing() throws Exception {
    broker = new Mosquitto(folder);
    long descriptors = 0;
    for (int i = 0; i < 100; i++) {
      settings.put(
          "broker", i % 4 == 3 ? "mqtt://127.0.0.1:" + Mosquitto.freePort() : broker.url());
      link();
      if (i % 4 == 0) {
        int runs = i;
        device.inject(CHANNEL, notice("n" + i, 1));
        Await.until(
            "it has published",
            () -> broker.log().split("Received PUBLISH.*/notification'").length > 1 + runs / 4);
      } else {
        Thread.sleep(i % 7);
      }
      unlink();
      descriptors = i == 4 ? OpenFileCount.countBesideTheStore() : descriptors;
    }
    long before = descriptors;
    Await.until("its threads have ended", () -> pahoThreads().isEmpty());
    Await.until("its sockets are closed", () -> OpenFileCount.countBesideTheStore() <= before);
  }

  private BrokerLink link() {
    if (broker != null) {
      settings.putIfAbsent("broker", broker.url());
    }
    link =
        new BrokerLink(
            new MqttSettings(settings, STRICT), "", device.store(), device.clocks, device.findings);
    link.setNotifications(device.service);
    link.setGuide(device.guide());
    link.setControl(device.service(GuideControl.class));
    device.service.add(link);
    link.start();
    return link;
  }

  private void unlink() {
    if (link != null) {
      device.service.remove(link);
      link.close();
      link = null;
    }
  }

  /** The first line with this text. Both have apostrophes for quotation marks. */
  private static String await(Callable<List<String>> lines, String text) throws Exception {
    Callable<Optional<String>> found =
        () ->
            lines.call().stream()
                .map(line -> line.replace('"', '\''))
                .filter(line -> line.contains(text))
                .findFirst();
    Await.until(text + " is published", () -> found.call().isPresent());
    return found.call().orElseThrow();
  }

  private static List<String> pahoThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.matches("(?i).*mqtt.*"))
        .toList();
  }

  private String file(String name) {
    return folder.resolve(name).toString();
  }

  private void openssl(String arguments) throws Exception {
    Process process =
        new ProcessBuilder((TestEnvironment.program("openssl") + " " + arguments).split(" "))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }
}
