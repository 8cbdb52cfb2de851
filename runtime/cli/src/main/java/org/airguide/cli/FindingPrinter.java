package org.airguide.cli;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.Severity;

/** Shows findings on standard error, and remembers whether one was an error. */
final class FindingPrinter implements FindingListener {
  private final Terminal terminal;
  private volatile boolean quiet;
  private final Map<FindingCode, Long> shown = new ConcurrentHashMap<>();
  private final Set<String> tolerated = ConcurrentHashMap.newKeySet();
  private volatile boolean sawError;

  FindingPrinter(Terminal terminal, boolean quiet) {
    this.terminal = terminal;
    this.quiet = quiet;
  }

  @Override
  public void found(Finding finding) {
    if (shows(finding)) {
      shown.merge(finding.code(), 1L, Long::sum);
      terminal.say(label(finding) + finding);
    }
    if (severity(finding) == Severity.ERROR) {
      sawError = true;
    }
  }

  void showOnlyErrors() {
    quiet = true;
  }

  void tolerate(String code) {
    tolerated.add(code);
  }

  boolean sawError() {
    return sawError;
  }

  /** Owns up to the findings that the log thinned out. */
  void summarise(List<Finding> summary) {
    for (Finding latest : summary) {
      long hidden = latest.count() - shown.getOrDefault(latest.code(), 0L);
      if (hidden > 0 && shows(latest)) {
        terminal.say(label(latest) + hidden + " more of " + latest.code() + " were not shown");
      }
    }
  }

  private boolean shows(Finding finding) {
    return !quiet || severity(finding) == Severity.ERROR;
  }

  private Severity severity(Finding finding) {
    return tolerated.contains(finding.code().name()) ? Severity.NOTE : finding.code().severity();
  }

  private String label(Finding finding) {
    return severity(finding).name().toLowerCase(Locale.ROOT) + ": ";
  }
}
