package org.airguide.flute.session;

import org.airguide.flute.spool.RefusedException;
import org.jspecify.annotations.Nullable;

/** What the FDT Instances of one session have shown so far, as counts that others compare with. */
final class FdtHistory {
  private long epoch;
  private int generation;
  private int instances;
  private boolean proven;
  private @Nullable RefusedException refusal;

  /** Changes whenever instances that were read may have something to add again. */
  long epoch() {
    return epoch;
  }

  void doubt() {
    epoch++;
  }

  /** Changes when the sender may have started again. */
  int generation() {
    return generation;
  }

  void noteRestart() {
    generation++;
  }

  /** How many instances have been read for the first time. */
  int instances() {
    return instances;
  }

  void noteInstance() {
    instances++;
  }

  /** Whether an FDT has come, which stray traffic that looks like LCT never brings. */
  boolean isProven() {
    return proven;
  }

  void prove() {
    proven = true;
  }

  /** Why the latest instance could not be decoded, or null if it could. */
  @Nullable RefusedException refusal() {
    return refusal;
  }

  void setRefusal(@Nullable RefusedException why) {
    refusal = why;
  }
}
