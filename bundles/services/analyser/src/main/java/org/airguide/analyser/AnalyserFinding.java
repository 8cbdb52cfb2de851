package org.airguide.analyser;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What the analyser finds, whatever the bearer and the format. */
final class AnalyserFinding {
  static final FindingCode LOSS = warning("signal.loss", "");
  static final FindingCode WRONG_SOURCE = warning("signal.wrong-source", "OMA SG 5.4.1.5.2");
  static final FindingCode CODEPOINT = warning("signal.reserved-codepoint", "RFC 9223 2.1");
  static final FindingCode OLD_TABLE = warning("signal.old-file-table", "RFC 9223 4.1.1");

  static final FindingCode ABSENT = warning("guide.absent", "");
  static final FindingCode INCOMPLETE = warning("guide.incomplete", "OMA SG 5.5.1.2");
  static final FindingCode MISSING = warning("guide.missing-fragment", "OMA SG 5.5.1.2");
  static final FindingCode UNDECLARED = warning("guide.undeclared-fragment", "OMA SG 5.4.1.5.1");

  /** The guide reports some of these too. The analyser finds them all, and counts only its own. */
  static final FindingCode DANGLING = warning("guide.dangling-reference", "OMA SG 5.4.1.5.3");

  static final FindingCode TRANSPORT_ID = warning("guide.transport-id-reused", "OMA SG 5.4.1.1");
  static final FindingCode NOT_RAISED = warning("guide.version-not-raised", "OMA SG 5.5");
  static final FindingCode MISSING_FIELD = warning("guide.missing-field", "OMA SG 5.1.2");
  static final FindingCode GAP = new FindingCode("guide.gap", Severity.NOTE, "");
  static final FindingCode OVERLAP = warning("guide.overlap", "");
  static final FindingCode OVER = warning("guide.over", "");
  static final FindingCode LIMIT = warning("analyser.limit", "");

  private AnalyserFinding() {}

  private static FindingCode warning(String name, String clause) {
    return new FindingCode(name, Severity.WARNING, clause);
  }
}
