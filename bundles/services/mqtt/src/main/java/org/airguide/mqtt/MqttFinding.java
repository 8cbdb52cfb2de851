package org.airguide.mqtt;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;

/** What can go wrong with a broker. */
final class MqttFinding {
  static final FindingCode UNREACHABLE = new FindingCode("mqtt.unreachable", Severity.WARNING, "");
  static final FindingCode QUEUE = new FindingCode("mqtt.queue", Severity.WARNING, "");
  static final FindingCode REFUSED = new FindingCode("mqtt.refused", Severity.WARNING, "");

  private MqttFinding() {}
}
