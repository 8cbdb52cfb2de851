package org.airguide.writers.dvbh;

import static org.airguide.dvbh.TransportStreams.FIRST;
import static org.airguide.dvbh.TransportStreams.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.Flow;
import org.airguide.dvbh.TransportStreams;
import org.airguide.fixtures.Hex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds what is sent to EN 301 192, reading it by the offsets of that standard's tables. */
class SentTimeSlicingTest {
  /** The first transport packet of a section, from its table_id on, and that packet's number. */
  private record Start(int packet, ByteBuffer bytes) {
    int length() {
      return 3 + (bytes.getShort(1) & 0xFFF);
    }

    int deltaT() {
      return bytes.getInt(8) >>> 20;
    }

    boolean isMpe() {
      return bytes.get(0) == 0x3E;
    }

    boolean endsFrame() {
      return (bytes.get(9) & 4) != 0;
    }
  }

  private static List<Start> sections(byte[] stream, int pid) {
    List<Start> starts = new ArrayList<>();
    ByteBuffer all = ByteBuffer.wrap(stream);
    for (int at = 0; at < stream.length; at += 188) {
      if ((all.getShort(at + 1) & 0x5FFF) == (0x4000 | pid)) {
        starts.add(new Start(at / 188, all.slice(at + 5, 183)));
      }
    }
    return starts;
  }

  /** The body of the time slice and FEC descriptor, which follows the platform's name. */
  private static ByteBuffer descriptor(byte[] stream) {
    ByteBuffer section = sections(stream, 0x101).get(0).bytes();
    int at = 16 + section.get(15);
    assertThat(section.getShort(at)).isEqualTo((short) 0x7703);
    return section.slice(at + 2, 3);
  }

  /** Some groups in turn send more than the multiplex can take. */
  @ParameterizedTest
  @CsvSource({
    "1024, 5000, 1000, false, 3, 1400, 900",
    "1024, 1000, 100, false, 1, 4000, 90",
    "256, 1000, 100, false, 1, 1400, 100",
    "256, 5000, 1000, true, 1, 10, 4000",
    "off, 50000, 100, false, 1, 1400, 300",
    "off, 1000, 9000, false, 6, 1400, 1200"
  })
  void burstsKeepToWhatTheDescriptorAndDeltaTSay(
      String rows, int rate, int cycle, boolean llc, int groups, int size, int count)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Map<String, ?> settings =
        Map.of("mpeFec", rows, "rate", rate, "cycleMillis", cycle, "llcSnap", llc);
    try (Multiplexer multiplexer = new Multiplexer(out, new MultiplexSettings(settings))) {
      for (int i = 0; i < count; i++) {
        Flow flow = Flow.parse("udp://233.252.0." + i % groups + ":4000");
        multiplexer.send(flow, ByteBuffer.allocate(size), 0);
      }
    }
    byte[] stream = out.toByteArray();
    ByteBuffer descriptor = descriptor(stream);
    int longest = ((descriptor.get(1) & 0xFF) + 1) * 20;
    double packetMillis = 188.0 * 8 / rate;

    for (int pid = 0x200; pid < 0x200 + groups; pid++) {
      double due = Double.NaN;
      int bits = 0;
      int dataBits = 0;
      for (Start section : sections(stream, pid)) {
        double start = section.packet() * packetMillis;
        double next = start + 10 * section.deltaT();
        bits += 8 * (section.length() - 16);
        dataBits += section.isMpe() ? 8 * (section.length() - 16) : 0;
        assertThat(bits).isLessThanOrEqualTo(524_288 * ((descriptor.get(0) & 7) + 1));
        if (!Double.isNaN(due)) {
          double end = start + (section.length() / 184 + 1) * packetMillis;
          assertThat(start).isGreaterThanOrEqualTo(due - 1);
          assertThat(end).isLessThanOrEqualTo(due + longest);
          if (section.deltaT() != 0) {
            assertThat(next).isGreaterThan(due + longest);
            assertThat(dataBits / (next + 10 - due))
                .isLessThanOrEqualTo(16 << (descriptor.get(2) >> 4));
          }
        }
        if (section.endsFrame()) {
          due = next;
          bits = 0;
          dataBits = 0;
        }
      }
      assertThat(sections(stream, pid).stream().filter(Start::endsFrame)).hasSizeGreaterThan(2);
    }
  }

  @Test
  void withoutTimeSlicingEachPidNumbersItsFrames() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Map<String, ?> settings = Map.of("mpeFec", 256, "timeSlicing", false);
    try (Multiplexer multiplexer = new Multiplexer(out, new MultiplexSettings(settings))) {
      for (int i = 0; i < 6; i++) {
        multiplexer.send(i % 2 == 0 ? FIRST : SECOND, ByteBuffer.allocate(9), 3_000_000L * i);
      }
    }
    byte[] stream = out.toByteArray();
    List<Start> sections = sections(stream, 0x201);

    assertThat(sections.stream().filter(Start::endsFrame).map(Start::deltaT))
        .containsExactly(0, 1, 2);
    assertThat(Hex.of(descriptor(stream))).isEqualTo("38ff70");
    assertThat(Hex.of(sections.get(1).bytes().slice(0, 12)))
        .as("table 45, with private_indicator 0")
        .isEqualTo("78b10dbeffff003f00000000");
  }

  @Test
  void theNitLinksToTheIntOfEveryStream() throws IOException {
    Map<String, ?> settings = Map.of("frequencies", List.of(650_000_000, 658_000_000));
    byte[] stream = SampleMultiplexes.multiplex(settings, 1, TransportStreams.FIRST);

    assertThat(Hex.of(sections(stream, 0x10).get(0).bytes()))
        .containsPattern("4a..0001ff0100010b")
        .containsPattern("4a..0002ff0100010b");
  }
}
