package org.airguide.receiver;

import static java.util.stream.Collectors.joining;

import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.port.LastingFinding;

/** Tells when a driver that the settings name is missing, and when open flows are silent. */
final class SignalWatch {
  /** Longer than the pause between two bursts of DVB-H, or two service lists of ATSC 3.0. */
  static final long SILENCE_MILLIS = 20_000;

  private static final int NAMED_FLOWS = 4;

  private final ReceiverClock clock;
  private final LastingFinding noDriver;
  private final LastingFinding noPackets;
  private volatile boolean heard;
  private boolean everHeard;
  private long heardMillis;
  private long listeningMillis;

  SignalWatch(ReceiverClock clock, Findings findings) {
    this.clock = clock;
    noDriver = new LastingFinding(findings, ReceiverFinding.NO_DRIVER, "reception");
    noPackets = new LastingFinding(findings, ReceiverFinding.NO_PACKETS, "reception");
    listeningMillis = clock.elapsedMillis();
  }

  /** Is told of each live packet. */
  void heard() {
    if (!heard) {
      heard = true;
    }
  }

  /** Looks at the state of reception. It is for the worker. */
  void check(List<Bearer> bearers, Set<Flow> open) {
    long now = clock.elapsedMillis();
    String missing =
        bearers.stream()
            .map(bearer -> bearer.missingDriver().map(lack -> bearer.name() + ": " + lack))
            .filter(Optional::isPresent)
            .map(Optional::get)
            .collect(joining("; "));
    if (missing.isEmpty()) {
      noDriver.clear();
    } else {
      noDriver.raise(missing, now, LastingFinding.GRACE_MILLIS);
    }
    if (bearers.stream().anyMatch(Bearer::hearsTables)) {
      heard();
    }
    if (heard || open.isEmpty()) {
      everHeard |= heard;
      heardMillis = heard ? now : heardMillis;
      heard = false;
      listeningMillis = now;
      noPackets.clear();
    } else if (now - listeningMillis >= SILENCE_MILLIS) {
      noPackets.raise(silence(now) + " on " + names(open) + driverless(bearers));
    }
  }

  void close() {
    noDriver.clear();
    noPackets.clear();
  }

  private String silence(long now) {
    if (!everHeard) {
      return "no packet has come since the start";
    }
    return "no packet has come since "
        + clock
            .now()
            .map(time -> time.minusMillis(now - heardMillis).truncatedTo(ChronoUnit.SECONDS))
            .map(String::valueOf)
            .orElse((now - heardMillis) / 1000 + " s before this");
  }

  private static String names(Set<Flow> flows) {
    return flows.stream().limit(NAMED_FLOWS).map(Flow::toString).collect(joining(", "))
        + (flows.size() > NAMED_FLOWS ? " and others" : "");
  }

  private static String driverless(List<Bearer> bearers) {
    String names =
        bearers.stream()
            .filter(bearer -> !bearer.hasDriver())
            .map(Bearer::name)
            .sorted()
            .collect(joining(", "));
    return names.isEmpty() ? "" : "; there is no driver for " + names;
  }
}
