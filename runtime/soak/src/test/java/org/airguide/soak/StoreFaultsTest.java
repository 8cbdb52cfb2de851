package org.airguide.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.store.StoreException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults in the middle of a guide's update. By default each test tries a seeded sample. */
class StoreFaultsTest {
  private static final boolean ALL = Boolean.getBoolean("airguide.store.long");
  private static final int LOG_HEADER = 32;
  private static final int FRAME = 24 + 4096;

  @TempDir static Path folder;
  private static DailyUpdate update;
  private final Random random = new Random(1);
  private final Path unit = folder.resolve("unit");

  @BeforeAll
  static void record() throws Exception {
    update = new DailyUpdate(folder, 2);
  }

  @Test
  void theLogIsCutAtAndInsideItsFrames() throws Exception {
    byte[] database;
    byte[] log;
    try (SoakReceiver receiver = new SoakReceiver(update.copyTo(unit), new RecordedFindings())) {
      update.receive(receiver);
      database = Files.readAllBytes(unit.resolve("store/guide.db"));
      log = Files.readAllBytes(unit.resolve("store/guide.db-wal"));
    }
    Set<String> states = new HashSet<>();
    for (int end = LOG_HEADER; end <= log.length; end += FRAME) {
      // A commit's frame gives the size of the database.
      boolean commits = end > LOG_HEADER && ByteBuffer.wrap(log).getInt(end - FRAME + 4) != 0;
      if (ALL || commits || end == LOG_HEADER || random.nextInt(10) == 0) {
        int inside = end - 1 - random.nextInt(Math.min(end, FRAME));
        byte[] torn = log.clone();
        // Flash may keep later frames, and lose a sector of this one.
        Arrays.fill(torn, inside, Math.min(end, inside + 512), (byte) 0xFF);
        for (byte[] left : List.of(Arrays.copyOf(log, end), Arrays.copyOf(log, inside), torn)) {
          Files.write(update.copyTo(unit).resolve("store/guide.db"), database);
          Files.write(unit.resolve("store/guide.db-wal"), left);
          states.add(update.judge(unit, "the log is cut near " + end + ", at " + left.length));
        }
      }
    }
    assertThat(states).contains("earlier", "later");
  }

  @Test
  void eachStatementFailsWithAnIoError() throws Exception {
    List<String> statements = new ArrayList<>();
    try (SoakReceiver receiver = new SoakReceiver(update.copyTo(unit), new RecordedFindings())) {
      FailingConnection.install(receiver.store(), statements::add, -1, false);
      update.receive(receiver);
    }
    assertThat(statements)
        .contains(
            "COMMIT",
            "INSERT INTO part VALUES(?, ?)",
            "INSERT INTO run VALUES(?, ?, ?, ?, ?, ?, ?)");
    for (int index = 0; index < statements.size(); index++) {
      if (ALL
          || statements.indexOf(statements.get(index)) == index
          || statements.get(index).equals("COMMIT")) {
        String fault = index + ": " + statements.get(index);
        RecordedFindings findings = new RecordedFindings();
        boolean goesOn = random.nextBoolean();
        try (SoakReceiver receiver = new SoakReceiver(update.copyTo(unit), findings)) {
          BooleanSupplier failed =
              FailingConnection.install(receiver.store(), any -> {}, index, random.nextBoolean());
          update.receive(receiver);
          assertThat(findings.codes().contains("store.failed"))
              .as(fault)
              .isEqualTo(failed.getAsBoolean());
          if (goesOn) {
            receiver.pass(Duration.ofSeconds(1));
            receiver.pass(Duration.ofMinutes(2));
            update.receive(receiver);
            update.assertReceived(receiver, fault);
          }
        } catch (StoreException e) {
          assertThat(findings.codes())
              .as("the last commit, as it closes, may be the one")
              .contains("store.failed");
        }
        update.judge(unit, fault);
      }
    }
  }

  @Test
  void theRealProcessIsKilledAtSeededWrites() throws Exception {
    String tracer =
        TestEnvironment.program("strace")
            + " -f -qq -o trace -e trace=pwrite64 -P \"$PWD/store/guide.db\" -P \"$PWD/store/guide.db-wal\" ";
    update.copyTo(unit);
    assertThat(run(tracer + "\"$@\"")).isZero();
    int writes =
        Files.readAllLines(unit.resolve("trace")).stream()
            .filter(line -> line.contains("pwrite64("))
            .collect(Collectors.groupingBy(line -> line.split(" ")[0], Collectors.counting()))
            .values()
            .stream()
            .mapToInt(Long::intValue)
            .max()
            .orElseThrow();
    assertThat(update.judge(unit, "no fault")).isEqualTo("later");

    for (int kills = 0, runs = 0; kills < (ALL ? 200 : 3); runs++) {
      assertThat(runs).as("most runs are killed").isLessThan(2 * kills + 10);
      int write = 1 + random.nextInt(writes);
      update.copyTo(unit);
      // Commits fall differently in each run, so one may end before that write.
      kills +=
          run(tracer + "-e inject=pwrite64:signal=KILL:when=" + write + " \"$@\"") == 137 ? 1 : 0;
      update.judge(unit, "killed at write " + write);
    }
  }

  @Test
  void theDiskFills() throws Exception {
    TestEnvironment.requireOwnNetwork();
    for (int free : ALL ? IntStream.range(0, 40).map(i -> 4 * i).toArray() : new int[] {0, 100}) {
      long kibibytes = Files.size(update.copyTo(unit).resolve("store/guide.db")) / 1024 + free;
      String full =
          "mv store kept; mkdir store; unshare --mount sh -c 'mount -t tmpfs -o size=%dk tmpfs store && cp kept/* store"
              + " && { \"$@\"; status=$?; rm kept/*; cp store/* kept; exit $status; }' sh \"$@\"; status=$?; rmdir store; mv kept store; exit $status";

      assertThat(run(full.formatted(kibibytes))).as(free + " KiB are free").isEqualTo(2);
      assertThat(unit.resolve("errors")).content().contains("full").doesNotContain("\tat ");
      assertThat(update.judge(unit, free + " KiB are free")).isNotEqualTo("later");
    }
  }

  @Test
  void aSecondProcessIsToldThatTheStoreIsInUse() throws Exception {
    try (SoakReceiver first = new SoakReceiver(update.copyTo(unit), new RecordedFindings())) {
      assertThat(run("\"$@\"")).isEqualTo(2);
    }
    assertThat(unit.resolve("errors"))
        .content()
        .contains("another process is using it")
        .hasLineCount(1);
    assertThat(update.judge(unit, "a second process")).isEqualTo("earlier");
  }

  /**
   * Damage is met wherever a page is first read: as the store opens, in a question, or in a write.
   */
  @Test
  void aDamagedStoreIsSetAsideAndRefilled() throws Exception {
    long pages = Files.size(update.copyTo(unit).resolve("store/guide.db")) / 4096;
    int setAside = 0;
    for (int page = 0; page < pages; page += ALL ? 1 : 3) {
      try (FileChannel file =
          FileChannel.open(
              update.copyTo(unit).resolve("store/guide.db"), StandardOpenOption.WRITE)) {
        file.write(ByteBuffer.allocate(4096), page * 4096L);
      }
      RecordedFindings findings = new RecordedFindings();
      for (int start = 0; start < 3; start++) {
        try (SoakReceiver receiver = new SoakReceiver(unit, findings)) {
          update.receive(receiver);
          update.assertReceived(receiver, "page " + page + ": " + findings.all());
          break;
        } catch (UncheckedIOException | AssertionError e) {
          assertThat(findings.codes())
              .as("page " + page + ": " + e)
              .contains("store.failed")
              .doesNotContain("store.set-aside");
        }
      }
      setAside += findings.codes().contains("store.set-aside") ? 1 : 0;
      assertThat(Files.exists(unit.resolve("store/damaged.db")))
          .isEqualTo(findings.codes().contains("store.set-aside"));
    }
    assertThat(setAside).isGreaterThan(3);
  }

  /**
   * Runs a line of sh in the unit's folder, whose arguments are the car profile receiving the
   * update.
   */
  private int run(String line) throws Exception {
    Path launcher =
        TestEnvironment.root().resolve("runtime/profiles/target/release/car/launcher.jar");
    return new ProcessBuilder(
            "sh",
            "-c",
            line,
            "sh",
            "java",
            "-Xmx16m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-Djava.io.tmpdir=" + unit,
            "-Dairguide.addons=commands",
            "-Dsun.misc.unsafe.memory.access=allow",
            "-Dds.log.enabled=false",
            "-jar",
            launcher.toString(),
            "guide",
            update.capture.toString(),
            "--store",
            "store")
        .directory(unit.toFile())
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(unit.resolve("errors").toFile())
        .start()
        .waitFor();
  }
}
