package org.airguide.bench.guide;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs the {@code airguide} script as a user does, and measures processes with GNU time. */
final class Script {
  static final String JAVA =
      System.getenv()
          .getOrDefault(
              "BENCH_JAVA", Paths.get(System.getProperty("java.home"), "bin", "java").toString());

  /** What the last measured process has printed. */
  final Path output;

  private final Path script;
  private final Path errors;
  private final Path usage;

  Script(Path script, Path work) {
    this.script = script;
    output = work.resolve("output");
    errors = work.resolve("errors");
    usage = work.resolve("usage");
  }

  ProcessBuilder command(String heap, Object... words) {
    ProcessBuilder command = new ProcessBuilder(script.toString());
    Arrays.stream(words).map(Object::toString).forEach(command.command()::add);
    command.environment().put("AIRGUIDE_REBUILD", "false");
    command.environment().merge("JAVA_OPTS", heap, (given, ours) -> ours + " " + given);
    command.environment().put("JAVA_HOME", Paths.get(JAVA, "../..").normalize().toString());
    return command.redirectError(errors.toFile());
  }

  Cost run(String heap, Object... words) throws IOException, InterruptedException {
    return measure(command(heap, words));
  }

  Cost measure(ProcessBuilder process) throws IOException, InterruptedException {
    List<String> timed =
        new ArrayList<>(Arrays.asList("time", "-f", "%U %S %M", "-o", usage.toString()));
    timed.addAll(process.command());
    process.command(timed).redirectOutput(output.toFile()).redirectError(errors.toFile());
    if (process.start().waitFor() != 0) {
      throw failure();
    }
    String[] figures = Files.readAllLines(usage).get(0).split(" ", -1);
    return new Cost(
        Double.parseDouble(figures[0]) + Double.parseDouble(figures[1]),
        Long.parseLong(figures[2]));
  }

  /** Has the start of what the last process has said on standard error. */
  IOException failure() throws IOException {
    String said = new String(Files.readAllBytes(errors), UTF_8);
    return new IOException(said.substring(0, Math.min(said.length(), 300)));
  }
}
