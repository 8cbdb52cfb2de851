package org.airguide.writers.signalling;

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
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.atsc3.signalling.LlsDatagram;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.airguide.base.xml.XmlWriter;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Atsc3SignallingWriterTest {
  @TempDir Path folder;

  private static byte[] shared(String name) throws IOException {
    return Files.readAllBytes(TestEnvironment.shared("data/oma/" + name));
  }

  @Test
  void whatItWritesIsValidByAtscsSchemas() throws Exception {
    List<byte[]> sent = new ArrayList<>();
    Flow flow = Flow.parse("udp://192.0.2.1@233.252.0.1:4000");
    new Atsc3SignallingWriter(Map.of())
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
    List<MimePart> parts =
        Multipart.read(() -> new ByteArrayInputStream(sls.toByteArray())).parts();

    validate(
        "SLT-1.0-20180228", XmlWriter.document(new LlsDatagram(sent.get(0)).tables.get(0).xml()));
    validate(
        "SYSTIME-1.0-20170921",
        XmlWriter.document(new LlsDatagram(sent.get(1)).tables.get(0).xml()));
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
