package org.airguide.bench.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.concurrent.locks.LockSupport;
import org.airguide.bench.Processes;

/**
 * Sends the large guide, alerts and perhaps a flood over loopback to a receiver in a JVM of its
 * own. The arguments are the ordinary messages a second, for each run.
 */
public final class Main {
  private static final int ALERTS_A_SECOND = 20;
  private static final int PORT = 40_190;

  private Main() {}

  public static void main(String[] arguments) throws Exception {
    for (String flood : arguments.length > 0 ? arguments : new String[] {"0", "5000"}) {
      System.out.println("with " + flood + " ordinary messages a second");
      measure(Integer.parseInt(flood));
      System.out.println(Processes.load());
    }
  }

  private static void measure(int flood) throws Exception {
    Path root =
        Paths.get(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI())
            .resolve("../../../..")
            .normalize();
    String java =
        System.getenv()
            .getOrDefault(
                "BENCH_JAVA", Paths.get(System.getProperty("java.home"), "bin", "java").toString());
    Process receiver =
        new ProcessBuilder(
                java,
                "-XX:+UseSerialGC",
                "-Xmx32m",
                "-cp",
                System.getProperty("java.class.path"),
                Listener.class.getName(),
                "" + PORT)
            .inheritIO()
            .start();
    Process guide =
        new ProcessBuilder(
                root.resolve("airguide").toString(),
                "send",
                "sample:large",
                "--to",
                "udp://127.0.0.1:" + PORT,
                "--rate",
                "8000")
            .inheritIO()
            .start();
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      long start = System.nanoTime();
      long ordinary = 0;
      for (long alerts = 0;
          receiver.isAlive() && guide.isAlive();
          LockSupport.parkNanos(1_000_000)) {
        double seconds = (System.nanoTime() - start) / 1e9;
        while (ordinary < seconds * flood) {
          send(socket, "n" + ordinary++, 1, 201);
        }
        if (alerts < seconds * ALERTS_A_SECOND) {
          send(socket, "alert", ++alerts, 1);
        }
      }
    } finally {
      guide.destroy();
      receiver.destroy();
      guide.waitFor();
    }
  }

  /** Its title is the time of sending, by the monotonic clock that Linux's processes share. */
  private static void send(DatagramSocket socket, String id, long version, int eventType)
      throws IOException {
    String text =
        String.join(" ", Collections.nCopies(12, "Keep away from the harbour and the pier."));
    String head =
        "<NotificationMessage id='"
            + id
            + "' version='"
            + version
            + "' notificationType='0' eventType='"
            + eventType
            + "'><Description xml:lang='en'>"
            + text
            + "</Description><Title>";
    byte[] bytes = (head + System.nanoTime() + "</Title></NotificationMessage>").getBytes(UTF_8);
    socket.send(
        new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), PORT + 1));
  }
}
