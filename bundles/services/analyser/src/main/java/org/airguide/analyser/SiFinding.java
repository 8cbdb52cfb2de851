package org.airguide.analyser;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What the analyser finds in the tables of a transport stream. */
final class SiFinding {
  static final FindingCode MISSING = warning("missing-sections", "TR 101 211 4.1.4");
  static final FindingCode SLOW = warning("slow-repetition", "TR 101 211 4.4");

  /** A terrestrial network is to keep the schedule's rates only "if practicable". */
  static final FindingCode SLOW_SCHEDULE = note("slow-schedule", "TR 101 211 4.4.2");

  static final FindingCode DIFFERS = warning("present-following-differs", "TR 101 211 4.1.4.1");

  // The clause's second note allows both of these while a service runs late.
  static final FindingCode RETIMED = note("present-following-retimed", "TR 101 211 4.1.4.1");
  static final FindingCode OVER = note("present-following-over", "TR 101 211 4.1.4.1");

  static final FindingCode NO_NAME = warning("no-name", "");
  static final FindingCode INCOMPLETE = note("incomplete", "");
  static final FindingCode NOT_TIMED = note("not-timed", "");

  private SiFinding() {}

  private static FindingCode warning(String name, String clause) {
    return new FindingCode("si." + name, Severity.WARNING, clause);
  }

  private static FindingCode note(String name, String clause) {
    return new FindingCode("si." + name, Severity.NOTE, clause);
  }
}
