package org.airguide.writers.dvbh;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.dvbh.TransportStreams.FIRST;
import static org.airguide.dvbh.TransportStreams.SECOND;
import static org.airguide.dvbh.TransportStreams.numbers;
import static org.airguide.dvbh.TransportStreams.upTo;
import static org.airguide.writers.dvbh.SampleMultiplexes.multiplex;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.airguide.base.si.MpegCrc;
import org.airguide.dvbh.PlatformChoice;
import org.airguide.dvbh.RecordedStream;
import org.airguide.dvbh.SectionFormats;
import org.airguide.dvbh.TransportStreamFormat;
import org.airguide.dvbh.TransportStreamPipeline;
import org.airguide.dvbh.TransportStreams;
import org.airguide.dvbh.mpe.MpeFecCode;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.dvbh.ts.PacketSync;
import org.airguide.dvbh.ts.StreamErrorCounts;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedDatagrams;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultiplexerTest {
  private final RecordedFindings findings = new RecordedFindings();

  private static List<String> tshark(Path file, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                TestEnvironment.program("tshark"),
                "-r",
                file.toString(),
                "-o",
                "mpeg_sect.verify_crc:TRUE",
                "-o",
                "udp.check_checksum:TRUE",
                "-T",
                "fields"));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    List<String> values =
        Stream.of(new String(process.getInputStream().readAllBytes(), UTF_8).split("[\\s,]+"))
            .filter(value -> !value.isEmpty())
            .toList();
    assertThat(process.waitFor()).isZero();
    return values;
  }

  @Test
  void tsharkFindsEveryCrcGoodAndReadsOurTables(@TempDir Path folder) throws Exception {
    byte[] stream = multiplex(Map.of("mpeFec", 256), 150, FIRST, SECOND);
    Path file = Files.write(folder.resolve("out.ts"), stream);
    long withCrc =
        TransportStreams.packets(stream).stream()
            .filter(packet -> (packet[1] & 0x40) != 0 && packet[5] != 0x70)
            .count();
    assertThat(tshark(file, "-e", "mpeg_sect.crc.status")).hasSize((int) withCrc).containsOnly("1");
    assertThat(tshark(file, "-e", "udp.checksum.status")).hasSize(150).containsOnly("1");
    assertThat(
            tshark(
                file,
                "-e",
                "mpeg_descr.terr_delivery.centre_freq",
                "-e",
                "mpeg_descr.svc.svc_name",
                "-e",
                "mp2t.cc.drop",
                "-e",
                "_ws.malformed"))
        .containsOnly("650000000", "Airguide");
  }

  @ParameterizedTest
  @CsvSource({
    "256,64,true,false",
    "512,32,true,true",
    "768,64,false,false",
    "1024,64,true,false",
    "1024,0,true,false",
    "off,0,true,false",
    "off,0,false,true"
  })
  void whatIsSentIsReceived(String rows, int columns, boolean sliced, boolean llc)
      throws IOException {
    byte[] stream =
        multiplex(
            Map.of("mpeFec", rows, "fecColumns", columns, "timeSlicing", sliced, "llcSnap", llc),
            400,
            FIRST,
            SECOND);
    assertThat(numbers(stream, findings)).containsExactlyInAnyOrderElementsOf(upTo(400));
    assertThat(findings.codes()).containsExactly("dvbh.contents");
  }

  @ParameterizedTest
  @ValueSource(strings = {"256", "512", "768", "1024"})
  void framesOfEveryHeightAreRepaired(String rows) throws IOException {
    List<byte[]> packets = TransportStreams.packets(multiplex(Map.of("mpeFec", rows), 400, FIRST));
    Random random = new Random(2);
    packets.removeIf(packet -> random.nextInt(100) == 0);
    assertThat(numbers(TransportStreams.join(packets), findings))
        .containsExactlyElementsOf(upTo(400));
    assertThat(findings.codes())
        .contains("dvbh.cut-section")
        .doesNotContain("dvbh.unrepaired-frame");
  }

  @Test
  void aRecordingThatStartsBeforeItsTablesRepeatsNoDatagram() throws IOException {
    List<byte[]> packets = TransportStreams.packets(multiplex(Map.of("mpeFec", 256), 200, FIRST));
    packets.removeIf(packet -> Demultiplexer.pid(packet, 0) != 0x200);
    packets.remove(packets.size() / 2);
    assertThat(numbers(TransportStreams.join(packets), findings))
        .containsExactlyElementsOf(upTo(200));
  }

  @Test
  void theTimeTablesSetARecordingsClockAndOneWildTimeDoesNot() throws IOException {
    List<byte[]> packets = TransportStreams.packets(multiplex(Map.of(), 300, FIRST));
    List<byte[]> times = packets.stream().filter(packet -> packet[2] == 0x14).toList();
    IntStream.range(1, times.size())
        .filter(i -> i % 2 == 1)
        .forEach(i -> times.get(i)[8] += (byte) i);
    RecordedDatagrams heard = new RecordedDatagrams();
    new TransportStreamFormat(findings, Map.of())
        .replay(new ByteArrayInputStream(TransportStreams.join(packets)), "stream", heard);
    assertThat(
            heard.lines().stream()
                .map(
                    line ->
                        Long.parseLong(line.split(" ")[0]) / 1_000_000
                            - TransportStreams.START.getEpochSecond()))
        .hasSize(300)
        .allMatch(second -> second >= 0 && second < 5);
  }

  @Property(seed = "5", tries = 300)
  void aRowIsRestoredWithinItsPower(@ForAll long seed, @ForAll @IntRange(max = 64) int erased) {
    Random random = new Random(seed);
    byte[] word = new byte[255];
    random.nextBytes(word);
    MpeFecCode.encode(word);
    int[] hit = random.ints(0, 255).distinct().limit(erased + (64 - erased) / 2).toArray();
    byte[] received = word.clone();
    IntStream.of(hit).forEach(position -> received[position] = (byte) random.nextInt());
    assertThat(new MpeFecCode().decode(received, hit, erased)).isTrue();
    assertThat(received).isEqualTo(word);
  }

  /** Long cuts make two frames look like one. */
  @Test
  void howeverAStreamIsCutNoFalseOrRepeatedPacketComesOut() throws IOException {
    List<byte[]> whole =
        TransportStreams.packets(
            multiplex(Map.of("mpeFec", 256, "rate", 1000, "cycleMillis", 100), 300, FIRST, SECOND));
    Set<String> sent =
        TransportStreams.unwrap(TransportStreams.join(whole), Map.of(), findings).stream()
            .map(Hex::of)
            .collect(Collectors.toSet());
    // With seed 459 the INT is first read in the middle of a burst.
    for (int seed :
        IntStream.concat(
                IntStream.of(459),
                IntStream.range(0, Integer.getInteger("airguide.dvbh.seeds", 25)))
            .toArray()) {
      Random random = new Random(seed);
      List<byte[]> packets = new ArrayList<>(whole);
      for (int cuts = 0; cuts < 8; cuts++) {
        int at = random.nextInt(packets.size() - 300);
        packets.subList(at, at + random.nextInt(300)).clear();
      }
      byte[] stream = TransportStreams.join(packets);
      int[] moved = {0};
      random
          .ints(20, 0, stream.length)
          .forEach(
              at -> {
                stream[at] = (byte) random.nextInt();
                moved[0] += at % 188 == 1 || at % 188 == 2 ? 1 : 0;
              });
      List<String> out =
          TransportStreams.unwrap(stream, Map.of(), findings).stream().map(Hex::of).toList();
      // A hit on its PID moves a sound section to another stream, and FEC restores it in its own.
      assertThat(out.size() - Set.copyOf(out).size())
          .as("repeats, seed %d", seed)
          .isLessThanOrEqualTo(moved[0]);
      assertThat(out).as("seed %d", seed).isNotEmpty().allMatch(sent::contains);
    }
  }

  /** A hostile sender gets its CRCs right. */
  @Test
  void noSoundSectionWithWrongContentStopsAStream() throws IOException {
    List<byte[]> sections = new ArrayList<>();
    byte[] stream =
        multiplex(Map.of("mpeFec", 256, "rate", 1000, "cycleMillis", 100), 20, FIRST, SECOND);
    new PacketSync(
            new Demultiplexer(
                (pid, bytes, length) -> sections.add(Arrays.copyOf(bytes, length)),
                new StreamErrorCounts()),
            new StreamErrorCounts())
        .push(stream, stream.length);
    for (int seed = 0; seed < 4 * Integer.getInteger("airguide.dvbh.seeds", 25); seed++) {
      Random random = new Random(seed);
      List<byte[]> changed = new ArrayList<>(List.of(sections.get(0)));
      for (byte[] sound : sections) {
        byte[] section = sound.clone();
        if (section[1] < 0 && random.nextInt(3) == 0) {
          section[3 + random.nextInt(Math.min(50, section.length - 7))] = (byte) random.nextInt();
          ByteBuffer.wrap(section)
              .putInt(section.length - 4, MpegCrc.of(section, section.length - 4));
        }
        changed.add(section);
      }
      findings.clear();
      TransportStreams.unwrap(TransportStreams.join(changed), Map.of(), findings);
      assertThat(findings.codes()).last().isIn("dvbh.contents", "dvbh.no-platform");
    }
  }

  @Test
  void packetsOfDataCostNoAllocation() throws IOException {
    byte[] stream = multiplex(Map.of(), 2000, FIRST, SECOND);
    long[] delivered = {0};
    TransportStreamPipeline pipeline =
        new RecordedStream(
                "",
                new PlatformChoice(""),
                new SectionFormats(),
                (packet, micros) -> delivered[0]++,
                micros -> {})
            .pipeline;
    pipeline.push(stream, stream.length, 0);
    byte[] data =
        TransportStreams.join(
            TransportStreams.packets(stream).stream()
                .filter(packet -> Demultiplexer.pid(packet, 0) >= 0x200)
                .toList());
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    pipeline.push(data, data.length, 0);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(2000);
    assertThat(delivered[0]).isEqualTo(4000);
  }
}
