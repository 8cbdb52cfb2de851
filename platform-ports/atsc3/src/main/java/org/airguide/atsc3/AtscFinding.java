package org.airguide.atsc3;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What this port discards or cannot do. */
public final class AtscFinding {

  public static final FindingCode LLS = of("bad-lls", Severity.WARNING, "A/331 6.2");
  public static final FindingCode SLT = of("bad-slt", Severity.WARNING, "A/331 6.3");
  public static final FindingCode SLS = of("bad-sls", Severity.WARNING, "A/331 7.1");
  public static final FindingCode TIME = of("bad-time", Severity.WARNING, "A/331 6.4");
  public static final FindingCode UNVERIFIED = of("unverified", Severity.NOTE, "A/331 5.9");
  public static final FindingCode SIGNATURE = of("bad-signature", Severity.WARNING, "A/331 5.9");
  public static final FindingCode CERTIFICATE =
      of("bad-certificate", Severity.WARNING, "A/331 5.9");
  public static final FindingCode REFUSED = of("signature-required", Severity.WARNING, "A/331 5.9");
  public static final FindingCode NO_GUIDE = of("no-guide", Severity.NOTE, "A/332 5.4");
  public static final FindingCode LIMIT = of("limit", Severity.WARNING, "");

  private AtscFinding() {}

  private static FindingCode of(String name, Severity severity, String clause) {
    return new FindingCode("atsc3." + name, severity, clause);
  }
}
