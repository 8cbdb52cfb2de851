package org.airguide.api.model;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One time at which something is sent or presented. */
public final class Window {
  private final Span span;
  private final @Nullable Duration duration;
  private final String id;

  public Window(Span span, @Nullable Duration duration, String id) {
    this.span = span;
    this.duration = duration;
    this.id = id;
  }

  /** For a stream, when it is on. For a file, from the earliest moment to begin to the latest. */
  public Span span() {
    return span;
  }

  /** How long the presentation or the download takes. */
  public Optional<Duration> duration() {
    return Optional.ofNullable(duration);
  }

  /** The id within its schedule, or empty. */
  public String id() {
    return id;
  }
}
