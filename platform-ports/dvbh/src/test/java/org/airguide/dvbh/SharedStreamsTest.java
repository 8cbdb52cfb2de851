package org.airguide.dvbh;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.dvbh.TransportStreams.expected;
import static org.airguide.dvbh.TransportStreams.sha256;
import static org.airguide.dvbh.TransportStreams.shared;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.inspect.TreeSink;
import org.airguide.base.bytes.ByteReader;
import org.airguide.dvbh.mpe.MpeFecCode;
import org.airguide.dvbh.si.TimeSliceFecDescriptor;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Off-air tables, and streams that other programs wrote. */
class SharedStreamsTest {
  private final RecordedFindings findings = new RecordedFindings();

  private List<byte[]> unwrap(String name) throws IOException {
    return TransportStreams.unwrap(shared(name), Map.of(), findings);
  }

  /** Some attributes of each node of one name that inspection shows. */
  private List<String> shown(byte[] input, String node, String... attributes) throws IOException {
    List<String> lines = new ArrayList<>();
    TransportStreamFormat format = new TransportStreamFormat(findings, Map.of());
    assertThat(
            format.recognises(
                Arrays.copyOf(input, Math.min(input.length, RecordingFormat.HEAD_LENGTH))))
        .isTrue();
    format.describe(
        new ByteArrayInputStream(input),
        "input",
        new TreeSink() {
          @Override
          public void open(String name, Map<String, String> values, String text) {
            assertThat(name).isNotIn("Unreadable", "Damage");
            if (name.equals(node)) {
              lines.add(Stream.of(attributes).map(values::get).collect(Collectors.joining(" ")));
            }
          }

          @Override
          public void close() {}
        });
    return lines;
  }

  @Test
  void theHotBirdIntLeadsItsAddressesToTheirPids() throws IOException {
    List<String> routes =
        expected("hotbird/EXPECTED.json", "\"address\": \"(\\S+)\",[^}]*\"pid\": (\\d+)");
    assertThat(shown(shared("hotbird/signalling.ts"), "Route", "address", "pid"))
        .hasSize(29)
        .containsExactlyElementsOf(routes);
    byte[] sections =
        TransportStreams.join(
            List.of(shared("hotbird/psi.sections"), shared("hotbird/int.sections")));
    assertThat(shown(sections, "Route", "address", "pid")).containsExactlyElementsOf(routes);
    assertThat(shown(sections, "Notification", "platform", "name", "provider"))
        .containsExactly("0x000004 CANALETTO EUTELSAT");
    assertThat(shown(sections, "Link", "type", "transportStream", "service"))
        .containsExactly("0x0b 60300 183");
  }

  @Test
  void theAstraSectionsHaveTheirValuesAndNames() throws IOException {
    byte[] sections = shared("astra/si.sections");
    assertThat(
            shown(
                sections,
                "Section",
                "table",
                "extension",
                "version",
                "number",
                "last",
                "bytes",
                "crc"))
        .hasSize(333)
        .containsExactlyElementsOf(
            expected("astra/EXPECTED.tsv", "(?m)^\\d+" + "\t(\\w+)".repeat(7)).stream()
                .map(line -> line.toLowerCase(Locale.ROOT))
                .toList());
    assertThat(shown(sections, "Service", "name", "provider"))
        .containsExactlyInAnyOrderElementsOf(
            expected("astra/si.tsduck.txt", "Service: \"(.*)\", Provider: \"(.*)\""));
    assertThat(shown(sections, "Link", "type")).contains("0x0c");
  }

  @Test
  void everyKindOfTargetIsRead() throws IOException {
    assertThat(shown(shared("synthetic/int-all-descriptors.sections"), "Target", "address"))
        .containsExactly(
            "1.2.3.4/12.34.56.78",
            "54.124.12.78/12.34.56.78",
            "1.2.3.4/16",
            "5.6.7.8/24",
            "1.2.3.4/8 to 5.6.7.8/16",
            "45.85.35.14/24 to 123.124.178.1/25",
            "fe80:0:0:0:93a3:dea0:2108:b81e/ffff:f0:0:0:0:0:0:0",
            "fe80:0:0:0:ba3:a0:8:be/ffff:f0:0:0:0:0:0:0",
            "1:2:3:4:5:6:7:8/72",
            "fe80:0:0:0:93a3:dea0:2108:b81e/128",
            "41:252:53:48:95:996:a7:ced8/8 to fe80:0:0:0:93a3:dea0:2108:b81e/16",
            "fe80:0:0:0:ba3:a0:8:be/128 to 0:0:0:0:0:0:0:1/64",
            "ab:cd:ef:01:23:45/01:a3:e4:ba:45:74",
            "12:78:65:32:59:32 up to 78:44:54:54:98:87",
            "a serial number",
            "a serial number",
            "a smart card",
            "a smart card");
  }

  @Test
  void timeSlicingIsInheritedAndOverridden() throws IOException {
    assertThat(shown(shared("synthetic/dvbh-clean.ts"), "Route", "pid", "timeSliced", "fecRows"))
        .containsExactly("513 true null", "514 true 256", "515 true 512");
    assertThat(shown(shared("synthetic/dvbh-clean.ts"), "Stream", "id", "channel"))
        .containsExactly("7 650 MHz");
    assertThat(TimeSliceFecDescriptor.read(new ByteReader(Hex.bytes("ba4580"))))
        .usingRecursiveComparison()
        .isEqualTo(new TimeSliceFecDescriptor(true, true, 768, 1400));
    assertThat(TimeSliceFecDescriptor.read(new ByteReader(Hex.bytes("1b67390123456789"))))
        .isSameAs(TimeSliceFecDescriptor.NONE);
  }

  @Test
  void aStreamWithNoIntGivesItsDatagramsAndSaysWhatItCarries() throws IOException {
    List<byte[]> packets = unwrap("mpe/mpe-demo.ts");
    assertThat(packets).hasSize(660);
    assertThat(sha256(TransportStreams.join(packets)))
        .isEqualTo(expected("mpe/EXPECTED.json", "\"ip_datagrams_sha256\": \"(\\w+)").get(0));
    assertThat(findings.all())
        .singleElement()
        .asString()
        .contains("no IP platform", "'MPE Demo'", "660 IP packets");
    assertThat(unwrap("hotbird/first-packets.ts")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"clean,167,false", "loss-recoverable,167,false", "loss-too-heavy,132,true"})
  void theSyntheticStreamsGiveTheirDatagramsInOrder(String name, int count, boolean unrepaired)
      throws IOException {
    List<String> all = new ArrayList<>(expected("synthetic/dvbh-datagrams.tsv", "\t(\\w{64})"));
    if (unrepaired) {
      // The sections 5 to 39 of the second burst, which follows three datagrams.
      all.subList(3 + 5, 3 + 40).clear();
    }
    assertThat(unwrap("synthetic/dvbh-" + name + ".ts").stream().map(TransportStreams::sha256))
        .hasSize(count)
        .containsExactlyElementsOf(all);
    assertThat(findings.codes().contains("dvbh.unrepaired-frame")).isEqualTo(unrepaired);
  }

  @Test
  void rowsEncodeAndDecodeAsLibfecDoes() throws IOException {
    List<String> encodings =
        expected("synthetic/rs-255-191.json", "\"data\": \"(\\w+)\",\\s*\"parity\": \"(\\w+)\"");
    assertThat(encodings)
        .hasSize(6)
        .allSatisfy(
            vector -> {
              byte[] word = Arrays.copyOf(Hex.bytes(vector.split(" ")[0]), 255);
              MpeFecCode.encode(word);
              assertThat(word).isEqualTo(Hex.bytes(vector));
            });
    List<String> decodings =
        expected(
            "synthetic/rs-255-191.json",
            "\"erasures\": \\[([^]]*)][^}]*\"received\": \"(\\w+)\",\\s*\"decodable\": (\\w+),\\s*\"codeword\": \"(\\w+)\"");
    assertThat(decodings)
        .hasSize(9)
        .allSatisfy(
            vector -> {
              List<String> parts = List.of(vector.trim().split("[\\s,]+"));
              int erased = parts.size() - 3;
              byte[] word = Hex.bytes(parts.get(erased));
              boolean decoded =
                  new MpeFecCode()
                      .decode(
                          word,
                          parts.stream().limit(erased).mapToInt(Integer::parseInt).toArray(),
                          erased);
              assertThat(decoded).hasToString(parts.get(erased + 1));
              assertThat(Hex.of(word).equals(parts.get(erased + 2))).isEqualTo(decoded);
            });
  }

  @Test
  void aCaptureOfTelevisionOverUdpIsNotTakenForAStream() throws IOException {
    byte[] head =
        TransportStreams.join(
            List.of(
                Hex.bytes("d4c3b2a1" + "00".repeat(78)),
                Arrays.copyOf(shared("mpe/mpe-demo.ts"), 942)));
    TransportStreamFormat format = new TransportStreamFormat(findings, Map.of());
    assertThat(format.recognises(head)).isFalse();
    head[0] = 0;
    assertThat(format.recognises(head)).isTrue();
    assertThat(format.recognises("Good morning\n".repeat(9).getBytes(UTF_8))).isFalse();
  }
}
