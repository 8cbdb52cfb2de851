package org.airguide.analyser;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** What an analysis has found. */
public final class AnalysisReport {
  // The analysis sets each of these before it hands the report out.
  List<SessionFigures> sessions = Collections.emptyList();
  Duration duration = Duration.ZERO;
  Optional<Instant> time = Optional.empty();
  Optional<Duration> toFirstGuide = Optional.empty();
  Optional<Duration> toCompleteGuide = Optional.empty();
  List<MultiplexFigures> multiplexes = Collections.emptyList();
  boolean isInTables;
  boolean complete;
  long declared;
  long missing;
  final List<ServiceCoverage> services = new ArrayList<>();
  List<FindingGroup> findings = Collections.emptyList();

  AnalysisReport() {}

  public List<SessionFigures> sessions() {
    return sessions;
  }

  /** Those that have a DVB EIT. */
  public List<MultiplexFigures> multiplexes() {
    return multiplexes;
  }

  /** Whether the guide came in the tables of a transport stream, which declare no fragments. */
  public boolean isInTables() {
    return isInTables;
  }

  /** From the first packet to the last. It is zero for a source with no clock. */
  public Duration duration() {
    return duration;
  }

  /** The time of day that the guide was judged by. */
  public Optional<Instant> time() {
    return time;
  }

  /** From the first packet until a service, a showing and a description had arrived. */
  public Optional<Duration> toFirstGuide() {
    return toFirstGuide;
  }

  public Optional<Duration> toCompleteGuide() {
    return toCompleteGuide;
  }

  public boolean isComplete() {
    return complete;
  }

  public long declared() {
    return declared;
  }

  public long missing() {
    return missing;
  }

  public List<ServiceCoverage> services() {
    return Collections.unmodifiableList(services);
  }

  /** The gravest first, and then by code. */
  public List<FindingGroup> findings() {
    return findings;
  }
}
