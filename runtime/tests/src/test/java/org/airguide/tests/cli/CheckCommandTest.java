package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import java.io.StringReader;
import java.nio.file.Path;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The analyser as a command. */
class CheckCommandTest {
  @TempDir Path folder;

  @Test
  void theCommandGroupsFindingsAndFailsAtTheChosenSeverity() throws Exception {
    AirguideProcess airguide = new AirguideProcess(folder);
    airguide.run("send", "sample:demo", "--to", "gap.ts", "--fault", "guide.gap").assertStatus(0);
    assertThat(airguide.run("check", "gap.ts").assertStatus(0).out())
        .contains("note  guide.gap  once", "to do  Fill the gap", "Harbour One");
    AirguideProcess.Result json =
        airguide.run("check", "gap.ts", "--format", "json", "--fail-on", "note").assertStatus(1);
    JsonObject report = Json.createReader(new StringReader(json.out())).readObject();
    assertThat(report.getJsonArray("findings").getValuesAs(JsonObject.class))
        .singleElement()
        .satisfies(
            finding -> {
              assertThat(finding.getString("code")).isEqualTo("guide.gap");
              assertThat(finding.getJsonArray("ids").getString(0))
                  .isEqualTo("urn:airguide:fault:guide.gap");
            });
    airguide
        .run("send", "sample:demo", "--to", "x.pcap", "--fault", "gap")
        .assertRefused(2, "choose from guide.dangling-reference, guide.gap");
  }

  @Test
  void aLiveCheckEndsAfterTwoRounds() throws Exception {
    TestEnvironment.requireOwnNetwork();
    AirguideProcess airguide = new AirguideProcess(folder);
    String group = "udp://233.252.0.111:4111";
    try (AirguideProcess.Running sender =
        airguide.start(
            "send",
            "sample:demo",
            "--to",
            group,
            "--interface",
            "lo",
            "--rate",
            "300",
            "--fault",
            "guide.missing-fragment")) {
      assertThat(airguide.run("check", group, "--interface", "lo").assertStatus(1).out())
          .contains("ids    urn:airguide:fault:guide.missing-fragment");
      assertThat(sender.process().isAlive()).isTrue();
    }
  }
}
