package org.airguide.api.finding;

import org.osgi.annotation.versioning.ConsumerType;

/** Where a module reports its findings. Safe on any thread, and never blocks. */
@ConsumerType
public interface Findings {
  void report(FindingCode code, String where, String detail);

  /** Tells that the cause of an error has gone, wherever it was reported. Its count stays. */
  default void cleared(FindingCode code) {}
}
