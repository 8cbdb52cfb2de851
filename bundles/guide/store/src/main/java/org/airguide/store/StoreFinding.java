package org.airguide.store;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What can go wrong with the store. */
public final class StoreFinding {
  static final FindingCode UNUSABLE = new FindingCode("store.unusable", Severity.ERROR, "");
  static final FindingCode UNWRITABLE = new FindingCode("store.unwritable", Severity.ERROR, "");
  static final FindingCode FAILED = new FindingCode("store.failed", Severity.ERROR, "");
  public static final FindingCode SET_ASIDE =
      new FindingCode("store.set-aside", Severity.WARNING, "");

  static final FindingCode POSTPONED =
      new FindingCode("store.migration-postponed", Severity.NOTE, "");

  private StoreFinding() {}
}
