package org.airguide.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.airguide.base.bytes.BoundedStreams;

/** Runs the contestants of a benchmark, each in a process of its own. */
public final class Processes {
  private Processes() {}

  /** The command for a class of this module. */
  public static List<String> java(Class<?> main, String heap) {
    return Arrays.asList(
        Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
        heap,
        "-XX:+UseSerialGC",
        "-cp",
        System.getProperty("java.class.path"),
        main.getName());
  }

  /** The command for a peer, as its user typed it. */
  public static List<String> shell(String command) {
    return Arrays.asList("sh", "-c", command + " \"$@\"", "peer");
  }

  /** Starts {@code COMMAND FILE RUNS}, and gives the numbers that it prints for each run. */
  public static List<double[]> run(List<String> contestant, Path file, int runs)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(contestant);
    command.addAll(Arrays.asList(file.toString(), Integer.toString(runs)));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    List<double[]> lines;
    try (BufferedReader output =
        new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8))) {
      lines =
          output
              .lines()
              .map(
                  line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
              .collect(Collectors.toList());
    }
    if (process.waitFor() != 0 || lines.size() != runs) {
      throw new IOException(command + " failed after " + lines.size() + " runs");
    }
    return lines;
  }

  /** Runs a command, and gives all that it prints. A warning counts as a failure. */
  public static String output(String... command) throws IOException, InterruptedException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(BoundedStreams.readAll(process.getInputStream()), UTF_8);
    if (process.waitFor() != 0 || output.contains("warning:")) {
      throw new IOException(String.join(" ", command) + " failed:\n" + output);
    }
    return output;
  }

  public static double median(List<Double> values) {
    List<Double> sorted = new ArrayList<>(values);
    Collections.sort(sorted);
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }

  /** The project's root folder. */
  public static Path root() {
    return codeOf(Processes.class).resolve("../../../..").normalize();
  }

  /** The jar or folder that a class comes from. */
  public static Path codeOf(Class<?> type) {
    return Paths.get(
        URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }

  /**
   * A number from one of Linux's files about a process, such as {@code wchar} in {@code self/io}.
   */
  public static long proc(String file, String name) throws IOException {
    return Files.readAllLines(Paths.get("/proc", file)).stream()
        .filter(line -> line.startsWith(name + ":"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  /** A line that says how busy the machine is. */
  public static String load() throws IOException {
    return "Load average: " + Files.readAllLines(Paths.get("/proc/loadavg")).get(0);
  }
}
