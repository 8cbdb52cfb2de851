package org.airguide.kit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;

/**
 * The daemon that the example driver talks to, on loopback and with an emulated tuner behind it.
 */
final class TunerDaemon implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  private final ThreadPoolExecutor threads = (ThreadPoolExecutor) Executors.newFixedThreadPool(2);

  TunerDaemon(TunerDriver hardware) throws IOException {
    threads.prestartAllCoreThreads();
    threads.submit(
        () -> {
          while (true) {
            try (Socket client = server.accept();
                Tuner tuner = hardware.open()) {
              threads.submit(() -> stream(tuner, client));
              obey(client, tuner);
            } catch (SocketException e) {
              if (server.isClosed()) {
                return null;
              }
            }
          }
        });
  }

  int port() {
    return server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
    threads.shutdownNow();
  }

  private static boolean stream(Tuner tuner, Socket client) throws IOException {
    byte[] chunk = new byte[4096];
    for (int count = 0; count >= 0; count = tuner.read(chunk)) {
      client.getOutputStream().write(chunk, 0, count);
    }
    return true;
  }

  private static void obey(Socket client, Tuner tuner) throws IOException {
    BufferedReader commands =
        new BufferedReader(new InputStreamReader(client.getInputStream(), US_ASCII));
    for (String line = commands.readLine(); line != null; line = commands.readLine()) {
      List<Integer> numbers = Stream.of(line.split(" ")).skip(1).map(Integer::valueOf).toList();
      switch (line.split(" ")[0]) {
        case "pids" -> tuner.filter(Set.copyOf(numbers));
        case "tune" -> tuner.tune(new Channel(numbers.get(0), 8_000_000, true));
        default -> tuner.sleep(Duration.ofMillis(numbers.get(0)));
      }
    }
  }
}
