package org.airguide.soak;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.airguide.base.io.DurableFiles;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.update.tuf.Sha256;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FuzzTest {
  /** With a time, Jazzer runs that long on each target. Without, it gets a short run on one. */
  private static final int SECONDS = Integer.getInteger("airguide.fuzz.seconds", 0);

  static Stream<String> targets() {
    return Stream.of(FuzzTargets.class.getDeclaredMethods())
        .filter(method -> Modifier.isPublic(method.getModifiers()))
        .map(Method::getName)
        .filter(name -> name.matches(System.getProperty("airguide.fuzz.targets", ".*")))
        .sorted();
  }

  static Stream<String> guided() {
    return SECONDS > 0 ? targets() : Stream.of("omaUnit");
  }

  @ParameterizedTest
  @MethodSource("targets")
  void inputsThatOnceBrokeItAndDamagedSeedsAreTakenOrRefused(String target) throws Throwable {
    List<byte[]> seeds = FuzzSeeds.of(target);
    boolean takesOne = false;
    for (byte[] seed : seeds) {
      takesOne |= Fuzzer.feed(target, seed);
    }
    assertThat(takesOne).as("some seed is sound").isTrue();
    for (byte[] input : FuzzSeeds.kept(target)) {
      Fuzzer.feed(target, input);
    }
    Random random = new Random(1);
    for (int i = 0; i < 60; i++) {
      byte[] input = seeds.get(random.nextInt(seeds.size())).clone();
      random.ints(1 + i % 4, 0, input.length).forEach(at -> input[at] = (byte) random.nextInt());
      Fuzzer.feed(target, input);
    }
  }

  /** What it finds is left in target/fuzz. Once that is mended, keep it in src/test/resources. */
  @ParameterizedTest
  @MethodSource("guided")
  void jazzerFindsNothing(String target) throws Exception {
    Path folder = TestEnvironment.root().resolve("runtime/soak/target/fuzz").resolve(target);
    Path corpus = folder.resolve("corpus");
    if (SECONDS == 0) {
      DurableFiles.deleteTree(corpus);
    }
    Files.createDirectories(corpus);
    for (byte[] seed : FuzzSeeds.of(target)) {
      Files.write(corpus.resolve(Sha256.of(seed)), seed);
    }
    Path log = folder.resolve("log");
    Process jazzer =
        new ProcessBuilder(
                "java",
                "-Xmx128m",
                "-XX:+UseSerialGC",
                "-XX:-OmitStackTraceInFastThrow",
                "-Dairguide.root=" + TestEnvironment.root(),
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Fuzzer.class.getName(),
                "--target_args=" + target,
                "--instrumentation_includes=org.airguide.**" + File.pathSeparator + "org.kxml2.**",
                "--keep_going=5",
                "-seed=1",
                "-timeout=30",
                "-max_len=" + FuzzSeeds.MOST_BYTES,
                SECONDS > 0 ? "-max_total_time=" + SECONDS : "-runs=5000",
                corpus.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    int status = jazzer.waitFor();
    String output = Files.readString(log, ISO_8859_1);
    assertThat(status == 0 && output.contains("DONE") && !output.contains("== Java Exception"))
        .as("see " + log)
        .isTrue();
  }
}
