package org.airguide.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.MulticastGroups;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.SeededGuide;
import org.airguide.tests.update.SupervisedUnit;
import org.airguide.update.tuf.SignatureScheme;
import org.airguide.writers.dvbh.TransportStreamTransmitter;
import org.airguide.writers.oma.OmaWriter;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.io.TempDirFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A device's life on the targets that {@code runtime/emulated/setup} makes, within its heap. The
 * guide comes through an emulated DVB-H tuner, and alerts and releases by multicast.
 */
class ScenarioTest {
  private static final String ALERTS = "udp://239.255.77.2:4091";
  private static final String RELEASES = "udp://239.255.77.3:4090";

  @TempDir(factory = InMemory.class)
  Path folder;

  /** Under QEMU, a 32-bit program cannot list a folder whose offsets have 64 bits, as on ext4. */
  static final class InMemory implements TempDirFactory {
    @Override
    public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context)
        throws IOException {
      Path memory = Path.of("/dev/shm");
      return Files.isWritable(memory)
          ? Files.createTempDirectory(memory, "airguide")
          : Files.createTempDirectory("airguide");
    }
  }

  static Stream<String> runs() {
    return Stream.of(System.getProperty("airguide.targets", "armhf:car,java8:settop").split(","));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aGuideAnAlertANewDriverAnUpdateAndARestart(String run) throws Exception {
    String name = run.split(":")[0];
    Path target = TestEnvironment.root().resolve(".ci/tools/targets").resolve(name);
    TestEnvironment.require(
        Files.exists(target.resolve("java")),
        "runtime/emulated/setup " + name + " has not been run");
    TestEnvironment.requireOwnNetwork();
    String architecture =
        Map.of("armhf", "armv7", "arm64", "aarch64")
            .getOrDefault(name, OperatorRepository.ARCHITECTURE);
    OperatorRepository repository =
        new OperatorRepository(
            folder, run.split(":")[1] + "-" + architecture, SignatureScheme.ED25519);
    Path base = base(repository, target);
    repository.configure(
        """
        "org.airguide.guide": {"entryPoints": ["udp://233.252.0.100:4090"]},
        "org.airguide.notification": {"channels": ["%s"]},
        "org.airguide.ip": {"interface": "air0"},
        "org.airguide.store": {"folder": "store"},
        """
            .formatted(ALERTS));
    repository.publishFrom(base, repository.driver(1, "none", multiplex(2)));

    try (SupervisedUnit unit = new SupervisedUnit(folder, repository.export("factory"), RELEASES)) {
      unit.java.set(0, target.resolve("java").toString());

      unit.await("guide: 2 services, complete", "release: 1 IDLE");

      Await.until("it listens for alerts", () -> MulticastGroups.isJoined(Flow.parse(ALERTS)));
      raiseAlert();
      unit.await("notification: Flood warning").forget();

      repository.publishFrom(base, repository.driver(2, "none", multiplex(3)));
      try (AirguideProcess.Running send =
          new AirguideProcess(folder)
              .start("send", "--repo", repository.repository, "--to", RELEASES, "--rate", 20_000)) {
        unit.await("driver 2 has started", "guide: 3 services, complete", "release: 2 IDLE {}");
      }
      assertThat(unit.exits).isEmpty();
      assertThat(unit.log())
          .doesNotContain("guide: absent", "guide: failed", "guide: nothing", "OutOfMemory");

      unit.kill()
          .await("guide: 3 services", "repeated notification: Flood warning", "release: 2 IDLE {}");
      assertThat(unit.exits).isEmpty();
    }
  }

  /** The profile, with the target's framework if it has one. */
  private Path base(OperatorRepository repository, Path target) throws Exception {
    Path base = folder.resolve("base");
    new AirguideProcess(folder).shell("cp -R \"$1\" base", repository.profile()).assertStatus(0);
    if (Files.exists(target.resolve("framework.jar"))) {
      Files.copy(
          target.resolve("framework.jar"),
          base.resolve("framework.jar"),
          StandardCopyOption.REPLACE_EXISTING);
    }

    return base;
  }

  /** A transport stream with the next edition of a guide. */
  private Map<String, byte[]> multiplex(int services) throws Exception {
    SendOptions options =
        new SendOptions("oma", Flow.parse("udp://192.0.2.1@233.252.0.100:4090"))
            .state(folder.resolve("head-end"));
    Path stream = folder.resolve("signal.ts");
    try (EditionPublisher publisher = new EditionPublisher(new OmaWriter(), options, Instant::now);
        Transmission out =
            new TransportStreamTransmitter(Map.of("rate", 1000, "mpeFec", 256))
                .open(stream.toString())) {
      publisher.publish(new SeededGuide(services, 2, Instant.now(), 1));
      new CarouselBroadcast(publisher, Instant.now()).send(out, 1, round -> {});
    }
    return Map.of("signal.ts", Files.readAllBytes(stream));
  }

  private static void raiseAlert() throws IOException {
    byte[] message =
        "<NotificationMessage id='flood' version='1' notificationType='0' eventType='1'><Title>Flood warning</Title></NotificationMessage>"
            .getBytes(UTF_8);
    Flow flow = Flow.parse(ALERTS);
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.send(new DatagramPacket(message, message.length, flow.destination(), flow.port()));
    }
  }
}
