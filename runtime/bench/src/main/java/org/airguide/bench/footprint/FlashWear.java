package org.airguide.bench.footprint;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.airguide.api.guide.GuideView;
import org.airguide.base.io.DurableFiles;
import org.airguide.bench.Processes;
import org.airguide.soak.RollingHeadEnd;
import org.airguide.soak.SoakReceiver;
import org.airguide.writers.oma.OmaWriter;

/** Counts what a rolling guide writes in a day, once the store has come to its steady size. */
final class FlashWear {
  private static final int SETTLING_DAYS = 2;
  private static final int MEASURED_DAYS = 3;
  private static final int STEPS = 100;

  private FlashWear() {}

  static void measure(Path work, String size, int services, int days)
      throws IOException, InterruptedException {
    RollingHeadEnd headEnd = new RollingHeadEnd(new OmaWriter(), services, days);
    long written = 0;
    long news = 0;
    try (SoakReceiver receiver =
        new SoakReceiver(work.resolve("wear"), (code, where, detail) -> {})) {
      for (int day = 0; day < SETTLING_DAYS + MEASURED_DAYS; day++) {
        Path capture = headEnd.nextDay(work.resolve("day.pcap"));
        long before = Processes.proc("self/io", "wchar");
        Instant morning = RollingHeadEnd.timeOf(day);
        receiver.setTime(morning);
        for (int round = 0; round < 2; round++) {
          receiver.hear(capture, () -> true);
        }
        Duration rest =
            Duration.between(receiver.clocks.now().orElse(morning), RollingHeadEnd.timeOf(day + 1));
        for (int step = 0; step < STEPS; step++) {
          receiver.pass(rest.dividedBy(STEPS));
        }
        if (!receiver.ask(GuideView::completeness).isComplete()) {
          throw new IOException("the guide is incomplete on day " + day);
        }
        written += day < SETTLING_DAYS ? 0 : Processes.proc("self/io", "wchar") - before;
        news += day < SETTLING_DAYS ? 0 : headEnd.newBytes();
      }
    }
    System.out.printf(
        Locale.ROOT,
        "%s guide: %.1f MB written a day for %.1f MB of new XML, %.1f times%n",
        size,
        written / 1e6 / MEASURED_DAYS,
        news / 1e6 / MEASURED_DAYS,
        (double) written / news);
    DurableFiles.deleteTree(work.resolve("wear"));
  }
}
