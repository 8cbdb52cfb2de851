package org.airguide.oma.model;

/** The logic of answers that may be unknown. */
enum Truth {
  NO,
  UNKNOWN,
  YES;

  static Truth of(boolean fact) {
    return fact ? YES : NO;
  }

  Truth not() {
    return this == UNKNOWN ? UNKNOWN : of(this == NO);
  }

  Truth and(Truth other) {
    return compareTo(other) <= 0 ? this : other;
  }

  Truth or(Truth other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
