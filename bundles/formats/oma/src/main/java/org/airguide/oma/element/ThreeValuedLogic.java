package org.airguide.oma.element;

/** The logic of answers that may be unknown. */
enum ThreeValuedLogic {
  NO,
  UNKNOWN,
  YES;

  static ThreeValuedLogic of(boolean fact) {
    return fact ? YES : NO;
  }

  ThreeValuedLogic not() {
    return this == UNKNOWN ? UNKNOWN : of(this == NO);
  }

  ThreeValuedLogic and(ThreeValuedLogic other) {
    return compareTo(other) <= 0 ? this : other;
  }

  ThreeValuedLogic or(ThreeValuedLogic other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
