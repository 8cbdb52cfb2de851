package org.airguide.capture;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What can be wrong with a capture. */
final class CaptureFinding {
  static final FindingCode CUT_OFF = new FindingCode("capture.cut-off", Severity.WARNING, "");
  static final FindingCode DAMAGED = new FindingCode("capture.damaged", Severity.WARNING, "");
  static final FindingCode BAD_PACKET = new FindingCode("capture.bad-packet", Severity.WARNING, "");
  static final FindingCode LINK_TYPE = new FindingCode("capture.link-type", Severity.WARNING, "");
  static final FindingCode NOT_UDP = new FindingCode("capture.not-udp", Severity.NOTE, "");

  private CaptureFinding() {}
}
