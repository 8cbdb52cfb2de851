package org.airguide.dvbh;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.dvbh.TransportStreams.join;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.base.si.Section;
import org.airguide.dvbh.ts.PacketSync;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Packets laid out by hand from ISO/IEC 13818-1, as senders and signals really leave them. */
class PacketFaultsTest {
  private final RecordedFindings findings = new RecordedFindings();
  private int counter;

  /**
   * An MPE section of a given length, around an IPv4 packet of zeros with a number where UDP's
   * payload is.
   */
  private static byte[] mpe(int number, int length) {
    ByteBuffer body =
        ByteBuffer.allocate(length - 12)
            .putInt(0)
            .putShort((short) 0x4500)
            .putShort((short) (length - 16));
    return Section.write(0x3E, 0, 0, 0, 0, body.putInt(32, number).array());
  }

  private byte[] packet(boolean starts, String adaptation, byte[] payload) {
    byte[] packet = new byte[188];
    Arrays.fill(packet, (byte) 0xFF);
    ByteBuffer.wrap(packet)
        .putInt(
            (starts ? 0x47420010 : 0x47020010)
                | (adaptation.isEmpty() ? 0 : 0x20)
                | (counter++ & 15))
        .put(Hex.bytes(adaptation))
        .put(payload);
    return packet;
  }

  /** Sections back to back, with a pointer wherever one starts. */
  private List<byte[]> packed(byte[]... sections) {
    byte[] all = join(List.of(sections));
    TreeSet<Integer> starts = new TreeSet<>();
    Stream.of(sections)
        .mapToInt(section -> section.length)
        .reduce(0, (at, length) -> starts.add(at) ? at + length : 0);
    List<byte[]> packets = new ArrayList<>();
    for (int at = 0; at < all.length; ) {
      int next = Objects.requireNonNullElse(starts.ceiling(at), Integer.MAX_VALUE) - at;
      int end = Math.min(all.length, at + (next <= 183 ? 183 : 184));
      packets.add(
          packet(
              next < 183,
              "",
              join(
                  List.of(
                      next < 183 ? new byte[] {(byte) next} : new byte[0],
                      Arrays.copyOfRange(all, at, end)))));
      at = end;
    }
    return packets;
  }

  private List<Integer> numbers(List<byte[]> packets) throws IOException {
    return TransportStreams.numbers(join(packets), findings);
  }

  private List<String> damage() {
    return findings.codes().stream()
        .filter(code -> !code.equals("dvbh.no-platform"))
        .map(code -> code.substring(5))
        .toList();
  }

  @Test
  void theCrcIsMpegs() {
    assertThat(Section.write(0, 1, 0, 0, 0, Hex.bytes("0064e3e8")))
        .isEqualTo(Hex.bytes("00b00d0001c100000064e3e8 e02ea408"));
  }

  @Test
  void anAdaptationFieldMayComeBeforeThePointer() throws IOException {
    assertThat(
            numbers(
                List.of(
                    packet(true, "03 00ffff", join(List.of(new byte[1], mpe(1, 60)))),
                    packet(true, "00", join(List.of(new byte[1], mpe(2, 60)))))))
        .containsExactly(1, 2);
    assertThat(damage()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {180, 181, 182, 183, 184})
  void aHeaderMayBeSplitAcrossPackets(int firstLength) throws IOException {
    assertThat(numbers(packed(mpe(1, firstLength), mpe(2, 400), mpe(3, 52), mpe(4, 4096))))
        .containsExactly(1, 2, 3, 4);
    assertThat(damage()).isEmpty();
  }

  @Test
  void aLegalDuplicateIsIgnored() throws IOException {
    List<byte[]> packets = packed(mpe(1, 1000), mpe(2, 60));
    packets.add(5, packets.get(5));
    packets.add(2, packets.get(2));
    assertThat(numbers(packets)).containsExactly(1, 2);
    assertThat(damage()).isEmpty();
  }

  @Test
  void exactlyFifteenLostPacketsAreNotTakenForADuplicate() throws IOException {
    List<byte[]> packets = new ArrayList<>();
    IntStream.range(0, 20).forEach(i -> packets.addAll(packed(mpe(i, 60))));
    packets.subList(2, 17).clear();
    assertThat(numbers(packets)).containsExactly(0, 1, 17, 18, 19);
    assertThat(damage()).containsExactly("continuity");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 7})
  void aSenderWhoseCounterIsWrongLosesNothing(int step) throws IOException {
    List<byte[]> packets = packed(mpe(1, 300), mpe(2, 1500), mpe(3, 1500));
    IntStream.range(0, packets.size())
        .forEach(i -> packets.get(i)[3] = (byte) (0x10 | (i * step & 15)));
    assertThat(numbers(packets)).containsExactly(1, 2, 3);
    assertThat(damage()).containsExactly("continuity");
  }

  @Test
  void damageIsCountedByKindAndCostsOnlyItsSection() throws IOException {
    List<byte[]> packets = new ArrayList<>();
    IntStream.range(0, 8).forEach(i -> packets.addAll(packed(mpe(i, 300))));
    packets.get(3)[1] |= (byte) 0x80;
    packets.get(5)[50] ^= 1;
    packets.get(6)[4] = (byte) 200;
    packets.get(8)[3] |= (byte) 0x80;
    packets.set(11, Arrays.copyOf(packets.get(11), 100));
    assertThat(numbers(packets)).containsExactly(0, 6, 7);
    assertThat(damage())
        .containsExactly(
            "lost-sync",
            "error-flag",
            "bad-packet",
            "continuity",
            "scrambled",
            "cut-section",
            "bad-crc");
  }

  @Test
  void table3eMayHoldSomethingElseOrLlcSnapOrSeveralParts() throws IOException {
    byte[] ip = Arrays.copyOfRange(mpe(7, 100), 12, 96);
    BiFunction<String, byte[], byte[]> body =
        (head, rest) -> join(List.of(Hex.bytes("00000000" + head), rest));
    assertThat(
            numbers(
                packed(
                    Section.write(
                        0x3E,
                        0,
                        0,
                        0,
                        0,
                        "a firmware image, in no way an IP packet".getBytes(UTF_8)),
                    Section.write(0x3E, 0, 1, 0, 0, body.apply("aaaa03 000000 0806", new byte[28])),
                    Section.write(
                        0x3E,
                        0,
                        1,
                        0,
                        0,
                        body.apply("aaaa03 000000 0800", join(List.of(ip, Hex.bytes("ffff"))))),
                    Section.write(0x3E, 0, 0, 0, 1, body.apply("", Arrays.copyOf(ip, 30))),
                    Section.write(
                        0x3E, 0, 0, 1, 1, body.apply("", Arrays.copyOfRange(ip, 30, ip.length))))))
        .containsExactly(7, 7);
    assertThat(findings.all().get(0).detail()).isEqualTo("MPE sections that hold no IP packet: 2");
  }

  @ParameterizedTest
  @CsvSource({"0,0", "4,0", "0,16"})
  void packetsMayHaveAnyOfThreeSizesAndStartAnywhere(int before, int after) throws IOException {
    List<byte[]> packets = new ArrayList<>(List.of(Hex.bytes("47".repeat(3) + "00".repeat(50))));
    packed(mpe(1, 4000), mpe(2, 4000), mpe(3, 4000), mpe(4, 4000), mpe(5, 4000))
        .forEach(packet -> packets.add(join(List.of(new byte[before], packet, new byte[after]))));
    assertThat(PacketSync.recognises(Arrays.copyOf(join(packets), 1024))).isTrue();
    assertThat(numbers(packets)).containsExactly(1, 2, 3, 4, 5);
    assertThat(damage()).isEmpty();
  }

  // The first is the example of EN 300 468 annex C.
  @ParameterizedTest
  @CsvSource({
    "707005 c079 124500,1993-10-13T12:45:00Z",
    "707005 0000 000001,2038-04-23T00:00:01Z",
    "707005 c079 12a500,"
  })
  void timeIsAJulianDateAndBcd(String hex, Instant time) {
    assertThat(new Section(Hex.bytes(hex), 8).time().orElse(null)).isEqualTo(time);
    assertThat(time == null ? Hex.bytes(hex) : Section.timeTable(time)).isEqualTo(Hex.bytes(hex));
  }
}
