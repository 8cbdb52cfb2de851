package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code send --dialect dvb-eit}, through the script. */
class SendEitTest {
  @TempDir Path folder;

  @Test
  void tsharkReadsWhatIsOnAtTheGivenTime() throws Exception {
    AirguideProcess airguide = new AirguideProcess(folder);
    airguide
        .shell("airguide send sample:demo --dialect dvb-eit --to x.ts --at 2030-05-01T00:10:00Z")
        .assertStatus(0);
    String present =
        airguide
            .shell(
                "TZ=UTC \"$1\" -r x.ts -Y 'dvb_eit.sid == 1 && dvb_eit.evt.running_status == 4'"
                    + " -T fields -e dvb_eit.evt.start_time -e mpeg_descr.short_evt.name",
                TestEnvironment.program("tshark"))
            .out();
    assertThat(present.lines().distinct())
        .containsExactly("May  1, 2030 00:00:00.000000000 UTC\tHarbour News,Hafennachrichten");
  }

  @ParameterizedTest
  @CsvSource({
    "send --dialect dvb-eit --to x.pcap,goes to a .ts file",
    "send --dialect dvb-eit --to x.ts --fec raptor --partial,takes no --fec or --partial",
    "send --to x.ts --at 2030-05-01T00:10:00Z,--at is only for",
    "serve --dialect dvb-eit --listen 0,use 'airguide send'"
  })
  void whatHasNoMeaningIsRefused(String arguments, String message) throws Exception {
    new AirguideProcess(folder)
        .shell("airguide " + arguments + " sample:demo")
        .assertRefused(2, message);
    assertThat(folder.resolve("x.ts")).doesNotExist();
  }
}
