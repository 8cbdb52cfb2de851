package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.airguide.fixtures.Await;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  @TempDir Path folder;
  private AirguideProcess airguide;

  @BeforeEach
  void setUp() {
    airguide = new AirguideProcess(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          airguide fils; Unknown command: 'fils'
          airguide files -o out; name a SOURCE
          airguide files .; Missing required option: '--out=DIR'
          airguide files "$(printf 'absent\\033é')" -o out; absent\\u001Bé: no such file
          airguide files udp://239.1.1.1 -o out; udp://[source@]group:port
          airguide files - --timeout soon -o out; 'soon' is not a duration
          echo text | airguide files - -o out; standard input
          airguide files - -o out; standard input
          printf '\\324\\303\\262\\241' >short && airguide files short -o out; ends within its header
          touch plain && airguide files - -o plain; plain: a file of that name is in the way
          airguide --help >/dev/full; cannot write to standard output
          airguide run --profile boat; no profile 'boat'
          airguide run --config absent.json; absent.json: no such file
          echo '{"a": }' >bad.json && airguide run --config bad.json; line 1, column 7
          airguide run --profile=car --shell; has no shell
          """)
  void badInputGetsOneLine(String line, String cause) throws Exception {
    airguide.shell(line).assertRefused(2, cause);
  }

  @Test
  void everyCommandHasExamples() throws Exception {
    String help = airguide.run().assertStatus(0).out();
    List<String> commands =
        Pattern.compile("(?m)^  ([a-z]+)  ")
            .matcher(help)
            .results()
            .map(hit -> hit.group(1))
            .toList();
    assertThat(commands).contains("files", "run");
    for (String command : commands) {
      assertThat(airguide.run(command, "--help").assertStatus(0).out())
          .contains("Examples:", "airguide " + command);
    }
  }

  @Test
  void worksThroughALink() throws Exception {
    assertThat(airguide.shell("ln -s \"$(command -v airguide)\" link && ./link --version").out())
        .matches("airguide \\d+\\.\\d+\\.\\d+\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"settop", "car", "workstation"})
  void eachProfileRunsUntilItIsStopped(String profile) throws Exception {
    try (AirguideProcess.Running running = airguide.start("run", "--profile", profile)) {
      Await.until("it runs", () -> running.err().endsWith("\n"));
      assertThat(running.process().info().commandLine().orElseThrow())
          .contains(profile + "/launcher.jar");
      assertThat(running.interrupt().assertStatus(143).err())
          .hasLineCount(1)
          .contains("is running");
    }
    assertThat(airguide.temporary()).isEmptyDirectory();
  }

  @Test
  void warnsOfSettingsThatNothingReads() throws Exception {
    Files.writeString(folder.resolve("unit.json"), "{\"org.airguide.radio\": {\"ttl\": 2}}");
    assertThat(airguide.run("run", "--config", "unit.json", "--timeout", "0").assertStatus(0).err())
        .contains("org.airguide.radio: no bundle reads", "org.airguide.ip");
    Files.writeString(folder.resolve("unit.json"), "{\"org.airguide.pi\": {\"ttl\": 2}}");
    airguide
        .run("run", "--config", "unit.json", "--timeout", "0")
        .assertRefused(2, "the nearest is org.airguide.ip");
  }

  @Test
  void theShellListsTheBundlesAndCanStopThem() throws Exception {
    assertThat(
            airguide
                .shell("printf 'lb -s\\nstop 0\\n' | airguide run --shell")
                .assertStatus(0)
                .out())
        .contains("org.airguide.receiver");
  }
}
