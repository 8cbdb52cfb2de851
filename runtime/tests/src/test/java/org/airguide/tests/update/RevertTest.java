package org.airguide.tests.update;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.airguide.fixtures.Mosquitto;
import org.airguide.fixtures.TestBundles;
import org.airguide.tests.OperatorRepository;
import org.airguide.update.tuf.SignatureScheme;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Releases that break a real launcher's process, each in its own way. */
class RevertTest {
  @TempDir Path folder;
  private OperatorRepository repository;
  private SupervisedUnit unit;

  @BeforeEach
  void runRelease1() throws Exception {
    repository = new OperatorRepository(folder, "settop", SignatureScheme.ED25519);
    repository.publish(repository.driver(1));
    unit = new SupervisedUnit(folder, repository.export("factory"), repository.repository);
  }

  @AfterEach
  void stop() {
    unit.close();
  }

  @Test
  void aBundleThatThrowsOrHaltsTheJvmIsNotTriedAgainAndTheNextReleaseIs() throws Exception {
    repository.publish(repository.driver(2, "throw", Map.of()));
    unit.await(
        "back on the factory's release",
        "release: 1 IDLE {2=",
        "there is no such chip",
        "[update.reverted]");
    assertThat(unit.exits).isEmpty();
    assertThat(unit.log().split("driver 1 has started", -1)).hasSize(3);

    unit.forget();
    repository.publish(repository.driver(3, "halt", Map.of()));
    unit.await(
        "driver 1 has started",
        "release: 1 IDLE {2=",
        ", 3=it did not get through its trial in 3 starts}");
    assertThat(unit.exits).containsExactly(134, 134, 134);
    assertThat(unit.log()).doesNotContain("release 2 is on trial");

    unit.forget();
    repository.publish(repository.driver(4));
    unit.await("driver 4 has started", "release: 4 IDLE");
    assertThat(unit.log()).doesNotContain("release 3 is on trial");
  }

  @Test
  void aBundleThatHangsAndAnUpdateBundleThatDoesNothing() throws Exception {
    // No sound release is tried here, so a slow machine cannot fail one.
    unit.properties.put("airguide.trial.patience", 3);
    repository.publish(repository.driver(2, "hang", Map.of()));
    unit.await("release: 1 IDLE {2=it hung as it started}");
    assertThat(unit.exits).containsExactly(3);

    unit.forget();
    repository.publish(
        repository.driver(1),
        Files.write(
            folder.resolve("hollow.jar"),
            TestBundles.bundle("org.airguide.update", List.of(), Map.of())));
    unit.await("release: 1 IDLE {2=it hung as it started, 3=");
    assertThat(unit.log()).doesNotContain("is confirmed");
  }

  @Test
  void aSettingThatRaisesAnErrorWhichTheLastReleaseDidNot() throws Exception {
    unit.properties.put("airguide.trial.patience", 15);
    repository.configure("\"org.airguide.oma\": {\"maxObjectBytes\": \"64MB\"},");
    repository.publish(repository.driver(1));
    unit.await("release: 1 IDLE {2=it is unhealthy: it raises a new error", "[oma.bad-setting]");
  }

  @Test
  void aReleaseThatLosesTheEntryPointButNotOneThatHearsNothing() throws Exception {
    unit.properties.put("airguide.trial.patience", 15);
    repository.configure(
        "\"org.airguide.guide\": {\"entryPoints\": [\"udp://127.0.0.1:%d\"]},"
            .formatted(Mosquitto.freePort()));
    repository.publish(repository.driver(1));
    unit.await("release: 2 IDLE", "release 2 is confirmed");

    repository.configure("\"org.airguide.dvbh\": {\"discover\": false},");
    repository.publish(repository.driver(1));
    unit.await(
        "release: 2 IDLE {3=it is unhealthy: it raises a new error", "[guide.no-entry-point]}");
  }

  @Test
  void settingsThatCannotBeRead() throws Exception {
    repository.configure("\"org.airguide.oma\": {\"layout\": \"draft\",},");
    repository.publish(repository.driver(1));

    unit.await("release: 1 IDLE {2=", "config.json is not a JSON configuration: line 5, column 42");
  }

  @Test
  void aUnitsOwnSettingsOutlastAReleaseAndOverrideIt() throws Exception {
    Path own = folder.resolve("own spool");
    Files.writeString(
        Files.createDirectory(unit.home.resolve("data")).resolve("settings.json"),
        "{\"org.airguide.receiver\": {\"spool\": \"" + own + "\"}}");
    repository.configure("\"org.airguide.receiver\": {\"spool\": \"fleet spool\"},");
    repository.publish(repository.driver(1));

    unit.await("release 2 needs a restart", "release 2 is confirmed");

    assertThat(own).isDirectory();
    assertThat(folder.resolve("fleet spool")).doesNotExist();
  }

  @Test
  void aFrameworkThatIsNoJar() throws Exception {
    Path broken = repository.export("broken");
    Files.writeString(broken.resolve("framework.jar"), "not a jar");
    repository.publishFrom(broken);

    unit.await("release 2 needs a restart", "release: 1 IDLE {2=it did not start");
    assertThat(unit.exits).containsExactly(3, 3);
  }
}
