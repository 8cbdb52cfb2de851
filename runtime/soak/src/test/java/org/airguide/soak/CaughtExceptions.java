package org.airguide.soak;

import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;

/** Notes the findings that stand for an exception which a guard has caught. */
final class CaughtExceptions implements Findings {
  private static final Pattern FAULT = Pattern.compile("java\\.lang\\.\\w+(Exception|Error)");

  private final AtomicReference<AssertionError> first = new AtomicReference<>();

  @Override
  public void report(FindingCode code, String where, String detail) {
    if (code.severity() == Severity.ERROR
        || (code.toString().endsWith("-failed") && FAULT.matcher(detail).find())) {
      first.compareAndSet(null, new AssertionError(code + ": " + detail));
    }
  }

  /** Throws if there has been one since the last call. */
  void check() {
    AssertionError fault = first.getAndSet(null);
    if (fault != null) {
      throw fault;
    }
  }
}
