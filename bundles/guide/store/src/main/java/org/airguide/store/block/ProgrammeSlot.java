package org.airguide.store.block;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.airguide.api.model.Content;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Span;
import org.airguide.api.model.Window;
import org.jspecify.annotations.Nullable;

/** An index entry that places content on a service. Times are seconds since 1970. */
public final class ProgrammeSlot {
  /** The stop of a programme that the guide gives no end for. */
  public static final long OPEN = Long.MAX_VALUE;

  private final Key service;
  private final long start;
  private final long stop;
  private final String contentId;
  private final @Nullable String scheduleId;
  private final boolean isRepeat;
  private final boolean isAlone;

  public ProgrammeSlot(
      Key service, long start, long stop, String contentId, @Nullable String scheduleId) {
    this(service, start, stop, contentId, scheduleId, false, false);
  }

  public ProgrammeSlot(
      Key service,
      long start,
      long stop,
      String contentId,
      @Nullable String scheduleId,
      boolean isRepeat,
      boolean isAlone) {
    this.isRepeat = isRepeat;
    this.isAlone = isAlone;
    this.service = service;
    this.start = start;
    this.stop = stop;
    this.contentId = contentId;
    this.scheduleId = scheduleId;
  }

  /** The slots that a fragment makes: a schedule's windows, or a content's own times. */
  public static List<ProgrammeSlot> of(Fragment fragment) {
    List<ProgrammeSlot> slots = new ArrayList<>();
    Key key = fragment.key();
    if (fragment instanceof Schedule) {
      Key service = key.sibling(((Schedule) fragment).serviceId());
      for (Schedule.Entry entry : ((Schedule) fragment).contents()) {
        for (Window window : entry.presentations()) {
          of(service, window.span(), window.duration(), entry.id(), key.id(), entry.isRepeat())
              .ifPresent(slots::add);
        }
      }
    } else if (fragment instanceof Content) {
      Content content = (Content) fragment;
      Span times = content.times();
      if (times.start().isPresent()) {
        for (String service : content.serviceIds()) {
          of(key.sibling(service), times, content.length(), key.id(), null, false)
              .ifPresent(slots::add);
        }
      }
    }
    return slots;
  }

  private static Optional<ProgrammeSlot> of(
      Key service,
      Span span,
      Optional<Duration> length,
      String contentId,
      @Nullable String scheduleId,
      boolean isRepeat) {
    Optional<Instant> start =
        span.start().isPresent() ? span.start() : span.end().flatMap(end -> length.map(end::minus));
    return start.map(
        from -> {
          Optional<Instant> stop = span.end().isPresent() ? span.end() : length.map(from::plus);
          return new ProgrammeSlot(
              service,
              from.getEpochSecond(),
              stop.map(Instant::getEpochSecond).orElse(OPEN),
              contentId,
              scheduleId,
              isRepeat,
              false);
        });
  }

  /** A part of it. */
  public ProgrammeSlot between(long from, long to) {
    return new ProgrammeSlot(service, from, to, contentId, scheduleId, isRepeat, false);
  }

  public Key service() {
    return service;
  }

  public long start() {
    return start;
  }

  public long stop() {
    return stop;
  }

  public String contentId() {
    return contentId;
  }

  /** Whether its schedule says so. */
  public boolean isRepeat() {
    return isRepeat;
  }

  /** Whether it is known to overlap no other slot of its service. */
  public boolean isAlone() {
    return isAlone;
  }

  /** Empty where the content gives its own times. */
  public Optional<String> scheduleId() {
    return Optional.ofNullable(scheduleId);
  }
}
