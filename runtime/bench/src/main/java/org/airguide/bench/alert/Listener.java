package org.airguide.bench.alert;

import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonMap;
import static java.util.stream.Collectors.toList;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.guide.GuideView;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;
import org.airguide.guide.GuideKeeper;
import org.airguide.guide.GuideSettings;
import org.airguide.ip.IpBearer;
import org.airguide.notification.NotificationCentre;
import org.airguide.notification.NotificationSettings;
import org.airguide.oma.OmaFormat;
import org.airguide.receiver.CarouselReceiver;
import org.airguide.receiver.Clocks;
import org.airguide.store.Store;
import org.airguide.wire.port.Ticker;

/**
 * The receiving stack on real sockets. It times alerts for a minute from the guide's first packet.
 */
public final class Listener implements NotificationListener {
  private static final int MOST_SECONDS = 60;
  private final List<Long> nanos = new ArrayList<>();
  private volatile boolean receiving;
  private long first = -1;
  private long last;

  private Listener() {}

  /** Takes the guide's port. The notifications come to the next. */
  public static void main(String[] arguments) throws Exception {
    int port = Integer.parseInt(arguments[0]);
    String entry = "udp://127.0.0.1:" + port;
    Findings findings = (code, where, detail) -> {};
    Clocks clocks = new Clocks();
    clocks.addHost(() -> Optional.of(Instant.now()));
    Listener listener = new Listener();
    Path folder = Files.createTempDirectory("airguide-bench");
    Map<String, Object> settings = singletonMap("channels", "udp://127.0.0.1:" + (port + 1));
    try (Store store = Store.open(folder, Store.DEFAULT_LIMIT, findings);
        CarouselReceiver receiver =
            new CarouselReceiver(org.airguide.receiver.Settings.DEFAULT, clocks, findings);
        GuideKeeper keeper =
            new GuideKeeper(
                store,
                receiver,
                clocks,
                findings,
                new GuideSettings(singletonMap("entryPoints", entry)));
        NotificationCentre centre =
            new NotificationCentre(new NotificationSettings(settings), receiver, clocks, findings);
        Ticker ticker =
            new Ticker("notification", centre::tick, RuntimeException::printStackTrace)) {
      receiver.addBearer(new IpBearer(findings, emptyMap()));
      keeper.add((GuideFormat) new OmaFormat(findings, emptyMap()));
      receiver.subscribe(SessionRequest.parse(entry), listener.new Start());
      centre.setStore(store);
      centre.setGuide(keeper.guide());
      centre.setControl(keeper.control());
      keeper.add((GuideListener) change -> centre.guideChanged());
      centre.add(listener);
      ticker.start();
      int seconds = 0;
      boolean whole = false;
      while (!whole && seconds < MOST_SECONDS) {
        Thread.sleep(1000);
        keeper.tick();
        seconds += listener.receiving ? 1 : 0;
        whole = seconds % 5 == 0 && keeper.guide().ask(GuideView::completeness).isComplete();
      }
      listener.report(seconds, keeper.guide().ask(GuideView::completeness));
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.collect(toList())) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
    System.exit(0);
  }

  @Override
  public synchronized void notified(Notification message) {
    long now = System.nanoTime();
    if (receiving && message.kind() == Notification.Kind.EMERGENCY) {
      nanos.add(now - Long.parseLong(message.titles().toString()));
      first = first < 0 ? message.version() : first;
      last = message.version();
    }
  }

  private synchronized void report(int seconds, Completeness guide) {
    Collections.sort(nanos);
    System.out.printf(
        Locale.ROOT,
        "  %d of %d declared fragments after %d s; %d of %d alerts heard; median %.2f ms, 99th percentile %.2f ms, longest %.2f ms%n",
        guide.declared() - guide.missing(),
        guide.declared(),
        seconds,
        nanos.size(),
        last - first + 1,
        nanos.get(nanos.size() / 2) / 1e6,
        nanos.get(nanos.size() * 99 / 100) / 1e6,
        nanos.get(nanos.size() - 1) / 1e6);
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
