package org.airguide.base.ip;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes are written out from the tables of A/330 5. */
class AlpReaderTest {
  private final RecordedFindings findings = new RecordedFindings();
  private final List<String> passed = new ArrayList<>();
  private final AlpReader reader =
      new AlpReader(
          findings,
          "test",
          packet -> passed.add(Hex.of(packet)),
          (type, table) ->
              passed.add("table " + type + " " + Hex.of(table.bytes(table.remaining()))));

  private void read(String... packets) {
    for (String packet : packets) {
      reader.read(ByteBuffer.wrap(Hex.bytes(packet)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "single, 0003 aabbcc, aabbcc",
    "with a sub-stream id, 0803 06 07 aabbcc, aabbcc",
    "with a header extension of two bytes, 0803 05 f0 01 1122 aabbcc, aabbcc",
    "with both, 0803 07 07 f0 00 11 aabbcc, aabbcc",
    "two concatenated, 1803 00 0010 aabbcc, aa bbcc",
    "three concatenated, 1806 02 001002 aabbccddeeff, aa bbcc ddeeff",
    "four concatenated with a sub-stream id, 1805 05 001001 0020 07 aabbccddee, aa bb ccdd ee",
    "signalling, 8002 01 ffff 09 0f aabb, table 1 aabb"
  })
  void opensEachKindOfPacket(String kind, String packet, String contents) {
    read(packet);

    assertThat(String.join(" ", passed)).isEqualTo(contents);
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void takesTheHighBitsOfALongPacketsLength() {
    read("0801 0c" + "5a".repeat(2049), "1802 10 8010" + "5a".repeat(2049) + "a5");

    assertThat(passed).containsExactly("5a".repeat(2049), "5a".repeat(2049), "a5");
  }

  @Test
  void joinsSegments() {
    read("1002 00 aabb", "1001 0a 07 cc", "1001 14 dd");

    assertThat(passed).containsExactly("aabbccdd");
  }

  @Test
  void aMissingSegmentCostsItsPacketAlone() {
    read("1002 00 aabb", "1001 14 dd", "1001 00 11", "0001 22", "1001 00 33", "1001 0c 44");

    assertThat(passed).containsExactly("22", "3344");
    assertThat(findings.codes()).containsOnly("alp.bad-packet");
  }

  @Test
  void segmentsOfDifferentTypesAreNotJoined() {
    read("5002 00 aabb", "1001 0c dd");

    assertThat(passed).isEmpty();
    assertThat(findings.codes()).containsOnly("alp.bad-packet");
  }

  @ParameterizedTest
  @CsvSource({
    "0004 aabbcc, alp.bad-packet",
    "1803 00 0030 aabbcc, alp.bad-packet",
    "08, alp.bad-packet",
    "4001 aa, alp.no-context",
    "c001 0001 aa, alp.not-ip"
  })
  void namesWhatItLeavesOut(String packet, String code) {
    read(packet, "0001 22");

    assertThat(passed).containsExactly("22");
    assertThat(findings.codes()).containsExactly(code);
  }

  @Property(tries = 2000, seed = "330")
  void survivesAnyBytes(@ForAll @Size(max = 40) byte[] bytes) {
    passed.clear();
    reader.read(ByteBuffer.wrap(bytes));
    read("0001 22");

    assertThat(passed).endsWith("22");
  }
}
