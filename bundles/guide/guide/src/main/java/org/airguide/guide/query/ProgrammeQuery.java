package org.airguide.guide.query;

import static java.util.Objects.requireNonNull;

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
import org.airguide.api.format.PresentFollowing;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Window;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.text.UntrustedText;
import org.airguide.store.Visitor;
import org.airguide.store.block.ProgrammeSlot;
import org.airguide.store.read.ProgrammeStoreReader;
import org.airguide.store.search.SearchQuery;
import org.jspecify.annotations.Nullable;

/** Joins slots to their content, and so makes programmes. */
final class ProgrammeQuery {
  /** Of more programmes that start together, those with no stop may be listed late. */
  private static final int MAX_TOGETHER = 2048;

  private final FragmentLookup lookup;
  private final ProgrammeStoreReader slots;

  ProgrammeQuery(FragmentLookup lookup) {
    this.lookup = lookup;
    this.slots = lookup.read(store -> store.slots(lookup.serviceList()));
  }

  /** Shows a service's programmes by start, stop and content id. */
  void programmes(Key service, Span span, Predicate<? super Programme> found) {
    new Joiner(span, found)
        .join(
            visitor -> {
              List<ProgrammeSlot> together = new ArrayList<>();
              boolean[] wanted = {true};
              slots.of(
                  service,
                  span,
                  slot -> {
                    if (!together.isEmpty()
                        && (together.get(0).start() != slot.start()
                            || together.size() == MAX_TOGETHER)) {
                      wanted[0] = showByStop(together, visitor);
                    }
                    return wanted[0] && together.add(slot);
                  });
              if (wanted[0]) {
                showByStop(together, visitor);
              }
            });
  }

  /** Everything that is on a service at the time. There may be several, where schedules overlap. */
  List<Programme> current(Key service) {
    List<Programme> found = new ArrayList<>();
    lookup
        .time()
        .ifPresent(now -> programmes(service, new Span(now, now.plusNanos(1)), found::add));
    lookup
        .presentFollowing(service)
        .flatMap(PresentFollowing::present)
        .flatMap(id -> named(service, id))
        .ifPresent(
            running -> {
              found.clear();
              found.add(running);
            });
    return found;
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
      Joiner joiner =
          new Joiner(
              ahead,
              one -> {
                Deque<Programme> latest = one.start().isAfter(time.get()) ? coming : begun;
                latest.clear();
                return latest.add(one) && coming.isEmpty();
              });
      // Nothing will join a slot that is alone, and the one after it may cost another block.
      joiner.join(
          visitor ->
              slots.of(
                  service,
                  ahead,
                  slot -> visitor.visit(slot) && (!slot.isAlone() || joiner.passOn())));
    }
    lookup.presentFollowing(service).ifPresent(said -> follow(service, said, begun, coming));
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

  /** Puts what a service says in place of what the times say, as far as those contents are here. */
  private void follow(
      Key service, PresentFollowing said, Deque<Programme> begun, Deque<Programme> coming) {
    Optional<Programme> present = said.present().flatMap(id -> named(service, id));
    if (said.present().isPresent() && !present.isPresent()) {
      return;
    }
    Optional<Programme> next = said.following().flatMap(id -> named(service, id));
    if (!next.isPresent() && present.isPresent()) {
      List<Programme> later = new ArrayList<>();
      Instant start = present.get().start();
      programmes(
          service,
          new Span(present.get().stop(), null),
          one -> !one.start().isAfter(start) || !later.add(one));
      next = later.stream().findFirst();
      coming.clear();
    }
    begun.clear();
    present.ifPresent(begun::add);
    next.ifPresent(coming::addFirst);
  }

  /** The programme that a content makes with its own times. */
  private Optional<Programme> named(Key service, String contentId) {
    List<Programme> found = new ArrayList<>(1);
    Joiner joiner = new Joiner(Span.ALWAYS, found::add);
    lookup
        .anyContent(service.sibling(contentId))
        .flatMap(content -> ProgrammeSlot.of(content).stream().findFirst())
        .ifPresent(slot -> joiner.join(visitor -> visitor.visit(slot)));
    return found.stream().findFirst();
  }

  /** Shows the programmes that match in each of these ways in turn. */
  void search(
      String words, Span span, Predicate<? super Programme> found, SearchQuery.Match... ways) {
    SearchQuery query = new SearchQuery(words);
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
    Joiner joiner = new Joiner(span, found);
    for (SearchQuery.Match way : ways) {
      Visitor<Key> isHit =
          key -> lookup.anyContent(key).filter(one -> query.matches(one, way)).isPresent();
      joiner.join(
          visitor ->
              slots.matching(
                  query,
                  way,
                  span,
                  isHit,
                  slot -> !onListedService.test(slot) || visitor.visit(slot)));
      if (!joiner.wanted) {
        return;
      }
    }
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

  /** Empties a list of slots that start together, and tells whether more are wanted. */
  private boolean showByStop(List<ProgrammeSlot> together, Visitor<ProgrammeSlot> visitor)
      throws IOException {
    if (together.size() > 1 && together.get(together.size() - 1).stop() == ProgrammeSlot.OPEN) {
      Map<ProgrammeSlot, Long> stops = new HashMap<>();
      for (ProgrammeSlot slot : together) {
        stops.put(slot, stopOf(slot, lookup.anyContent(slot.service().sibling(slot.contentId()))));
      }
      together.sort(
          Comparator.<ProgrammeSlot>comparingLong(slot -> requireNonNull(stops.get(slot)))
              .thenComparing(ProgrammeSlot::contentId, UntrustedText.CODE_POINT_ORDER));
    }
    for (ProgrammeSlot slot : together) {
      if (!visitor.visit(slot)) {
        return false;
      }
    }
    together.clear();
    return true;
  }

  private long stopOf(ProgrammeSlot slot, Optional<Content> content) throws IOException {
    if (slot.stop() != ProgrammeSlot.OPEN) {
      return slot.stop();
    }
    Optional<Duration> length = content.flatMap(Content::length);
    return length.isPresent()
        ? slot.start() + length.get().getSeconds()
        : slots.nextStart(slot.service(), slot.start()).orElse(slot.start());
  }

  /** Takes slots in order, and makes one programme of those that several schedules repeat. */
  private final class Joiner {
    private final Span span;
    private final Predicate<? super Programme> found;
    private @Nullable Listed waiting;
    boolean wanted = true;

    Joiner(Span span, Predicate<? super Programme> found) {
      this.span = span;
      this.found = found;
    }

    void join(IoConsumer<Visitor<ProgrammeSlot>> source) {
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
      waiting = new Listed(slot, stopOf(slot, content), content);
      return true;
    }

    /** Tells whether more are wanted. */
    private boolean passOn() {
      Listed whole = waiting;
      waiting = null;
      wanted &=
          whole == null
              || !span.overlaps(new Span(whole.start(), whole.stop()))
              || found.test(whole);
      return wanted;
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
    public boolean isRepeat() {
      return slot.isRepeat() || Programme.super.isRepeat();
    }

    @Override
    public String toString() {
      return contentId() + " on " + service().id() + " at " + start();
    }
  }
}
