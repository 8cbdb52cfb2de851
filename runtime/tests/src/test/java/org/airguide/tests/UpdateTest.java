package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.Outside;
import org.airguide.update.tuf.Scheme;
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
    Outside.requireOwnNetwork();
    Depot depot = new Depot(folder, "car", Scheme.ED25519);
    depot.configure("\"org.airguide.guide\": {\"entryPoints\": [\"" + GROUP + "\"]},");
    depot.publish(depot.driver(1));
    try (Unit unit = new Unit(folder, depot.export("factory"), GROUP);
        Airguide.Running send =
            new Airguide(folder)
                .start(
                    "send",
                    "sample:demo",
                    "--repo",
                    depot.repository,
                    "--to",
                    GROUP,
                    "--rate",
                    30_000,
                    "--fec",
                    "raptorq:30",
                    "--loss",
                    15)) {
      unit.await("release: 1 IDLE", "driver 1 has started", "services, complete").forget();

      depot.publish(depot.driver(2));

      unit.await("release 2 is confirmed", "driver 2 has started", "release: 2 IDLE {}");
      assertThat(unit.exits).isEmpty();
      assertThat(unit.log().lines()).noneMatch(line -> line.startsWith("guide: "));
      send.interrupt();
      unit.kill().await("release: 2 IDLE {}", "driver 2 has started");
    }
  }

  @Test
  void newSettingsComeOverHttpAndTakeARestart() throws Exception {
    Depot depot = new Depot(folder, "settop", Scheme.ECDSA);
    depot.publish(depot.driver(1));
    Path factory = depot.export("factory");
    depot.configure("\"org.airguide.store\": {\"folder\": \"kept\"},");
    depot.publish(depot.driver(2));
    try (Airguide.Running serve =
        new Airguide(folder).start("serve", "--repo", depot.repository, "--listen", 0)) {
      Await.until(
          "it listens", () -> serve.out().contains("/releases") || !serve.process().isAlive());
      String url =
          serve.out().lines().filter(line -> line.contains("/releases")).findFirst().orElseThrow();
      try (Unit unit = new Unit(folder, factory, url)) {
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
    Outside.requireOwnNetwork();
    Depot depot = new Depot(folder, "settop", Scheme.ED25519);
    depot.publish(depot.driver(1));
    try (Unit unit = new Unit(folder, depot.export("factory"), depot.repository)) {
      depot.publish(depot.driver(2));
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
