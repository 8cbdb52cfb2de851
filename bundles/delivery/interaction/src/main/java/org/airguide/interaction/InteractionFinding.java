package org.airguide.interaction;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What can go wrong on the interaction channel. A failed request is its caller's to report. */
final class InteractionFinding {
  static final FindingCode BUDGET_FILE =
      new FindingCode("interaction.budget-file", Severity.WARNING, "");
  static final FindingCode CALLER = new FindingCode("interaction.caller", Severity.WARNING, "");

  static final FindingCode PROCEDURE =
      new FindingCode("interaction.bad-procedure", Severity.WARNING, "3GPP TS 26.346 9.5.1");
  static final FindingCode REPAIR =
      new FindingCode("interaction.repair-failed", Severity.WARNING, "3GPP TS 26.346 9.3");

  private InteractionFinding() {}
}
