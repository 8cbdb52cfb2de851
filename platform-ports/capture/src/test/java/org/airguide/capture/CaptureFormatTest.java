package org.airguide.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedDatagrams;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Captures written byte by byte from the formats' tables. */
class CaptureFormatTest {
  private static final String IP =
      "4500 001e 0000 0000 4011 0000 c0000201 efff0001 0001 1388 000a 0000 beef";
  private static final String DATAGRAM = " udp://192.0.2.1@239.255.0.1:5000 beef";
  private static final String MACS = "01005e7f0001 020000000001";
  private static final String SECTION = block(0x0A0D0D0A, "1a2b3c4d 0001 0000 ffffffffffffffff");

  private final RecordedFindings findings = new RecordedFindings();

  private List<String> replay(byte[] capture) throws IOException {
    RecordedDatagrams datagrams = new RecordedDatagrams();
    // A pipe gives a few bytes at a time.
    InputStream trickle =
        new FilterInputStream(new ByteArrayInputStream(capture)) {
          @Override
          public int read(byte[] into, int at, int length) throws IOException {
            return super.read(into, at, Math.min(length, 7));
          }
        };
    new CaptureFormat(findings).replay(trickle, "test", datagrams);
    return datagrams.lines();
  }

  private List<String> replay(String hex) throws IOException {
    return replay(Hex.bytes(hex));
  }

  private static String header(String magic, int link) {
    return magic + "0002 0004 00000000 00000000 0000ffff %08x".formatted(link);
  }

  private static String record(String frame) {
    return "00000001 00001388 %08x %<08x".formatted(Hex.bytes(frame).length) + frame;
  }

  private static String block(int type, String body) {
    String length = "%08x".formatted(12 + Hex.bytes(body).length);
    return "%08x".formatted(type) + length + body + length;
  }

  private static String packet(int source, long ticks) {
    return block(6, "%08x %016x 0000001e 0000001e".formatted(source, ticks) + IP + "0000");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 02000000",
    "0, 00000002",
    "108, 00000002",
    "1, " + MACS + "0800",
    "1, " + MACS + "8100 0064 0800",
    "1, " + MACS + "88a8 0001 8100 0064 0800",
    "603979777, " + MACS + "0800",
    "101, ''",
    "228, ''",
    "113, 0002 0001 0006 0200000000010000 0800",
    "113, 0002 0001 0006 0200000000010000 8100 0064 0800",
    "276, 0800 0000 00000002 0001 02 06 0200000000010000"
  })
  void readsEachLinkLayer(int link, String prefix) throws IOException {
    assertThat(replay(header("a1b2c3d4", link) + record(prefix + IP)))
        .containsExactly("1005000" + DATAGRAM);
    assertThat(findings.codes()).isEmpty();
  }

  @Test
  void readsNanosecondsAndStampsPast2038() throws IOException {
    assertThat(replay(header("a1b23c4d", 101) + "80000000 00001388 0000001e 0000001e" + IP))
        .containsExactly("2147483648000005" + DATAGRAM);
  }

  @Test
  void keepsWhatCameBeforeACutAtAnyByte() throws IOException {
    for (String[] parts :
        new String[][] {
          {header("a1b2c3d4", 101) + record(IP), record(IP)},
          {SECTION + block(1, "0065 0000 00000000") + packet(0, 1005000), packet(0, 0)}
        }) {
      byte[] whole = Hex.bytes(parts[0] + parts[1]);
      for (int cut = Hex.bytes(parts[0]).length + 1; cut < whole.length; cut++) {
        findings.clear();
        assertThat(replay(Arrays.copyOf(whole, cut))).containsExactly("1005000" + DATAGRAM);
        assertThat(findings.codes()).containsExactly("capture.cut-off");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"00000001 00000000 7fffffff 7fffffff", "00000000 00000000 00000000 00000000"})
  void stopsAtARecordThatCannotBe(String damage) throws IOException {
    assertThat(replay(header("a1b2c3d4", 101) + record(IP) + damage + IP)).hasSize(1);
    assertThat(findings.codes()).containsExactly("capture.damaged");
  }

  @Test
  void refusesWhatItCannotReadAtAll() {
    assertThatThrownBy(() -> replay(header("a1b2c3d4", 105))).hasMessageContaining("link type 105");
    assertThatThrownBy(() -> replay(SECTION + block(1, "0069 0000 00000000") + packet(0, 0)))
        .hasMessageContaining("link type 105");
    assertThatThrownBy(() -> replay("a1b2c3d4 0002"))
        .hasMessage("test: the capture ends within its header");
  }

  @Test
  void followsInterfacesResolutionsAndSections() throws IOException {
    String binaryWithOffset = "0009 0001 8a000000 000e 0008 0000000000000064 00000000";
    String littleEndian =
        "0a0d0d0a 1c000000 4d3c2b1a 0100 0000 ffffffffffffffff 1c000000"
            + "01000000 14000000 6500 0000 00000000 14000000"
            + "06000000 40000000 00000000 00000000 07000000 1e000000 1e000000"
            + IP
            + "0000 40000000";
    assertThat(
            replay(
                SECTION
                    + block(1, "0069 0000 00000000")
                    + block(1, "0065 0000 00000000" + binaryWithOffset)
                    + block(0xBAD, "00".repeat(400_000))
                    + packet(0, 0)
                    + packet(1, 1536)
                    + packet(2, 0)
                    + littleEndian
                    + "03000000 30000000 1e000000"
                    + IP
                    + "0000 30000000"))
        .containsExactly("101500000" + DATAGRAM, "7" + DATAGRAM, "7" + DATAGRAM);
    assertThat(findings.codes()).containsExactly("capture.link-type", "capture.bad-packet");
  }

  @Test
  void countsWhatIsNotUdp() throws IOException {
    assertThat(replay(header("a1b2c3d4", 1) + record(MACS + "0806 0001"))).isEmpty();
    assertThat(findings.all().get(0).detail()).isEqualTo("1 of 1 packets are not UDP");
  }

  @Property(tries = 1500, seed = "3")
  void damageIsNeverAnUncheckedException(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] capture =
        Hex.bytes(
            random.nextBoolean()
                ? header("a1b2c3d4", 1) + record(MACS + "8100 0001 0800" + IP).repeat(2)
                : SECTION + block(1, "0065 0000 00000000 0009 0001 09000000") + packet(0, 5));
    for (int i = 0; i < 2; i++) {
      capture[random.nextInt(capture.length)] = (byte) random.nextInt();
    }
    try {
      assertThat(replay(capture)).hasSizeLessThanOrEqualTo(2);
    } catch (IOException refused) {
      assertThat(refused).hasMessageStartingWith("test: ");
    }
  }

  @Test
  void allocatesNothingPerPacket() throws IOException {
    byte[] capture = Hex.bytes(header("a1b2c3d4", 101) + record(IP).repeat(100_000));
    class Counter implements TimedDatagramSink {
      int count;

      @Override
      public void advanceTo(long epochMicros) {}

      @Override
      public void accept(Flow flow, ByteBuffer payload) {
        count++;
      }
    }
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    Counter counter = new Counter();
    replay(header("a1b2c3d4", 101) + record(IP));
    long before = threads.getCurrentThreadAllocatedBytes();
    new CaptureFormat(findings).replay(new ByteArrayInputStream(capture), "test", counter);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before)
        .isLessThan(2 * SlidingBuffer.MAX_RECORD);
    assertThat(counter.count).isEqualTo(100_000);
  }
}
