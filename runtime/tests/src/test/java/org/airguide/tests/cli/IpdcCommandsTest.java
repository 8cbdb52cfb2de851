package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.airguide.fixtures.Await;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The IPDC format as a user meets it. Each answer is compared with that for the OMA format. */
class IpdcCommandsTest {
  @TempDir Path folder;

  @Test
  void aTransportStreamACaptureAFolderAndAUrlGiveTheProgrammesThatOmaDoes() throws Exception {
    AirguideProcess airguide = new AirguideProcess(folder);
    airguide.run("send", "sample:demo", "--to", "oma.pcap").assertStatus(0);
    String expected = airguide.run("guide", "oma.pcap", "--format", "tsv").assertStatus(0).out();
    assertThat(expected.lines()).hasSizeGreaterThan(400);

    airguide.run("send", "sample:demo", "--dialect", "ipdc-gzip", "--to", "air.ts").assertStatus(0);
    airguide.run("files", "air.ts", "--out", "saved").assertStatus(0);
    try (AirguideProcess.Running serve =
        airguide.start(
            "serve", "sample:demo", "--dialect", "ipdc", "--listen", "0", "--to", "air.pcap")) {
      Await.until(
          "the round is sent",
          () -> serve.err().contains("sent 1 round") || !serve.process().isAlive());
      for (String source : new String[] {"air.ts", "air.pcap", "saved", serve.out().trim()}) {
        AirguideProcess.Result result =
            airguide.run("guide", source, "--format", "tsv").assertStatus(0);
        assertThat(result.out()).as(source).isEqualTo(expected);
        assertThat(result.err()).as(source).doesNotContain("warning");
      }
    }
  }
}
