package org.airguide.flute;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.flute.AlcPackets.FLOW;
import static org.airguide.flute.AlcPackets.NOW;
import static org.airguide.flute.AlcPackets.NTP_NOW;
import static org.airguide.flute.AlcPackets.close;
import static org.airguide.flute.AlcPackets.data;
import static org.airguide.flute.AlcPackets.fti;
import static org.airguide.flute.AlcPackets.round;
import static org.airguide.flute.AlcPackets.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.airguide.fixtures.Hex;
import org.airguide.flute.send.Carousel;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the sender puts on the air, against the RFCs' figures. */
class SenderTest {
  private static final OutgoingFile HELLO =
      OutgoingFile.of("a&b.txt", utf8("hello")).withType("text/plain");

  @Test
  void writesDataPacketsAsTheRfcsDrawThem() {
    FluteSender sender =
        FluteSender.builder(1).symbolLength(2).blockSymbols(2).withoutFileTable().build();
    sender.add(HELLO);
    String fti = fti(5, 2, 2);
    assertThat(round(sender, NOW))
        .containsExactly(
            data(1, fti, 0, 0, utf8("he")),
            data(1, fti, 0, 1, utf8("ll")),
            data(1, fti, 1, 0, utf8("o")));
    sender.closeSession();
    assertThat(sender.datagram()).isEqualTo(ByteBuffer.wrap(close()));
  }

  @ParameterizedTest
  @CsvSource({
    "100000000, 1, 10b0 0500 00000000 000100000000 000000000001",
    "1, 100000000, 10c0 0500 00000000 00000001 0000000100000000",
    "1, 10000000000000000, 10e0 0600 00000000 00000001 000000010000000000000000",
    "1, ff00000000000000000000000001, 10f0 0700 00000000 000000000001 ff00000000000000000000000001"
  })
  void widensTsiAndToiAsTheyNeed(String tsi, String toi, String header) {
    FluteSender sender =
        FluteSender.builder(Long.parseLong(tsi, 16)).withoutFileTable().withoutExtFti().build();
    sender.put(new BigInteger(toi, 16), HELLO);
    assertThat(round(sender, NOW)).containsExactly(Hex.bytes(header + "00000000 68656c6c6f"));
  }

  @Test
  void describesAFileInItsTable() {
    FluteSender sender = FluteSender.builder(1).version(2).withTime().build();
    sender.add(HELLO);
    byte[] packet = round(sender, NOW).get(0);
    assertThat(Hex.of(packet))
        .startsWith(
            "10a00b00"
                + "000000000000000100000000"
                + "c0200000"
                + "02028000"
                + Long.toHexString(NTP_NOW)
                + "4004");
    assertThat(new String(packet, 48, packet.length - 48, UTF_8))
        .contains(
            "<FDT-Instance xmlns=\"urn:ietf:params:xml:ns:fdt\"",
            "Expires=\"" + (NTP_NOW + 3600) + "\"",
            "FEC-OTI-Encoding-Symbol-Length=\"1400\"",
            "TOI=\"1\" Content-Location=\"a&amp;b.txt\" Content-Length=\"5\"",
            "Content-MD5=\"XUFAKrxLKna5cZ2REBfFkg==\"");
  }

  @Test
  void makesANewInstanceOnAChangeAndAtHalfLife() {
    FluteSender sender =
        FluteSender.builder(1)
            .firstInstanceId(0xFFFFE)
            .tableLifetime(Duration.ofSeconds(20))
            .build();
    List<String> ids = new ArrayList<>();
    IntConsumer send =
        seconds ->
            ids.add(Hex.of(round(sender, NOW.plusSeconds(seconds)).get(0)).substring(35, 40));
    send.accept(0);
    send.accept(10);
    send.accept(11);
    BigInteger toi = sender.add(HELLO).toi();
    send.accept(12);
    sender.remove(toi);
    send.accept(13);
    assertThat(ids).containsExactly("ffffe", "ffffe", "fffff", "00000", "00001");
    assertThat(sender.add(HELLO).toi()).as("a TOI is not used again").isEqualTo(2);
  }

  @Test
  void interleavesBlocksAndRepeatsTheTable() {
    FluteSender sender =
        FluteSender.builder(1)
            .symbolLength(1000)
            .blockSymbols(3)
            .interleave(2)
            .tableInterval(10)
            .build();
    sender.add(OutgoingFile.of("a", new byte[9000]));
    sender.add(OutgoingFile.of("b", new byte[3000]));
    assertThat(round(sender, NOW))
        .extracting(packet -> packet[15] == 0 ? "FDT" : "" + packet[15] + packet[33] + packet[35])
        .containsExactly(
            "FDT", "100", "110", "101", "111", "102", "112", "120", "200", "121", "201", "FDT",
            "122", "202");
  }

  @Test
  void stopsAFileThatIsReplacedInMidRound() throws IOException {
    FluteSender sender = FluteSender.builder(1).symbolLength(1).withoutFileTable().build();
    sender.add(HELLO);
    assertThat(sender.next(NOW)).isTrue();
    sender.put(BigInteger.ONE, OutgoingFile.of("b", utf8("xy")));
    assertThat(round(sender, NOW)).isEmpty();
    assertThat(round(sender, NOW)).hasSize(2);
  }

  /** Each datagram is 28 + 36 + 936 = 1,000 bytes, which at 3 Mbit/s take 2,666.7 microseconds. */
  @Test
  void pacesSessionsToTheBitRateWithoutDrift() throws IOException {
    Carousel carousel = new Carousel(Instant.ofEpochSecond(1), 3_000_000);
    for (int tsi = 1; tsi <= 2; tsi++) {
      FluteSender sender = FluteSender.builder(tsi).symbolLength(936).withoutFileTable().build();
      sender.add(OutgoingFile.of("a", new byte[936 * tsi]));
      carousel.add(FLOW, sender);
    }
    List<String> sent = new ArrayList<>();
    for (int rounds = 0; rounds < 1001; rounds++) {
      while (carousel.next()) {
        sent.add(carousel.datagram().get(11) + "@" + carousel.epochMicros());
      }
    }
    assertThat(sent)
        .startsWith("1@1000000", "2@1002666", "2@1005333", "1@1008000")
        .contains("1@9000000");
  }

  @Test
  void refusesWhatCannotBeSent() {
    FluteSender sender = FluteSender.builder(1).build();
    assertThatThrownBy(() -> FluteSender.builder(1L << 48)).hasMessageContaining("TSI");
    assertThatThrownBy(() -> sender.put(BigInteger.ZERO, HELLO)).hasMessageContaining("TOI 0");
    assertThatThrownBy(() -> HELLO.with("a b", "c")).hasMessageContaining("a b");
  }
}
