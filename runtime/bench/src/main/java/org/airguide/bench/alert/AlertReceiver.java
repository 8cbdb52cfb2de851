package org.airguide.bench.alert;

import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonMap;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.guide.GuideView;
import org.airguide.api.host.Location;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;
import org.airguide.atsc3.signalling.AeatRelay;
import org.airguide.atsc3.signature.SignaturePolicy;
import org.airguide.base.concurrent.Ticker;
import org.airguide.base.settings.SettingValues;
import org.airguide.guide.GuideSettings;
import org.airguide.guide.GuideUpdater;
import org.airguide.ip.IpBearer;
import org.airguide.notification.NotificationService;
import org.airguide.notification.NotificationSettings;
import org.airguide.oma.OmaFormat;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.ReceiverClocks;
import org.airguide.receiver.ReceiverSettings;
import org.airguide.store.GuideStore;

/**
 * The receiving stack on real sockets. It times alerts for a minute from the guide's first packet.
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
    Findings findings = (code, where, detail) -> {};
    ReceiverClocks clocks = new ReceiverClocks();
    clocks.addHost(() -> Optional.of(Instant.now()));
    Path folder = Paths.get(arguments[1]);
    AlertReceiver alertReceiver = new AlertReceiver(sendingTimes(folder));
    SignaturePolicy signatures =
        new SignaturePolicy(
            singletonMap("trust", folder.resolve("root.pem").toString()), clocks, findings);
    Map<String, Object> settings = singletonMap("channels", "udp://127.0.0.1:" + (port + 1));
    try (GuideStore store =
            GuideStore.open(folder.resolve("store"), GuideStore.DEFAULT_LIMIT, findings);
        CarouselReceiver receiver =
            new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings);
        GuideUpdater updater =
            new GuideUpdater(
                store,
                receiver,
                clocks,
                findings,
                new GuideSettings(singletonMap("entryPoints", entry), SettingValues.STRICT));
        NotificationService service =
            new NotificationService(
                new NotificationSettings(settings, SettingValues.STRICT),
                receiver,
                clocks,
                findings);
        Ticker ticker =
            new Ticker("notification", service::tick, RuntimeException::printStackTrace)) {
      receiver.addBearer(new LoopbackSignalling(new IpBearer(findings, emptyMap()), port + 2));
      AeatRelay relay = new AeatRelay(receiver, clocks, signatures, () -> "");
      relay.setTaker(service);
      relay.setLive(true);
      service.setLocation(() -> Location.UNKNOWN.withPosition(36.5, -95.5));
      updater.add((GuideFormat) new OmaFormat(findings, emptyMap()));
      receiver.subscribe(SessionRequest.parse(entry), alertReceiver.new Start());
      service.setStore(store);
      service.setGuide(updater.guide());
      service.setControl(updater.control());
      updater.add((GuideListener) change -> service.guideChanged());
      service.add(alertReceiver);
      ticker.start();
      int seconds = 0;
      boolean whole = false;
      while (!whole && seconds < MOST_SECONDS) {
        Thread.sleep(1000);
        updater.tick();
        seconds += alertReceiver.receiving ? 1 : 0;
        whole = seconds % 5 == 0 && updater.guide().ask(GuideView::completeness).isComplete();
      }
      alertReceiver.report(seconds, updater.guide().ask(GuideView::completeness));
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
    private final Bearer ip;
    private final int port;

    LoopbackSignalling(Bearer ip, int port) {
      this.ip = ip;
      this.port = port;
    }

    @Override
    public String name() {
      return ip.name();
    }

    @Override
    public Subscription open(Flow flow, DatagramSink sink) throws IOException {
      return flow.destination().isMulticastAddress()
          ? ip.open(
              Flow.parse("udp://127.0.0.1:" + port), (any, payload) -> sink.accept(flow, payload))
          : ip.open(flow, sink);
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
