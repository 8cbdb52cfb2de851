package org.airguide.ipdc;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What the IPDC format finds wrong. */
public final class IpdcFinding {
  public static final FindingCode BOOTSTRAP = warning("bad-bootstrap", "9.1");
  public static final FindingCode OTHER_FORMAT =
      new FindingCode("ipdc.other-format", Severity.NOTE, "TS 102 471 9.1.1");
  public static final FindingCode NEIGHBOUR =
      new FindingCode("ipdc.neighbouring-guide", Severity.NOTE, "TS 102 471 9.4.3.1");
  static final FindingCode NO_GUIDE = warning("no-guide", "9.4");
  static final FindingCode ENCODING = warning("unsupported-encoding", "6.2");
  public static final FindingCode CONTAINER = warning("bad-container", "7.2");
  static final FindingCode NO_INIT = warning("no-init-container", "8.1.1");
  public static final FindingCode FRAGMENT = warning("bad-fragment", "5");
  public static final FindingCode CONFLICT = warning("conflicting-fragments", "7.3");
  public static final FindingCode VALUE = warning("value-ignored", "5");
  public static final FindingCode PRIVATE =
      new FindingCode("ipdc.private-fragment", Severity.NOTE, "TS 102 471 7.3.4");
  public static final FindingCode QUERY = warning("query-failed", "10.5");
  public static final FindingCode DIGEST = warning("digest-mismatch", "10.6");
  public static final FindingCode LIMIT = new FindingCode("ipdc.limit", Severity.WARNING, "");

  static final FindingCode RESTART =
      new FindingCode("ipdc.versions-overruled", Severity.WARNING, "TS 102 471 8.1.4");
  public static final FindingCode CONTAINER_GONE =
      new FindingCode("ipdc.container-gone", Severity.NOTE, "TS 102 471 8.1.4");

  private IpdcFinding() {}

  private static FindingCode warning(String name, String clause) {
    return new FindingCode("ipdc." + name, Severity.WARNING, "TS 102 471 " + clause);
  }
}
