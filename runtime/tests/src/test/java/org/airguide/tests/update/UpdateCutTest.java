package org.airguide.tests.update;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.airguide.base.io.DurableFiles;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.launcher.LauncherChoice;
import org.airguide.tests.OperatorRepository;
import org.airguide.update.tuf.Sha256;
import org.airguide.update.tuf.SignatureScheme;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One real update is traced, and then cut off after each of its writes, renames and syncs. */
class UpdateCutTest {
  /** How many of the cuts also get a real start. The rest get the launcher's choice alone. */
  private static final int STARTS = Integer.getInteger("airguide.cuts.starts", 2);

  @TempDir Path folder;

  @Test
  void aWholeReleaseStartsAfterEveryCut() throws Exception {
    TestEnvironment.program("strace");
    OperatorRepository repository =
        new OperatorRepository(folder, "settop", SignatureScheme.ED25519);
    repository.publish(repository.driver(1));
    Path factory = repository.export("factory");
    repository.publish(repository.driver(2));
    Map<Long, Map<String, String>> releases =
        Map.of(0L, hashes(factory), 2L, hashes(repository.export("second")));
    releases.values().forEach(files -> files.remove("root.json"));
    TracedDisk disk = trace(repository, factory);

    Random random = new Random(1);
    List<Predicate<Boolean>> losses =
        List.of(
            any -> true,
            any -> false,
            isName -> isName,
            isName -> !isName,
            any -> random.nextBoolean());
    List<Long> chosen = new ArrayList<>();
    for (int step = 0; step <= disk.steps(); step++) {
      for (Predicate<Boolean> loss : losses) {
        Path home = folder.resolve("cut");
        disk.cut(step, loss, home);
        Path release = LauncherChoice.at(home, factory);
        long number = release.equals(factory) ? 0 : 2;
        if (number != 0) {
          assertThat(hashes(release)).as("after step " + step).isEqualTo(releases.get(number));
        }
        chosen.add(number);
        DurableFiles.deleteTree(home);
      }
    }
    assertThat(chosen).hasSizeGreaterThan(300).startsWith(0L).endsWith(2L, 2L, 2L, 2L, 2L);

    for (int start = 0; start < STARTS; start++) {
      Path place = folder.resolve("start" + start);
      disk.cut(
          STARTS > disk.steps() ? start % disk.steps() : random.nextInt(disk.steps()),
          any -> random.nextBoolean(),
          place.resolve("home"));
      try (SupervisedUnit unit = new SupervisedUnit(place, factory, repository.repository)) {
        unit.await("release: 2 IDLE {}", "driver 2 has started");
        assertThat(unit.exits).isEmpty();
        assertThat(unit.log()).doesNotContain("finding: ", "damaged");
      }
      DurableFiles.deleteTree(place);
    }
  }

  private TracedDisk trace(OperatorRepository repository, Path factory) throws Exception {
    try (SupervisedUnit unit = new SupervisedUnit(folder, factory, repository.repository)) {
      // The store has its own tests of power cuts, so it is kept out of the traced home.
      unit.properties.put("airguide.data", folder.resolve("data"));
      unit.java.add(0, folder.resolve("trace").toString());
      unit.java.addAll(0, TracedDisk.TRACER);
      unit.await("release: 2 IDLE {}").stop();
      TracedDisk disk = new TracedDisk(folder.resolve("trace"), unit.home);
      disk.cut(disk.steps(), any -> true, folder.resolve("whole"));
      assertThat(hashes(folder.resolve("whole")))
          .as("the trace misses nothing")
          .isEqualTo(hashes(unit.home));
      return disk;
    }
  }

  private static Map<String, String> hashes(Path top) throws IOException {
    Map<String, String> hashes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(top)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        hashes.put(top.relativize(file).toString(), Sha256.of(file));
      }
    }
    return hashes;
  }
}
