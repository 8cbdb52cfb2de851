package org.airguide.bench.guide;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Locale;

/** Prints each row as soon as it is measured. */
final class Table {
  private static final String ROW = "| %-18s | %-44s | %-40s | %-16s | %-6s |%n";
  private static final int PEAK_MEGABYTES = 100;

  private String guide = "";
  private int met;
  private int missed;

  Table() {
    System.out.printf(ROW, "Guide", "Work", "Figure", "Target", "Result");
    System.out.println("|---|---|---|---|---|");
  }

  /** Names the guide of the rows that follow. */
  void about(Object name) {
    guide = name.toString();
  }

  /** A figure that has no target, or the reason that there is none. */
  void note(String work, Object figure) {
    System.out.printf(ROW, guide, work, figure, "", "");
  }

  void atMost(String work, double figure, double target, String unit) {
    row(work, format(figure, unit), plain(target, unit), figure <= target);
  }

  void atLeast(String work, double figure, double target, String unit) {
    row(work, format(figure, unit), plain(target, unit), figure >= target);
  }

  /** A process's CPU time as a multiple of another's. Its resident memory has a target too. */
  void relative(String work, Cost cost, Cost yardstick, double target, String unit) {
    double ratio = cost.cpuSeconds / yardstick.cpuSeconds;
    boolean isSmall = cost.peakMegabytes < PEAK_MEGABYTES;
    row(
        work,
        format(ratio, unit) + " (" + cost + ")",
        plain(target, unit) + (isSmall ? "" : ", " + PEAK_MEGABYTES + " MB"),
        ratio <= target && isSmall);
  }

  void failed(String work, IOException cause) {
    System.err.println(cause.getMessage());
    row(work, "failed", "", false);
  }

  private void row(String work, String figure, String target, boolean isMet) {
    System.out.printf(ROW, guide, work, figure, target, isMet ? "met" : "MISSED");
    met += isMet ? 1 : 0;
    missed += isMet ? 0 : 1;
  }

  private static String format(double figure, String unit) {
    return String.format(Locale.ROOT, unit.equals("bytes") ? "%.0f %s" : "%.2f %s", figure, unit);
  }

  private static String plain(double target, String unit) {
    return BigDecimal.valueOf(target).stripTrailingZeros().toPlainString() + " " + unit;
  }

  @Override
  public String toString() {
    return met + " met, " + missed + " missed.";
  }
}
