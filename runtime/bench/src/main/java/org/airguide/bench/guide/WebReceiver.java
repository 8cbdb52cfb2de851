package org.airguide.bench.guide;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.bench.Processes;

/** A car's profile that has just started, and serves a kept guide on loopback. */
final class WebReceiver implements AutoCloseable {
  /** Linux gives a process's times in hundredths of a second, whatever its own tick. */
  private static final double USER_HZ = 100;

  final String url;

  private final Process process;
  private final String pid;

  WebReceiver(Script script, String heap, Path store) throws IOException {
    ProcessBuilder command =
        script.command(heap, "run", "--profile", "car", "--store", store, "--web", 0);
    command.command().addAll(0, Arrays.asList("sh", "-c", "echo $$; exec \"$@\"", "sh"));
    process = command.start();
    BufferedReader out = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8));
    pid = out.readLine();
    url = out.readLine();
    if (url == null) {
      throw script.failure();
    }
  }

  /** What the server spends on a request. A refusal, or an answer that breaks off, is thrown. */
  Cost get(String path, String encoding) throws IOException {
    double before = cpuSeconds();
    URLConnection request = URI.create(url + path).toURL().openConnection();
    request.setRequestProperty("Accept-Encoding", encoding);
    try (InputStream in = request.getInputStream()) {
      BoundedStreams.discard(in, Long.MAX_VALUE);
    }
    return new Cost(cpuSeconds() - before, Processes.proc(pid + "/status", "VmHWM"));
  }

  private double cpuSeconds() throws IOException {
    String line = Files.readAllLines(Paths.get("/proc", pid, "stat")).get(0);
    String[] fields = line.substring(line.lastIndexOf(')') + 2).split(" ", -1);
    return (Long.parseLong(fields[11]) + Long.parseLong(fields[12])) / USER_HZ;
  }

  @Override
  public void close() throws IOException {
    process.destroy();
    try {
      process.waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }
}
