package org.airguide.atsc3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.atsc3.signalling.BroadcastStream;
import org.airguide.atsc3.signalling.LlsDatagram;
import org.airguide.atsc3.signalling.ServiceListTable;
import org.airguide.atsc3.signalling.SlsPackage;
import org.airguide.atsc3.signalling.Stsid;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.Openssl;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real tables and packages, and ATSC's own examples. */
class SignallingTest {
  private static final Flow CARRIER = Flow.parse("udp://233.252.0.1:4000");

  private static byte[] shared(String name) throws IOException {
    return Files.readAllBytes(TestEnvironment.shared("data/oma/" + name));
  }

  private static XmlElement xml(byte[] document) throws IOException {
    return new XmlReader().document(document);
  }

  private static XmlElement xml(String document) throws IOException {
    return xml(document.getBytes(UTF_8));
  }

  @Test
  void readsARealServiceListToItsGuide() throws IOException {
    LlsDatagram packet = new LlsDatagram(shared("captures/lls/digicap-2019-01-22-slt.bin"));
    ServiceListTable table = new ServiceListTable(packet.tables.get(0).xml());

    assertThat(packet.signed).isEmpty();
    assertThat(table.services).isEqualTo(5);
    assertThat(table.guides)
        .isEqualTo(Map.of(Flow.parse("udp://239.255.20.9:52009"), "atsc3:50/5009"));
  }

  @Test
  void unwrapsARealSignedMultiTable() throws IOException {
    LlsDatagram packet = new LlsDatagram(shared("captures/lls/enensys-2020-11-05-signed.bin"));

    assertThat(packet.signed.orElseThrow().signature).hasSize(610);
    assertThat(packet.tables).extracting(table -> table.id).containsExactly(1, 3);
    assertThat(packet.tables.get(0).xml())
        .isEqualTo(xml(shared("captures/lls/enensys-2020-11-05-slt.xml")));
    assertThat(packet.tables.get(1).xml())
        .isEqualTo(xml(shared("captures/lls/enensys-2020-11-05-systemtime.xml")));
  }

  @Test
  void theChannelIsKnownByItsServiceListUntilARetuningOrASilence() throws IOException {
    BroadcastStream stream = new BroadcastStream();
    stream.take(new LlsDatagram(Openssl.table(1, "<SLT bsid='7'/>")), "here", 0);
    stream.take(new LlsDatagram(Openssl.table(1, "<SLT/>")), "here", 1);

    assertThat(stream.bsid("here", 10_000)).isEqualTo("7");
    assertThat(stream.bsid("here", 10_001)).isEmpty();
    assertThat(stream.bsid("there", 1)).isEmpty();
  }

  @Test
  void refusesASignedTableThatIsCutAnywhere() throws IOException {
    byte[] whole = shared("captures/lls/enensys-2020-11-05-signed.bin");
    for (int length = 0; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);

      assertThatThrownBy(() -> new LlsDatagram(cut)).isInstanceOf(MalformedException.class);
    }
  }

  @Test
  void refusesATableThatInflatesPastItsLimit() throws IOException {
    byte[] bomb = Compression.GZIP.compress(new byte[1 << 20]);
    LlsDatagram packet =
        new LlsDatagram(new ByteWriter().u32(0x01000001).bytes(bomb).toByteArray());

    assertThatThrownBy(() -> packet.tables.get(0).xml()).hasMessageContaining("limit");
  }

  @Test
  void takesGuideServersAndNamesAGuideThatItCannotReceive() throws IOException {
    ServiceListTable table =
        new ServiceListTable(
            xml(
                """
                <SLT bsid=" 7  8 ">
                  <SLTInetUrl urlType="1">https://signalling.example/</SLTInetUrl>
                  <SLTInetUrl urlType="2">https://guide.example/esg</SLTInetUrl>
                  <Service serviceId="9" serviceCategory="4">
                    <SvcInetUrl urlType="2">file:///etc/passwd</SvcInetUrl>
                    <BroadcastSvcSignaling slsProtocol="2"/>
                  </Service>
                </SLT>"""));

    assertThat(table.guides).isEmpty();
    assertThat(table.servers)
        .extracting(server -> server.origin() + " " + server.address().orElseThrow())
        .containsExactly("atsc3:7+8/9 https://guide.example/esg");
    assertThat(table.faults).hasSize(2).anyMatch(fault -> fault.contains("not sent by ROUTE"));
  }

  @Test
  void readsAtscsExamples() throws IOException {
    assertThat(
            new ServiceListTable(xml(shared("schemas/atsc/examples/SLT-Example-20180228.xml")))
                .bsid)
        .isEqualTo("1234+5678");
    Stsid stsid =
        new Stsid(xml(shared("schemas/atsc/examples/S-TSID-Example-20190208.xml")), CARRIER);
    RouteChannel channel = stsid.channels.values().iterator().next();

    assertThat(stsid.fileFlows).as("it is real-time media").isEmpty();
    assertThat(channel.session()).hasToString("udp://4.3.2.1:99 TSI 2");
    assertThat(xml(channel.fileTable()).children("File")).hasSize(1);
    assertThat(Hex.of(channel.repairOti())).isEqualTo("f0f1f2f3f4f5f6f7f8f9fafb");
    assertThat(channel.protects())
        .extracting(one -> List.of(one.factor(), one.offset(), one.symbols()))
        .containsExactly(List.of(0L, 3L, 200_000L));
  }

  /** The expected TSIs come from a plain search of the file's text. */
  @Test
  void findsEveryChannelOfEveryRealPackage() throws IOException {
    int packages = 0;
    try (Stream<Path> files = Files.walk(TestEnvironment.shared("data/oma"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String text = Files.readString(file, ISO_8859_1);
        if (file.toString().matches(".*/(sls|signalling)/.*") && text.contains("<S-TSID")) {
          Stsid stsid =
              new Stsid(SlsPackage.stsid(text.getBytes(ISO_8859_1)).orElseThrow(), CARRIER);

          assertThat(stsid.channels.values())
              .as(file.toString())
              .extracting(channel -> Long.toString(channel.session().tsi().orElseThrow()))
              .isEqualTo(
                  Pattern.compile("<LS [^>]*tsi=\"(\\d+)\"")
                      .matcher(text)
                      .results()
                      .map(tsi -> tsi.group(1))
                      .toList());
          assertThat(SlsPackage.signed(text.getBytes(ISO_8859_1)).isEmpty())
              .as(file.toString())
              .isEqualTo(!text.contains("multipart/signed"));
          packages++;
        }
      }
    }
    assertThat(packages).isEqualTo(13);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<RS/>|no channel",
        "<RS><LS/></RS>|no usable tsi",
        "<RS><LS tsi='4294967296'/></RS>|no usable tsi",
        "<RS dIpAddr='tuner.example'><LS tsi='1'/></RS>|not a numeric IP address",
        "<RS dPort='70000'><LS tsi='1'/></RS>|not between",
        "<RS><LS tsi='1'><RepairFlow><FECParameters fecOTI='12'/></RepairFlow></LS></RS>|fecOTI"
      })
  void namesWhatIsWrongWithAnStsid(String sessions, String cause) {
    assertThatThrownBy(() -> new Stsid(xml("<S-TSID>" + sessions + "</S-TSID>"), CARRIER))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(cause);
  }
}
