package org.airguide.ipdc;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What the IPDC format finds wrong. */
final class IpdcFinding {
  static final FindingCode BOOTSTRAP = warning("bad-bootstrap", "9.1");
  static final FindingCode OTHER_FORMAT =
      new FindingCode("ipdc.other-format", Severity.NOTE, "TS 102 471 9.1.1");
  static final FindingCode NEIGHBOUR =
      new FindingCode("ipdc.neighbouring-guide", Severity.NOTE, "TS 102 471 9.4.3.1");
  static final FindingCode NO_GUIDE = warning("no-guide", "9.4");
  static final FindingCode ENCODING = warning("unsupported-encoding", "6.2");
  static final FindingCode CONTAINER = warning("bad-container", "7.2");
  static final FindingCode NO_INIT = warning("no-init-container", "8.1.1");
  static final FindingCode FRAGMENT = warning("bad-fragment", "5");
  static final FindingCode CONFLICT = warning("conflicting-fragments", "7.3");
  static final FindingCode VALUE = warning("value-ignored", "5");
  static final FindingCode PRIVATE =
      new FindingCode("ipdc.private-fragment", Severity.NOTE, "TS 102 471 7.3.4");
  static final FindingCode QUERY = warning("query-failed", "10.5");
  static final FindingCode DIGEST = warning("digest-mismatch", "10.6");
  static final FindingCode LIMIT = new FindingCode("ipdc.limit", Severity.WARNING, "");

  static final FindingCode RESTART =
      new FindingCode("ipdc.versions-overruled", Severity.WARNING, "TS 102 471 8.1.4");
  static final FindingCode CONTAINER_GONE =
      new FindingCode("ipdc.container-gone", Severity.NOTE, "TS 102 471 8.1.4");

  private IpdcFinding() {}

  private static FindingCode warning(String name, String clause) {
    return new FindingCode("ipdc." + name, Severity.WARNING, "TS 102 471 " + clause);
  }
}
