package org.airguide.api.model;

import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stretch of time, of which either end may be open. */
public final class Span {
  public static final Span ALWAYS = new Span(null, null);

  private final @Nullable Instant start;
  private final @Nullable Instant end;

  public Span(@Nullable Instant start, @Nullable Instant end) {
    this.start = start;
    this.end = end;
  }

  public Optional<Instant> start() {
    return Optional.ofNullable(start);
  }

  public Optional<Instant> end() {
    return Optional.ofNullable(end);
  }

  /** Whether the time is at or after the start, and before the end. */
  public boolean includes(Instant time) {
    return (start == null || !time.isBefore(start)) && (end == null || time.isBefore(end));
  }

  public boolean overlaps(Span other) {
    return (start == null || other.end == null || start.isBefore(other.end))
        && (end == null || other.start == null || other.start.isBefore(end));
  }

  /** This span, with its open ends taken from another. */
  public Span orElse(Span other) {
    return new Span(start != null ? start : other.start, end != null ? end : other.end);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Span
        && Objects.equals(start, ((Span) other).start)
        && Objects.equals(end, ((Span) other).end);
  }

  @Override
  public int hashCode() {
    return Objects.hash(start, end);
  }

  /** The ISO 8601 interval, with {@code ..} for an open end. */
  @Override
  public String toString() {
    return Objects.toString(start, "..") + "/" + Objects.toString(end, "..");
  }
}
