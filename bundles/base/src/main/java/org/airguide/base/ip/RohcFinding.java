package org.airguide.base.ip;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;
import org.airguide.base.bytes.MalformedException;

/** What can be wrong with compressed headers. */
final class RohcFinding {
  static final FindingCode UNSUPPORTED = of("compressed", Severity.WARNING, "A/330 6");
  static final FindingCode DAMAGED = of("bad-rohc", Severity.WARNING, "RFC 3095 5");
  static final FindingCode TABLE = of("bad-rdt", Severity.WARNING, "A/330 7.1.2");
  static final FindingCode NO_CONTEXT = of("no-context", Severity.WARNING, "A/330 6.2.2");
  static final FindingCode SHARED_CID = of("shared-cid", Severity.WARNING, "A/330 6.1");
  static final FindingCode REPAIRED = of("context-repaired", Severity.NOTE, "RFC 3095 5.3.2.2.3");

  private RohcFinding() {}

  /** The code for a refusal, which is {@code damaged} unless the coding is one that is not read. */
  static FindingCode of(MalformedException refusal, FindingCode damaged) {
    return String.valueOf(refusal.getMessage()).startsWith(RohcFields.UNSUPPORTED)
        ? UNSUPPORTED
        : damaged;
  }

  private static FindingCode of(String name, Severity severity, String clause) {
    return new FindingCode("alp." + name, severity, clause);
  }
}
