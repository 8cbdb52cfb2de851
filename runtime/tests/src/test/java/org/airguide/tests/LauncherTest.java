package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.Mosquitto;
import org.airguide.fixtures.TestBundles;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A release folder as it runs on a device: copied away, with no script and no command line. */
class LauncherTest {
  private static final String JAVA =
      "java $JAVA_OPTS -Dsun.misc.unsafe.memory.access=allow -jar 'a unit, 100%/launcher.jar'";

  @TempDir Path folder;
  private AirguideProcess airguide;
  private Path release;

  @BeforeEach
  void copyTheCarProfile() throws Exception {
    airguide = new AirguideProcess(folder);
    release = folder.resolve("a unit, 100%");
    Path built = TestEnvironment.root().resolve("runtime/profiles/target/release/car");
    airguide.shell("cp -R \"$1\" \"$2\"", built, release).assertStatus(0);
  }

  @Test
  void theDevicesSettingsReachTheBundles() throws Exception {
    Path spool = folder.resolve("spool");
    Files.writeString(
        release.resolve("config.json"),
        """
        {
          ":configurator:symbolic-name": "unit",
          ":configurator:version": "1",
          "org.airguide.receiver": { "spool": "%s" }
        }
        """
            .formatted(spool));
    try (AirguideProcess.Running running = airguide.startShell("exec " + JAVA)) {
      Await.until("the spool is made", () -> Files.isDirectory(spool));
      AirguideProcess.Result result = running.interrupt().assertStatus(143);
      assertThat(result.out() + result.err()).isEmpty();
    }
    assertThat(airguide.temporary()).isEmptyDirectory();
  }

  @Test
  void aWrongSettingIsToldWithTheNearestRightOneAndLeavesItsNeighbours() throws Exception {
    Files.writeString(
        release.resolve("config.json"),
        """
        {
          "org.airguide.store": { "limit": "64MB", "folder": "kept" },
          "org.airguide.guide": { "entrypoints": ["udp://127.0.0.1:1"] },
          "org.airguide.mqtt": { "broker": "mqtt://127.0.0.1", "user": "u", "passwordFile": "no" },
          "org.airguide.notifications": {}
        }
        """);
    try (AirguideProcess.Running running = airguide.startShell("exec " + JAVA)) {
      for (String words :
          List.of(
              "no does not exist [mqtt.bad-setting]",
              "not '64MB'; the nearest is 67108864 [store.bad-setting]",
              "no setting 'entrypoints'; the nearest is entryPoints [guide.bad-setting]",
              "the nearest is org.airguide.notification [settings.misspelt-pid]")) {
        Await.until(words, () -> running.err().contains(words));
      }
      assertThat(running.interrupt().assertStatus(143).err().lines())
          .allMatch(line -> line.matches("airguide: (error|warning): .*"));
    }
    assertThat(folder.resolve("kept/guide.db")).exists();
  }

  @Test
  void aStrayCommaStopsTheLauncherAndTheCommandAlike() throws Exception {
    Path config =
        Files.writeString(
            release.resolve("config.json"),
            "{\n  \"org.airguide.store\": {\"folder\": \"kept\",}\n}");

    AirguideProcess.Result unit = airguide.shell(JAVA);

    unit.assertRefused(2, "config.json is not a JSON configuration: line 2, column 43");
    assertThat(airguide.run("run", "--config", config.toRealPath()).assertStatus(2).err())
        .isEqualTo(unit.err());
    assertThat(folder.resolve("state/airguide")).isEmptyDirectory();
  }

  @Test
  void withNoSettingTheStoreAndTheBudgetLieInTheDataFolder() throws Exception {
    Path data = folder.resolve("state/airguide");
    // The client names the file that it reads the day's count from, if that is damaged.
    Files.writeString(Files.createDirectories(data.resolve("http")).resolve("budget"), "?");
    try (AirguideProcess.Running running = airguide.startShell("exec " + JAVA)) {
      Await.until("the budget is read", () -> running.err().contains(data + "/http/budget"));
      Await.until("the store is made", () -> Files.exists(data.resolve("guide/guide.db")));
      Await.until("messages are kept", () -> Files.exists(data.resolve("guide/shelves.db")));
      running.interrupt().assertStatus(143);
    }
    assertThat(data.resolve("guide/guide.db")).isNotEmptyFile();
  }

  @Test
  void aUnitSaysThatItHasNoEntryPointNoDriverAndNoInterface() throws Exception {
    Files.writeString(
        release.resolve("config.json"),
        """
        { ":configurator:symbolic-name": "unit", ":configurator:version": "1",
          "org.airguide.dvbh": { "driver": "acme" },
          "org.airguide.notification": { "channels": ["udp://127.0.0.1:%d"] },
          "org.airguide.ip.modem~cell": { "bearer": "bcmcs", "interface": "absent0" } }
        """
            .formatted(Mosquitto.freePort()));

    try (AirguideProcess.Running running = airguide.startShell("exec " + JAVA + " 2>log")) {
      Path log = folder.resolve("log");
      Await.until(
          "it is logged",
          () -> Files.exists(log) && Files.readString(log).contains("[receiver.no-packets]"));

      running.interrupt().assertStatus(143);
      assertThat(Files.readAllLines(log))
          .filteredOn(line -> !line.startsWith("airguide: note: "))
          .satisfiesExactlyInAnyOrder(
              line -> assertThat(line).contains("error", "[guide.no-entry-point]"),
              line -> assertThat(line).contains("error", "called acme [receiver.no-driver]"),
              line -> assertThat(line).contains("error", "'absent0'", "[ip.no-interface]"),
              line -> assertThat(line).contains("warning", "no packet has come since the start"));
    }
  }

  @Test
  void theGuideOpensItsEntryPointWithNoComplaintThoughThePortsStartAfterIt() throws Exception {
    int port = Mosquitto.freePort();
    Files.writeString(
        release.resolve("config.json"),
        "{\"org.airguide.guide\": {\"entryPoints\": [\"udp://127.0.0.1:%d\"]}}".formatted(port));
    try (AirguideProcess.Running running = airguide.startShell("exec " + JAVA)) {
      Await.until(
          "it listens",
          () ->
              (Files.readString(Path.of("/proc/net/udp"))
                      + Files.readString(Path.of("/proc/net/udp6")))
                  .contains(":%04X ".formatted(port)));
      assertThat(running.interrupt().assertStatus(143).err()).isEmpty();
    }
  }

  @Test
  void aBundlesWarmUpRunsThoughAnothersHasFailed() throws Exception {
    for (String name : List.of("absent.Class", Marker.class.getName())) {
      Files.write(
          release.resolve(name + ".jar"),
          TestBundles.bundle(
              "warm" + name.length(),
              List.of("Airguide-Warm-Up: " + name),
              TestBundles.codeOf(Marker.class)));
      Files.writeString(
          release.resolve("bundles.list"), "3 " + name + ".jar\n", StandardOpenOption.APPEND);
    }
    try (AirguideProcess.Running running = airguide.startShell("exec " + JAVA)) {
      Await.until("it has run", () -> Files.isDirectory(folder.resolve("airguide-warm-up")));
      AirguideProcess.Result result = running.interrupt().assertStatus(143);
      assertThat(result.out() + result.err()).isEmpty();
    }
  }

  /** Makes a folder with the name of its thread. */
  public static final class Marker implements Runnable {
    @Override
    public void run() {
      new File(Thread.currentThread().getName()).mkdir();
    }
  }

  @Test
  void aDamagedBundleIsNamed() throws Exception {
    Files.writeString(release.resolve("bundles/damaged.jar"), "PK");
    Files.writeString(
        release.resolve("bundles.list"), "2 bundles/damaged.jar\n", StandardOpenOption.APPEND);
    airguide.shell(JAVA).assertRefused(2, "damaged.jar is not a sound bundle");
  }

  @Test
  void aBundleThatLacksAnotherIsNamed() throws Exception {
    Path list = release.resolve("bundles.list");
    Files.writeString(list, Files.readString(list).replaceAll(".*airguide.flute.*", ""));
    airguide.shell(JAVA).assertRefused(2, "org.airguide.flute");
  }

  @Test
  void takesNoArgumentsWithoutTheCommandLine() throws Exception {
    airguide.shell(JAVA + " files").assertRefused(2, "has no command line");
  }
}
