package org.airguide.base.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedDatagrams;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;

class IpReaderTest {
  private static final String V4 = "c0000201 efff0001";
  private static final String V6 =
      "20010db8000000000000000000000001 ff0e0000000000000000000000000005";
  private static final String V4_FLOW = "0 udp://192.0.2.1@239.255.0.1:5000 ";
  private static final String V6_FLOW = "0 udp://[2001:db8:0:0:0:0:0:1]@[ff0e:0:0:0:0:0:0:5]:5000 ";

  private final RecordedFindings findings = new RecordedFindings();
  private final RecordedDatagrams datagrams = new RecordedDatagrams();
  private final IpReader reader = new IpReader(findings, "test", datagrams);

  private void read(String hex) {
    reader.read(ByteBuffer.wrap(Hex.bytes(hex)), 0);
  }

  private static String v4(int id, int fragment, String body) {
    int length = 20 + Hex.bytes(body).length;
    return "4500 %04x %04x %04x 4011 0000".formatted(length, id, fragment) + V4 + body;
  }

  private static String v6(int next, String body) {
    return "60000000 %04x %02x 40".formatted(Hex.bytes(body).length, next) + V6 + body;
  }

  @Test
  void skipsOptionsAndPadding() {
    read("4600 0022 0000 4000 4011 0000" + V4 + "94040000 0001 1388 000a 0000 beef 00000000");
    assertThat(datagrams.lines()).containsExactly(V4_FLOW + "beef");
  }

  @Test
  void walksExtensionHeadersAndAnAtomicFragment() {
    read(v6(0, "2c00 010400000000  1100 0000 00000009  0001 1388 000a 0000 beef"));
    assertThat(datagrams.lines()).containsExactly(V6_FLOW + "beef");
  }

  @Test
  void countsOtherProtocols() {
    read("4500 0014 0000 0000 4006 0000" + V4);
    read(v6(0, "3a00 010400000000"));
    assertThat(reader.otherProtocols()).isEqualTo(2);
    assertThat(findings.codes()).isEmpty();
  }

  @Test
  void namesEachKindOfDamage() {
    read(v4(0, 0, "0001 1388 000b 0000 beef"));
    read("4500 0030 0000 0000 4011 0000" + V4);
    read(v4(0, 0x1FFF, "00".repeat(16)));
    read(v6(60, "1105 000000000000"));
    assertThat(findings.codes())
        .containsExactly(
            "packet.malformed", "packet.cut-short", "packet.malformed", "packet.malformed");
    assertThat(datagrams.lines()).isEmpty();
  }

  @Test
  void dropsADatagramWhoseFragmentsDisagree() {
    read(v4(7, 0x2000, "0001 1388 000a 0000"));
    read(v4(7, 0x2000, "0001 1389 000a 0000"));
    read(v4(7, 1, "beef"));
    reader.finish();
    assertThat(datagrams.lines()).isEmpty();
    assertThat(findings.codes())
        .containsExactly("packet.fragments-conflict", "packet.fragments-missing");
  }

  @Test
  void doesNotJoinAStaleFragmentToALaterDatagramWithItsId() {
    read(v4(7, 1, "dead"));
    reader.read(ByteBuffer.wrap(Hex.bytes(v4(7, 0x2000, "0001 1388 000a 0000"))), 16_000_000);
    reader.read(ByteBuffer.wrap(Hex.bytes(v4(7, 1, "beef"))), 16_000_000);
    assertThat(datagrams.lines()).containsExactly(V4_FLOW + "beef");
  }

  @Test
  void aFloodOfFragmentsEvictsTheOldest() {
    for (int id = 0; id < 100; id++) {
      read(v4(id, 0x2000, "0001 1388 000a 0000"));
    }
    read(v4(99, 1, "beef"));
    assertThat(findings.codes()).hasSize(100 - Reassembly.MAX_OPEN);
    assertThat(datagrams.lines()).containsExactly(V4_FLOW + "beef");
  }

  @Test
  void keepsFlowsApartWhenTheyOutnumberTheCache() {
    List<Integer> ports = new ArrayList<>();
    IpReader many = new IpReader(findings, "test", (flow, payload) -> ports.add(flow.port()));
    List<Integer> sent = IntStream.range(0, 10_000).map(i -> i % 5000).boxed().toList();
    for (int port : sent) {
      many.read(ByteBuffer.wrap(Hex.bytes(v4(0, 0, "0001 %04x 0008 0000".formatted(port)))), 0);
    }
    assertThat(ports).isEqualTo(sent);
  }

  @Property(tries = 200, seed = "1")
  void joinsFragmentsInAnyOrderWithRepeats(@ForAll long seed, @ForAll boolean six) {
    Random random = new Random(seed);
    byte[] payload = new byte[1 + random.nextInt(9000)];
    random.nextBytes(payload);
    String udp = "00011388%04x0000".formatted(payload.length + 8) + Hex.of(payload);
    List<String> fragments = new ArrayList<>();
    for (int at = 0, end; 2 * at < udp.length(); at = end) {
      end = Math.min(udp.length() / 2, at == 0 ? 8 : at + 8 * (1 + random.nextInt(180)));
      String body = udp.substring(2 * at, 2 * end);
      int more = 2 * end < udp.length() ? 1 : 0;
      fragments.add(
          six
              ? v6(44, "1100 %04x 00000009".formatted(at | more) + body)
              : v4(9, at / 8 | more << 13, body));
    }
    Collections.shuffle(fragments, random);
    fragments.add(0, fragments.get(0));
    int before = datagrams.lines().size();
    fragments.forEach(this::read);
    assertThat(datagrams.lines().stream().skip(before))
        .containsExactly((six ? V6_FLOW : V4_FLOW) + Hex.of(payload));
  }

  @Property(tries = 3000, seed = "2")
  void survivesAnyChangedByte(@ForAll long seed) {
    Random random = new Random(seed);
    String udp = "0001 1388 0010 0000 0102030405060708";
    byte[] packet =
        Hex.bytes(
            random.nextBoolean()
                ? v4(1, 0, udp)
                : v6(0, "2c00000000000000 1100000000000001" + udp));
    for (int i = 0; i < 3; i++) {
      packet[random.nextInt(packet.length)] = (byte) random.nextInt();
    }
    ByteBuffer cut = ByteBuffer.wrap(packet, 0, packet.length - random.nextInt(3));
    assertThatCode(() -> reader.read(cut, 0)).doesNotThrowAnyException();
  }
}
