package org.airguide.interactivity;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What can be wrong with interactivity. */
final class InteractivityFinding {
  static final FindingCode BAD_DOCUMENT = warning("bad-document", "BCAST Services 5.3.6.1.2");
  static final FindingCode BAD_MEDIA = warning("bad-media", "BCAST Services 5.3.6.1.2");
  static final FindingCode UNREACHABLE = warning("unreachable", "");
  static final FindingCode LIMIT = warning("limit", "");
  static final FindingCode NOT_KEPT = warning("not-kept", "");
  static final FindingCode PLUG_IN = warning("plug-in-failed", "");

  private InteractivityFinding() {}

  private static FindingCode warning(String name, String clause) {
    return new FindingCode("interactivity." + name, Severity.WARNING, clause);
  }
}
