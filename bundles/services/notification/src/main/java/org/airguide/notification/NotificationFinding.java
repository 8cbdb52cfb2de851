package org.airguide.notification;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What can be wrong with a notification, or with its way. */
public final class NotificationFinding {
  public static final FindingCode BAD_MESSAGE = warning("bad-message", "OMA SG draft 8.3");
  public static final FindingCode BAD_ALERT = warning("bad-alert", "ATSC A/331 6.5");
  public static final FindingCode BAD_CAP = warning("bad-cap", "OASIS CAP 1.2 3.2");
  public static final FindingCode UNVERIFIED_CHANGE = warning("unverified-change", "");
  public static final FindingCode BAD_VALUE = warning("bad-value", "");
  public static final FindingCode EXPIRED =
      new FindingCode("notification.expired", Severity.NOTE, "");
  public static final FindingCode OLD =
      new FindingCode("notification.old-version", Severity.NOTE, "");
  public static final FindingCode FILTERED =
      new FindingCode("notification.filtered", Severity.NOTE, "");
  public static final FindingCode LIMIT = warning("limit", "");
  static final FindingCode LISTENER = warning("listener-failed", "");
  static final FindingCode UNREACHABLE = warning("unreachable", "");
  public static final FindingCode NO_FILE = warning("no-file", "");
  public static final FindingCode NOT_KEPT = warning("not-kept", "");

  private NotificationFinding() {}

  private static FindingCode warning(String name, String clause) {
    return new FindingCode("notification." + name, Severity.WARNING, clause);
  }
}
