package org.airguide.tests.update;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.airguide.tests.OperatorRepository;
import org.airguide.update.tuf.SignatureScheme;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Updates of a real launcher's process. Both signature schemes run on the bundle as it is built.
 */
class UpdateTest {
  private static final String GROUP = "udp://239.255.77.1:4090";

  @TempDir Path folder;

  @Test
  void aDriverComesOverALossyCarouselWhileTheGuideGoesOnAnswering() throws Exception {
    TestEnvironment.requireOwnNetwork();
    OperatorRepository repository = new OperatorRepository(folder, "car", SignatureScheme.ED25519);
    repository.configure("\"org.airguide.guide\": {\"entryPoints\": [\"" + GROUP + "\"]},");
    repository.publish(repository.driver(1));
    try (SupervisedUnit unit = new SupervisedUnit(folder, repository.export("factory"), GROUP);
        AirguideProcess.Running send =
            new AirguideProcess(folder)
                .start(
                    "send",
                    "sample:demo",
                    "--repo",
                    repository.repository,
                    "--to",
                    GROUP,
                    "--rate",
                    30_000,
                    "--fec",
                    "raptorq:30",
                    "--loss",
                    15)) {
      unit.await("release: 1 IDLE", "driver 1 has started", "services, complete").forget();

      repository.publish(repository.driver(2));

      unit.await("release 2 is confirmed", "driver 2 has started", "release: 2 IDLE {}");
      assertThat(unit.exits).isEmpty();
      assertThat(unit.log().lines()).noneMatch(line -> line.startsWith("guide: "));
      send.interrupt();
      unit.kill().await("release: 2 IDLE {}", "driver 2 has started");
    }
  }

  @Test
  void newSettingsComeOverHttpAndTakeARestart() throws Exception {
    OperatorRepository repository = new OperatorRepository(folder, "settop", SignatureScheme.ECDSA);
    repository.publish(repository.driver(1));
    Path factory = repository.export("factory");
    repository.configure("\"org.airguide.store\": {\"folder\": \"kept\"},");
    repository.publish(repository.driver(2));
    try (AirguideProcess.Running serve =
        new AirguideProcess(folder)
            .start("serve", "--repo", repository.repository, "--listen", 0)) {
      Await.until(
          "it listens", () -> serve.out().contains("/releases") || !serve.process().isAlive());
      String url =
          serve.out().lines().filter(line -> line.contains("/releases")).findFirst().orElseThrow();
      try (SupervisedUnit unit = new SupervisedUnit(folder, factory, url)) {
        unit.await("driver 1 has started", "driver 2 has started", "release: 2 IDLE {}");

        assertThat(unit.exits).containsExactly(3);
        assertThat(folder.resolve("kept/guide.db")).exists();
        assertThat(
                Files.isSameFile(
                    factory.resolve("framework.jar"),
                    unit.home.resolve("releases/2/framework.jar")))
            .as("what it has is not downloaded")
            .isTrue();
      }
    }
  }

  @Test
  void aFullDiskIsRefusedAndTheReleaseRunsOn() throws Exception {
    TestEnvironment.requireOwnNetwork();
    OperatorRepository repository =
        new OperatorRepository(folder, "settop", SignatureScheme.ED25519);
    repository.publish(repository.driver(1));
    try (SupervisedUnit unit =
        new SupervisedUnit(folder, repository.export("factory"), repository.repository)) {
      repository.publish(repository.driver(2));
      unit.java.addAll(
          0,
          List.of(
              "unshare",
              "--mount",
              "sh",
              "-c",
              "mount -t tmpfs -o size=2m tmpfs home && exec \"$@\"",
              "sh"));

      unit.await("[update.no-space]", "guide: nothing is on", "release: 1 ");
      assertThat(unit.log()).doesNotContain("driver 2", "is on trial");
      assertThat(unit.exits).isEmpty();
    }
  }
}
