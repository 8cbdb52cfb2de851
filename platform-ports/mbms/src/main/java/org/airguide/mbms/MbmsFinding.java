package org.airguide.mbms;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What this port discards or cannot do. */
final class MbmsFinding {
  static final FindingCode FILE = of("bad-announcement", Severity.WARNING, "TS 26.346 5.2.3");
  static final FindingCode FRAGMENT = of("bad-fragment", Severity.WARNING, "TS 26.346 11");
  static final FindingCode VERSION = of("version", Severity.NOTE, "TS 26.346 11.1");
  static final FindingCode MISSING = of("missing-fragment", Severity.WARNING, "TS 26.346 5.2.2");
  static final FindingCode ELSEWHERE = of("outside-service-area", Severity.NOTE, "");
  static final FindingCode LIMIT = of("limit", Severity.WARNING, "");

  private MbmsFinding() {}

  private static FindingCode of(String name, Severity severity, String clause) {
    return new FindingCode("mbms." + name, severity, clause);
  }
}
