package org.airguide.api.model;

import java.time.Instant;
import java.util.NavigableMap;
import org.airguide.api.host.Location;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** Where something is offered. */
@ProviderType
public interface Area {
  /** Whether it is offered to a receiver. */
  enum Verdict {
    OFFERED,
    NOT_OFFERED,
    /** The receiver does not know enough about where it is, or was. */
    UNKNOWN
  }

  /**
   * Judges a receiver.
   *
   * @param track where it has been, by the time it got there; the last entry is where it is
   * @param now the time of day, or null if that is unknown
   */
  Verdict judge(NavigableMap<Instant, Location> track, @Nullable Instant now);
}
