package org.airguide.analyser;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.api.time.ReceiverClock;

/**
 * One examination of a signal. Register its four listeners before reception starts, and ask for the
 * report when that is over. It holds about 60 bytes for each id of the guide.
 */
public final class Analysis {
  private final FindingGroups findings = new FindingGroups();
  private final TransportMonitor monitor;
  private final GuideAuditor auditor;
  private final TableMonitor tables = new TableMonitor(findings);

  public Analysis(ReceiverClock clock) {
    monitor = new TransportMonitor(clock);
    auditor = new GuideAuditor(clock, tables, findings);
  }

  public TransportMonitor monitor() {
    return monitor;
  }

  public TableMonitor tables() {
    return tables;
  }

  public GuideAudit audit() {
    return auditor;
  }

  public FindingListener findingListener() {
    return findings;
  }

  /**
   * Examines what has arrived.
   *
   * @param source names the signal, as the place of what concerns all of it
   * @param at the time to judge by, in place of the receiver's
   */
  public AnalysisReport report(Guide guide, FindingLog log, String source, Optional<Instant> at) {
    AnalysisReport report = new AnalysisReport();
    report.time = at.isPresent() ? at : guide.ask(GuideView::time);
    report.multiplexes = tables.finish();
    report.isInTables = tables.hasGuide() && monitor.sessions().isEmpty();
    log.flush();
    // A name that could not be read has been sent.
    boolean readsNames =
        log.summary().stream().noneMatch(one -> one.code().name().equals("tables.unreadable-text"));
    // The worker calls the auditor while it holds the store's writer, which no question waits for.
    synchronized (auditor) {
      guide.askArchiveAt(
          report.time.orElseGet(Instant::now), view -> examine(view, source, readsNames, report));
      monitor.judge(auditor.announced, findings);
      auditor.firstGuideMillis().ifPresent(millis -> report.toFirstGuide = monitor.timeTo(millis));
      if (report.complete) {
        report.toCompleteGuide =
            monitor.timeTo(
                auditor.origins.values().stream()
                    .mapToLong(DeclarationAudit::completedMillis)
                    .max()
                    .orElse(0));
      }
    }
    report.sessions = monitor.sessions();
    report.duration = monitor.duration();
    log.flush();
    List<Finding> logged = new ArrayList<>(log.summary());
    // The audit of DVB's tables says which sections, and whether they were sent.
    logged.removeIf(
        one ->
            one.code().name().equals("tables.missing-sections") && !report.multiplexes.isEmpty());
    // The guide cannot tell a reference that dangles from one whose target has expired.
    logged.removeIf(one -> one.code().equals(AnalyserFinding.DANGLING));
    // A port's list of what a recording holds is no fault, and helps only where there is no guide.
    logged.removeIf(one -> one.code().name().endsWith(".contents") && !report.services.isEmpty());
    report.findings = findings.with(logged);
    return report;
  }

  private AnalysisReport examine(
      GuideView view, String source, boolean readsNames, AnalysisReport report) {
    Completeness state = view.completeness();
    boolean lacksSections =
        report.multiplexes.stream()
            .flatMap(one -> one.tables().stream())
            .anyMatch(one -> one.missing() > 0);
    report.complete = state.isComplete() && !(report.isInTables && lacksSections);
    report.declared = state.declared();
    report.missing = state.missing();
    CompletenessCheck completeness = new CompletenessCheck(view, state, auditor, findings);
    if (readsNames) {
      completeness.findNamelessInTables();
    }
    if (!report.isInTables) {
      completeness.take(source);
    } else if (!state.isComplete() && !lacksSections) {
      findings.add(
          SiFinding.INCOMPLETE,
          source,
          "",
          state.awaitedDescriptors() > 0
              ? "tables that are announced, and are not whole: " + state.awaitedDescriptors()
              : "the tables that name its services and tell the time have not all come");
    }
    Map<String, Instant> ends = new TreeMap<>();
    for (Service service : view.services(Viewer.ANYONE)) {
      ServiceCoverage coverage =
          new ServiceCoverage(
              service, view, report.time, tables.coverageOf(service.key()), findings);
      report.services.add(coverage);
      coverage
          .span()
          .end()
          .ifPresent(
              end ->
                  ends.merge(
                      service.key().origin(),
                      end,
                      (one, other) -> one.isAfter(other) ? one : other));
    }
    ends.forEach(
        (origin, end) ->
            report
                .time
                .filter(now -> !now.isBefore(end))
                .ifPresent(
                    now ->
                        findings.add(
                            AnalyserFinding.OVER,
                            origin,
                            "",
                            "its last programme ended at "
                                + end
                                + ", and the time is "
                                + now.truncatedTo(ChronoUnit.SECONDS))));
    return report;
  }
}
