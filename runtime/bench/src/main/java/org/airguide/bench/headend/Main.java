package org.airguide.bench.headend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.bench.Processes;

/** Runs {@code send} and {@code serve} as a user does. The argument is the number of runs. */
public final class Main {
  private static final int CONNECTIONS = 4;
  private static final int SECONDS = 5;

  private Main() {}

  public static void main(String[] arguments) throws Exception {
    int runs = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 3;
    String airguide =
        Paths.get(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI())
            .resolve("../../../../airguide")
            .normalize()
            .toString();
    Path capture = Files.createTempFile("airguide-bench", ".pcap");
    try {
      // The script builds first if it must, which is not to be timed.
      send(airguide, "sample:demo", capture);
      List<Double> seconds = new ArrayList<>();
      for (int i = 0; i < runs; i++) {
        seconds.add(send(airguide, "sample:large", capture));
      }
      print("send sample:large, s", seconds);
      System.out.printf(Locale.ROOT, "  one round: %.0f MB%n", Files.size(capture) / 1e6);
    } finally {
      Files.deleteIfExists(capture);
    }
    serve(airguide, runs);
    System.out.println(Processes.load());
  }

  private static double send(String airguide, String guide, Path capture)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    if (new ProcessBuilder(airguide, "send", guide, "--to", capture.toString())
            .inheritIO()
            .start()
            .waitFor()
        != 0) {
      throw new IOException("send has failed");
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private static void serve(String airguide, int runs) throws Exception {
    Process server =
        new ProcessBuilder(airguide, "serve", "sample:large", "--listen", "0")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader out =
        new BufferedReader(new InputStreamReader(server.getInputStream(), UTF_8))) {
      URI url = URI.create(requireNonNull(out.readLine(), "serve has failed"));
      List<String> ids = new ArrayList<>();
      try (QueryClient queryClient = new QueryClient(url)) {
        Matcher line =
            Pattern.compile("<Fragment [^>]*? id=\"([^\"]*)")
                .matcher(queryClient.post("type=sgdd"));
        while (line.find()) {
          ids.add(line.group(1));
        }
      }
      System.out.println("serve sample:large, " + ids.size() + " fragments");
      for (int idsPerQuery : new int[] {1, 50}) {
        rate(url, ids, idsPerQuery);
        List<Double> rates = new ArrayList<>();
        for (int i = 0; i < runs; i++) {
          rates.add(rate(url, ids, idsPerQuery));
        }
        print("  queries for " + idsPerQuery + " a second", rates);
      }
    } finally {
      server.destroy();
      server.waitFor();
    }
  }

  private static double rate(URI url, List<String> ids, int idsPerQuery) throws Exception {
    long start = System.nanoTime();
    Callable<Long> client =
        () -> {
          try (QueryClient queryClient = new QueryClient(url)) {
            return queryClient.askUntil(
                start + TimeUnit.SECONDS.toNanos(SECONDS), ids, idsPerQuery, new Random());
          }
        };
    ExecutorService threads = Executors.newFixedThreadPool(CONNECTIONS);
    try {
      long queries = 0;
      for (Future<Long> count : threads.invokeAll(Collections.nCopies(CONNECTIONS, client))) {
        queries += count.get();
      }
      return queries * 1e9 / (System.nanoTime() - start);
    } finally {
      threads.shutdown();
    }
  }

  private static void print(String what, List<Double> values) {
    System.out.printf(
        Locale.ROOT,
        "%s: %.1f (%.1f to %.1f)%n",
        what,
        Processes.median(values),
        Collections.min(values),
        Collections.max(values));
  }
}
