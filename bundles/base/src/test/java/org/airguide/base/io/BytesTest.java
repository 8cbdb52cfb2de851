package org.airguide.base.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.time.NtpTime;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BytesTest {
  @Test
  void fieldsAreBigEndianAndUnsigned() throws IOException {
    byte[] bytes = Hex.bytes("ff fffe fffefd fffefdfc 010203040506 6100");
    ByteReader in = new ByteReader(bytes);
    assertThat(List.of(in.u8(), in.u16(), in.u24())).containsExactly(0xff, 0xfffe, 0xfffefd);
    assertThat(in.u32()).isEqualTo(0xfffefdfcL);
    assertThat(in.unsigned(6)).isEqualTo(0x010203040506L);
    assertThat(in.terminatedString()).isEqualTo("a");
    ByteWriter out = new ByteWriter().u8(0xff).u16(0xfffe).u24(0xfffefd).u32(0xfffefdfcL);
    assertThat(out.unsigned(6, 0x010203040506L).terminatedString("a").toByteArray())
        .isEqualTo(bytes);
  }

  @Test
  void nothingIsReadPastTheEnd() throws IOException {
    ByteReader in = new ByteReader(Hex.bytes("0102030405"));
    ByteReader part = in.slice(3);
    assertThatThrownBy(part::u32).hasMessage("cut short: 4 bytes needed at byte 0, 3 left");
    assertThatThrownBy(() -> in.bytes(1L << 32)).isInstanceOf(MalformedException.class);
    assertThatThrownBy(() -> in.skip(-1)).isInstanceOf(MalformedException.class);
    assertThatThrownBy(in::terminatedString).isInstanceOf(MalformedException.class);
    assertThatThrownBy(() -> new ByteWriter().u16(65536)).hasMessageContaining("16 bits");
  }

  @ParameterizedTest
  @CsvSource({
    "2208988800,1970-01-01T00:00:00Z",
    "4294967295,2036-02-07T06:28:15Z",
    "0,2036-02-07T06:28:16Z"
  })
  void ntpSecondsCrossTheWrap(long seconds, Instant time) {
    assertThat(NtpTime.toInstant(seconds)).isEqualTo(time);
    assertThat(NtpTime.seconds(time)).isEqualTo(seconds);
  }

  // The examples of RFC 1982 5.2.
  @ParameterizedTest
  @CsvSource({"1,0", "44,0", "100,44", "200,100", "255,200", "0,255", "100,255", "44,200"})
  void serialNumbersWrap(long later, long earlier) {
    assertThat(SerialNumbers.isAfter(later, earlier, 8)).isTrue();
    assertThat(SerialNumbers.isAfter(earlier, later, 8)).isFalse();
    assertThat(SerialNumbers.isAfter(later, later, 8)).isFalse();
  }

  // Made by zlib from "abc".
  @ParameterizedTest
  @CsvSource({
    "ZLIB,789c4b4c4a0600024d0127",
    "DEFLATE,4b4c4a0600",
    "GZIP,1f8b08000000000000034b4c4a0600c241243503000000"
  })
  void inflatesEachWrappingAndNoticesACut(Compression kind, String hex) throws IOException {
    byte[] packed = Hex.bytes(hex);
    assertThat(kind.inflate(new ByteArrayInputStream(packed))).hasContent("abc");
    assertThat(kind.inflate(new ByteArrayInputStream(kind.compress(packed))))
        .hasBinaryContent(packed);
    InputStream cut = new ByteArrayInputStream(packed, 0, packed.length - 2);
    assertThatThrownBy(() -> BoundedStreams.readAll(kind.inflate(cut)))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining("cut short");
  }

  @Test
  void aLimitStopsABomb() throws IOException {
    byte[] bomb = Compression.GZIP.compress(new byte[1 << 20]);
    InputStream in =
        BoundedStreams.limited(
            Compression.gunzipIfNeeded(new ByteArrayInputStream(bomb)), 100, "a test");
    assertThatThrownBy(() -> BoundedStreams.readAll(in))
        .hasMessage("past the limit of 100 bytes for a test");
  }

  @Test
  void airTextCannotSteerATerminal() {
    assertThat(UntrustedText.forTerminal("a\033[2J\n\u009b\u202Eé"))
        .isEqualTo("a\\u001B[2J\\u000A\\u009B\\u202Eé");
    assertThat(UntrustedText.collapse(" a \n\tb ")).isEqualTo("a b");
    assertThat(UntrustedText.CODE_POINT_ORDER.compare("\uFF21", "😀")).isNegative();
  }
}
