package org.airguide.oma;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.model.Service;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Feeds a history of updates lost, repeated and out of order, and compares the guide with a simple
 * model.
 */
class UpdateModelTest {
  private static final int IDS = 3;

  /**
   * One step of a fragment's true history, with the genres that it leaves, or null once deleted.
   */
  private record Step(String id, long age, OmaBytes.Entry entry, List<String> genres) {}

  /** The latest step applied, and the latest that could not be. */
  private static final class Model {
    Step applied;
    long missed = -1;

    void take(Step step) {
      long age = applied == null ? -1 : applied.age;
      boolean held = applied != null && applied.genres != null;
      int operation = step.entry.operation();
      if (step.age <= age) {
        return;
      }
      if (operation < 2 || operation == 5 || (held && step.age == age + 1)) {
        missed = operation == 1 || applied == null ? -1 : missed;
        applied = step;
      } else if (applied != null) {
        missed = Math.max(missed, step.age);
      }
    }

    String shown() {
      return applied == null || applied.genres == null
          ? "-"
          : applied.entry.version() + " " + applied.genres + " " + (missed > applied.age);
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theGuideFollowsTheModelAndCatchesUpInTheEnd(int seed, @TempDir Path folder)
      throws IOException {
    Random random = new Random(seed);
    List<Step> history = new ArrayList<>();
    IntStream.range(0, IDS).forEach(i -> history.addAll(history("s" + i, random)));
    history.sort(Comparator.comparingLong(Step::age));
    Map<String, Model> models = new HashMap<>();
    try (OmaRig rig = new OmaRig(folder).start()) {
      for (int position = 0; position < history.size(); position += random.nextInt(3)) {
        List<Step> unit = new ArrayList<>();
        for (int left = random.nextInt(3); left >= 0; left--) {
          unit.add(history.get(Math.max(0, position - random.nextInt(8))));
        }
        feed(rig, unit, models);
        if (random.nextInt(25) == 0) {
          rig.restart();
        }
      }
      feed(rig, history, models);
      for (Step last : history.subList(history.size() - IDS, history.size())) {
        assertThat(shown(rig, last.id))
            .isEqualTo(
                last.genres == null ? "-" : last.entry.version() + " " + last.genres + " false");
      }
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("airguide.update.seeds", 25));
  }

  private static void feed(OmaRig rig, List<Step> unit, Map<String, Model> models)
      throws IOException {
    rig.unit(OmaBytes.draft(unit.stream().map(Step::entry).toArray(OmaBytes.Entry[]::new)));
    unit.forEach(step -> models.computeIfAbsent(step.id, id -> new Model()).take(step));
    models.forEach(
        (id, model) ->
            assertThat(shown(rig, id)).as("%s after %s", id, unit).isEqualTo(model.shown()));
  }

  private static String shown(OmaRig rig, String id) {
    return rig.ask(view -> view.find(OmaRig.key(id), Service.class))
        .map(one -> one.version() + " " + one.genres() + " " + one.isStale())
        .orElse("-");
  }

  /** Versions start just below the wrap. */
  private static List<Step> history(String id, Random random) {
    List<Step> steps = new ArrayList<>();
    List<String> genres = null;
    long first = 0xFFFFFFFFL - random.nextInt(12);
    for (int age = 0; age < 12; age++) {
      int operation = genres == null ? 0 : 1 + random.nextInt(5);
      String genre = operation == 4 && !genres.isEmpty() ? genres.get(0) : "g" + age;
      genres =
          switch (operation) {
            case 1 -> null;
            case 2 -> Stream.concat(genres.stream(), Stream.of(genre)).toList();
            case 4 -> genres.stream().skip(1).toList();
            default -> List.of(genre);
          };
      long version = (first + age) & 0xFFFFFFFFL;
      String text =
          "<Service id='%s' version='%d'><Genre>%s</Genre></Service>".formatted(id, version, genre);
      steps.add(
          new Step(id, age, new OmaBytes.Entry(id.hashCode(), version, operation, text), genres));
    }
    return steps;
  }
}
