package org.airguide.bench.footprint;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.guide.Guide;
import org.airguide.base.io.DurableFiles;
import org.airguide.bench.Processes;
import org.airguide.fixtures.TestBundles;
import org.airguide.soak.RollingHeadEnd;

/**
 * Takes turns between bare Felix and the car profile. The argument picks {@code start} or {@code
 * wear}.
 */
public final class Main {
  private static final int RUNS = 9;

  private final Path work;
  private final Path car;
  private final String java =
      System.getenv()
          .getOrDefault(
              "BENCH_JAVA", Paths.get(System.getProperty("java.home"), "bin", "java").toString());

  private Main(Path work, Path car) {
    this.work = work;
    this.car = car;
  }

  public static void main(String[] arguments) throws Exception {
    String part = arguments.length > 0 ? arguments[0] : "";
    Path work = Files.createTempDirectory("airguide-bench");
    Path releases = Processes.root().resolve("runtime/profiles/target/release");
    try {
      if (!part.equals("wear")) {
        for (String name : Arrays.asList("settop-armv7", "car-armv7", "car-aarch64")) {
          System.out.printf(Locale.ROOT, "%s: %.2f MB%n", name, megabytes(releases.resolve(name)));
        }
        new Main(
                work,
                releases.resolve("car-" + System.getProperty("os.arch").replace("amd64", "x86_64")))
            .compare();
      }
      if (!part.equals("start")) {
        System.out.println("usual guide: " + FlashWear.measure(work, false));
        System.out.println("large guide: " + FlashWear.measure(work, true));
      }
      System.out.println(Processes.load());
    } finally {
      DurableFiles.deleteTree(work);
    }
  }

  private void compare() throws Exception {
    Map<String, List<String>> commands = new LinkedHashMap<>();
    commands.put("bare Felix", bare());
    commands.put("usual guide", withGuide("usual", "-Xmx16m"));
    commands.put("large guide", withGuide("large", "-Xmx32m"));
    Map<String, List<double[]>> results = new LinkedHashMap<>();
    for (int run = 0; run < RUNS; run++) {
      for (Map.Entry<String, List<String>> command : commands.entrySet()) {
        results
            .computeIfAbsent(command.getKey(), any -> new ArrayList<>())
            .add(start(command.getValue()));
      }
    }
    List<double[]> bare = results.values().iterator().next();
    results.forEach(
        (name, runs) ->
            System.out.printf(
                Locale.ROOT,
                "%s: start %.2f s (%.2f times), resident %.0f MB (%.2f times)%n",
                name,
                median(runs, 0),
                median(runs, 0) / median(bare, 0),
                median(runs, 1),
                median(runs, 1) / median(bare, 1)));
  }

  private List<String> bare() throws IOException {
    Path folder =
        addOn(
            "bare",
            ReadyComponent.class,
            "",
            "<property name='airguide.loader' value='settings'/>"
                + "<service><provide interface='java.util.concurrent.Callable'/></service>");
    for (String name : Arrays.asList("launcher.jar", "framework.jar")) {
      Files.copy(car.resolve(name), folder.resolve(name));
    }
    for (String line : Files.readAllLines(car.resolve("bundles.list"))) {
      if (line.matches(".*(felix\\.scr|service\\.component|util\\.function|util\\.promise).*")) {
        Path jar = car.resolve(line.substring(2));
        Path copy = Files.copy(jar, folder.resolve(jar.getFileName()));
        Files.write(
            folder.resolve("bundles.list"),
            Collections.singleton("1 " + copy),
            StandardOpenOption.APPEND);
      }
    }
    System.out.printf(Locale.ROOT, "bare Felix: %.2f MB%n", megabytes(folder));
    return command(folder, "-Xmx16m");
  }

  private List<String> withGuide(String size, String heap) throws Exception {
    Path store = work.resolve(size + "-store");
    String script = Processes.root().resolve("airguide").toString();
    Processes.output(
        script, "send", "sample:" + size, "--to", work.resolve("guide.pcap").toString());
    String[] row =
        Processes.output(
                script,
                "-q",
                "guide",
                work.resolve("guide.pcap").toString(),
                "--store",
                store.toString(),
                "--format",
                "tsv")
            .split("\n", 3)[1]
            .split("\t", 2);
    Path config = work.resolve(size + ".json");
    Files.write(
        config,
        Collections.singleton(
            new String(Files.readAllBytes(car.resolve("config.json")), UTF_8)
                .replaceFirst(
                    "\\{",
                    "{\"org.airguide.clock\": {\"system\": true}, \"org.airguide.store\": {\"folder\": \""
                        + store
                        + "\"},")));
    Path application =
        addOn(
            size,
            FirstAnswer.class,
            "Import-Package: org.airguide.api.guide,org.airguide.api.model",
            "<reference name='guide' interface='" + Guide.class.getName() + "' parameter='0'/>");
    return command(
        car,
        heap,
        "-Dairguide.config=" + config,
        "-Dairguide.addons=" + application,
        "-Dbench.origin=" + RollingHeadEnd.FLOW.fromAnySource(),
        "-Dbench.service=" + row[0]);
  }

  private Path addOn(String name, Class<?> component, String imports, String reference)
      throws IOException {
    Map<String, byte[]> files = TestBundles.codeOf(component);
    files.put(
        "component.xml",
        String.format(
                "<s:component xmlns:s='http://www.osgi.org/xmlns/scr/v1.4.0' immediate='true' init='%d'><implementation class='%s'/>%s</s:component>",
                imports.isEmpty() ? 0 : 1, component.getName(), reference)
            .getBytes(UTF_8));
    Path folder = Files.createDirectories(work.resolve(name));
    Files.write(
        folder.resolve("app.jar"),
        TestBundles.bundle(
            "app", Arrays.asList("Service-Component: component.xml", imports), files));
    Files.write(
        folder.resolve("bundles.list"),
        Arrays.asList("airguide-bundles 1", (imports.isEmpty() ? 1 : 2) + " app.jar"));
    return folder;
  }

  private List<String> command(Path release, String... options) {
    List<String> command =
        new ArrayList<>(
            Arrays.asList(
                java,
                "-XX:+UseSerialGC",
                "-XX:NewRatio=7",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData"));
    Collections.addAll(command, options);
    Collections.addAll(command, "-jar", release.resolve("launcher.jar").toString());
    return command;
  }

  /**
   * Gives the seconds until it is ready, and the most megabytes that were resident by two seconds
   * later.
   */
  private double[] start(List<String> command) throws IOException, InterruptedException {
    List<String> shell = new ArrayList<>(Arrays.asList("sh", "-c", "echo $$; exec \"$@\"", "sh"));
    shell.addAll(command);
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(shell).redirectError(work.resolve("errors").toFile()).start();
    try (BufferedReader out =
        new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8))) {
      String pid = out.readLine();
      String line = out.readLine();
      double seconds = (System.nanoTime() - start) / 1e9;
      if (!"ready".equals(line)) {
        throw new IOException(command + " says " + line);
      }
      Thread.sleep(2000);
      return new double[] {seconds, Processes.proc(pid + "/status", "VmHWM") * 1024 / 1e6};
    } finally {
      process.destroy();
      process.waitFor();
    }
  }

  private static double median(List<double[]> runs, int column) {
    return Processes.median(runs.stream().map(run -> run[column]).collect(Collectors.toList()));
  }

  private static double megabytes(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum()
          / 1e6;
    }
  }
}
