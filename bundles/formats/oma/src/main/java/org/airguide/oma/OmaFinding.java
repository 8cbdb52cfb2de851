package org.airguide.oma;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What can be wrong with an OMA guide. */
public final class OmaFinding {
  static final FindingCode BAD_OBJECT =
      new FindingCode("oma.bad-object", Severity.WARNING, "OMA SG 5.4.1");
  public static final FindingCode BAD_FRAGMENT =
      new FindingCode("oma.bad-fragment", Severity.WARNING, "OMA SG 5.1.2");
  static final FindingCode CONFLICT =
      new FindingCode("oma.conflicting-fragments", Severity.WARNING, "OMA SG 5.5");
  public static final FindingCode BAD_VALUE =
      new FindingCode("oma.bad-value", Severity.WARNING, "OMA SG 5.1.2");
  public static final FindingCode BAD_DECLARATION =
      new FindingCode("oma.bad-declaration", Severity.WARNING, "OMA SG 5.4.1.5.2");
  public static final FindingCode AMPERSAND =
      new FindingCode("oma.bare-ampersand", Severity.WARNING, "XML 1.0 2.4");
  public static final FindingCode ENVELOPE =
      new FindingCode("oma.3gpp2-envelope", Severity.WARNING, "3GPP2 X.S0022");
  public static final FindingCode UNBOUND =
      new FindingCode("oma.unknown-transport-id", Severity.NOTE, "OMA SG 5.4.1.1");
  public static final FindingCode OLD_DESCRIPTOR =
      new FindingCode("oma.old-descriptor", Severity.NOTE, "OMA SG 5.4.1.5.2");
  static final FindingCode DESCRIPTOR_GONE =
      new FindingCode("oma.descriptor-gone", Severity.NOTE, "OMA SG 5.5.1.2");
  public static final FindingCode MISSED_UPDATE =
      new FindingCode("oma.missed-update", Severity.WARNING, "");
  public static final FindingCode BAD_UPDATE =
      new FindingCode("oma.bad-update", Severity.WARNING, "");
  public static final FindingCode UNREACHABLE =
      new FindingCode("oma.unreachable", Severity.WARNING, "");
  public static final FindingCode BAD_ANSWER =
      new FindingCode("oma.bad-answer", Severity.WARNING, "OMA SG 5.4.3");
  public static final FindingCode NOT_SERVED =
      new FindingCode("oma.not-served", Severity.WARNING, "OMA SG 5.4.3.4");
  public static final FindingCode NO_GUIDE =
      new FindingCode("oma.no-guide-there", Severity.NOTE, "");

  // Only an audit hears of these, since reception copes with them.
  static final FindingCode UNIX_TIME =
      new FindingCode("oma.unix-time", Severity.WARNING, "OMA SG 5.1.2");
  static final FindingCode ZERO_VALIDITY =
      new FindingCode("oma.zero-validity", Severity.WARNING, "OMA SG 5.1.2");
  static final FindingCode NAMESPACE =
      new FindingCode("oma.wrong-namespace", Severity.WARNING, "A/332 5.2.2");
  static final FindingCode MISSING_FIELD =
      new FindingCode("oma.missing-field", Severity.WARNING, "OMA SG 5.1.2, 5.4.1.5.2");

  private OmaFinding() {}
}
