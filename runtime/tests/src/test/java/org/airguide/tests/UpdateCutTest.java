package org.airguide.tests;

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
import org.airguide.fixtures.Outside;
import org.airguide.launcher.Choice;
import org.airguide.update.tuf.Scheme;
import org.airguide.update.tuf.Sha256;
import org.airguide.wire.Durable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One real update is traced, and then cut off after each of its writes, renames and syncs. */
class UpdateCutTest {
  /** How many of the cuts also get a real start. The rest get the launcher's choice alone. */
  private static final int STARTS = Integer.getInteger("airguide.cuts.starts", 2);

  @TempDir Path folder;

  @Test
  void aWholeReleaseStartsAfterEveryCut() throws Exception {
    Outside.program("strace");
    Depot depot = new Depot(folder, "settop", Scheme.ED25519);
    depot.publish(depot.driver(1));
    Path factory = depot.export("factory");
    depot.publish(depot.driver(2));
    Map<Long, Map<String, String>> releases =
        Map.of(0L, hashes(factory), 2L, hashes(depot.export("second")));
    releases.values().forEach(files -> files.remove("root.json"));
    Disk disk = trace(depot, factory);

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
        Path release = Choice.at(home, factory);
        long number = release.equals(factory) ? 0 : 2;
        if (number != 0) {
          assertThat(hashes(release)).as("after step " + step).isEqualTo(releases.get(number));
        }
        chosen.add(number);
        Durable.deleteTree(home);
      }
    }
    assertThat(chosen).hasSizeGreaterThan(300).startsWith(0L).endsWith(2L, 2L, 2L, 2L, 2L);

    for (int start = 0; start < STARTS; start++) {
      Path place = folder.resolve("start" + start);
      disk.cut(
          STARTS > disk.steps() ? start % disk.steps() : random.nextInt(disk.steps()),
          any -> random.nextBoolean(),
          place.resolve("home"));
      try (Unit unit = new Unit(place, factory, depot.repository)) {
        unit.await("release: 2 IDLE {}", "driver 2 has started");
        assertThat(unit.exits).isEmpty();
        assertThat(unit.log()).doesNotContain("finding: ", "damaged");
      }
      Durable.deleteTree(place);
    }
  }

  private Disk trace(Depot depot, Path factory) throws Exception {
    try (Unit unit = new Unit(folder, factory, depot.repository)) {
      unit.java.add(0, folder.resolve("trace").toString());
      unit.java.addAll(0, Disk.TRACER);
      unit.await("release: 2 IDLE {}").stop();
      Disk disk = new Disk(folder.resolve("trace"), unit.home);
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
