package org.airguide.viewer;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What the keeping of profiles finds. */
final class ViewerFinding {
  static final FindingCode UNREADABLE = new FindingCode("viewer.unreadable", Severity.WARNING, "");
  static final FindingCode NOT_KEPT = new FindingCode("viewer.not-kept", Severity.WARNING, "");
  static final FindingCode PLUG_IN = new FindingCode("viewer.plug-in-failed", Severity.WARNING, "");

  private ViewerFinding() {}
}
