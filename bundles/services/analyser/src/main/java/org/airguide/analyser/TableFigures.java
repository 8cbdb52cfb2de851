package org.airguide.analyser;

import java.time.Duration;
import java.util.Optional;

/** How the sections came for which TR 101 211 4.4 has one limit. */
public final class TableFigures {
  /** What can be said of their repetition. */
  public enum Verdict {
    /** None was seen to be late, and reception was long enough to have shown it. */
    IN_TIME,
    /** One was late, by more than the clock or a loss explains. */
    SLOW,
    /** One was late, but may have been lost. */
    DAMAGED,
    /** Reception was too short, or its clock too coarse or absent. */
    UNKNOWN
  }

  private final String table;
  private final Duration limit;

  // The audit sets these before it hands the figures out.
  int sections;
  int missing;
  Optional<Duration> longest = Optional.empty();
  Verdict verdict = Verdict.UNKNOWN;

  TableFigures(String table, Duration limit) {
    this.table = table;
    this.limit = limit;
  }

  public String table() {
    return table;
  }

  public Duration limit() {
    return limit;
  }

  /** The different sections that have come. */
  public int sections() {
    return sections;
  }

  /** Those that have not. A segment or a sub-table of which nothing has come counts as one. */
  public int missing() {
    return missing;
  }

  /** The longest that one was waited for, if there is a clock. */
  public Optional<Duration> longest() {
    return longest;
  }

  public Verdict verdict() {
    return verdict;
  }
}
