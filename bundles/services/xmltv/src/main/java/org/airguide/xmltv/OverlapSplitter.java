package org.airguide.xmltv;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.base.io.IoConsumer;

/**
 * Turns a channel's programmes into ones that do not overlap, since Tvheadend deletes the earlier
 * of two that do. The one that started last is on, and one that it interrupts goes on after it.
 */
final class OverlapSplitter {
  /** Less than this, after an interruption, is only the rounding of two times. */
  private static final Duration SHORTEST_REST = Duration.ofMinutes(5);

  private static final int MOST_OPEN = 64;

  private final IoConsumer<Programme> out;

  /** Those that have begun and are not all passed on. The last is on. */
  private final List<Open> open = new ArrayList<>();

  private Instant passed = Instant.MIN;

  OverlapSplitter(IoConsumer<Programme> out) {
    this.out = out;
  }

  /** Takes programmes by start and stop. Of those that start together the shortest is on first. */
  void take(Programme next) throws IOException {
    if (next.stop().equals(next.start())) {
      // It takes no time, so it interrupts nothing.
      if (open.stream().noneMatch(one -> one.whole.stop().isAfter(next.start()))) {
        passOn(next.start());
        out.accept(next);
      }
      return;
    }
    passOn(next.start());
    passed = next.start();
    int place = open.size();
    while (place > 0 && open.get(place - 1).whole.start().equals(next.start())) {
      place--;
    }
    open.add(place, new Open(next));
    if (open.size() > MOST_OPEN) {
      open.remove(0);
    }
  }

  void finish() throws IOException {
    passOn(Instant.MAX);
  }

  private void passOn(Instant until) throws IOException {
    while (!open.isEmpty() && passed.isBefore(until)) {
      Open on = open.get(open.size() - 1);
      Instant stop = on.whole.stop().isBefore(until) ? on.whole.stop() : until;
      if (stop.isAfter(passed)) {
        if (!on.isListed || Duration.between(passed, stop).compareTo(SHORTEST_REST) >= 0) {
          out.accept(new Part(on.whole, passed, stop));
        }
        on.isListed = true;
        passed = stop;
      }
      if (!on.whole.stop().isAfter(until)) {
        open.remove(open.size() - 1);
      }
    }
  }

  private static final class Open {
    final Programme whole;
    boolean isListed;

    Open(Programme whole) {
      this.whole = whole;
    }
  }

  private static final class Part implements Programme {
    private final Programme whole;
    private final Instant start;
    private final Instant stop;

    Part(Programme whole, Instant start, Instant stop) {
      this.whole = whole;
      this.start = start;
      this.stop = stop;
    }

    @Override
    public Key service() {
      return whole.service();
    }

    @Override
    public Instant start() {
      return start;
    }

    @Override
    public Instant stop() {
      return stop;
    }

    @Override
    public String contentId() {
      return whole.contentId();
    }

    @Override
    public Optional<Content> content() {
      return whole.content();
    }

    @Override
    public List<String> scheduleIds() {
      return whole.scheduleIds();
    }

    @Override
    public boolean isRepeat() {
      return whole.isRepeat();
    }
  }
}
