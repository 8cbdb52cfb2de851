package org.airguide.dvbh;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What the port finds, apart from the damage that {@code ts.StreamErrorCounts} counts. */
final class DvbFinding {
  static final FindingCode CONTENTS = new FindingCode("dvbh.contents", Severity.NOTE, "");
  static final FindingCode NO_PLATFORM =
      new FindingCode("dvbh.no-platform", Severity.NOTE, "EN 301 192");
  static final FindingCode NO_ROUTE =
      new FindingCode("dvbh.no-route", Severity.WARNING, "EN 301 192");
  static final FindingCode HAND_OVER = new FindingCode("dvbh.hand-over", Severity.NOTE, "");
  static final FindingCode NO_SIGNAL = new FindingCode("dvbh.no-signal", Severity.WARNING, "");

  static final FindingCode CANNOT_TUNE = new FindingCode("dvbh.cannot-tune", Severity.WARNING, "");
  static final FindingCode CUT = new FindingCode("dvbh.damaged-file", Severity.WARNING, "");

  private DvbFinding() {}
}
