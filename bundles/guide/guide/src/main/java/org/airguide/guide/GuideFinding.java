package org.airguide.guide;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What the guide finds wrong, whatever the format. */
public final class GuideFinding {
  public static final FindingCode DANGLING =
      new FindingCode("guide.dangling-reference", Severity.WARNING, "OMA SG 5.4.1.5.3");
  public static final FindingCode BUNDLE =
      new FindingCode("guide.bad-bundle", Severity.WARNING, "OMA SG 5.1.2.6");
  public static final FindingCode REFERRAL =
      new FindingCode("guide.referral-ignored", Severity.WARNING, "OMA SG 5.2");
  public static final FindingCode RESTART =
      new FindingCode("guide.versions-overruled", Severity.WARNING, "OMA SG 5.5");
  public static final FindingCode MERGED =
      new FindingCode("guide.origins-merged", Severity.NOTE, "");
  static final FindingCode UNREADABLE =
      new FindingCode("guide.unreadable-fragment", Severity.WARNING, "");
  static final FindingCode NOT_KEPT = new FindingCode("guide.not-kept", Severity.WARNING, "");
  static final FindingCode PLUG_IN = new FindingCode("guide.plug-in-failed", Severity.WARNING, "");
  static final FindingCode NO_ENTRY_POINT =
      new FindingCode("guide.no-entry-point", Severity.ERROR, "");
  static final FindingCode NOT_ANNOUNCED =
      new FindingCode("guide.not-announced", Severity.WARNING, "");

  private GuideFinding() {}
}
