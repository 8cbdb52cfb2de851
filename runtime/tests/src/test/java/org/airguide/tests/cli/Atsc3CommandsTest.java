package org.airguide.tests.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.fixtures.ExpectedObjects;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on real ATSC 3.0 captures and signalling, through the script. */
class Atsc3CommandsTest {
  @TempDir Path folder;

  private AirguideProcess.Result run(Object... arguments) throws Exception {
    return new AirguideProcess(folder).run(arguments);
  }

  private static Path capture(String name) {
    return TestEnvironment.shared("data/oma/captures/digicap-2019-01-22/" + name);
  }

  private static String programmes() throws IOException {
    return Files.readString(
        TestEnvironment.shared("data/oma/sets/digicap-2018-12-17/programmes.tsv"));
  }

  @Test
  void aCaptureGivesItsGuideWithNoFlags() throws Exception {
    AirguideProcess.Result result =
        run("guide", capture("lls-and-esg-only.pcap"), "--format", "tsv").assertStatus(0);

    assertThat(result.out()).isEqualTo(programmes());
    assertThat(result.err()).contains("51 of 275 declared fragments are missing");
  }

  /** What to expect is in captures/lls/digicap-2019-01-22-slt.xml. */
  @Test
  void aCaptureItsStoreAndAFolderWithTheServiceListGiveATuningForEachService() throws Exception {
    Path data = TestEnvironment.shared("data/oma");
    Path set = data.resolve("sets/digicap-2018-12-17");
    for (List<Object> source :
        List.<List<Object>>of(
            List.of(capture("lls-and-esg-only.pcap"), "--store", "kept"),
            List.of("--store", "kept"),
            List.of(set, data.resolve("captures/lls/digicap-2019-01-22-slt.bin")))) {
      assertThat(tunings(source))
          .as(source.toString())
          .containsExactly(
              "10.1 [50] 1001 MMTP udp://239.255.10.1:51001",
              "10.2 [50] 1002 MMTP udp://239.255.10.2:51002",
              "10.3 [50] 1003 MMTP udp://239.255.10.3:51003",
              "10.4 [50] 1004 MMTP udp://239.255.10.4:51004");
    }
  }

  /** That station's own list was not kept, so this one is invented. */
  @Test
  void theOtherRealGuideIsJoinedToAListAndLosesTheServiceThatItHides() throws Exception {
    String service =
        "<Service serviceId='%d' globalServiceID='%s' majorChannelNo='%d' minorChannelNo='%d' hidden='%b'><BroadcastSvcSignaling slsProtocol='1' slsDestinationIpAddress='233.252.0.1' slsDestinationUdpPort='%1$d'/></Service>";
    Files.writeString(
        folder.resolve("SLT.xml"),
        "\uFEFF<SLT bsid='7 8'>\r\n"
            + service.formatted(5001, "tag:sinclairplatform.com,2020:KVCW:2091", 33, 1, false)
            + service.formatted(5002, "tag:sinclairplatform.com,2020:KSNV:2089", 3, 1, false)
            + service.formatted(5004, "digicaster:atsc:service5004", 23, 2, true)
            + service.formatted(5005, "digicaster:atsc:service5005", 23, 1, false)
            + "</SLT>");
    assertThat(
            tunings(List.of(TestEnvironment.shared("data/oma/sets/digicap-2020-11-17"), "SLT.xml")))
        .containsExactly(
            "3.1 [7,8] 5002 ROUTE udp://233.252.0.1:5002",
            "23.1 [7,8] 5005 ROUTE udp://233.252.0.1:5005",
            "33.1 [7,8] 5001 ROUTE udp://233.252.0.1:5001");
  }

  private List<String> tunings(List<Object> source) throws Exception {
    List<Object> words = new ArrayList<>(List.of("guide", "--format", "json"));
    words.addAll(source);
    AirguideProcess.Result result = run(words.toArray()).assertStatus(0);
    assertThat(result.err()).doesNotContain("[atsc3.", "SLT.xml: ", "slt.bin: left");
    List<String> rows = new ArrayList<>();
    for (JsonValue service :
        Json.createReader(new StringReader(result.out())).readObject().getJsonArray("services")) {
      assertThat(service.asJsonObject().getJsonArray("tunings")).hasSize(1);
      rows.add(
          Stream.of(
                  "channel",
                  "tunings/0/bsids",
                  "tunings/0/serviceId",
                  "tunings/0/streams/0/protocol",
                  "tunings/0/streams/0/address")
              .map(path -> service.asJsonObject().getValue("/" + path).toString().replace("\"", ""))
              .collect(Collectors.joining(" ")));
    }
    return rows;
  }

  @ParameterizedTest
  @ValueSource(strings = {"1548126438", "1548126444", "1548126464", "lls-and-esg-only"})
  void filesGivesTheCompleteObjectsAndNoOthers(String name) throws Exception {
    List<String> saved = new ArrayList<>();
    for (String[] row :
        run("files", capture(name + ".pcap"), "--raw", "-o", "out").assertStatus(0).rows()) {
      saved.add(
          ExpectedObjects.line(
              row[1], row[2], Files.readAllBytes(folder.resolve("out").resolve(row[5]))));
    }

    assertThat(saved)
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(capture(name + ".objects.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t"))
                .filter(row -> row.length == 5)
                .map(row -> String.join(" ", row[0], row[1], row[2], row[4]))
                .toList());
  }

  /** What to expect comes from a plain search of each file's text, or of the XML kept beside it. */
  @Test
  void inspectShowsEveryRealTableAndPackage() throws Exception {
    Path data = TestEnvironment.shared("data/oma");
    List<Path> files;
    try (Stream<Path> all = Files.walk(data)) {
      files =
          all.filter(Files::isRegularFile)
              .filter(file -> file.toString().matches(".*/(lls|sls|signalling)/.*(?<!\\.pcap)"))
              .toList();
    }
    List<Object> arguments = new ArrayList<>(List.of("inspect", "--format", "json"));
    arguments.addAll(files);
    List<InspectedNode> shown = InspectedNode.all(run(arguments.toArray()).assertStatus(0).out());

    assertThat(shown).hasSize(32).hasSameSizeAs(files);
    for (int i = 0; i < files.size(); i++) {
      String text = "";
      for (String part :
          files.get(i).toString().endsWith("signed.bin")
              ? List.of("slt", "systemtime")
              : List.of("")) {
        String name =
            files.get(i).toString().replace("signed.bin", part + ".xml").replace(".bin", ".xml");
        text += Files.readString(Path.of(name), ISO_8859_1);
      }
      for (String attribute :
          List.of(
              "bsid",
              "serviceId",
              "majorChannelNo",
              "slsDestinationIpAddress",
              "currentUtcOffset",
              "tsi",
              "TOI",
              "metadataURI",
              "dPort")) {
        assertThat(shown.get(i).values(attribute))
            .as(attribute + " in " + files.get(i))
            .isEqualTo(
                Pattern.compile("\\s" + attribute + "=\"([^\"]*)\"")
                    .matcher(text)
                    .results()
                    .map(found -> found.group(1))
                    .toList());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "air.alp --fec raptorq:50 --loss 3",
        "air.hdlc",
        "air.pcap --bearer mbms --fec raptor"
      })
  void eachBearersRecordingGivesTheGuideThatWasSent(String how) throws Exception {
    AirguideProcess airguide = new AirguideProcess(folder);
    airguide.shell("airguide send sample:demo --to " + how).assertStatus(0);

    AirguideProcess.Result result =
        airguide.shell("gzip -c air.* | airguide guide - --format tsv").assertStatus(0);

    assertThat(result.rows()).hasSizeGreaterThan(100).allMatch(row -> !row[6].isEmpty());
    assertThat(result.err()).doesNotContain("incomplete-guide");
  }

  @Test
  void findsALiveGuideOnAnInterface() throws Exception {
    TestEnvironment.requireOwnNetwork();
    AirguideProcess airguide = new AirguideProcess(folder);
    try (AirguideProcess.Running station =
        airguide.start(
            "send",
            "sample:demo",
            "--bearer",
            "atsc3",
            "--to",
            "udp://239.1.2.3:4090",
            "--interface",
            "air0")) {
      assertThat(run("guide", "atsc3://air0").assertStatus(0).out()).contains("Harbour One");
      assertThat(station.process().isAlive()).isTrue();
    }
  }

  /** Runs the manual's own listings, in a folder that knows only a release. */
  @Test
  void theManualsDriverBuildsOutsideTheReactorAndReceivesAGuide() throws Exception {
    TestEnvironment.requireOwnNetwork();
    String manual = Files.readString(TestEnvironment.root().resolve("docs/porting.md"));
    List<String> listings =
        Pattern.compile("(?s)```\\w+\n(.*?)```")
            .matcher(manual.substring(manual.indexOf("## An ATSC 3.0 driver")))
            .results()
            .map(listing -> listing.group(1))
            .toList();
    Files.writeString(folder.resolve("AlpDriver.java"), listings.get(0));
    AirguideProcess airguide = new AirguideProcess(folder);
    airguide
        .shell(
            "cp -r \"$1/runtime/profiles/target/release\" .; " + listings.get(1),
            TestEnvironment.root())
        .assertStatus(0);
    run("send", "sample:demo", "--to", "air.alp").assertStatus(0);

    byte[] round = Files.readAllBytes(folder.resolve("air.alp"));
    try (ServerSocket tuner = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        AirguideProcess.Running unit =
            airguide.startShell(listings.get(2).replace("7500", "" + tuner.getLocalPort()))) {
      tuner.setSoTimeout(60_000);
      try (Socket daemon = tuner.accept()) {
        while (unit.process().isAlive()) {
          daemon.getOutputStream().write(round);
          Thread.sleep(100);
        }
      } catch (SocketException theDriverHasClosed) {
        assertThat(theDriverHasClosed).hasMessageMatching("(?i).*(pipe|reset).*");
      }
      assertThat(unit.finish().assertStatus(0).out()).contains("Harbour One");
    }
  }
}
