package org.airguide.bench.guide;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.airguide.bench.Processes;

/** What a process has spent on a piece of work. */
final class Cost {
  /** One run of the work. */
  interface Run {
    Cost run() throws IOException, InterruptedException;
  }

  /** User and system time. */
  final double cpuSeconds;

  final double peakMegabytes;

  Cost(double cpuSeconds, long peakKibibytes) {
    this(cpuSeconds, peakKibibytes * 1024 / 1e6);
  }

  private Cost(double cpuSeconds, double peakMegabytes) {
    this.cpuSeconds = cpuSeconds;
    this.peakMegabytes = peakMegabytes;
  }

  /** The median time and the highest peak. */
  static Cost of(int runs, Run work) throws IOException, InterruptedException {
    List<Double> seconds = new ArrayList<>();
    double peak = 0;
    for (int i = 0; i < runs; i++) {
      Cost cost = work.run();
      seconds.add(cost.cpuSeconds);
      peak = Math.max(peak, cost.peakMegabytes);
    }
    return new Cost(Processes.median(seconds), peak);
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.2f s, %.0f MB", cpuSeconds, peakMegabytes);
  }
}
