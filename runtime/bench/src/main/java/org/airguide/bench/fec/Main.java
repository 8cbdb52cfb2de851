package org.airguide.bench.fec;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.airguide.bench.Processes;
import org.airguide.fec.FecException;
import org.jspecify.annotations.Nullable;

/**
 * The decoders beside their peers: {@code fec [--peer WORKLOADS COMMAND]...}, where WORKLOADS is a
 * regular expression for the names of {@link Workload}. It needs Linux.
 *
 * <p>A contestant is started as {@code COMMAND FILE RUNS}. The file holds big-endian 32-bit numbers
 * (the FEC Encoding ID, K, the symbol length, a count, and so many ESIs), then those symbols, then
 * the source block. In its first run the contestant decodes once, and in each other for at least
 * 0.4 s, keeping nothing that depends on the ESIs. After each run it checks the result and prints a
 * line: decodings, seconds, and CPU seconds of the whole process.
 */
public final class Main {
  private static final int PROCESSES = 3;
  private static final int RUNS = 16;

  private Main() {}

  public static void main(String[] arguments)
      throws IOException, InterruptedException, FecException {
    Map<Workload, String> peers = new EnumMap<>(Workload.class);
    for (int i = 0; i < arguments.length; i += 3) {
      boolean matched = false;
      for (Workload workload : Workload.values()) {
        if (i + 2 < arguments.length
            && arguments[i].equals("--peer")
            && workload.name().matches(arguments[i + 1])) {
          peers.put(workload, arguments[i + 2]);
          matched = true;
        }
      }
      if (!matched) {
        System.err.println("usage: run fec [--peer WORKLOADS COMMAND]...");
        System.err.println("WORKLOADS must match some of " + Arrays.toString(Workload.values()));
        System.exit(2);
      }
    }
    System.out.println(
        "| Workload | Lost | MB/s | Range | Cold ms | Peer MB/s | Peer cold ms | Ratio |");
    System.out.println("|---|---|---|---|---|---|---|---|");
    for (Workload workload : Workload.values()) {
      Path file = Files.createTempFile("airguide-bench", ".block");
      try {
        workload.block().write(file);
        compare(workload, file, peers.get(workload));
      } finally {
        Files.delete(file);
      }
    }
    System.out.println("\n" + Processes.load());
  }

  /** Contestants take turns, so that other load on the machine meets them alike. */
  private static void compare(Workload workload, Path file, @Nullable String command)
      throws IOException, InterruptedException {
    Score ours = new Score();
    Score peer = new Score();
    for (int process = 0; process < PROCESSES; process++) {
      ours.add(
          workload, Processes.run(Processes.java(MeasuredProcess.class, "-Xmx512m"), file, RUNS));
      if (command != null) {
        peer.add(workload, Processes.run(Processes.shell(command), file, RUNS));
      }
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %.0f | %.0f-%.0f | %.0f |",
        workload,
        workload.lost,
        Processes.median(ours.warm),
        Collections.min(ours.warm),
        Collections.max(ours.warm),
        Processes.median(ours.cold));
    if (command == null) {
      System.out.println(" | | |");
    } else {
      System.out.printf(
          Locale.ROOT,
          " %.1f | %.1f | %.1f |%n",
          Processes.median(peer.warm),
          Processes.median(peer.cold),
          Processes.median(ours.warm) / Processes.median(peer.warm));
    }
  }

  /** One figure of each kind for each process. */
  private static final class Score {
    final List<Double> warm = new ArrayList<>();
    final List<Double> cold = new ArrayList<>();

    void add(Workload workload, List<double[]> runs) {
      double megabytes = (double) workload.k * Workload.SYMBOL_LENGTH / 1e6;
      warm.add(
          Processes.median(
              runs.subList(RUNS / 2, RUNS).stream()
                  .map(run -> run[0] * megabytes / run[2])
                  .collect(Collectors.toList())));
      cold.add(runs.get(0)[1] * 1000);
    }
  }
}
