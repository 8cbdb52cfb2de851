package org.airguide.guide;

import org.airguide.api.finding.Findings;
import org.airguide.base.port.LastingFinding;

/**
 * Tells when the guide has nowhere to start. That is an error only if no signal could mend it, so
 * that a release is never blamed for a tunnel.
 */
final class EntryPointWatch {
  private static final String WHERE = "org.airguide.guide";
  private static final long SEARCH_MILLIS = 60_000;

  private final LastingFinding noEntryPoint;
  private final LastingFinding notAnnounced;
  private final boolean needed;
  private boolean closed;

  EntryPointWatch(Findings findings, boolean needed) {
    this.needed = needed;
    noEntryPoint = new LastingFinding(findings, GuideFinding.NO_ENTRY_POINT, WHERE);
    notAnnounced = new LastingFinding(findings, GuideFinding.NOT_ANNOUNCED, WHERE);
  }

  synchronized void check(boolean hasSource, boolean searching, long nowMillis) {
    if (closed) {
      return;
    }
    if (!hasSource && !searching && needed) {
      noEntryPoint.raise(
          "there is no entry point: entryPoints is not set, and there is no driver to find one",
          nowMillis,
          LastingFinding.GRACE_MILLIS);
    } else {
      noEntryPoint.clear();
    }
    if (!hasSource && searching) {
      notAnnounced.raise(
          "there is no entry point: no signalling has announced a guide", nowMillis, SEARCH_MILLIS);
    } else {
      notAnnounced.clear();
    }
  }

  synchronized void close() {
    closed = true;
    noEntryPoint.clear();
    notAnnounced.clear();
  }
}
