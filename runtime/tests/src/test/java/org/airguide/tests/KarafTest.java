package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.airguide.api.bearer.Flow;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.MulticastGroups;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Apache Karaf, with no repository to fetch from. */
class KarafTest {
  private static final String GROUP = "udp://239.255.50.44:40085";

  @TempDir Path folder;

  @Test
  void theDeployedArchiveReceivesAGuideAndServesIt() throws Exception {
    TestEnvironment.requireOwnNetwork();
    Path archives = TestEnvironment.root().resolve("runtime/profiles/target/archive/any");
    TestEnvironment.require(Files.exists(archives), "a quick build makes no archives");
    Path karaf = Files.createDirectory(folder.resolve("karaf"));
    AirguideProcess shell = new AirguideProcess(folder);
    shell
        .shell(
            "tar xzf \"$1\"/*.tar.gz --strip-components 1 -C \"$2\""
                + " && cp \"$3\"/airguide-*.kar \"$2\"/deploy",
            TestEnvironment.root().resolve("runtime/tests/target/karaf"),
            karaf,
            archives)
        .assertStatus(0);
    Path etc = karaf.resolve("etc");
    Files.writeString(
        etc.resolve("org.ops4j.pax.url.mvn.cfg"),
        "\norg.ops4j.pax.url.mvn.offline = true\norg.ops4j.pax.url.mvn.localRepository = ${karaf.data}/empty\n",
        StandardOpenOption.APPEND);
    Files.writeString(etc.resolve("org.airguide.guide.cfg"), "entryPoints = " + GROUP);
    Files.writeString(etc.resolve("org.airguide.web.cfg"), "port = 18044");

    try (AirguideProcess.Running running =
        shell.startShell(
            "JAVA_OPTS=\"$JAVA_OPTS -Xmx256m\" KARAF_EXEC=exec exec \"$1\"/bin/karaf server",
            karaf)) {
      Await.until("it listens", () -> MulticastGroups.isJoined(Flow.parse(GROUP)));
      shell.run("send", "sample:demo", "--to", GROUP, "--rounds", 3).assertStatus(0);
      Await.until("it serves the guide", () -> feed().split("<programme ", -1).length > 400);
      assertThat(running.interrupt().err()).doesNotContain("airguide");
    }
  }

  private static String feed() {
    try (InputStream in = URI.create("http://127.0.0.1:18044/xmltv.xml").toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException notYet) {
      return "";
    }
  }
}
