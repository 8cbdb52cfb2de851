package org.airguide.update.tuf;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** Why an update is refused or undone. */
public final class UpdateFinding {
  public static final FindingCode CHANGED = warning("changed-byte", "TUF 5.7.3");
  public static final FindingCode WRONG_KEY = warning("wrong-key", "TUF 5.4.2");
  public static final FindingCode TOO_FEW = warning("too-few-signatures", "TUF 5.4.2");
  public static final FindingCode TWICE = warning("key-counted-twice", "TUF 4.2.1");
  public static final FindingCode OLDER = warning("older-release", "TUF 5.4.3");
  public static final FindingCode EXPIRED = warning("expired", "TUF 5.4.4");
  public static final FindingCode MIXED = warning("mixed-metadata", "TUF 5.5.2");
  public static final FindingCode ENDLESS = warning("endless-data", "TUF 5.7.3");
  public static final FindingCode MALFORMED = warning("malformed", "TUF 4");
  public static final FindingCode WRONG_MODEL = warning("wrong-model", "");
  public static final FindingCode UNRESOLVED = warning("unresolved", "");
  public static final FindingCode NO_SPACE = warning("no-space", "");
  public static final FindingCode UNAVAILABLE = warning("unavailable", "");
  public static final FindingCode REVERTED = warning("reverted", "");

  private UpdateFinding() {}

  private static FindingCode warning(String name, String clause) {
    return new FindingCode("update." + name, Severity.WARNING, clause);
  }
}
