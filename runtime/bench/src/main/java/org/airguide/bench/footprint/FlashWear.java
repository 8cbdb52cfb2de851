package org.airguide.bench.footprint;

import java.io.IOException;
import java.nio.file.Files;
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
public final class FlashWear {
  private static final int SETTLING_DAYS = 2;
  private static final int MEASURED_DAYS = 3;
  private static final int STEPS = 100;

  private final long written;
  private final long news;

  private FlashWear(long written, long news) {
    this.written = written;
    this.news = news;
  }

  /** Measures the usual guide or the large one. */
  public static FlashWear measure(Path work, boolean large)
      throws IOException, InterruptedException {
    RollingHeadEnd headEnd = new RollingHeadEnd(new OmaWriter(), large ? 500 : 100, large ? 14 : 7);
    DurableFiles.deleteTree(work.resolve("wear"));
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
    DurableFiles.deleteTree(work.resolve("wear"));
    Files.delete(work.resolve("day.pcap"));
    return new FlashWear(written, news);
  }

  /** The bytes written for each byte of new XML. */
  public double times() {
    return (double) written / news;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%.1f MB written a day for %.1f MB of new XML, %.1f times",
        written / 1e6 / MEASURED_DAYS,
        news / 1e6 / MEASURED_DAYS,
        times());
  }
}
