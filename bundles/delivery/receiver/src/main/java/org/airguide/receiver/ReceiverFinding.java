package org.airguide.receiver;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What goes wrong around reception. */
final class ReceiverFinding {
  static final FindingCode NO_BEARER = error("no-bearer");
  static final FindingCode NO_DRIVER = error("no-driver");
  static final FindingCode NO_PACKETS =
      new FindingCode("receiver.no-packets", Severity.WARNING, "");
  static final FindingCode BEARER = error("bearer-failed");
  static final FindingCode TASK = error("task-failed");
  static final FindingCode FINDING_LISTENER = error("finding-listener-failed");
  static final FindingCode SPOOL = error("spool-unusable");
  static final FindingCode UNREADABLE =
      new FindingCode("receiver.unreadable-file", Severity.WARNING, "");

  private ReceiverFinding() {}

  private static FindingCode error(String name) {
    return new FindingCode("receiver." + name, Severity.ERROR, "");
  }
}
