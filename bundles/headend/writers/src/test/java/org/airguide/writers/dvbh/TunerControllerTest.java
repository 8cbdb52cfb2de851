package org.airguide.writers.dvbh;

import static org.airguide.dvbh.TransportStreams.FIRST;
import static org.airguide.dvbh.TransportStreams.SECOND;
import static org.airguide.dvbh.TransportStreams.upTo;
import static org.airguide.writers.dvbh.SampleMultiplexes.multiplex;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.base.si.MpegCrc;
import org.airguide.base.si.Section;
import org.airguide.dvbh.DvbBearer;
import org.airguide.dvbh.FrequencyScan;
import org.airguide.dvbh.PlatformChoice;
import org.airguide.dvbh.SectionFormats;
import org.airguide.dvbh.TransportStreams;
import org.airguide.dvbh.TunerController;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.ts.Demultiplexer;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Live reception on a clock of the test's own, with a tuner that obeys to the packet. */
class TunerControllerTest implements Tuner {
  private static final long HOME = 650_000_000;
  private static final long AWAY = 666_000_000;
  private static final int KILOBITS = 5000;

  private final RecordedFindings findings = new RecordedFindings();
  private final Map<Long, byte[]> air = new HashMap<>();
  private final List<Integer> received = new ArrayList<>();
  private final List<Instant> times = new ArrayList<>();
  private final List<Long> tunings = new ArrayList<>();
  private Set<Integer> pids = Set.of();
  private long frequency = HOME;
  private long packet;
  private long wakesAt;
  private long slept;
  private TunerController controller;

  private void start(Map<String, ?> settings, Flow... flows) throws IOException {
    DatagramSink sink = (flow, payload) -> received.add(payload.getInt(payload.position()));
    controller =
        new TunerController(
            this,
            "tuner",
            new TunerController.Setup(
                new PlatformChoice(Objects.toString(settings.get("platform"), "")),
                new SectionFormats(),
                new FrequencyScan(DvbBearer.DECLARED.read(Map.of(), findings))),
            sink,
            times::add,
            findings,
            0);
    controller.want(Set.of(flows));
    controller.tick(0);
  }

  private long now() {
    return packet * 188 * 8 / KILOBITS;
  }

  /** Plays on until a time. A stream that has ended starts again. */
  private void until(int seconds) throws IOException {
    for (; now() < 1000L * seconds; packet++) {
      byte[] stream = air.get(frequency);
      int at = stream == null ? 0 : (int) (packet % (stream.length / 188)) * 188;
      if (stream != null && now() >= wakesAt && pids.contains(Demultiplexer.pid(stream, at))) {
        controller.push(Arrays.copyOfRange(stream, at, at + 188), 188, now(), now());
      } else if (packet % 100 == 0) {
        controller.tick(now());
      }
    }
  }

  @Override
  public int read(byte[] into) {
    throw new AssertionError("the test pushes the bytes");
  }

  @Override
  public void filter(Set<Integer> wanted) {
    pids = Set.copyOf(wanted);
    wakesAt = 0;
  }

  @Override
  public boolean tune(Channel channel) {
    frequency = channel.frequency();
    return tunings.add(frequency);
  }

  @Override
  public void sleep(Duration time) {
    wakesAt = now() + time.toMillis();
    slept += time.toMillis();
  }

  @Override
  public void close() {}

  /**
   * Each section in packets of its own, on the PID before it, and a tenth of a second of stuffing.
   */
  private static byte[] tables(Object... pidsAndSections) {
    List<byte[]> packets = new ArrayList<>();
    for (int i = 0; i < pidsAndSections.length; i += 2) {
      packets.add(
          Arrays.copyOf(
              TransportStreams.join(
                  List.of(
                      Hex.bytes("47%04x10 00".formatted(0x4000 | (int) pidsAndSections[i])),
                      (byte[]) pidsAndSections[i + 1],
                      Hex.bytes("ff".repeat(188)))),
              188));
    }
    packets.addAll(Collections.nCopies(300, Arrays.copyOf(Hex.bytes("471fff10"), 188)));
    return TransportStreams.join(packets);
  }

  private static byte[] notification(int platform, int number, int last, String entries) {
    return Section.write(
        0x4C, 0x0100, 0, number, last, Hex.bytes("%06x 00 f000".formatted(platform) + entries));
  }

  private static String entry(String targets, int stream, int tag) {
    return "f%03x %s f00b 1309 0001 0001 %04x 0001 %02x"
        .formatted(Hex.bytes(targets).length, targets, stream, tag);
  }

  /** Stream 1 has one service, with the INT on PID 0x101 and the tags 1 to 4 on 0x201 to 0x204. */
  private void onAir(byte[]... notifications) {
    String components =
        IntStream.rangeClosed(1, 4)
            .mapToObj(tag -> "90 e20%d f003 52010%1$d".formatted(tag))
            .collect(Collectors.joining());
    List<Object> all =
        new ArrayList<>(
            List.of(
                0,
                Section.write(0, 1, 0, 0, 0, Hex.bytes("0001 e100")),
                0x100,
                Section.write(
                    2, 1, 0, 0, 0, Hex.bytes("ffff f000 05 e101 f004 6602000b" + components)),
                0x10,
                Section.write(
                    0x40,
                    1,
                    0,
                    0,
                    0,
                    Hex.bytes(
                        "f000 f013 0002 0001 f00d 5a0b %08x 1f401a ffffffff"
                            .formatted(AWAY / 10)))));
    Stream.of(notifications).forEach(section -> Collections.addAll(all, 0x101, section));
    air.put(HOME, tables(all.toArray()));
  }

  private List<Integer> dataPids() {
    return pids.stream().filter(pid -> pid >= 0x200).sorted().toList();
  }

  @Test
  void onlyTheFlowsOwnPidIsAskedForAndTheTunerSleepsBetweenBursts() throws IOException {
    air.put(HOME, multiplex(Map.of(), 600, FIRST, SECOND));
    start(Map.of(), FIRST);
    until(6);
    assertThat(pids).containsExactlyInAnyOrder(0, 0x10, 0x11, 0x14, 0x100, 0x101, 0x200);
    assertThat(received)
        .containsExactlyElementsOf(upTo(600).stream().filter(i -> i % 2 == 0).toList());
    assertThat(slept).as("of the 4 s between five bursts").isGreaterThan(2800);
    assertThat(times.get(0)).isEqualTo(TransportStreams.START);
    controller.finish();
    assertThat(findings.all()).as("a sleep is no damage").isEmpty();
  }

  @Test
  void hotBirdsFlowIsFoundByItsLinkThoughItsSdtNamesAnotherNetwork() throws IOException {
    air.put(HOME, TransportStreams.shared("hotbird/signalling.ts"));
    start(Map.of(), Flow.parse("udp://224.20.20.1:6000"));
    until(1);
    assertThat(pids).containsExactlyInAnyOrder(0, 0x10, 0x11, 0x14, 2000, 2001, 3000, 3001);
  }

  @Test
  void withNoIntTheMpeStreamsAreSearched() throws IOException {
    air.put(HOME, TransportStreams.shared("mpe/mpe-demo.ts"));
    start(Map.of(), Flow.parse("udp://127.0.0.1:4000"));
    until(2);
    assertThat(pids).contains(1001);
    assertThat(received).hasSizeGreaterThan(660);
  }

  @ParameterizedTest
  @CsvSource({
    "udp://233.252.0.1:1,0x201",
    "udp://233.252.0.9:1,0x202",
    "udp://192.0.2.1@233.252.0.9:1,0x202",
    "udp://192.0.2.2@233.252.0.9:1,0x201",
    "udp://[ff15::1]:1,0x201",
    "udp://232.1.2.3:1,0x203",
    "udp://239.9.9.9:1,0x204"
  })
  void theClosestTargetOfAnyKindLeadsToThePid(String flow, int pid) throws IOException {
    onAir(
        notification(
            1,
            1,
            1,
            entry("070c ffffffffffff 01005e010203", 1, 3)
                + entry("", 1, 4)
                + entry("0802 1234", 1, 2)),
        notification(
            1,
            0,
            1,
            entry("0908 ffffff00 e9fc0000 1111 ff150000000000000000000000000000 10", 1, 1)
                + entry("100a c0000201 20 e9fc0009 20", 1, 2)));
    start(Map.of(), Flow.parse(flow));
    until(1);
    assertThat(dataPids()).containsExactly(pid);
  }

  @ParameterizedTest
  @CsvSource({"'',0x202", "0x000003,0x203", "3,0x203"})
  void thePlatformIsChosenByTheSettingOrByWhoHasTheFlow(String setting, int pid)
      throws IOException {
    onAir(
        notification(1, 0, 0, entry("0f05 e0000000 20", 1, 1)),
        notification(2, 0, 0, entry("", 1, 2)),
        notification(3, 0, 0, entry("", 1, 3)));
    start(Map.of("platform", setting), FIRST);
    until(1);
    assertThat(dataPids()).containsExactly(pid);
  }

  @Test
  void theMappingFollowsUpdatesAndOutlivesABadOne() throws IOException {
    onAir(notification(1, 0, 0, entry("", 1, 1)));
    start(Map.of(), FIRST);
    until(1);
    onAir(
        Section.write(0x4C, 0x0100, 1, 0, 0, Hex.bytes("000001 00 f000 f0ff")),
        Section.write(0x4C, 0x0100, 2, 0, 1, Hex.bytes("000001 00 f000")));
    until(2);
    assertThat(dataPids()).as("after a broken table, and half of another").containsExactly(0x201);
    onAir(Section.write(0x4C, 0x0100, 3, 0, 0, Hex.bytes("000001 00 f000" + entry("", 1, 4))));
    until(3);
    assertThat(dataPids()).containsExactly(0x204);
  }

  @Test
  void aFlowThatIsOnAnotherStreamIsFollowedThereAndAnUnlistedOneIsNamed() throws IOException {
    onAir(notification(1, 0, 0, entry("0f05 e9fc0001 20", 2, 1)));
    start(Map.of(), FIRST, SECOND);
    until(1);
    assertThat(tunings).containsExactly(AWAY);
    assertThat(findings.all().get(0).detail()).endsWith("does not list " + SECOND);
  }

  @Test
  void whenTheSignalGoesEachNeighbourIsTriedAndReceptionGoesOn() throws IOException {
    List<Long> cells = List.of(HOME, 658_000_000L, AWAY);
    air.put(HOME, multiplex(Map.of("frequencies", cells), 1200, FIRST));
    air.put(
        AWAY,
        multiplex(
            Map.of("frequencies", cells, "transportStream", 3, "firstPid", 0x300), 1200, FIRST));
    start(Map.of(), FIRST);
    until(3);
    air.remove(HOME);
    until(12);
    assertThat(tunings).containsExactly(658_000_000L, AWAY);
    assertThat(dataPids()).containsExactly(0x300);
    assertThat(received)
        .isSorted()
        .doesNotHaveDuplicates()
        .containsAll(upTo(200))
        .containsAll(upTo(1200).subList(900, 1200));
    assertThat(findings.codes())
        .containsExactly("dvbh.no-signal", "dvbh.hand-over", "dvbh.hand-over");
  }

  @Test
  void withNoNeighbourTheTunerIsLeftToFindItsSignalAgain() throws IOException {
    air.put(HOME, multiplex(Map.of(), 100, FIRST));
    start(Map.of(), FIRST);
    until(1);
    air.clear();
    until(10);
    assertThat(tunings).isEmpty();
    assertThat(findings.codes()).containsExactly("dvbh.no-signal");
  }

  @Test
  void aTimeOffsetTableGivesTheTimeOnlyIfItsCrcIsRight() throws IOException {
    byte[] table = Hex.bytes("73700b c079 124500 f000 00000000");
    air.put(HOME, tables(0x14, table));
    start(Map.of(), FIRST);
    until(1);
    assertThat(times).isEmpty();
    air.put(HOME, tables(0x14, ByteBuffer.wrap(table).putInt(10, MpegCrc.of(table, 10)).array()));
    until(2);
    assertThat(times).containsOnly(Instant.parse("1993-10-13T12:45:00Z"));
  }

  @Test
  void afterATunnelTheOldChannelIsTriedAgain() throws IOException {
    byte[] home = multiplex(Map.of("frequencies", List.of(HOME, AWAY)), 300, FIRST);
    air.put(HOME, home);
    start(Map.of(), FIRST);
    until(1);
    air.clear();
    until(20);
    air.put(HOME, home);
    until(45);
    assertThat(frequency).isEqualTo(HOME);
    assertThat(received).containsAll(upTo(300));
  }
}
