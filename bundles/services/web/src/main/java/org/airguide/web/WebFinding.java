package org.airguide.web;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What can go wrong with the web guide. A client's mistake is told to that client alone. */
final class WebFinding {
  static final FindingCode LISTEN = new FindingCode("web.cannot-listen", Severity.ERROR, "");
  static final FindingCode REQUEST = new FindingCode("web.request-failed", Severity.WARNING, "");

  private WebFinding() {}
}
