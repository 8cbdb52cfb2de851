package org.airguide.base.port;

import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;

/**
 * A finding about a state, which holds until that state ends. It is reported once each time, and
 * only after a grace, so that parts which are starting or stopping raise no false one.
 */
public final class LastingFinding {
  /** Long enough for bundles to start or stop, and for a driver to be replaced. */
  public static final long GRACE_MILLIS = 10_000;

  private final Findings findings;
  private final FindingCode code;
  private final String where;
  private boolean holds;
  private boolean reported;
  private long sinceMillis;

  public LastingFinding(Findings findings, FindingCode code, String where) {
    this.findings = findings;
    this.code = code;
    this.where = where;
  }

  /** Says that it holds, and reports it with no grace. */
  public void raise(String detail) {
    raise(detail, 0, 0);
  }

  /** Says that it holds at this reading of a monotonic clock. Call it for as long as it does. */
  public synchronized void raise(String detail, long nowMillis, long graceMillis) {
    if (!holds) {
      holds = true;
      sinceMillis = nowMillis;
      findings.holds(code, where, detail);
    }
    if (!reported && (graceMillis == 0 || nowMillis - sinceMillis >= graceMillis)) {
      reported = true;
      findings.report(code, where, detail);
    }
  }

  public synchronized void clear() {
    if (holds) {
      holds = false;
      reported = false;
      findings.cleared(code, where);
    }
  }
}
