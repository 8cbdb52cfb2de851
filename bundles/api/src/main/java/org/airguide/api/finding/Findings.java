package org.airguide.api.finding;

import org.osgi.annotation.versioning.ConsumerType;

/** Where a module reports its findings. Safe on any thread, and never blocks. */
@ConsumerType
public interface Findings {
  void report(FindingCode code, String where, String detail);

  /** Tells that the cause of an error has gone, wherever it was reported. Its count stays. */
  default void cleared(FindingCode code) {}

  /**
   * Tells that something is wrong at a place until it is {@linkplain #cleared(FindingCode, String)
   * cleared} there. That shows in {@link FindingLog#holding}. Listeners hear only what is reported.
   */
  default void holds(FindingCode code, String where, String detail) {}

  /** Tells that what {@linkplain #holds held} at one place has ended. */
  default void cleared(FindingCode code, String where) {}
}
