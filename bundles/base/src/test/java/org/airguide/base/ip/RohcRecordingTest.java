package org.airguide.base.ip;

import static org.airguide.base.ip.RohcBytes.alp;
import static org.airguide.base.ip.RohcBytes.crc7;
import static org.airguide.base.ip.RohcBytes.entry;
import static org.airguide.base.ip.RohcBytes.octets;
import static org.airguide.base.ip.RohcBytes.rdt;
import static org.airguide.base.ip.RohcBytes.withCrc8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.airguide.base.bytes.ByteReader;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real capture as an independent compressor gave it. The capture is the expected result. */
class RohcRecordingTest {
  private final List<String> compressed = new ArrayList<>();
  private final List<String> captured = new ArrayList<>();
  private final RecordedFindings findings = new RecordedFindings();
  private final List<String> passed = new ArrayList<>();

  @BeforeEach
  void readBoth() throws IOException {
    ByteReader in = shared("rohc/lls-and-esg-only.umode.bin");
    while (in.remaining() > 0) {
      compressed.add(Hex.of(in.bytes(in.u16())));
    }
    in = shared("oma/captures/digicap-2019-01-22/lls-and-esg-only.pcap");
    in.skip(24);
    while (in.remaining() > 0) {
      in.skip(8);
      int length = Integer.reverseBytes((int) in.u32());
      in.skip(4 + 14);
      captured.add(Hex.of(in.bytes(length - 14)));
    }
    assertThat(captured).hasSize(149);
  }

  private static ByteReader shared(String name) throws IOException {
    return new ByteReader(Files.readAllBytes(TestEnvironment.shared("data/" + name)));
  }

  private AlpReader reader() {
    passed.clear();
    findings.clear();
    return new AlpReader(findings, "test", ip -> passed.add(Hex.of(ip)), (type, table) -> {});
  }

  /** The addresses, the UDP header and the payload. */
  private static List<String> datagrams(List<String> packets) {
    return packets.stream().map(packet -> packet.substring(24)).toList();
  }

  /** The ALP packets that the adaptation module makes of one ROHC packet (A/330 6.2.1). */
  private List<byte[]> adapt(int index, int mode) {
    String packet = compressed.get(index);
    String addCid = packet.startsWith("e") ? packet.substring(0, 2) : "";
    String ir = packet.substring(addCid.length());
    if (!ir.startsWith("fd")) {
      return List.of(alp(packet));
    }
    int cid = addCid.isEmpty() ? 0 : Character.digit(addCid.charAt(1), 16);
    String staticChain = octets(ir, 4, 17);
    String dynamicChain = octets(ir, 18, 27);
    String payload = ir.substring(54);
    if (mode == 1) {
      return List.of(rdt(0, 15, 1, 0, "%02x 02".formatted(cid)), alp(packet));
    }
    if (mode == 2) {
      return List.of(
          rdt(0, 15, 2, 1, entry(cid, staticChain)),
          alp(withCrc8(addCid + "f8 02 ??" + dynamicChain) + payload));
    }
    int sn = Integer.parseInt(octets(ir, 27, 27), 16);
    boolean random = (Integer.parseInt(octets(ir, 22, 22), 16) & 0x40) != 0;
    String uor2 = "%02x%02x".formatted(0xC0 | (sn & 31), crc7(captured.get(index)));
    return List.of(
        rdt(0, 15, 3, 3, entry(cid, staticChain + dynamicChain)),
        alp(addCid + uor2 + (random ? octets(ir, 20, 21) : "") + octets(ir, 24, 25) + payload));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void eachAdaptationModeGivesTheCapturesPackets(int mode) {
    AlpReader reader = reader();
    for (int i = 0; i < compressed.size(); i++) {
      adapt(i, mode).forEach(packet -> reader.read(ByteBuffer.wrap(packet)));
    }

    assertThat(passed).isEqualTo(captured);
    assertThat(findings.all()).isEmpty();
  }

  @Test
  void inMode3AReceiverStartsAtAnyPacketHoweverOldTheTableIs() {
    for (int start = 0; start < compressed.size(); start += 7) {
      AlpReader reader = reader();
      for (int i = 0; i < compressed.size(); i++) {
        List<byte[]> packets = adapt(i, 3);
        packets.subList(0, packets.size() - (i < start ? 1 : 0)).stream()
            .map(ByteBuffer::wrap)
            .forEach(reader::read);
      }

      assertThat(datagrams(passed)).isEqualTo(datagrams(captured.subList(start, 149)));
    }
  }

  private boolean isIr(int index) {
    return compressed.get(index).matches("(e.)?fd.*");
  }

  @Test
  void aLossCostsNoOtherPacket() {
    Random random = new Random(3095);
    for (int run = 0; run < 60; run++) {
      AlpReader reader = reader();
      List<String> heard = new ArrayList<>();
      for (int i = 0, gap = 0; i < compressed.size(); i++, gap--) {
        gap = gap < 0 && random.nextInt(10) == 0 ? 1 + random.nextInt(1 + run) : gap;
        if (gap <= 0 || isIr(i)) {
          reader.read(ByteBuffer.wrap(alp(compressed.get(i))));
          heard.add(captured.get(i));
        }
      }

      assertThat(datagrams(passed)).isEqualTo(datagrams(heard));
      assertThat(findings.codes()).isSubsetOf("alp.context-repaired");
    }
  }

  @Test
  void noDamagedPacketIsPassedOn() {
    Random random = new Random(4815);
    for (int run = 0; run < 60; run++) {
      AlpReader reader = reader();
      List<String> whole = new ArrayList<>();
      for (int i = 0; i < compressed.size(); i++) {
        byte[] packet = alp(compressed.get(i));
        if (!isIr(i) && random.nextInt(5) == 0) {
          int at = 2 + random.nextInt(random.nextBoolean() ? 8 : packet.length - 2);
          packet[at] ^= (byte) (1 << random.nextInt(8));
        } else {
          whole.add(captured.get(i));
        }
        reader.read(ByteBuffer.wrap(packet));
      }

      assertThat(datagrams(passed)).isSubsetOf(datagrams(captured)).containsAll(datagrams(whole));
      assertThat(findings.codes().stream().filter(code -> !code.equals("alp.context-repaired")))
          .hasSize(149 - passed.size());
    }
  }

  @Test
  void nothingIsAllocatedForAPacketOrARepeatedTable() {
    List<ByteBuffer> packets = new ArrayList<>();
    for (int i = 0; i < compressed.size(); i++) {
      adapt(i, 1 + i % 2).forEach(packet -> packets.add(ByteBuffer.wrap(packet)));
    }
    ByteBuffer[] round = packets.toArray(ByteBuffer[]::new);
    int[] count = {0};
    AlpReader reader = new AlpReader(findings, "test", ip -> count[0]++, (type, table) -> {});
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 5; i++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (ByteBuffer packet : round) {
        reader.read(packet.clear());
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }

    assertThat(count[0]).isEqualTo(5 * 149);
    assertThat(findings.all()).isEmpty();
    assertThat(least).isZero();
  }
}
