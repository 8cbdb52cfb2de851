package org.airguide.bench.guide;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Locale;
import org.airguide.base.io.DurableFiles;
import org.airguide.bench.Processes;

/**
 * Runs each measurement in a JVM of its own, with a device's heap. The arguments are the number of
 * runs, and the dialect.
 */
public final class Main {
  private static final String JAVA =
      Paths.get(System.getProperty("java.home"), "bin", "java").toString();

  private Main() {}

  public static void main(String[] arguments) throws Exception {
    int runs = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 3;
    String dialect = arguments.length > 1 ? arguments[1] : "oma";
    Path root = Processes.root();
    Path work = Files.createTempDirectory("airguide-bench");
    try {
      double usual = measure(root, work, "usual", "-Xmx16m", runs, dialect);
      double large = measure(root, work, "large", "-Xmx32m", runs, dialect);
      System.out.println(Processes.load());
      System.out.printf(Locale.ROOT, "large / usual, on the car profile: %.1f%n", large / usual);
    } finally {
      DurableFiles.deleteTree(work);
    }
  }

  /**
   * Gives the median seconds that the car profile takes to start, receive the guide and print now
   * and next.
   */
  private static double measure(
      Path root, Path work, String size, String heap, int runs, String dialect) throws Exception {
    String capture = work.resolve(size + ".pcap").toString();
    String store = work.resolve("store").toString();
    Processes.output(
        root.resolve("airguide").toString(),
        "send",
        "sample:" + size,
        "--dialect",
        dialect,
        "--to",
        capture);
    String launcher = root.resolve("runtime/profiles/target/release/car/launcher.jar").toString();
    String java = System.getenv().getOrDefault("BENCH_JAVA", JAVA);
    double[] seconds = new double[runs];
    for (int i = 0; i < runs; i++) {
      long start = System.nanoTime();
      Processes.output(
          java,
          "-XX:+UseSerialGC",
          heap,
          "-Dairguide.addons=commands",
          "-jar",
          launcher,
          "guide",
          capture,
          "--store",
          store);
      seconds[i] = (System.nanoTime() - start) / 1e9;
      DurableFiles.deleteTree(Paths.get(store));
    }
    Arrays.sort(seconds);
    System.out.printf(
        Locale.ROOT,
        "%s guide, %s%n  car profile, start to table: %.1f s (%.1f to %.1f)%n",
        size,
        heap,
        seconds[runs / 2],
        seconds[0],
        seconds[runs - 1]);
    System.out.print(
        Processes.output(
            java,
            "-XX:+UseSerialGC",
            heap,
            "-cp",
            System.getProperty("java.class.path"),
            MeasuredReceiver.class.getName(),
            capture,
            store));
    DurableFiles.deleteTree(Paths.get(store));
    return seconds[runs / 2];
  }
}
