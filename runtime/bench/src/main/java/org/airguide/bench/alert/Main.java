package org.airguide.bench.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.concurrent.locks.LockSupport;
import org.airguide.base.io.DurableFiles;
import org.airguide.bench.Processes;
import org.jspecify.annotations.Nullable;

/**
 * Sends the large guide, alerts and perhaps a flood over loopback to a receiver in a JVM of its
 * own. Each argument is a run: so many ordinary messages a second beside OMA alerts, or {@code
 * signed}.
 */
public final class Main {
  static final String TEXT =
      String.join(" ", Collections.nCopies(12, "Keep away from the harbour and the pier."));

  private static final int ALERTS_A_SECOND = 20;
  private static final int PORT = 40_190;

  private Main() {}

  public static void main(String[] arguments) throws Exception {
    for (String flood : arguments.length > 0 ? arguments : new String[] {"0", "5000", "signed"}) {
      Path folder = Files.createTempDirectory("airguide-bench");
      try {
        boolean signed = flood.equals("signed");
        System.out.println(
            signed ? "in signed AEATs" : "with " + flood + " ordinary messages a second");
        measure(
            signed ? 0 : Integer.parseInt(flood), folder, signed ? new SignedTables(folder) : null);
      } finally {
        DurableFiles.deleteTree(folder);
      }
      System.out.println(Processes.load());
    }
  }

  private static void measure(int flood, Path folder, @Nullable SignedTables tables)
      throws Exception {
    LongBuffer sent = AlertReceiver.sendingTimes(folder);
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
                AlertReceiver.class.getName(),
                "" + PORT,
                folder.toString())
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
          send(socket, message("n" + ordinary++, 1, 201, 0), PORT + 1);
        }
        if (alerts < seconds * ALERTS_A_SECOND) {
          int number = (int) (alerts++ % AlertReceiver.MOST_ALERTS);
          if (tables != null && number % ALERTS_A_SECOND == 0) {
            send(socket, tables.certificationData, PORT + 2);
          }
          byte[] alert =
              tables != null ? tables.alerts.get(number) : message("alert", alerts, 1, number);
          sent.put(number, System.nanoTime());
          send(socket, alert, PORT + (tables != null ? 2 : 1));
        }
      }
    } finally {
      guide.destroy();
      receiver.destroy();
      guide.waitFor();
    }
  }

  /** Its title is its number. */
  private static byte[] message(String id, long version, int eventType, int number) {
    return ("<NotificationMessage id='" + id + "' version='" + version)
        .concat("' notificationType='0' eventType='" + eventType + "'><Description xml:lang='en'>")
        .concat(TEXT + "</Description><Title>" + number + "</Title></NotificationMessage>")
        .getBytes(UTF_8);
  }

  private static void send(DatagramSocket socket, byte[] bytes, int port) throws IOException {
    socket.send(new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), port));
  }
}
