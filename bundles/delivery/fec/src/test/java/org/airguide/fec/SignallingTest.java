package org.airguide.fec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parameters and Payload IDs, written from the RFCs' figures. */
class SignallingTest {
  /** Each is 100,000 bytes in 98 symbols of 1,024, and blocks of 25, 25, 24 and 24. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0   | 0000000186a0 0000 0400 00000020     | 00030011         | 24       | B=32
          1   | 0000000186a0 0000 0400 0004 02 04   | 00030011         | 65536    | S=AAQCBA==
          2   | 0000000186a0 08 03 0400 0020 0030   | 00000311         | 48       | B=32 N=48 S=CAM=
          5   | 0000000186a0 0400 20 30             | 00000311         | 48       | B=32 N=48
          6   | 00000186a0 00 0400 04 0002 04       | 03000011         | 16777216 | S=BAACBA==
          129 | 0000000186a0 0000 0400 0020 0030    | 0000000300180011 | 48       | B=32 N=48 I=0
          """)
  void readsAndWritesBothForms(int id, String oti, String payloadId, int limit, String table)
      throws FecException {
    Map<String, String> attributes = attributes(table + " E=1024");
    attributes.put("FEC-OTI-FEC-Encoding-ID", Integer.toString(id));
    FecScheme scheme = SourceBlock.scheme(id);
    long number = Long.parseLong(payloadId, 16);
    for (Coding coding :
        List.of(scheme.read(Hex.bytes(oti + "0000")), scheme.read(100_000, attributes))) {
      assertThat(coding.encodingId()).isEqualTo(id);
      assertThat(IntStream.range(0, coding.layout().blocks()).map(coding.layout()::symbols))
          .containsExactly(25, 25, 24, 24);
      assertThat(coding.oti()).isEqualTo(Hex.bytes(oti));
      assertThat(coding.attributes()).isEqualTo(attributes);
      assertThat(coding.payloadIdLength()).isEqualTo(payloadId.length() / 2);
      assertThat(coding.payloadId(3, 17)).isEqualTo(number);
      assertThat(coding.block(number)).isEqualTo(3);
      assertThat(coding.esi(number)).isEqualTo(17);
      assertThat(coding.esiLimit(24)).isEqualTo(limit);
      long allOnes = -1L >>> (64 - 8 * coding.payloadIdLength());
      assertThat(coding.block(coding.payloadId(4, 0))).isEqualTo(-1);
      assertThat(coding.block(allOnes)).isEqualTo(-1);
      assertThat(coding.esi(allOnes)).isPositive();
    }
  }

  @Test
  void aBlockLengthThatContradictsTheLayoutNamesNoBlock() throws FecException {
    Coding coding = SourceBlock.scheme(129).read(Hex.bytes("0000000186a0 0000 0400 0020 0030"));
    assertThat(coding.block(0x00000003_0019_0011L)).isEqualTo(-1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " S=AAA=", " S=CAA=", " S=AAE="})
  void theFieldAndTheGroupHaveDefaultsInAFileTable(String specific) throws FecException {
    assertThat(SourceBlock.scheme(2).read(5, attributes("E=4 B=2 N=3" + specific)).oti())
        .isEqualTo(Hex.bytes("000000000005 08 01 0004 0002 0003"));
  }

  @Test
  void base64MayHoldWhiteSpace() throws FecException {
    Layout layout =
        SourceBlock.scheme(6).read(100_000, attributes("E=1024 S=\nBAAC\tBA==\r\n")).layout();
    assertThat(List.of(layout.blocks(), layout.subBlocks(), layout.alignment()))
        .containsExactly(4, 2, 4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0   | 000000001000 0000 0000 00000020   | the symbol length is 0
          0   | 000000010001 0000 0001 00000001   | the number of source blocks is 65537
          0   | ffffffffffff 0000 0001 ffffffff   | the source block length is
          1   | 000000002001 0000 0001 0001 01 01 | the source block length is 8193
          1   | 000000001000 0000 0010 0000 01 04 | the number of source blocks is 0
          1   | 000000001000 0000 0010 0001 05 04 | the number of sub-blocks is 5
          1   | 000000001000 0000 0010 0001 01    | end after 13 bytes
          2   | 000000001000 10 01 0400 0020 0030 | the field size m is 16
          2   | 000000001000 00 00 0400 0020 0030 | the field size m is 0
          2   | 000000001000 08 01 0001 0100 0100 | the source block length is 256
          2   | 000000001000 08 01 0400 0020 0101 | encoding symbols is 257
          5   | 000000001000 0400 00 30           | the maximum source block length is 0
          5   | 000000001000 0010 20 1f           | encoding symbols is 31
          5   | 000001000001 0001 01 02           | the number of source blocks is 16777217
          6   | 000000dc54 00 0001 01 0001 01     | the source block length is 56404
          6   | ffffffffff 00 ffff ff 0001 01     | the source block length is 65795
          6   | 0000000010 00 0008 03 0001 04     | the number of source blocks is 3
          6   | 0000001000 00 0010 01 0000 04     | the number of sub-blocks is 0
          6   | 0000001000 00 0010 01 0001 00     | the symbol alignment is 0
          6   | 0000001000 00 0012 01 0001 04     | 18 is no multiple of the alignment 4
          129 | 000000001000 0001 0400 0020 0030  | the FEC Instance ID is 1
          129 | ffffffffffff 0000 0001 0001 0002  | the number of source blocks is 281474976710655
          """)
  void refusesEncodedParametersByName(int id, String oti, String cause) {
    assertThatThrownBy(() -> SourceBlock.scheme(id).read(Hex.bytes(oti)))
        .isInstanceOf(FecException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2   | E=1424 B=10            | FEC-OTI-Max-Number-of-Encoding-Symbols is absent
          2   | E=16 B=10 N=20 S=EAE=  | the field size m is 16
          5   | E=16 B=256 N=255       | the maximum source block length is 256
          5   | E=16 B=10 N=256        | encoding symbols is 256
          5   | E=-1 B=10 N=20         | the symbol length is -1
          5   | E=1\033[2J B=10 N=20   | Symbol-Length is '1?[2J', not a number
          129 | E=16 B=10 N=20         | FEC-OTI-FEC-Instance-ID is absent
          1   | E=16                   | FEC-OTI-Scheme-Specific-Info is absent
          6   | E=16 S=AQAB            | has 3 bytes, not 4
          6   | E=16 S=AQ*BBA==        | 'AQ*BBA==', not Base64
          """)
  void refusesAttributesByName(int id, String table, String cause) {
    assertThatThrownBy(() -> SourceBlock.scheme(id).read(1000, attributes(table)))
        .isInstanceOf(FecException.class)
        .hasMessageContaining(cause);
  }

  private static Map<String, String> attributes(String abbreviated) {
    Map<Character, String> names =
        Map.of(
            'E', "Encoding-Symbol-Length",
            'B', "Maximum-Source-Block-Length",
            'N', "Max-Number-of-Encoding-Symbols",
            'I', "FEC-Instance-ID",
            'S', "Scheme-Specific-Info");
    Map<String, String> attributes = new HashMap<>();
    for (String pair : abbreviated.split(" ")) {
      attributes.put("FEC-OTI-" + names.get(pair.charAt(0)), pair.substring(2));
    }
    return attributes;
  }
}
