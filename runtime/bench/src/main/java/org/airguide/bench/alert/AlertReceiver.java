package org.airguide.bench.alert;

import static java.util.Collections.emptyMap;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.GuideView;
import org.airguide.api.host.HostLocation;
import org.airguide.api.host.Location;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;
import org.airguide.embedded.Airguide;
import org.airguide.ip.IpBearer;

/**
 * The embedded receiver on real sockets. It times alerts for a minute from the guide's first
 * packet.
 */
public final class AlertReceiver implements NotificationListener {
  /** The numbers of alerts start again after so many. */
  static final int MOST_ALERTS = 1000;

  private static final int MOST_SECONDS = 60;
  private final List<Long> nanos = new ArrayList<>();
  private volatile boolean receiving;
  private long due;
  private int last = -1;

  private final LongBuffer sent;
  private long verified;

  private AlertReceiver(LongBuffer sent) {
    this.sent = sent;
  }

  /** When each alert was sent, by the monotonic clock that Linux's processes share. */
  static LongBuffer sendingTimes(Path folder) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve("sent").toFile(), "rw")) {
      return file.getChannel()
          .map(FileChannel.MapMode.READ_WRITE, 0, 8L * MOST_ALERTS)
          .asLongBuffer();
    }
  }

  /**
   * Takes the guide's port and a folder. Notifications come to the next port, and LLS to the one
   * after.
   */
  public static void main(String[] arguments) throws Exception {
    int port = Integer.parseInt(arguments[0]);
    String entry = "udp://127.0.0.1:" + port;
    Path folder = Paths.get(arguments[1]);
    AlertReceiver listener = new AlertReceiver(sendingTimes(folder));
    System.setProperty("airguide.findings.log", "false");
    try (Airguide airguide =
        Airguide.builder()
            .store(folder.resolve("store"))
            .entryPoint(entry)
            .setting("org.airguide.clock", "system", true)
            .setting("org.airguide.ip", "interface", "127.0.0.1")
            .setting("org.airguide.atsc3", "discover", true)
            .setting("org.airguide.atsc3", "trust", folder.resolve("root.pem"))
            .setting("org.airguide.notification", "channels", "udp://127.0.0.1:" + (port + 1))
            .service(Bearer.class, new LoopbackSignalling(port + 2))
            .service(HostLocation.class, () -> Location.UNKNOWN.withPosition(36.5, -95.5))
            .onNotification(listener)
            .start()) {
      airguide.service(Receiver.class).subscribe(SessionRequest.parse(entry), listener.new Start());
      int seconds = 0;
      boolean whole = false;
      while (!whole && seconds < MOST_SECONDS) {
        Thread.sleep(1000);

        seconds += listener.receiving ? 1 : 0;
        whole = seconds % 5 == 0 && airguide.guide().ask(GuideView::completeness).isComplete();
      }
      listener.report(seconds, airguide.guide().ask(GuideView::completeness));
    }
    System.exit(0);
  }

  @Override
  public synchronized void notified(Notification message) {
    long now = System.nanoTime();
    if (receiving && message.kind() == Notification.Kind.EMERGENCY) {
      int number = Integer.parseInt(message.titles().toString());
      nanos.add(now - sent.get(number));
      verified += message.isVerified() ? 1 : 0;
      due += last < 0 ? 1 : Math.floorMod(number - last, MOST_ALERTS);
      last = number;
    }
  }

  private synchronized void report(int seconds, Completeness guide) {
    Collections.sort(nanos);
    System.out.printf(
        Locale.ROOT,
        "  %d of %d declared fragments after %d s; %d of %d alerts heard, %d verified; median %.2f ms, 99th percentile %.2f ms, longest %.2f ms%n",
        guide.declared() - guide.missing(),
        guide.declared(),
        seconds,
        nanos.size(),
        due,
        verified,
        nanos.get(nanos.size() / 2) / 1e6,
        nanos.get(nanos.size() * 99 / 100) / 1e6,
        nanos.get(nanos.size() - 1) / 1e6);
  }

  /** Brings low level signalling from a port on loopback, since nothing here sends to a group. */
  private static final class LoopbackSignalling implements Bearer {
    private final Bearer ip = new IpBearer((code, where, detail) -> {}, emptyMap());
    private final int port;

    LoopbackSignalling(int port) {
      this.port = port;
    }

    @Override
    public String name() {
      return "signalling";
    }

    @Override
    public Subscription open(Flow flow, DatagramSink sink) throws IOException {
      return flow.destination().isMulticastAddress()
          ? ip.open(
              Flow.parse("udp://127.0.0.1:" + port), (any, payload) -> sink.accept(flow, payload))
          : () -> {};
    }
  }

  private final class Start implements ObjectListener {
    @Override
    public boolean wants(ObjectAddress object) {
      receiving = true;
      return false;
    }

    @Override
    public void received(ReceivedObject object) {}
  }
}
