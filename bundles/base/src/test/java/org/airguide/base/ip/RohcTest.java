package org.airguide.base.ip;

import static org.airguide.base.ip.RohcBytes.alp;
import static org.airguide.base.ip.RohcBytes.checksum;
import static org.airguide.base.ip.RohcBytes.crc3;
import static org.airguide.base.ip.RohcBytes.crc7;
import static org.airguide.base.ip.RohcBytes.entry;
import static org.airguide.base.ip.RohcBytes.rdt;
import static org.airguide.base.ip.RohcBytes.withCrc8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The bytes are written out from RFC 3095 5.7 and 5.11, and A/330 7.1.2. */
class RohcTest {
  private static final String PAYLOAD = "c0ffee";

  /** A flow whose packet with the sequence number n has the identification 0x1000 + n. */
  private record Sender(String group, String port, boolean checksums, int ttl) {
    String staticChain() {
      return "4011c0000201" + group + "0fa0" + port;
    }

    String udpChecksum() {
      return checksums ? checksum(staticChain().substring(4) + "0011 000b 000b" + PAYLOAD) : "0000";
    }

    String dynamicChain(int sn) {
      return "00 %02x %04x 20 00 %s %04x".formatted(ttl, 0x1000 + sn, udpChecksum(), sn);
    }

    String ip(String tos, String id, String flags, String hops) {
      String header = "45" + tos + "001f" + id + flags + hops + "11????c0000201" + group;
      return header.replace("????", checksum(header.replace("????", "")))
          + ("0fa0" + port + "000b" + udpChecksum() + PAYLOAD);
    }

    String ip(int sn) {
      return ip("00", "%04x".formatted(0x1000 + sn), "0000", "%02x".formatted(ttl));
    }

    String ir(int sn) {
      return withCrc8("fd 02 ??" + staticChain() + dynamicChain(sn)) + PAYLOAD;
    }

    String irDyn(int sn) {
      return withCrc8("f8 02 ??" + dynamicChain(sn)) + PAYLOAD;
    }

    String tail() {
      return (checksums ? udpChecksum() : "") + PAYLOAD;
    }

    String uo0(int sn) {
      return "%02x".formatted((sn & 15) << 3 | crc3(ip(sn))) + tail();
    }

    String uor2(int sn) {
      return "%02x%02x".formatted(0xC0 | (sn & 31), crc7(ip(sn))) + tail();
    }
  }

  private static final Sender PLAIN = new Sender("e9fc0001", "0fa1", false, 64);
  private static final Sender OTHER_PLAIN = new Sender("e9fc0002", "0fa2", false, 64);
  private static final Sender SUMMED = new Sender("e9fc0003", "0fa3", true, 64);
  private static final Sender OTHER_SUMMED = new Sender("e9fc0004", "0fa4", true, 64);

  private final RecordedFindings findings = new RecordedFindings();
  private final List<String> passed = new ArrayList<>();
  private final AlpReader reader =
      new AlpReader(findings, "test", packet -> passed.add(Hex.of(packet)), (type, table) -> {});

  private void read(byte[] packet) {
    reader.read(ByteBuffer.wrap(packet));
  }

  private void read(String... packets) {
    for (String packet : packets) {
      read(alp(packet));
    }
  }

  private static List<String> packets(Sender sender, int first, int last) {
    return IntStream.rangeClosed(first, last).mapToObj(sender::ip).toList();
  }

  /** The reference has SN 0x0100 and IP-ID 0x1100. The CRC goes in the octet that has a star. */
  @ParameterizedTest
  @CsvSource({
    "UO-0, *08, 00, 1101, 0000, 40",
    "UO-0 after a gap of 15, *00, 00, 1110, 0000, 40",
    "UO-1, 85 *18, 00, 1108, 0000, 40",
    "UOR-2, df *00, 00, 111f, 0000, 40",
    "extension 0, c4 *80 0d, 00, 1126, 0000, 40",
    "extension 1, c0 *80 4a 34, 00, 1335, 0000, 40",
    "extension 2, c0 *80 8f ff 34, 00, 1135, 0000, 40",
    "extension 3 with SN, c9 *80 e8 01, 00, 1901, 0000, 40",
    "extension 3 with IP-ID, c1 *80 cc 8000, 00, 8101, 0000, 40",
    "extension 3 with TOS TTL DF and PR, c1 *80 ca f4 b8 07 11, b8, 1101, 4000, 07",
    "extension 3 with all in their order, c1 *80 ee c4 02 b8 07 8000, b8, 8102, 0000, 07",
    "extension 3 with an empty list, c1 *80 ca 0c 80 20 05, 00, 1101, 0000, 40",
    "extension 3 with swapped IP-ID, c1 *80 ce 00 2000, 00, 0121, 0000, 40",
    "extension 3 with random IP-ID, c1 *80 ca 06 beef, 00, beef, 0000, 40"
  })
  void eachHeaderGivesItsFields(
      String kind, String header, String tos, String id, String flags, String ttl) {
    String expected = PLAIN.ip(tos, id, flags, ttl);
    int at = header.indexOf('*');
    int crc = header.matches("[cd].*") ? crc7(expected) : crc3(expected);
    int octet = Integer.parseInt(header.substring(at + 1, at + 3), 16) | crc;

    read(PLAIN.ir(0x100));
    read(header.replaceFirst("\\*..", "%02x".formatted(octet)) + PAYLOAD);

    assertThat(passed).containsExactly(PLAIN.ip(0x100), expected);
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void aConstantIdentificationStays() {
    String ip = PLAIN.ip("00", "0000", "4000", "40");
    read(withCrc8("fd 02 ??" + PLAIN.staticChain() + "00 40 0000 b0 00 0000 0007") + PAYLOAD);
    read("%02x".formatted(8 << 3 | crc3(ip)) + PAYLOAD);

    assertThat(passed).containsExactly(ip, ip);
  }

  @Test
  void ipv6HasNoIdentification() {
    String addresses = "20010db8" + "00".repeat(11) + "01" + "ff05" + "00".repeat(13) + "02";
    String sum = checksum(addresses + "0011 000b 0fa0 0fa1 000b" + PAYLOAD);
    String ip = "6b812345000b1109" + addresses + "0fa00fa1000b" + sum + PAYLOAD;

    read(
        withCrc8("fd 02 ?? 612345 11" + addresses + "0fa0 0fa1 b8 09 00" + sum + "ffff") + PAYLOAD);
    read("%02x".formatted(crc3(ip)) + sum + PAYLOAD);

    assertThat(passed).containsExactly(ip, ip);
    assertThat(findings.all()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"'', ''", "e7, ''", "'', 21", "'', 80c8"})
  void contextIdsHaveFourForms(String before, String after) {
    String chains = PLAIN.staticChain() + PLAIN.dynamicChain(1);
    String uo0 = PLAIN.uo0(2);

    read("e0e0" + withCrc8(before + "fd" + after + "02 ??" + chains) + PAYLOAD);
    read(before + uo0.substring(0, 2) + after + uo0.substring(2));

    assertThat(passed).isEqualTo(packets(PLAIN, 1, 2));
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void theChainsMayComeInSeparatePacketsWithNoPayload() {
    read(withCrc8("fc 02 ??" + SUMMED.staticChain()));
    read(withCrc8("f8 02 ??" + SUMMED.dynamicChain(1)), SUMMED.uo0(2));

    assertThat(passed).containsExactly(SUMMED.ip(2));
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void segmentsAndConcatenationsHoldCompressedPackets() {
    String ir = PLAIN.ir(1).replace(" ", "");
    read(Hex.bytes("5002 00" + ir.substring(0, 4)));
    read(Hex.bytes("501c 0c" + ir.substring(4)));
    read(Hex.bytes("5808 00 0040" + PLAIN.uo0(2) + PLAIN.uo0(3)));

    assertThat(passed).isEqualTo(packets(PLAIN, 1, 3));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void mode2StartsAtAnIrDynPacket(boolean checksums) {
    Sender sender = checksums ? SUMMED : PLAIN;
    read(sender.irDyn(1));
    read(rdt(0, 15, 2, 1, entry(0, sender.staticChain())));
    read(sender.uo0(2), sender.irDyn(3));
    read(rdt(0, 15, 2, 1, entry(0, sender.staticChain())));
    read(sender.uo0(4));

    assertThat(passed).isEqualTo(packets(sender, 3, 4));
    assertThat(findings.codes()).containsExactly("alp.no-context", "alp.no-context");
  }

  /** The table is sent at the start of each frame, and so ahead of the change and after it. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void mode3TakesANewChainAtThePacketThatItCameFrom(boolean checksums) {
    for (int ttl = 1; ttl < 40; ttl++) {
      Sender before = new Sender("e9fc00%02x".formatted(ttl), "0fa1", checksums, 64);
      Sender after = new Sender(before.group(), "0fa1", checksums, ttl);
      List<String> sent = new ArrayList<>();
      passed.clear();
      for (int sn = 3; sn < 100; sn++) {
        String dynamic = sn < 23 ? before.dynamicChain(1) : after.dynamicChain(41);
        if (sn % 20 == 3) {
          read(rdt(0, 15, 3, 3, entry(0, before.staticChain() + dynamic)));
        }
        read((sn < 41 ? before : after).uo0(sn));
        sent.add((sn < 41 ? before : after).ip(sn));
      }

      assertThat(passed).isEqualTo(sent);
    }
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void theChainsMayComeInSeparateTables() {
    read(rdt(3, 200, 3, 2, entry(77, PLAIN.dynamicChain(5))));
    read(rdt(3, 200, 3, 1, entry(77, PLAIN.staticChain())));
    read(rdt(3, 200, 3, 2, entry(77, PLAIN.dynamicChain(5))));
    read(PLAIN.uo0(5).substring(0, 2) + "4d" + PAYLOAD);

    assertThat(passed).containsExactly(PLAIN.ip(5));
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void contextLengthMayCountTheStaticChainAlone() {
    String first = entry(0, PLAIN.staticChain()) + PLAIN.dynamicChain(5);
    read(rdt(0, 15, 3, 3, first, entry(1, SUMMED.staticChain()) + SUMMED.dynamicChain(9)));
    read(PLAIN.uo0(5), "e1" + SUMMED.uo0(9));

    assertThat(passed).containsExactly(PLAIN.ip(5), SUMMED.ip(9));
  }

  private void describe(Sender... pipes) {
    for (int pipe = 0; pipe < pipes.length; pipe++) {
      read(rdt(pipe, 15, 3, 3, entry(0, pipes[pipe].staticChain() + pipes[pipe].dynamicChain(1))));
    }
  }

  @Test
  void pipesThatShareAContextIdAreToldApartByChecksums() {
    List<String> sent = new ArrayList<>();
    for (int sn = 1; sn < 100; sn++) {
      describe(SUMMED, PLAIN, OTHER_SUMMED);
      for (Sender sender : List.of(SUMMED, PLAIN, OTHER_SUMMED)) {
        read(sender.uo0(sn));
        sent.add(sender.ip(sn));
      }
    }

    assertThat(passed).isEqualTo(sent);
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void pipesMayDifferInTheFormOfTheirContextIds() {
    describe(SUMMED);
    read(rdt(1, 99, 3, 3, entry(9, OTHER_SUMMED.staticChain() + OTHER_SUMMED.dynamicChain(1))));
    read(SUMMED.uo0(1), OTHER_SUMMED.uo0(1).substring(0, 2) + "09" + OTHER_SUMMED.tail());

    assertThat(passed).containsExactly(SUMMED.ip(1), OTHER_SUMMED.ip(1));
  }

  @Test
  void flowsThatNoChecksumTellsApartAreDroppedUntilOneHasLeftTheAir() {
    describe(SUMMED, new Sender("e9fc0004", "0fa2", true, 64), PLAIN, OTHER_PLAIN);
    read(SUMMED.uo0(1), PLAIN.uo0(1), OTHER_PLAIN.irDyn(1));
    assertThat(passed).isEmpty();
    assertThat(findings.codes()).hasSize(3).containsOnly("alp.shared-cid");

    for (int frame = 0; frame < 40; frame++) {
      describe(SUMMED, PLAIN);
    }
    read(SUMMED.uo0(2), PLAIN.uo0(2));
    assertThat(passed).containsExactly(SUMMED.ip(2), PLAIN.ip(2));
  }

  @Test
  void aContextIdIsUsedAgainForAnotherFlow() {
    read(PLAIN.ir(1), PLAIN.uo0(2), OTHER_PLAIN.ir(3), OTHER_PLAIN.uo0(4));

    assertThat(passed)
        .containsExactly(PLAIN.ip(1), PLAIN.ip(2), OTHER_PLAIN.ip(3), OTHER_PLAIN.ip(4));
  }

  @Test
  void onlyTheLatestEightFlowsOfAContextIdAreKept() {
    List<Sender> senders =
        IntStream.range(0, 50)
            .mapToObj(i -> new Sender("e9fc00%02x".formatted(i), "0fa1", true, 64))
            .toList();
    senders.forEach(sender -> read(sender.ir(1)));
    passed.clear();
    senders.forEach(sender -> read(sender.uo0(2)));

    assertThat(passed).isEqualTo(senders.stream().skip(42).map(sender -> sender.ip(2)).toList());
  }

  @Test
  void withChecksumsAMissedChangeToRandomIdentificationCostsNothing() {
    String ip = SUMMED.ip("00", "beef", "0000", "40");
    read(SUMMED.ir(1), "%02x beef".formatted(9 << 3 | crc3(ip)) + SUMMED.tail());

    assertThat(passed).containsExactly(SUMMED.ip(1), ip);
    assertThat(findings.codes()).containsExactly("alp.context-repaired");
  }

  @Test
  void withoutChecksumsAWrappedSequenceNumberCostsTwoPackets() {
    read(PLAIN.ir(1));
    passed.clear();
    IntStream.rangeClosed(25, 40).forEach(sn -> read(PLAIN.uo0(sn)));

    assertThat(passed).isEqualTo(packets(PLAIN, 27, 40));
    assertThat(findings.codes()).containsExactly("alp.no-context", "alp.no-context");
  }

  @Test
  void withoutChecksumsAContextThatKeepsFailingIsGivenUp() {
    read(PLAIN.ir(1));
    passed.clear();
    IntStream.range(2, 500).forEach(sn -> read(OTHER_PLAIN.uo0(sn)));
    assertThat(passed).isEmpty();
    assertThat(findings.all()).hasSize(498);

    IntStream.range(500, 520).forEach(sn -> read(OTHER_PLAIN.uor2(sn)));
    read(OTHER_PLAIN.irDyn(520), OTHER_PLAIN.ir(521), OTHER_PLAIN.uo0(522));
    assertThat(passed).isEqualTo(packets(OTHER_PLAIN, 521, 522));
  }

  @ParameterizedTest
  @CsvSource({
    "fd 01 00 40, alp.compressed",
    "fd 02 00 40 04, alp.compressed",
    "fd 02 00 4011 c0000201 e9fc0001 0fa0 0fa1 0040 0000 20 01, alp.compressed",
    "fd 02 00 4011 c0000201 e9fc0001 0fa0 0fa1 0040 0000 20 00 0000 0000, alp.bad-rohc",
    "fd 02 00 4011 c0, alp.bad-rohc",
    "fd 02 00 50, alp.bad-rohc",
    "f1 00, alp.bad-rohc",
    "ff 00, alp.bad-rohc",
    "e0, alp.bad-rohc",
    "e3 08 00, alp.no-context"
  })
  void aPacketThatIsLeftOutIsNamedAndSpoilsNoContext(String packet, String code) {
    read(PLAIN.ir(1), packet, PLAIN.uo0(2));

    assertThat(passed).isEqualTo(packets(PLAIN, 1, 2));
    assertThat(findings.codes()).containsExactly(code);
  }

  @Test
  void aTableThatIsLeftOutIsNamedAndSpoilsNoContext() {
    read(PLAIN.ir(1));
    read(rdt(0, 15, 2, 1, "00 02 0e 4011"));
    read(rdt(0, 15, 2, 1, entry(0, OTHER_PLAIN.staticChain() + "00")));
    read(rdt(0, 15, 2, 1, entry(16, OTHER_PLAIN.staticChain())));
    read(rdt(0, 15, 4, 0));
    read(rdt(0, 15, 2, 1, "01 01 02 aabb", entry(2, SUMMED.staticChain())));
    read(PLAIN.uo0(2));
    read(withCrc8("e2 f8 02 ??" + SUMMED.dynamicChain(7)) + PAYLOAD);

    assertThat(passed).containsExactly(PLAIN.ip(1), PLAIN.ip(2), SUMMED.ip(7));
    assertThat(findings.codes())
        .containsExactly(
            "alp.bad-rdt", "alp.bad-rdt", "alp.bad-rdt", "alp.compressed", "alp.compressed");
  }

  @Property(tries = 2000, seed = "5795")
  void anIrPacketRecoversFromAnyBytes(@ForAll @Size(max = 40) byte[] bytes) {
    read(Hex.of(bytes), SUMMED.ir(1), SUMMED.uo0(2));

    assertThat(passed).endsWith(SUMMED.ip(1), SUMMED.ip(2));
  }
}
