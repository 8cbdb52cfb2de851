package org.airguide.guide.query;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Window;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.text.UntrustedText;
import org.airguide.store.read.ProgrammeSlot;
import org.airguide.store.read.ProgrammeStoreReader;
import org.airguide.store.read.StoreSnapshot;
import org.jspecify.annotations.Nullable;

/** Joins slots to their content, and so makes programmes. */
final class ProgrammeQuery {
  private final FragmentLookup lookup;
  private final ProgrammeStoreReader slots;

  ProgrammeQuery(FragmentLookup lookup) {
    this.lookup = lookup;
    this.slots = lookup.read(store -> store.slots(lookup.serviceList()));
  }

  List<Programme> programmes(Key service, Span span) {
    List<Programme> found = new ArrayList<>();
    new Joiner(span, found::add).join(visitor -> slots.of(service, span, visitor));
    found.sort(
        Comparator.comparing(Programme::start)
            .thenComparing(Programme::stop)
            .thenComparing(Programme::contentId, UntrustedText.CODE_POINT_ORDER));
    return found;
  }

  /** Everything that is on a service at the time. There may be several, where schedules overlap. */
  List<Programme> current(Key service) {
    return lookup
        .time()
        .map(now -> programmes(service, new Span(now, now.plusNanos(1))))
        .orElse(Collections.emptyList());
  }

  /**
   * When a presentation window is on. One with a start alone ends as its programme does, if
   * anything ends that.
   */
  Span spanOf(Key service, String contentId, Window window) {
    Instant start = window.span().start().orElse(null);
    if (start == null || window.span().end().isPresent()) {
      return window.span();
    }
    Optional<Duration> length =
        window.duration().isPresent()
            ? window.duration()
            : lookup.find(service.sibling(contentId), Content.class).flatMap(Content::length);
    if (length.isPresent()) {
      return new Span(start, start.plus(length.get()));
    }
    OptionalLong next = lookup.read(store -> slots.nextStart(service, start.getEpochSecond()));
    return new Span(start, next.isPresent() ? Instant.ofEpochSecond(next.getAsLong()) : null);
  }

  NowNext nowNext(Key service) {
    Optional<Instant> time = lookup.time();
    Deque<Programme> begun = new ArrayDeque<>();
    Deque<Programme> coming = new ArrayDeque<>();
    if (time.isPresent()) {
      Span ahead = new Span(time.get(), null);
      new Joiner(
              ahead,
              one -> {
                Deque<Programme> latest = one.start().isAfter(time.get()) ? coming : begun;
                latest.clear();
                return latest.add(one) && coming.isEmpty();
              })
          .join(visitor -> slots.of(service, ahead, visitor));
    }
    return new NowNext() {
      @Override
      public boolean isTimeKnown() {
        return time.isPresent();
      }

      @Override
      public Optional<Programme> now() {
        return Optional.ofNullable(begun.peekLast());
      }

      @Override
      public Optional<Programme> next() {
        return Optional.ofNullable(coming.peekFirst());
      }
    };
  }

  void search(String words, Span span, Predicate<? super Programme> found) {
    Map<Key, Boolean> listed = new HashMap<>();
    Predicate<ProgrammeSlot> onListedService =
        slot ->
            listed.computeIfAbsent(
                slot.service(),
                key ->
                    lookup
                        .find(key, Service.class)
                        .filter(
                            service ->
                                !lookup.serviceLists.hides(service)
                                    && lookup.serviceList().lists(key))
                        .isPresent());
    new Joiner(span, found)
        .join(
            visitor ->
                slots.matching(
                    words, span, slot -> !onListedService.test(slot) || visitor.visit(slot)));
  }

  Optional<Span> coverage(List<Service> services) {
    TreeSet<Instant> ends = new TreeSet<>();
    for (Service service : services) {
      Span span = lookup.read(store -> slots.coverage(service.key())).orElse(Span.ALWAYS);
      span.start().ifPresent(ends::add);
      span.end().ifPresent(ends::add);
    }
    return ends.isEmpty() ? Optional.empty() : Optional.of(new Span(ends.first(), ends.last()));
  }

  /** Takes slots in order, and makes one programme of those that several schedules repeat. */
  private final class Joiner {
    private final Span span;
    private final Predicate<? super Programme> found;
    private @Nullable Listed waiting;

    Joiner(Span span, Predicate<? super Programme> found) {
      this.span = span;
      this.found = found;
    }

    void join(IoConsumer<StoreSnapshot.Visitor<ProgrammeSlot>> source) {
      lookup.read(
          store -> {
            source.accept(this::take);
            return passOn();
          });
    }

    private boolean take(ProgrammeSlot slot) throws IOException {
      if (waiting != null && waiting.isAlso(slot)) {
        slot.scheduleId().ifPresent(waiting.scheduleIds::add);
        return true;
      }
      if (!passOn()) {
        return false;
      }
      Key owner = slot.service().sibling(slot.scheduleId().orElse(slot.contentId()));
      Optional<Content> content = lookup.contentOf(owner, slot.contentId());
      if (lookup.roaming.bars(slot.service())
          || lookup.roaming.bars(owner)
          || (!content.isPresent() && lookup.roaming.bars(owner.sibling(slot.contentId())))) {
        return true;
      }
      long stop = slot.stop();
      if (stop == ProgrammeSlot.OPEN) {
        Optional<Duration> length = content.flatMap(Content::length);
        stop =
            length.isPresent()
                ? slot.start() + length.get().getSeconds()
                : slots.nextStart(slot.service(), slot.start()).orElse(slot.start());
      }
      waiting = new Listed(slot, stop, content);
      return true;
    }

    /** Tells whether more are wanted. */
    private boolean passOn() {
      Listed whole = waiting;
      waiting = null;
      return whole == null
          || !span.overlaps(new Span(whole.start(), whole.stop()))
          || found.test(whole);
    }
  }

  private static final class Listed implements Programme {
    private final ProgrammeSlot slot;
    private final long stop;
    private final Optional<Content> content;
    private final List<String> scheduleIds = new ArrayList<>(1);

    Listed(ProgrammeSlot slot, long stop, Optional<Content> content) {
      this.slot = slot;
      this.stop = stop;
      this.content = content;
      slot.scheduleId().ifPresent(scheduleIds::add);
    }

    boolean isAlso(ProgrammeSlot other) {
      return slot.start() == other.start()
          && slot.stop() == other.stop()
          && slot.contentId().equals(other.contentId())
          && slot.service().equals(other.service());
    }

    @Override
    public Key service() {
      return slot.service();
    }

    @Override
    public Instant start() {
      return Instant.ofEpochSecond(slot.start());
    }

    @Override
    public Instant stop() {
      return Instant.ofEpochSecond(stop);
    }

    @Override
    public String contentId() {
      return slot.contentId();
    }

    @Override
    public Optional<Content> content() {
      return content;
    }

    @Override
    public List<String> scheduleIds() {
      return Collections.unmodifiableList(scheduleIds);
    }

    @Override
    public String toString() {
      return contentId() + " on " + service().id() + " at " + start();
    }
  }
}
