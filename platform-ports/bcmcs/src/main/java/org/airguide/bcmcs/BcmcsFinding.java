package org.airguide.bcmcs;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What this port discards or cannot do. */
final class BcmcsFinding {

  static final FindingCode LEASE = of("bad-lease", Severity.WARNING, "RFC 4280 4");

  private BcmcsFinding() {}

  private static FindingCode of(String name, Severity severity, String clause) {
    return new FindingCode("bcmcs." + name, severity, clause);
  }
}
