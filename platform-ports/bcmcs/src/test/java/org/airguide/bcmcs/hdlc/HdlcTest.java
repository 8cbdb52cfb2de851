package org.airguide.bcmcs.hdlc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Finding;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.ip.IpWriter;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HdlcTest {
  /** An IPv4 header with nothing after it, whose id has the two bytes that must be escaped. */
  private static final String IP = "450000147e7d00004011fb5dc0000201e9fc0001";

  private final RecordedFindings findings = new RecordedFindings();
  private final List<String> passed = new ArrayList<>();

  private HdlcStream stream() {
    return new HdlcStream(findings, "test", ip -> passed.add(Hex.of(ip)));
  }

  /** Frames by the table that RFC 1662 C.2 prints, and escapes control characters as PPP may. */
  private static String frame(String content) throws IOException {
    String rfc = Files.readString(TestEnvironment.shared("specs/rfc/rfc1662.txt"));
    List<Integer> table =
        Pattern.compile("0x(\\p{XDigit}{4})\\b")
            .matcher(rfc.substring(rfc.lastIndexOf("static u16 fcstab[256] = {")))
            .results()
            .limit(256)
            .map(entry -> Integer.parseInt(entry.group(1), 16))
            .toList();
    int fcs = 0xFFFF;
    for (byte octet : Hex.bytes(content)) {
      fcs = fcs >> 8 ^ table.get((fcs ^ octet) & 0xFF);
    }
    StringBuilder out = new StringBuilder("7e");
    for (byte octet : Hex.bytes(content + "%02x%02x".formatted(~fcs & 0xFF, ~fcs >> 8 & 0xFF))) {
      boolean escaped = octet == 0x7E || octet == 0x7D || octet == 0x11;
      out.append((escaped ? "7d" : "") + "%02x".formatted(escaped ? octet ^ 0x20 : octet & 0xFF));
    }
    return out + "7e";
  }

  @ParameterizedTest
  @ValueSource(strings = {"ff030021", "ff0321", "0021", "21", "ff03", ""})
  void findsThePacketWithOrWithoutPppsFields(String fields) throws IOException {
    stream().push(ByteBuffer.wrap(Hex.bytes("1234" + frame(fields + IP) + "7e7e")));

    assertThat(passed).containsExactly(IP);
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void theFillOfAnIdleLineIsNoDamage() throws IOException {
    stream()
        .push(ByteBuffer.wrap(Hex.bytes(frame(IP) + "ffffff" + frame(IP) + "0000" + frame(IP))));
    assertThat(passed).containsExactly(IP, IP, IP);
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void writesTheRfcsFrame() throws IOException {
    assertThat(Hex.of(Hdlc.frame(Hex.bytes(IP))))
        .isEqualTo(frame("ff030021" + IP).replace("7d31", "11"));
  }

  @Test
  void namesEachFrameThatItDrops() throws IOException {
    String sound = frame(IP);
    String all =
        sound.replace("c0", "c1") + "45007d7e" + "55".repeat(70_000) + frame("00fd e1 a2") + sound;

    stream().push(ByteBuffer.wrap(Hex.bytes(all)));

    assertThat(passed).containsExactly(IP);
    assertThat(findings.all())
        .extracting(Finding::detail)
        .containsExactly(
            "dropped a frame that fails its check sequence",
            "dropped a frame that was aborted",
            "dropped a frame that is longer than any IP packet",
            "left out a frame that holds no plain IP packet; its header may be compressed");
  }

  @Property(tries = 300, seed = "1662")
  void aFlippedBitCostsItsFrameAlone(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Flow flow =
        Flow.parse(random.nextBoolean() ? "udp://233.252.0.1:4000" : "udp://[ff3e::1]:4000");
    List<String> whole = new ArrayList<>();
    HdlcStream stream = stream();
    passed.clear();
    for (int i = 0; i < 5; i++) {
      byte[] payload = new byte[random.nextInt(1500)];
      random.nextBytes(payload);
      ByteBuffer ip = new IpWriter().write(flow, ByteBuffer.wrap(payload));
      byte[] packet = new ByteReader(ip).bytes(ip.remaining());
      byte[] frame = Hdlc.frame(packet);
      if (i == 2) {
        frame[1 + random.nextInt(frame.length - 2)] ^= (byte) (1 << random.nextInt(8));
      } else {
        whole.add(Hex.of(packet));
      }
      int cut = random.nextInt(frame.length);
      stream.push(ByteBuffer.wrap(frame, 0, cut));
      stream.push(ByteBuffer.wrap(frame, cut, frame.length - cut));
    }

    assertThat(passed).isEqualTo(whole);
  }
}
