package org.airguide.notification.area;

import java.util.stream.Stream;

/**
 * Whether an alert applies in one respect. They are in order, from no to yes. The names are stored.
 */
public enum AlertVerdict {
  NO,
  UNKNOWN,
  YES;

  /** The verdict on a union: no only if it is no for every part. */
  static AlertVerdict any(Stream<AlertVerdict> parts) {
    return parts.max(AlertVerdict::compareTo).orElse(UNKNOWN);
  }
}
