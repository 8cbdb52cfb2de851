package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.airguide.fixtures.ExpectedObjects;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on transport streams, through the script. */
class TransportStreamTest {
  @TempDir Path folder;

  private AirguideProcess.Result run(Object... arguments) throws Exception {
    return new AirguideProcess(folder).run(arguments);
  }

  /** Loses each section, of data and of tables alike, with a chance of one in ten. */
  private void loseSections(String name) throws IOException {
    byte[] stream = Files.readAllBytes(folder.resolve(name));
    Random random = new Random(1);
    Map<Integer, Boolean> losing = new HashMap<>();
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(folder.resolve(name)))) {
      for (int at = 0; at < stream.length; at += 188) {
        int pid = ByteBuffer.wrap(stream).getShort(at + 1) & 0x1FFF;
        if ((stream[at + 1] & 0x40) != 0) {
          losing.put(pid, random.nextInt(10) == 0);
        }
        if (!losing.getOrDefault(pid, false)) {
          out.write(stream, at, 188);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1024,true", "off,false"})
  void aGuideSurvivesTheLossOfOneSectionInTenOnlyWithMpeFec(String rows, boolean arrives)
      throws Exception {
    new AirguideProcess(folder)
        .shell("JAVA_OPTS= airguide send sample:usual --to air.ts --mpe-fec $1", rows)
        .assertStatus(0);
    loseSections("air.ts");
    AirguideProcess.Result result = run("guide", "air.ts", "--format", "tsv");
    assertThat(result.err()).contains("dvbh.continuity");
    assertThat(result.err().contains("incomplete")).as(result.err()).isEqualTo(!arrives);
    assertThat(result.rows().stream().filter(row -> !row[6].isEmpty()).count() > 24_000)
        .isEqualTo(arrives);
  }

  @Test
  void datagramsWritesWhatTsharkFindsInTheStreamItself() throws Exception {
    Path stream = TestEnvironment.shared("data/dvb/mpe/mpe-demo.ts");
    AirguideProcess airguide = new AirguideProcess(folder);
    assertThat(
            airguide
                .shell("gzip < \"$1\" | airguide datagrams - -o out.pcap", stream)
                .assertStatus(0)
                .out())
        .startsWith("660 packets");
    String payloads =
        airguide
            .shell(
                "\"$1\" -r out.pcap -d udp.port==4000,data -T fields -e udp.payload",
                TestEnvironment.program("tshark"))
            .out();
    List<String> digests = new ArrayList<>();
    for (String payload : payloads.split("\n")) {
      digests.add(Hex.of(MessageDigest.getInstance("SHA-256").digest(Hex.bytes(payload))));
    }
    assertThat(digests)
        .containsExactlyElementsOf(
            Files.readAllLines(stream.resolveSibling("EXPECTED.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t")[7])
                .toList());
  }

  @Test
  void filesAndInspectTakeStreamsAndSections() throws Exception {
    Path clean = TestEnvironment.shared("data/dvb/synthetic/dvbh-clean.ts");
    assertThat(run("files", clean, "--out", "objects").assertStatus(0).rows()).hasSize(2);
    assertThat(run("inspect", clean).assertStatus(0).out())
        .contains(
            "Route address=\"239.255.10.0/24\" transportStream=\"7\" pid=\"514\"", "FDT-Instance");
    assertThat(
            run(
                    "inspect",
                    TestEnvironment.shared("data/dvb/hotbird/int.sections"),
                    "--format",
                    "json")
                .assertStatus(0)
                .out())
        .contains("\"name\": \"CANALETTO\"");
    run("files", clean, "--out", "none", "--platform", "0x000001").assertStatus(1);
  }

  @Test
  void aStreamWithNoGuideSaysWhatItCarries() throws Exception {
    assertThat(
            run("guide", TestEnvironment.shared("data/dvb/mpe/mpe-demo.ts")).assertStatus(1).err())
        .contains(
            "no IP platform; it carries the services 'MPE Demo', and 660 IP packets", "no guide");
    assertThat(
            run("guide", TestEnvironment.shared("data/dvb/hotbird/signalling.ts"))
                .assertStatus(1)
                .err())
        .contains("the IP platform 0x000004 'CANALETTO'", "no guide");
    run("datagrams", ExpectedObjects.capture("mad-oma-guide.pcap"), "-o", "out.pcap")
        .assertRefused(2, "is no transport stream");
    run("send", "sample:demo", "--to", "out.ts", "--mpe-fec", "100")
        .assertRefused(2, "mpeFec must be one of");
    assertThat(folder.resolve("out.pcap")).doesNotExist();
  }

  @Test
  void aDevicesConfigurationPicksItsDriver() throws Exception {
    TestEnvironment.require(
        new ProcessBuilder(TestEnvironment.program("unshare"), "-rn", "true").start().waitFor()
            == 0,
        "no network namespace can be made");
    run("send", "sample:demo", "--to", "air.ts").assertStatus(0);
    Files.writeString(
        folder.resolve("unit.json"),
        """
        { "org.airguide.dvbh": { "driver": "file" },
          "org.airguide.dvbh.linux": { "device": "absent", "service.ranking": 9 },
          "org.airguide.dvbh.file~broken": { "path": "absent.ts", "service.ranking": 2 },
          "org.airguide.dvbh.file~air": { "path": "air.ts", "service.ranking": 1 } }
        """);
    AirguideProcess.Result result =
        new AirguideProcess(folder)
            .shell(
                "JAVA_OPTS=-Dairguide.config=unit.json unshare -rn airguide guide udp://233.252.0.100:4090")
            .assertStatus(0);
    assertThat(result.out()).contains("Harbour One");
    assertThat(result.err())
        .contains("absent.ts does not exist")
        .doesNotContain("the driver linux", "incomplete");
  }
}
