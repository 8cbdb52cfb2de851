package org.airguide.tables;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What the readers of tables find. */
public final class TableFinding {
  public static final FindingCode SECTION = warning("bad-section", "EN 300 468 5.2; A/65 6");
  public static final FindingCode DESCRIPTOR = warning("bad-descriptor", "EN 300 468 6; A/65 6");
  public static final FindingCode TEXT = warning("unreadable-text", "EN 300 468 A.2; A/65 6.10");
  public static final FindingCode EVENT = warning("bad-event", "EN 300 468 5.2.4");
  public static final FindingCode LIMIT = warning("past-limit", "");
  static final FindingCode MISSING =
      new FindingCode("tables.missing-sections", Severity.NOTE, "TR 101 211 4.1.4.2.1");

  private TableFinding() {}

  private static FindingCode warning(String name, String clause) {
    return new FindingCode("tables." + name, Severity.WARNING, clause);
  }
}
