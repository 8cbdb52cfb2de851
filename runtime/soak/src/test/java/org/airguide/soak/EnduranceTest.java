package org.airguide.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.airguide.api.finding.Severity;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.model.Span;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.writers.ipdc.IpdcWriter;
import org.airguide.writers.oma.OmaWriter;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A rolling guide on a simulated clock, with loss, ignition cycles, clock jumps and new bearers.
 */
class EnduranceTest {
  private static final int DAYS = 30;
  private static final int SERVICES = Integer.getInteger("airguide.endurance.services", 5);

  /**
   * With no FEC, twenty times the packets take a round more for the descriptor and for its units.
   */
  private static final int MOST_ROUNDS = SERVICES <= 5 ? 6 : 8;

  @TempDir Path folder;
  private final Random random = new Random(1);
  private final RecordedFindings findings = new RecordedFindings();
  private SoakReceiver receiver;

  private record Usage(long heap, long threads, long descriptors, long flash) {}

  @ParameterizedTest
  @ValueSource(strings = {"oma", "ipdc"})
  void nothingGrowsInThirtyDays(String format) throws Exception {
    record(format);
    List<Usage> usage = new ArrayList<>();
    receiver = new SoakReceiver(folder, findings);
    for (int day = 0; day < DAYS; day++) {
      // A restart would hide a leak, so the unit stays on from the 10th day to the 26th.
      live(day, folder.resolve(day + ".pcap"), day < 10 || day > 25);
      if (List.of(12, 25, DAYS - 1).contains(day)) {
        usage.add(measure());
      }
    }
    receiver.close();

    Usage early = usage.get(0);
    for (Usage late : usage.subList(1, 3)) {
      assertThat(late.heap).as("heap of " + usage).isLessThan(early.heap + 300_000);
      assertThat(late.threads).as("threads").isLessThanOrEqualTo(early.threads);
      // An object in flight may hold a file of the spool.
      assertThat(late.descriptors)
          .as("descriptors of " + usage)
          .isLessThanOrEqualTo(early.descriptors + 2);
      assertThat(late.flash).as("flash of " + usage).isLessThan(early.flash * 110 / 100);
    }
  }

  /** In a JVM of its own, so that the unit has a device's heap to itself. */
  private void record(String format) throws Exception {
    Path log = folder.resolve("head-end.log");
    Process headEnd =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                HeadEnd.class.getName(),
                format,
                Integer.toString(SERVICES),
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(headEnd.waitFor()).as(Files.readString(log)).isZero();
  }

  private void live(int day, Path capture, boolean switchesOff) throws IOException {
    Instant morning = RollingHeadEnd.timeOf(day);
    receiver.setTime(morning);
    receiver.hear(capture, () -> random.nextInt(10) > 2);
    if (switchesOff) {
      receiver.close();
      receiver = new SoakReceiver(folder, findings);
    } else {
      receiver.changeBearer();
    }
    receiver.setTime(
        List.of(Instant.EPOCH, morning.plus(400, ChronoUnit.DAYS), morning).get(day % 3));
    receiver.pass(Duration.ofSeconds(30));
    receiver.setTime(morning.plusSeconds(600));
    // A large descriptor takes several lossy rounds, and only then are its units' sessions opened.
    for (int round = 0;
        round < 6 || (round < MOST_ROUNDS && !receiver.ask(GuideView::completeness).isComplete());
        round++) {
      receiver.hear(capture, () -> random.nextInt(20) > 0);
    }
    for (int hour = 1; hour < 23; hour++) {
      receiver.pass(Duration.ofHours(1));
    }

    assertThat(receiver.ask(GuideView::completeness).isComplete())
        .as("day " + day + ": " + findings.all())
        .isTrue();
    assertThat(receiver.<Optional<Span>>ask(GuideView::coverage).flatMap(Span::end))
        .contains(RollingHeadEnd.timeOf(day + 7).truncatedTo(ChronoUnit.DAYS));
    List<Boolean> titled =
        receiver.ask(
            view ->
                view.services(Viewer.ANYONE).stream()
                    .map(
                        service ->
                            view.nowNext(service.key())
                                .now()
                                .flatMap(Programme::content)
                                .isPresent())
                    .toList());
    assertThat(titled).hasSize(SERVICES).containsOnly(true);
    assertThat(findings.all()).noneMatch(finding -> finding.code().severity() == Severity.ERROR);
    findings.clear();
  }

  /** Less the jars, which open as classes are first needed. */
  private static long descriptors() throws IOException {
    long count = 0;
    for (File link : new File("/proc/self/fd").listFiles()) {
      count += link.exists() && !link.getCanonicalPath().endsWith(".jar") ? 1 : 0;
    }
    return count;
  }

  private static long collect() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  private Usage measure() throws IOException {
    // The store's cache holds more or less from day to day. It gives way to this, and no leak
    // would.
    assertThatThrownBy(
            () -> Arrays.fill(new byte[(int) Runtime.getRuntime().maxMemory()], (byte) 1))
        .isInstanceOf(OutOfMemoryError.class);
    // The serial collector leaves some garbage in place, but for every fourth time.
    long heap = LongStream.generate(EnduranceTest::collect).limit(4).min().orElseThrow();
    try (Stream<Path> files =
        Stream.concat(Files.walk(folder.resolve("store")), Files.walk(folder.resolve("spool")))) {
      return new Usage(
          heap,
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().startsWith("airguide"))
              .count(),
          descriptors(),
          // The log has a limit of its own, and is empty after a restart.
          files
              .filter(file -> !file.toString().endsWith("-wal"))
              .mapToLong(file -> file.toFile().length())
              .sum());
    }
  }

  /** Records each day's round. It takes the format, the number of services and the folder. */
  static final class HeadEnd {
    public static void main(String[] arguments) throws Exception {
      GuideWriter writer = arguments[0].equals("oma") ? new OmaWriter() : new IpdcWriter();
      RollingHeadEnd rolling = new RollingHeadEnd(writer, Integer.parseInt(arguments[1]), 7);
      for (int day = 0; day < DAYS; day++) {
        rolling.nextDay(Path.of(arguments[2], day + ".pcap"));
      }
    }
  }
}
