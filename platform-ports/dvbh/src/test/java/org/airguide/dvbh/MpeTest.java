package org.airguide.dvbh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.dvbh.mpe.MpeDecapsulator;
import org.airguide.dvbh.mpe.MpeFecCode;
import org.airguide.dvbh.si.TimeSliceFecDescriptor;
import org.airguide.dvbh.ts.StreamErrorCounts;
import org.airguide.dvbh.ts.StreamErrorCounts.Kind;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes are written out from tables 3, 40, 45 and 46 of EN 301 192. */
class MpeTest {
  private static final int PID = 0x200;
  private static final String FEC_ALONE = "38 ff 70";

  private final StreamErrorCounts errors = new StreamErrorCounts();
  private final List<String> passed = new ArrayList<>();
  private final MpeDecapsulator decapsulator =
      new MpeDecapsulator(packet -> passed.add(Hex.of(packet)), errors);
  private long now;

  /** An IPv4 packet of 32 bytes, whose identification is a number. */
  private static String ip(int number) {
    return "45000020%04x00004011%04xc0000201e9fc00010fa00fa0000c0000c0ffee00"
        .formatted(number, 0xCECE - number);
  }

  private void describe(String descriptor) throws MalformedException {
    decapsulator.describe(PID, TimeSliceFecDescriptor.read(new ByteReader(Hex.bytes(descriptor))));
  }

  /** Takes what lies between section_length and the CRC, which is checked before this point. */
  private void section(int pid, String tableId, String rest) {
    int length = Hex.bytes(rest).length + 4;
    byte[] bytes = Hex.bytes(tableId + "%04x".formatted(0xB000 | length) + rest + "00000000");
    decapsulator.section(pid, bytes, bytes.length, now);
  }

  private void datagram(String realTimeParameters, int number) {
    section(PID, "3e", "0100 c1 00 00" + realTimeParameters + ip(number));
  }

  /** The one parity column that is sent of a frame of 256 rows, whose data has one column. */
  private void parity(String realTimeParameters, String data) {
    byte[] column = new byte[256];
    byte[] bytes = Hex.bytes(data);
    for (int row = 0; row < bytes.length; row++) {
      byte[] word = new byte[255];
      word[0] = bytes[row];
      MpeFecCode.encode(word);
      column[row] = word[191];
    }
    section(PID, "78", "be ff ff 00 00" + realTimeParameters + Hex.of(column));
  }

  @ParameterizedTest
  @CsvSource({"c1, 1", "c5, 1", "cd, 1", "d1, 0", "e1, 0"})
  void onlyAScrambledPayloadIsLeftOut(String flags, int count) {
    section(PID, "3e", "0100" + flags + "00 00 7c5e0001" + ip(1));

    assertThat(passed).hasSize(count);
    assertThat(errors.counts()).isEqualTo(count == 1 ? Map.of() : Map.of(Kind.SCRAMBLED, 1L));
  }

  @ParameterizedTest
  @CsvSource({"aaaa03 000000 0800, 1", "aaaa03 000000 8847, 0", "aaaa03 0080c2 0007, 0"})
  void theSnapHeaderGivesTheType(String header, int count) {
    section(PID, "3e", "0100 c3 00 00 7c5e0001" + header + ip(1));

    assertThat(passed).hasSize(count);
    assertThat(errors.counts()).isEqualTo(count == 1 ? Map.of() : Map.of(Kind.NOT_IP, 1L));
  }

  /** One of three sections of a datagram. The last ends in stuffing. */
  private void part(int pid, int part, int number) {
    String third = (ip(number) + "ff").substring(22 * part, 22 * part + 22);
    section(pid, "3e", "0100 c1 0" + part + "02 7c5e0001" + third);
  }

  @Test
  void eachPidJoinsItsOwnSections() {
    for (int part = 0; part < 3; part++) {
      part(PID, part, 1);
      part(PID + 1, part, 2);
    }

    assertThat(passed).containsExactly(ip(1), ip(2));
    assertThat(errors.counts()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "0, 2", "0, 1"})
  void aDatagramThatLacksASectionIsCountedOnce(int first, int second) {
    part(PID, first, 1);
    part(PID, second, 1);
    for (int part = 0; part < 3; part++) {
      part(PID, part, 2);
    }

    assertThat(passed).containsExactly(ip(2));
    assertThat(errors.counts()).isEqualTo(Map.of(Kind.CUT_SECTION, 1L));
  }

  @Test
  void aNinthJoinEndsTheOldest() {
    for (int part = 0; part < 3; part++) {
      for (int pid = 0; pid < 9; pid++) {
        part(PID + pid, part, pid);
      }
    }

    assertThat(passed).hasSize(8).doesNotContain(ip(0));
    assertThat(errors.counts()).isEqualTo(Map.of(Kind.CUT_SECTION, 1L));
  }

  /** The end of frame 7 and the start of frame 8 are lost, and the addresses do not show it. */
  @Test
  void withoutTimeSlicingDeltaTTellsFramesApart() throws MalformedException {
    describe(FEC_ALONE);
    datagram("007 00000", 1);
    datagram("008 80020", 4);
    parity("008 c0000", ip(3) + ip(4));

    assertThat(passed).containsExactly(ip(1), ip(3), ip(4));
    assertThat(errors.counts()).isEqualTo(Map.of(Kind.UNREPAIRED, 1L));
  }

  /** The second descriptor has time slicing, with bursts of up to 5.12 s. */
  @ParameterizedTest
  @CsvSource({FEC_ALONE + ", 60000", "b8 ff 00, 2000"})
  void aSlowFrameIsStillRepaired(String descriptor, int pause) throws MalformedException {
    describe(descriptor);
    datagram("fff 00000", 1);
    now += pause;
    decapsulator.tick(now);
    datagram("fff 80040", 3);
    now += 2000;
    decapsulator.tick(now);
    parity("fff c0000", ip(1) + ip(2) + ip(3));

    assertThat(passed).containsExactly(ip(1), ip(2), ip(3));
    assertThat(errors.counts()).isEmpty();
  }

  @Test
  void whatASlowFrameHoldsBackGoesOutInTheEnd() throws MalformedException {
    describe(FEC_ALONE);
    datagram("001 00020", 2);
    decapsulator.tick(6000);

    assertThat(passed).containsExactly(ip(2));
  }

  /** Each section takes 80 ms to send, and the next burst starts at 1,000 ms. */
  @Test
  void deltaTCountsFromTheStartOfItsSection() throws MalformedException {
    describe("9b 09 00");
    now = 80;
    datagram("064 bffff", 1);
    now = 160;
    datagram("05c fffff", 2);

    assertThat(decapsulator.nextBurstAt(PID, now)).isEqualTo(1000);
  }
}
