package org.airguide.analyser;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Optional;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.base.text.UntrustedText;
import org.jspecify.annotations.Nullable;

/** How much of one service's time the guide fills. */
public final class ServiceCoverage {
  private final Key service;
  private final String name;
  private final String channel;
  private final Optional<ScheduleCoverage> received;
  private int programmes;
  private int untitled;
  private Duration filled = Duration.ZERO;
  private Duration ahead = Duration.ZERO;
  private Span span = Span.ALWAYS;

  /** Goes through a service's programmes, and reports their gaps and overlaps. */
  ServiceCoverage(
      Service service,
      GuideView view,
      Optional<Instant> now,
      Optional<ScheduleCoverage> received,
      FindingGroups findings) {
    this.received = received;
    this.service = service.key();
    this.name = service.names().toString();
    this.channel = service.channel().orElse("");
    Programme[] latest = new Programme[1];
    view.programmes(
        service.key(),
        Span.ALWAYS,
        programme -> {
          latest[0] = add(programme, latest[0], now, findings);
          return true;
        });
  }

  public Key service() {
    return service;
  }

  public String name() {
    return name;
  }

  /** Empty if it has no number. */
  public String channel() {
    return channel;
  }

  public int programmes() {
    return programmes;
  }

  /** The programmes whose description has not arrived, or has no name. */
  public int untitled() {
    return untitled;
  }

  /** The time during which some programme is on. */
  public Duration filled() {
    return filled;
  }

  /** The part of that which is still to come. It is all of it while the time is unknown. */
  public Duration ahead() {
    return ahead;
  }

  /** From its first start to its last stop. Both ends are open if it has no programme. */
  public Span span() {
    return span;
  }

  /** Takes the programme that has ended last so far, and gives the one that now has. */
  private Programme add(
      Programme programme,
      @Nullable Programme latest,
      Optional<Instant> now,
      FindingGroups findings) {
    programmes++;
    untitled += programme.title(Collections.emptyList()).isEmpty() ? 1 : 0;
    if (latest != null) {
      compare(latest, programme, findings);
    }
    Instant from = latest == null ? programme.start() : later(programme.start(), latest.stop());
    filled = filled.plus(between(from, programme.stop()));
    ahead = ahead.plus(between(later(from, now.orElse(from)), programme.stop()));
    Programme last = latest == null || programme.stop().isAfter(latest.stop()) ? programme : latest;
    span = new Span(span.start().orElse(programme.start()), last.stop());
    return last;
  }

  private void compare(Programme before, Programme next, FindingGroups findings) {
    if (next.start().equals(before.stop())
        || received.filter(one -> one.explains(before, next)).isPresent()) {
      return;
    }
    String where = "service " + UntrustedText.excerpt(service.id()) + " of " + service.origin();
    if (next.start().isAfter(before.stop())) {
      findings.add(
          AnalyserFinding.GAP,
          where,
          service.id(),
          "nothing is on from " + before.stop() + " to " + next.start());
    } else {
      findings.add(
          AnalyserFinding.OVERLAP,
          where,
          service.id(),
          UntrustedText.excerpt(next.contentId())
              + " starts at "
              + next.start()
              + ", but "
              + UntrustedText.excerpt(before.contentId())
              + " runs until "
              + before.stop());
    }
  }

  private static Instant later(Instant one, Instant other) {
    return one.isAfter(other) ? one : other;
  }

  private static Duration between(Instant from, Instant to) {
    return to.isAfter(from) ? Duration.between(from, to) : Duration.ZERO;
  }
}
