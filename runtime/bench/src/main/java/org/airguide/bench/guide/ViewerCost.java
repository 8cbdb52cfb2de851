package org.airguide.bench.guide;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Dictionary;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.airguide.api.Subscription;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.notification.Notifications;
import org.airguide.api.viewer.Lineup;
import org.airguide.api.viewer.ParentalSettings;
import org.airguide.api.viewer.PinException;
import org.airguide.api.viewer.Profile;
import org.airguide.api.viewer.Profiles;
import org.airguide.base.concurrent.Ticker;
import org.airguide.base.port.ServiceRegistry;
import org.airguide.bench.Processes;
import org.airguide.soak.RollingHeadEnd;
import org.airguide.soak.SoakReceiver;
import org.airguide.viewer.ViewerComponent;
import org.airguide.writers.oma.OmaWriter;
import org.jspecify.annotations.Nullable;

/**
 * A viewer with 200 favourites, an age limit, and reminders for 60 programmes, 30 series and 10
 * searches, on the large guide. It prints the percentages that they add to a grid with its service
 * list, and to a day's update, and then the milliseconds of {@link Profiles#nextDue}.
 */
public final class ViewerCost {
  private static final int GRIDS = 3000;
  private static final List<String> ANY_LANGUAGE = Collections.emptyList();

  private final Random random = new Random(1);
  private final SoakReceiver receiver;
  private final Profiles profiles;

  /** The CPU time of the viewer's timer, which the receiver runs on this thread. */
  private long timerNanos;

  private ViewerCost(SoakReceiver receiver) {
    this.receiver = receiver;
    receiver.components.startNotifications();
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    ViewerComponent viewer =
        new ViewerComponent(
            Collections.emptyMap(),
            receiver.guide(),
            receiver.store(),
            receiver.clocks,
            (code, where, detail) -> {});
    viewer.setNotifications(receiver.service(Notifications.class));
    viewer.start(
        new ServiceRegistry() {
          @Override
          public Subscription register(
              String type, Object service, @Nullable Dictionary<String, ?> properties) {
            return receiver.components.register(type, service, properties);
          }

          @Override
          public void start(Ticker ticker) {
            Runnable timed =
                () -> {
                  long before = threads.getCurrentThreadCpuTime();
                  ticker.tick();
                  timerNanos += threads.getCurrentThreadCpuTime() - before;
                };
            receiver.components.start(new Ticker("timed", timed, thrown -> {}));
          }
        });
    profiles = receiver.service(Profiles.class);
  }

  /** Takes a folder to work in. */
  public static void main(String[] arguments) throws Exception {
    Path work = Paths.get(arguments[0]);
    RollingHeadEnd headEnd = new RollingHeadEnd(new OmaWriter(), 500, 14);
    OperatingSystemMXBean system =
        (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    try (SoakReceiver receiver = new SoakReceiver(work, (code, where, detail) -> {})) {
      receiver.setTime(RollingHeadEnd.timeOf(0));
      Path capture = headEnd.nextDay(work.resolve("day.pcap"));
      receiver.hear(capture, () -> true);
      receiver.hear(capture, () -> true);
      ViewerCost cost = new ViewerCost(receiver);
      cost.choose();
      System.out.println(cost.grids());
      long all = 0;
      for (int day = 1; day <= 3; day++) {
        capture = headEnd.nextDay(capture);
        receiver.pass(Duration.between(receiver.now, RollingHeadEnd.timeOf(day)));
        cost.timerNanos = 0;
        long before = system.getProcessCpuTime();
        receiver.hear(capture, () -> true);
        all = system.getProcessCpuTime() - before;
      }
      System.out.println(100.0 * cost.timerNanos / (all - cost.timerNanos));
      long start = System.nanoTime();
      if (!cost.profiles.nextDue().isPresent()) {
        throw new IllegalStateException("no reminder is due");
      }
      System.out.println((System.nanoTime() - start) / 1e6);
    }
  }

  private void choose() throws IOException, PinException {
    Profile me = profiles.current();
    List<Service> services = receiver.services();
    Collections.shuffle(services, random);
    for (Service service : services.subList(0, 200)) {
      me.setFavourite(service.key(), true);
    }
    for (int i = 0; i < 100; i++) {
      Key service = services.get(i).key();
      Instant time =
          RollingHeadEnd.timeOf(4 + random.nextInt(8)).plusSeconds(random.nextInt(86_400));
      Programme programme =
          receiver
              .ask(view -> view.programmes(service, new Span(time, time.plusSeconds(1))))
              .get(0);
      if (i < 60) {
        me.remind(programme);
      } else if (i < 90) {
        me.remindOfSeries(programme);
      } else {
        me.remindOfSearch(programme.title(ANY_LANGUAGE));
      }
    }
    ParentalSettings settings = profiles.unlock("");
    settings.setPin("0000");
    settings.setAgeLimit(me, OptionalInt.of(12));
  }

  /** The two kinds take turns, each at times of its own. The first half warms up. */
  private double grids() {
    List<Double> plain = new ArrayList<>();
    List<Double> own = new ArrayList<>();
    for (int i = 0; i < 4 * GRIDS; i++) {
      boolean isOwn = i % 2 == 1;
      Instant from = RollingHeadEnd.timeOf(0).plusSeconds(random.nextInt(13 * 86_400));
      long start = System.nanoTime();
      if (receiver.ask(view -> grid(view, from, isOwn)) < 10) {
        throw new IllegalStateException("a grid was empty");
      }
      if (i >= 2 * GRIDS) {
        (isOwn ? own : plain).add((double) (System.nanoTime() - start));
      }
    }
    return 100 * (Processes.median(own) / Processes.median(plain) - 1);
  }

  /** Each cell has its title and its rating. The viewer's has its marks too. */
  private int grid(GuideView view, Instant from, boolean isOwn) {
    Lineup lineup = isOwn ? profiles.current().lineup(view) : null;
    List<Service> services = lineup != null ? lineup.services() : view.services(Viewer.ANYONE);
    int top = random.nextInt(services.size() - 9);
    int drawn = 0;
    for (Service service : services.subList(top, top + 10)) {
      drawn += lineup != null && lineup.isFavourite(service.key()) ? 1 : 0;
      for (Programme one :
          view.programmes(service.key(), new Span(from, from.plus(Duration.ofHours(3))))) {
        drawn +=
            one.title(ANY_LANGUAGE).length()
                + one.content().map(content -> content.ratings().size()).orElse(0);
        drawn +=
            lineup != null && lineup.allows(one) && lineup.reminderFor(one).isPresent() ? 1 : 0;
      }
    }
    return drawn;
  }
}
