package org.airguide.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.airguide.fixtures.TestEnvironment;

/** Runs the {@code airguide} script as a user does, from a folder of the test's own. */
public final class AirguideProcess {
  /** What a finished command left behind. */
  public record Result(int status, String out, String err) {
    /** The rows of tab-separated output, less the header. */
    public List<String[]> rows() {
      return out.lines().skip(1).map(line -> line.split("\t", -1)).toList();
    }

    public Result assertStatus(int expected) {
      assertThat(status).as(err).isEqualTo(expected);
      assertThat(err).doesNotContain("\tat ", "Exception");
      return this;
    }

    /** Checks for the exit status and the single line that bad input gets. */
    public void assertRefused(int expected, String cause) {
      assertStatus(expected);
      assertThat(err).hasLineCount(1).contains(cause);
      assertThat(out).isEmpty();
    }
  }

  /** A command that is under way. Closing it ends it. */
  public record Running(Process process, Path outFile, Path errFile) implements AutoCloseable {
    public String out() throws IOException {
      return Files.readString(outFile);
    }

    public String err() throws IOException {
      return Files.readString(errFile);
    }

    public Result finish() throws IOException, InterruptedException {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("the command ends").isTrue();
      return new Result(process.exitValue(), out(), err());
    }

    /** Sends SIGTERM, which the JVM treats as it does Ctrl-C. */
    public Result interrupt() throws IOException, InterruptedException {
      process.toHandle().destroy();
      return finish();
    }

    @Override
    public void close() {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  /** Where the script keeps its archive of classes, which all tests share. */
  public static final Path CACHE = TestEnvironment.root().resolve("runtime/tests/target/cache");

  private final Path folder;

  /** Every command gets the heap of a device, and {@link #temporary} as its temporary folder. */
  public AirguideProcess(Path folder) {
    this.folder = folder;
  }

  public Path temporary() {
    return folder.resolve("tmp");
  }

  public Result run(Object... arguments) throws IOException, InterruptedException {
    return finish(start(arguments));
  }

  /** Runs a line of sh, in which {@code airguide} is on the PATH and $1... are the arguments. */
  public Result shell(String line, Object... arguments) throws IOException, InterruptedException {
    return finish(startShell(line, arguments));
  }

  public Running startShell(String line, Object... arguments) throws IOException {
    return launch(List.of("sh", "-c", line, "sh"), arguments);
  }

  /** Starts a command, and leaves its standard input open. */
  public Running start(Object... arguments) throws IOException {
    return launch(List.of(TestEnvironment.root().resolve("airguide").toString()), arguments);
  }

  private static Result finish(Running running) throws IOException, InterruptedException {
    try (running) {
      running.process().getOutputStream().close();
      return running.finish();
    }
  }

  private Running launch(List<String> program, Object... arguments) throws IOException {
    List<String> command = new ArrayList<>(program);
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    Map<String, String> environment = builder.environment();
    environment.merge("PATH", TestEnvironment.root().toString(), (path, root) -> root + ":" + path);
    environment.put("AIRGUIDE_REBUILD", "false");
    // A head-end holds the releases that it carries in memory.
    String heap = builder.command().contains("--repo") ? "-Xmx64m" : "-Xmx16m";
    environment.put(
        "JAVA_OPTS",
        heap + " -XX:TieredStopAtLevel=1 -Djava.io.tmpdir=" + Files.createDirectories(temporary()));
    environment.put("XDG_STATE_HOME", folder.resolve("state").toString());
    environment.put("XDG_CACHE_HOME", CACHE.toString());
    environment.put("LC_ALL", "C");
    environment.put("TERM", "xterm");
    return new Running(builder.start(), out, err);
  }
}
