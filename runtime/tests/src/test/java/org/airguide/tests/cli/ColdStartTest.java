package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the script chooses for a command: a framework or none, the JVM's options, and an archive.
 */
class ColdStartTest {
  private static final String FLAGS = "JAVA_OPTS=-XX:+PrintCommandLineFlags ";
  private static final String OWN_CACHE = "XDG_CACHE_HOME=$PWD/cache ";
  private static final String FELIX = "org.apache.felix.framework.Felix ";

  @TempDir Path folder;
  private AirguideProcess airguide;

  @BeforeEach
  void setUp() {
    airguide = new AirguideProcess(folder);
  }

  @Test
  void onlyAnAddOnOrTheSettingsOfAnotherPartStartAFramework() throws Exception {
    Files.writeString(folder.resolve("radio.json"), "{\"org.airguide.radio\": {\"ttl\": 2}}");
    Files.writeString(
        Files.createDirectory(folder.resolve("add-on")).resolve("bundles.list"),
        "airguide-bundles 1\n");
    String line = "JAVA_OPTS=\"-verbose:class $1\" airguide inspect .";

    assertThat(airguide.shell(line, "").out()).contains("CarouselReceiver").doesNotContain(FELIX);
    assertThat(airguide.shell(line, "-Dairguide.addons=" + folder.resolve("add-on")).out())
        .contains(FELIX);
    assertThat(airguide.shell(line, "-Dairguide.config=radio.json").err())
        .containsOnlyOnce("[settings.unknown-pid]");
  }

  @Test
  void aBundleThatWasAddedToTheListIsInstalled() throws Exception {
    Path built = TestEnvironment.root().resolve("runtime/profiles/target/release/workstation");

    airguide
        .shell(
            "mkdir w && cp \"$1\"/*.* w && ln -s \"$1\"/bundles w && echo PK >w/driver.jar"
                + " && echo '2 driver.jar' >>w/bundles.list"
                + " && java $JAVA_OPTS -Dsun.misc.unsafe.memory.access=allow -jar w/oneshot.jar guide .",
            built)
        .assertRefused(2, "driver.jar is not a sound bundle");
  }

  @Test
  void theUsersOptionsWinInEachVariable() throws Exception {
    assertThat(airguide.shell(FLAGS + "airguide fils").out())
        .contains("TieredStopAtLevel=1", "InitialHeapSize=12582912");
    for (String variable : List.of("JAVA_OPTS", "JAVA_TOOL_OPTIONS")) {
      assertThat(
              airguide
                  .shell(
                      "JAVA_OPTS= %s='-XX:+PrintCommandLineFlags -XX:TieredStopAtLevel=4 -Xmx8m -Xshare:off' airguide fils"
                          .formatted(variable))
                  .out())
          .contains("TieredStopAtLevel=4", "MaxHeapSize=8388608")
          .doesNotContain("SharedArchiveFile");
    }
  }

  @Test
  void theArchiveIsUsedUnlessItIsDamagedOrOthersCanWriteIt() throws Exception {
    Await.until(
        "it is made",
        () ->
            airguide
                .shell("AIRGUIDE_CDS=wait " + FLAGS + "airguide --version")
                .out()
                .contains("SharedArchiveFile"));
    airguide.shell("cp -Rp \"$1\" cache", AirguideProcess.CACHE).assertStatus(0);
    Path cache = folder.resolve("cache/airguide");
    String line = OWN_CACHE + FLAGS + "airguide --version";

    try (AirguideProcess.Running running =
        airguide.startShell(OWN_CACHE + "exec airguide guide -")) {
      Path maps = Path.of("/proc", Long.toString(running.process().pid()), "maps");
      Await.until("it is mapped", () -> Files.readString(maps).contains(cache.toString()));
    }

    Files.setPosixFilePermissions(cache, PosixFilePermissions.fromString("rwxrwx---"));
    assertThat(airguide.shell(line).assertStatus(0).out()).doesNotContain("SharedArchiveFile");
    Files.setPosixFilePermissions(cache, PosixFilePermissions.fromString("rwx------"));
    assertThat(airguide.shell(line).assertStatus(0).out()).contains("SharedArchiveFile");

    try (Stream<Path> files = Files.list(cache)) {
      for (Path archive : files.filter(file -> file.toString().endsWith(".jsa")).toList()) {
        // As if another command were making it anew already.
        Files.createDirectories(Path.of(archive + ".new"));
        assertThat(archive.toFile().setWritable(true)).isTrue();
        try (RandomAccessFile bytes = new RandomAccessFile(archive.toFile(), "rw")) {
          bytes.seek(bytes.length() / 2);
          bytes.write(new byte[4096]);
        }
      }
    }
    AirguideProcess.Result result = airguide.shell("AIRGUIDE_CDS=wait " + line).assertStatus(0);
    assertThat(result.out()).contains("airguide 0.").doesNotContain("SharedArchiveFile");
    assertThat(result.err()).isEmpty();
  }
}
