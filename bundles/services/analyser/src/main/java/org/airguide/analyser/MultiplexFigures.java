package org.airguide.analyser;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** How the DVB tables of one multiplex came. */
public final class MultiplexFigures {
  final List<TableFigures> tables = new ArrayList<>();
  private final String source;
  private final Optional<DeliverySystem> system;
  private final Optional<Duration> duration;
  private final Optional<Duration> resolution;

  MultiplexFigures(
      String source, Optional<DeliverySystem> system, long millis, long resolutionMillis) {
    this.source = source;
    this.system = system;
    boolean hasClock = resolutionMillis < Integer.MAX_VALUE;
    duration = Optional.of(Duration.ofMillis(millis)).filter(any -> hasClock);
    resolution = Optional.of(Duration.ofMillis(resolutionMillis)).filter(any -> hasClock);
  }

  /** The tuner or the recording. */
  public String source() {
    return source;
  }

  /** What the NIT says of it. */
  public Optional<DeliverySystem> system() {
    return system;
  }

  /** How long it was heard, if it has a clock. */
  public Optional<Duration> duration() {
    return duration;
  }

  /** By how much an interval may be off, if it has a clock. */
  public Optional<Duration> resolution() {
    return resolution;
  }

  public List<TableFigures> tables() {
    return Collections.unmodifiableList(tables);
  }
}
