package org.airguide.api.finding;

/** How much a finding costs the viewer. */
public enum Severity {
  /** Unusual, but nothing was lost. */
  NOTE,
  /** Something was repaired, or one piece of the broadcast was discarded. */
  WARNING,
  /** A part of the receiver cannot do its job. */
  ERROR
}
