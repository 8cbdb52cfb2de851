package org.airguide.bench.flute;

import static java.util.Objects.requireNonNull;
import static org.airguide.bench.Processes.median;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.airguide.bench.Processes;

/**
 * The whole-receiver benchmark: {@code flute [--peer COMMAND]}. It needs Linux.
 *
 * <p>A contestant is started as {@code COMMAND FILE RUNS}. The file holds datagrams of TSI 1, each
 * after its length in two big-endian bytes. The contestant loads it, and then for each run copies
 * every datagram into a fresh receiver that checks MD5, and prints a line: objects, bytes, seconds,
 * CPU seconds, and the process's peak resident memory in KiB.
 */
public final class Main {
  private static final int PROCESSES = 5;

  private Main() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Map<String, List<String>> contestants = new LinkedHashMap<>();
    contestants.put("Airguide", Processes.java(MeasuredProcess.class, "-Xmx16m"));
    if (arguments.length == 2 && arguments[0].equals("--peer")) {
      contestants.put("peer", Processes.shell(arguments[1]));
    } else if (arguments.length > 0) {
      System.err.println("usage: run flute [--peer COMMAND]");
      System.exit(2);
    }
    System.out.println(
        "| Workload | Receiver | Warm MB/s | Range | Cold MB/s | Warm MB per CPU second | Peak MiB |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (Workload workload : Workload.values()) {
      Path packets = Files.createTempFile("airguide-bench", ".packets");
      try {
        workload.write(packets);
        compare(workload, packets, contestants);
      } finally {
        Files.delete(packets);
      }
    }
    System.out.println("\n" + Processes.load());
  }

  /** Contestants take turns, so that other load on the machine meets them alike. */
  private static void compare(
      Workload workload, Path packets, Map<String, List<String>> contestants)
      throws IOException, InterruptedException {
    Map<String, Score> scores = new LinkedHashMap<>();
    for (int process = 0; process < PROCESSES; process++) {
      for (Map.Entry<String, List<String>> contestant : contestants.entrySet()) {
        scores
            .computeIfAbsent(contestant.getKey(), name -> new Score())
            .add(
                workload,
                Files.size(packets),
                Processes.run(contestant.getValue(), packets, workload.runs));
      }
    }
    scores.forEach(
        (name, score) ->
            System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.0f | %.0f-%.0f | %.0f | %.0f | %.0f |%n",
                workload.label,
                name,
                median(score.warm),
                Collections.min(score.warm),
                Collections.max(score.warm),
                median(score.cold),
                median(score.perCpu),
                median(score.peak)));
    Score ours = requireNonNull(scores.get("Airguide"));
    Score peer = scores.get("peer");
    if (peer != null) {
      System.out.printf(
          Locale.ROOT,
          "| %s | ratio | %.2f | | %.2f | %.2f | %.2f |%n",
          workload.label,
          median(ours.warm) / median(peer.warm),
          median(ours.cold) / median(peer.cold),
          median(ours.perCpu) / median(peer.perCpu),
          median(ours.peak) / median(peer.peak));
    }
  }

  /** One figure of each kind for each process. */
  private static final class Score {
    final List<Double> warm = new ArrayList<>();
    final List<Double> cold = new ArrayList<>();
    final List<Double> perCpu = new ArrayList<>();
    final List<Double> peak = new ArrayList<>();

    void add(Workload workload, long packetBytes, List<double[]> runs) throws IOException {
      double bytes = (double) workload.files * workload.length;
      for (double[] run : runs) {
        if (run[0] != workload.files || run[1] != bytes) {
          throw new IOException("a run received only " + run[0] + " objects, " + run[1] + " bytes");
        }
      }
      List<double[]> later = runs.subList(runs.size() / 2, runs.size());
      warm.add(
          median(later.stream().map(run -> bytes / 1e6 / run[2]).collect(Collectors.toList())));
      perCpu.add(bytes / 1e6 / later.stream().mapToDouble(run -> run[3]).average().orElse(0));
      cold.add(bytes / 1e6 / runs.get(0)[2]);
      peak.add((runs.get(0)[4] * 1024 - packetBytes) / (1 << 20));
    }
  }
}
