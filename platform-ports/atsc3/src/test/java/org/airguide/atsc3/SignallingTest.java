package org.airguide.atsc3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.delivery.Session;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.Openssl;
import org.airguide.fixtures.Outside;
import org.airguide.wire.ByteReader;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.mime.Multipart;
import org.airguide.wire.mime.Part;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;
import org.airguide.wire.xml.XmlWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real tables and packages, ATSC's own examples, and what we write against ATSC's schemas. */
class SignallingTest {
  private static final Flow CARRIER = Flow.parse("udp://233.252.0.1:4000");

  @TempDir Path folder;

  private static byte[] shared(String name) throws IOException {
    return Files.readAllBytes(Outside.shared("data/oma/" + name));
  }

  private static XmlElement xml(byte[] document) throws IOException {
    return new XmlReader().document(document);
  }

  private static XmlElement xml(String document) throws IOException {
    return xml(document.getBytes(UTF_8));
  }

  @Test
  void readsARealServiceListToItsGuide() throws IOException {
    Lls packet = new Lls(shared("captures/lls/digicap-2019-01-22-slt.bin"));
    ServiceList list = new ServiceList(packet.tables.get(0).xml());

    assertThat(packet.signed).isEmpty();
    assertThat(list.services).isEqualTo(5);
    assertThat(list.guides)
        .isEqualTo(Map.of(Flow.parse("udp://239.255.20.9:52009"), "atsc3:50/5009"));
  }

  @Test
  void unwrapsARealSignedMultiTable() throws IOException {
    Lls packet = new Lls(shared("captures/lls/enensys-2020-11-05-signed.bin"));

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
    stream.take(new Lls(Openssl.table(1, "<SLT bsid='7'/>")), "here", 0);
    stream.take(new Lls(Openssl.table(1, "<SLT/>")), "here", 1);

    assertThat(stream.bsid("here", 10_000)).isEqualTo("7");
    assertThat(stream.bsid("here", 10_001)).isEmpty();
    assertThat(stream.bsid("there", 1)).isEmpty();
  }

  @Test
  void refusesASignedTableThatIsCutAnywhere() throws IOException {
    byte[] whole = shared("captures/lls/enensys-2020-11-05-signed.bin");
    for (int length = 0; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);

      assertThatThrownBy(() -> new Lls(cut)).isInstanceOf(MalformedException.class);
    }
  }

  @Test
  void refusesATableThatInflatesPastItsLimit() throws IOException {
    byte[] bomb = Compression.GZIP.compress(new byte[1 << 20]);
    Lls packet = new Lls(new ByteWriter().u32(0x01000001).bytes(bomb).toByteArray());

    assertThatThrownBy(() -> packet.tables.get(0).xml()).hasMessageContaining("limit");
  }

  @Test
  void takesGuideServersAndNamesAGuideThatItCannotReceive() throws IOException {
    ServiceList list =
        new ServiceList(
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

    assertThat(list.guides).isEmpty();
    assertThat(list.servers)
        .extracting(server -> server.origin() + " " + server.address().orElseThrow())
        .containsExactly("atsc3:7+8/9 https://guide.example/esg");
    assertThat(list.faults).hasSize(2).anyMatch(fault -> fault.contains("not sent by ROUTE"));
  }

  @Test
  void readsAtscsExamples() throws IOException {
    assertThat(new ServiceList(xml(shared("schemas/atsc/examples/SLT-Example-20180228.xml"))).bsid)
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
    try (Stream<Path> files = Files.walk(Outside.shared("data/oma"))) {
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

  @Test
  void whatItWritesIsValidByAtscsSchemas() throws Exception {
    List<byte[]> sent = new ArrayList<>();
    Flow flow = Flow.parse("udp://192.0.2.1@233.252.0.1:4000");
    new Atsc3Signaller(Map.of())
        .signal(
            List.of(Session.of(flow, 1), Session.of(flow, 2)),
            6,
            300,
            Instant.parse("2030-05-01T12:00:00Z"),
            (to, datagram) ->
                sent.add(new ByteReader(datagram.duplicate()).bytes(datagram.remaining())));
    // A ROUTE packet's data follows its header and a 32-bit offset. TOI 0 is the file table.
    ByteWriter sls = new ByteWriter();
    sent.stream()
        .skip(2)
        .filter(packet -> ByteBuffer.wrap(packet).getInt(12) == (0x30000 | 300 & 0xFF))
        .forEach(packet -> sls.bytes(Arrays.copyOfRange(packet, 4 * packet[2] + 4, packet.length)));
    List<Part> parts = Multipart.read(() -> new ByteArrayInputStream(sls.toByteArray())).parts();

    validate("SLT-1.0-20180228", XmlWriter.document(new Lls(sent.get(0)).tables.get(0).xml()));
    validate("SYSTIME-1.0-20170921", XmlWriter.document(new Lls(sent.get(1)).tables.get(0).xml()));
    validate("ROUTEUSD-1.0-20170920", parts.get(1).bytes());
    validate("S-TSID-1.0-20190208", parts.get(2).bytes());
    assertThatThrownBy(() -> validate("SLT-1.0-20180228", parts.get(2).bytes()))
        .hasMessageContaining("S-TSID");
  }

  /** The two schemas that ATSC's import are not to hand. What we write uses neither. */
  private void validate(String schema, byte[] document) throws Exception {
    String start =
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='%s'>%s</schema>";
    Files.writeString(
        Files.createDirectories(folder.resolve("W3C")).resolve("xml.xsd"),
        start.formatted(XMLConstants.XML_NS_URI, "<attribute name='lang'/>"));
    Files.writeString(
        Files.createDirectories(folder.resolve("IETF")).resolve("RFC6726-FDTInstance.xsd"),
        start.formatted("urn:ietf:params:xml:ns:fdt", "<complexType name='FDT-InstanceType'/>"));
    for (String name : List.of("SA-1.0-20170921", "RRT-1.0-20170209", schema)) {
      Files.write(folder.resolve(name + ".xsd"), shared("schemas/atsc/" + name + ".xsd"));
    }
    SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI)
        .newSchema(folder.resolve(schema + ".xsd").toFile())
        .newValidator()
        .validate(new StreamSource(new ByteArrayInputStream(document)));
  }
}
