package org.airguide.tests.update;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A real launcher's process, under a supervisor that starts it again whenever it has ended. */
public final class SupervisedUnit implements AutoCloseable {
  /** What comes before the JVM's options. */
  public final List<String> java = new ArrayList<>(List.of("java"));

  public final Map<String, Object> properties = new TreeMap<>();

  /** The exit status of each process that ended by itself. */
  public final List<Integer> exits = new ArrayList<>();

  final Path home;
  private final Path folder;
  private final Path factory;
  private final Path log;
  private Process process;
  private int mark;

  public SupervisedUnit(Path folder, Path factory, Object source) throws IOException {
    this.folder = folder;
    this.factory = factory;
    home = Files.createDirectories(folder.resolve("home"));
    log = Files.createTempFile(folder, "unit", ".log");
    properties.put("airguide.home", home);
    properties.put("airguide.update.sources", source);
    properties.put("airguide.trial.seconds", 1);
    properties.put("java.io.tmpdir", Files.createDirectories(folder.resolve("tmp")));
  }

  /** Runs until it has printed all of these since the last {@link #forget}. */
  public SupervisedUnit await(String... texts) throws Exception {
    long start = System.nanoTime();
    while (!Stream.of(texts).allMatch(log()::contains)) {
      if (process != null && !process.isAlive()) {
        exits.add(process.exitValue());
        process = null;
      } else if (process == null) {
        start();
      }
      if (exits.size() > 12
          || System.nanoTime() - start
              > TimeUnit.MINUTES.toNanos(Integer.getInteger("airguide.unit.minutes", 5))) {
        throw new AssertionError("waited in vain for " + List.of(texts) + " in:\n" + log());
      }
      Thread.sleep(20);
    }
    return this;
  }

  public String log() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8).substring(mark);
  }

  public SupervisedUnit forget() throws IOException {
    mark += log().length();
    exits.clear();
    return this;
  }

  /** Ends it in order, as SIGTERM does. */
  SupervisedUnit stop() throws IOException, InterruptedException {
    // A tracer ends with the process that it traces.
    process.children().findFirst().orElse(process.toHandle()).destroy();
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).as(log()).isTrue();
    process = null;
    return forget();
  }

  /** Ends it at once, as ignition-off does. */
  public SupervisedUnit kill() throws IOException {
    close();
    return forget();
  }

  @Override
  public void close() {
    if (process != null) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
      process = null;
    }
  }

  private void start() throws IOException {
    List<String> command = new ArrayList<>(java);
    command.addAll(
        List.of("-Xmx16m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
    properties.forEach((name, value) -> command.add("-D" + name + "=" + value));
    command.addAll(List.of("-jar", factory.resolve("launcher.jar").toString()));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("XDG_STATE_HOME", folder.resolve("state").toString());
    process =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
  }
}
