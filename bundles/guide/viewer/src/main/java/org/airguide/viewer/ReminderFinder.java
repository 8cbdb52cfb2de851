package org.airguide.viewer;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Span;
import org.airguide.api.viewer.Reminder;
import org.jspecify.annotations.Nullable;

/** Finds in one state of the guide what each reminder is for. */
final class ReminderFinder {
  /** How far a programme may have moved if its service has others like it. */
  private static final long NEARBY_SECONDS = 3600;

  /** A search that many channels answer at once fires for the first. */
  private static final long SAME_MOMENT_SECONDS = 300;

  /** Within this, the same content is the same showing, moved. */
  private static final long SAME_DAY_SECONDS = 12 * 3600;

  /** What was found. */
  static final class Found {
    final Reminder.State state;
    final Optional<Programme> programme;

    Found(Reminder.State state, @Nullable Programme programme) {
      this.state = state;
      this.programme = Optional.ofNullable(programme);
    }
  }

  private final GuideView view;
  private final ProfileLineup lineup;
  private final Instant now;

  ReminderFinder(GuideView view, ProfileLineup lineup, Instant now) {
    this.view = view;
    this.lineup = lineup;
    this.now = now;
  }

  /** Takes how far ahead a series or a search is looked for, or null for all of the guide. */
  Found find(ReminderEntry entry, @Nullable Instant horizon) {
    List<ServiceIdentity> services = entry.servicesIn(lineup.index);
    if (entry.kind != Reminder.Kind.SEARCH && services.isEmpty()) {
      // A guide that is empty says nothing of what is in reach.
      boolean knows = !lineup.index.services.isEmpty();
      return new Found(
          knows
              ? Reminder.State.OUT_OF_REACH
              : entry.kind == Reminder.Kind.SERIES ? Reminder.State.WAITING : Reminder.State.SET,
          null);
    } else if (entry.kind == Reminder.Kind.PROGRAMME) {
      return follow(entry, services);
    }
    List<Programme> first = new ArrayList<>();
    Span span = new Span(now, horizon);
    Predicate<Programme> takeFirst = one -> !isNext(entry, one) || !first.add(one);
    if (entry.kind == Reminder.Kind.SEARCH) {
      view.searchTitles(entry.title, span, takeFirst);
    }
    services.forEach(service -> view.programmes(service.key, span, takeFirst));
    Programme next = first.stream().min(Comparator.comparing(Programme::start)).orElse(null);
    return new Found(next == null ? Reminder.State.WAITING : Reminder.State.SET, next);
  }

  /** Whether a programme's service has no other showing that could be taken for it. */
  boolean isUnique(Programme programme) {
    Showing showing = new Showing(programme);
    List<Programme> others = new ArrayList<>();
    view.programmes(
        programme.service(),
        Span.ALWAYS,
        one -> one.start().equals(programme.start()) || !isLike(showing, one) || !others.add(one));
    return others.isEmpty();
  }

  private boolean isNext(ReminderEntry entry, Programme programme) {
    Showing last = entry.showing;
    long start = programme.start().getEpochSecond();
    boolean isSearch = entry.kind == Reminder.Kind.SEARCH;
    if (start <= last.start + (isSearch && !last.title.isEmpty() ? SAME_MOMENT_SECONDS : 0)
        || (isSearch ? !lineup.shows(programme.service()) : !entry.isOfSeries(programme))) {
      return false;
    }
    boolean isLastMoved =
        Showing.titleOf(programme).equals(last.title)
            && start - last.start
                < (programme.contentId().equals(last.contentId) && !Showing.isGeneric(programme)
                    ? SAME_DAY_SECONDS
                    : (last.stop - last.start) / 2);
    return !isLastMoved
        && (entry.episodes.isEmpty()
            || !entry.episodes.contains(Showing.episodeOf(programme, false)))
        && lineup.allows(programme);
  }

  private Found follow(ReminderEntry entry, List<ServiceIdentity> services) {
    Showing kept = entry.showing;
    Instant start = Instant.ofEpochSecond(kept.start);
    List<Programme> there = new ArrayList<>();
    services.forEach(
        service ->
            view.programmes(
                service.key, new Span(start.minusSeconds(1), start.plusSeconds(1)), there::add));
    there.removeIf(one -> one.stop().equals(start) && one.start().isBefore(start));
    for (Programme one : there) {
      if (one.start().equals(start) && isInPlace(kept, one)) {
        // Episodes of one title may have shifted by one.
        if (!entry.isUnique || one.contentId().equals(kept.contentId) || isLike(kept, one)) {
          return new Found(Reminder.State.SET, one);
        }
        return new Found(Reminder.State.SET, nearest(entry, services).orElse(one));
      }
    }
    Optional<Programme> moved = nearest(entry, services);
    // A guide that is still arriving may yet bring it.
    boolean isGone =
        !moved.isPresent()
            && kept.stop > now.getEpochSecond()
            && (there.stream().anyMatch(one -> one.content().isPresent())
                || view.completeness().isComplete());
    return new Found(isGone ? Reminder.State.WITHDRAWN : Reminder.State.SET, moved.orElse(null));
  }

  private Optional<Programme> nearest(ReminderEntry entry, List<ServiceIdentity> services) {
    Showing kept = entry.showing;
    Span span =
        entry.isUnique
            ? new Span(now, null)
            : new Span(
                Instant.ofEpochSecond(kept.start - NEARBY_SECONDS),
                Instant.ofEpochSecond(kept.start + NEARBY_SECONDS));
    ToLongFunction<Programme> distance = one -> Math.abs(one.start().getEpochSecond() - kept.start);
    List<Programme> best = new ArrayList<>(1);
    for (ServiceIdentity service : services) {
      view.programmes(
          service.key,
          span,
          one -> {
            if ((entry.isUnique
                    || distance.applyAsLong(one) < Math.min(NEARBY_SECONDS, kept.stop - kept.start))
                && (best.isEmpty() || distance.applyAsLong(one) < distance.applyAsLong(best.get(0)))
                && isLike(kept, one)) {
              best.clear();
              best.add(one);
            }
            return true;
          });
    }
    return best.stream().findFirst();
  }

  /**
   * An id alone proves nothing, since a head-end that starts again gives it to another programme.
   */
  private static boolean isLike(Showing kept, Programme programme) {
    return Showing.titleOf(programme).equalsIgnoreCase(kept.title)
        && (programme.contentId().equals(kept.contentId)
            || Showing.episodeOf(programme, true) == kept.episode);
  }

  /**
   * At its old start its id may have changed, or its title a little, or its content may be on its
   * way.
   */
  private static boolean isInPlace(Showing kept, Programme programme) {
    String title = Showing.titleOf(programme);
    boolean isRetitled =
        title.contains(kept.title)
            || kept.title.contains(title)
            || (kept.episode != 0 && Showing.episodeOf(programme, true) == kept.episode);
    return title.equalsIgnoreCase(kept.title)
        || (programme.contentId().equals(kept.contentId) && isRetitled);
  }
}
