package org.airguide.notification;

import java.util.stream.Stream;

/**
 * Whether an alert applies in one respect. They are in order, from no to yes. The names are stored.
 */
enum Verdict {
  NO,
  UNKNOWN,
  YES;

  /** The verdict on a union: no only if it is no for every part. */
  static Verdict any(Stream<Verdict> parts) {
    return parts.max(Verdict::compareTo).orElse(UNKNOWN);
  }
}
