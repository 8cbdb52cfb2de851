package org.airguide.store.read;

import java.time.Instant;
import java.util.Optional;
import org.airguide.api.model.Span;
import org.jspecify.annotations.Nullable;

/** The time that a reading is for, and whether validity may hide a fragment then. */
public final class QueryTime {
  /** The oldest version held is read, and nothing has expired. */
  public static final QueryTime UNKNOWN = new QueryTime(null, false);

  private final @Nullable Instant time;
  private final boolean strict;

  private QueryTime(@Nullable Instant time, boolean strict) {
    this.time = time;
    this.strict = strict;
  }

  public static QueryTime at(Optional<Instant> time) {
    return time.isPresent() ? new QueryTime(time.get(), true) : UNKNOWN;
  }

  /** Validity picks among versions, and hides nothing. */
  public static QueryTime archiveAt(Instant time) {
    return new QueryTime(time, false);
  }

  public Optional<Instant> time() {
    return Optional.ofNullable(time);
  }

  /** In seconds since 1970, or 0 if it is unknown. */
  public long secondsOrZero() {
    return time == null ? 0 : time.getEpochSecond();
  }

  public boolean hasBegun(Span validity) {
    return !validity.start().isPresent()
        || (time != null && !time.isBefore(validity.start().get()));
  }

  public boolean hides(Span validity) {
    return strict
        && (!hasBegun(validity)
            || validity.end().orElse(Instant.MAX).getEpochSecond() < expiredBefore());
  }

  /** A fragment whose last valid second is before this has expired. */
  public long expiredBefore() {
    return strict && time != null ? time.getEpochSecond() : Long.MIN_VALUE;
  }
}
