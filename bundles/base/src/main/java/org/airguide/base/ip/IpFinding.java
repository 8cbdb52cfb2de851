package org.airguide.base.ip;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What can be wrong with an IP packet. */
final class IpFinding {
  static final FindingCode MALFORMED =
      new FindingCode("packet.malformed", Severity.WARNING, "RFC 791, RFC 8200, RFC 768");
  static final FindingCode CUT_SHORT = new FindingCode("packet.cut-short", Severity.WARNING, "");
  static final FindingCode FRAGMENTS_MISSING =
      new FindingCode("packet.fragments-missing", Severity.WARNING, "RFC 8200 4.5");
  static final FindingCode FRAGMENTS_CONFLICT =
      new FindingCode("packet.fragments-conflict", Severity.WARNING, "RFC 8200 4.5");

  private IpFinding() {}
}
