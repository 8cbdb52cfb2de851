package org.airguide.guide;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.airguide.api.finding.Findings;
import org.airguide.api.host.Capabilities;
import org.airguide.api.host.HostCapabilities;
import org.airguide.api.host.HostLocation;
import org.airguide.api.host.Location;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.concurrent.OptionalService;

/**
 * What the device says of itself, and where it has been. The track stays in memory, and is never
 * stored.
 */
public final class HostState {
  private static final Duration SAMPLE = Duration.ofSeconds(60);
  private static final int MAX_SAMPLES = 1440;

  private final ReceiverClock clock;
  private final Findings findings;
  private final ConcurrentSkipListMap<Instant, Location> track = new ConcurrentSkipListMap<>();
  final OptionalService<HostLocation> location = new OptionalService<>();
  final OptionalService<HostCapabilities> capabilities = new OptionalService<>();

  HostState(ReceiverClock clock, Findings findings) {
    this.clock = clock;
    this.findings = findings;
  }

  public Capabilities capabilities() {
    return capabilities
        .get()
        .map(host -> ask(host::now, Capabilities.ANY))
        .orElse(Capabilities.ANY);
  }

  /** Asks where the receiver is, and gives the track up to there. */
  public synchronized NavigableMap<Instant, Location> track() {
    Location here =
        location.get().map(host -> ask(host::now, Location.UNKNOWN)).orElse(Location.UNKNOWN);
    Map.Entry<Instant, Location> last = track.lastEntry();
    if (last == null || !last.getValue().equals(here)) {
      Instant now = clock.now().orElse(Instant.EPOCH);
      track.put(now, here);
      track.tailMap(now, false).clear();
      Instant previous = track.lowerKey(now);
      Instant before = previous == null ? null : track.lowerKey(previous);
      if (previous != null && before != null && now.isBefore(before.plus(SAMPLE))) {
        track.remove(previous);
      } else if (track.size() > MAX_SAMPLES) {
        track.pollFirstEntry();
      }
    }
    return Collections.unmodifiableNavigableMap(track);
  }

  private <T> T ask(Supplier<T> source, T fallback) {
    try {
      return requireNonNull(source.get(), "it gave null");
    } catch (RuntimeException e) {
      findings.report(GuideFinding.PLUG_IN, "the host", e.toString());
      return fallback;
    }
  }
}
