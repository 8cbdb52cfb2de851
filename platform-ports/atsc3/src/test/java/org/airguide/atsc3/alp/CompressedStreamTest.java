package org.airguide.atsc3.alp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Finds an independent compressor's packets in a stream of bytes. */
class CompressedStreamTest {
  private final RecordedFindings findings = new RecordedFindings();
  private final List<byte[]> packets = new ArrayList<>();
  private final Random random = new Random(330);
  private List<ByteBuffer> all;

  @BeforeEach
  void readTheWholeStream() throws IOException {
    ByteReader in =
        new ByteReader(
            Files.readAllBytes(TestEnvironment.shared("data/rohc/lls-and-esg-only.umode.bin")));
    ByteWriter stream = new ByteWriter();
    while (in.remaining() > 0) {
      int length = in.u16();
      packets.add(new ByteWriter().u16(0x4000 | length).bytes(in.bytes(length)).toByteArray());
    }
    packets.forEach(stream::bytes);
    all = datagramsOf(stream);
    assertThat(all).hasSize(149);
    assertThat(findings.all()).isEmpty();
  }

  /** Each packet from its addresses on. */
  private List<ByteBuffer> datagramsOf(ByteWriter stream) {
    List<ByteBuffer> passed = new ArrayList<>();
    AlpStream alp =
        new AlpStream(
            findings,
            "test",
            ip -> {
              ip.position(ip.position() + 12);
              passed.add(ByteBuffer.allocate(ip.remaining()).put(ip).flip());
            },
            (type, table) -> {});
    byte[] bytes = stream.toByteArray();
    for (int at = 0, step; at < bytes.length; at += step) {
      step = Math.min(1 + random.nextInt(3000), bytes.length - at);
      alp.push(ByteBuffer.wrap(bytes, at, step));
    }
    alp.finish();
    return passed;
  }

  @Test
  void aRecordingIsRecognisedByItsIrPacket() {
    AlpFormat format = new AlpFormat(findings);
    byte[] late = new ByteWriter().u24(0x123456).bytes(packets.get(0)).toByteArray();

    assertThat(format.recognises(Arrays.copyOf(packets.get(0), 2048))).isTrue();
    assertThat(format.resembles(late)).isTrue();
  }

  @Test
  void zerosBetweenPacketsAreNoDamage() {
    ByteWriter stream = new ByteWriter();
    packets.forEach(packet -> stream.bytes(packet).bytes(new byte[random.nextInt(40)]));

    assertThat(datagramsOf(stream)).isEqualTo(all);
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void lostOrChangedBytesCostOnlyThePacketThatTheyWereIn() {
    for (int run = 0; run < 200; run++) {
      ByteWriter stream = new ByteWriter();
      List<ByteBuffer> whole = new ArrayList<>();
      for (int i = 0; i < packets.size(); i++) {
        byte[] packet = packets.get(i).clone();
        if (i < 20 || i > 140 || i % 5 != run % 5 || isIr(packet)) {
          stream.bytes(packet);
          whole.add(all.get(i));
        } else if (random.nextBoolean()) {
          stream.bytes(packet, 0, 12 + random.nextInt(packet.length - 20));
        } else {
          packet[12 + random.nextInt(packet.length - 12)] ^= 0x10;
          stream.bytes(packet);
        }
      }

      assertThat(datagramsOf(stream).equals(whole)).as("run " + run).isTrue();
    }
    assertThat(findings.codes()).contains("atsc3.lost-sync");
  }

  private static boolean isIr(byte[] packet) {
    return packet[(packet[2] & 0xF0) == 0xE0 ? 3 : 2] == (byte) 0xFD;
  }
}
