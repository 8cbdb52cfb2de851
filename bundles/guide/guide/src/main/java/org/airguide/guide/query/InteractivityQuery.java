package org.airguide.guide.query;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Key;
import org.airguide.api.model.Schedule;

/**
 * Finds the interactivity that is active, by the priorities of OMA BCAST Service Guide 1.1,
 * 5.1.2.10.
 */
final class InteractivityQuery {
  private static final int INACTIVE = 0;

  private final FragmentLookup lookup;
  private final ProgrammeQuery programmes;
  private final Key service;
  private final Set<String> contentIds = new TreeSet<>();
  private final Set<String> scheduleIds = new TreeSet<>();

  InteractivityQuery(FragmentLookup lookup, Key service, List<Programme> current) {
    this.lookup = lookup;
    this.programmes = new ProgrammeQuery(lookup);
    this.service = service;
    for (Programme programme : current) {
      contentIds.add(programme.contentId());
      scheduleIds.addAll(programme.scheduleIds());
    }
  }

  List<Interactivity> active() {
    Map<String, Interactivity> related = new TreeMap<>();
    // In the draft, one may name only a content or a schedule.
    Stream.of(Collections.singleton(service.id()), contentIds, scheduleIds)
        .flatMap(Set::stream)
        .flatMap(id -> lookup.referrers(service.sibling(id), Interactivity.class).stream())
        .filter(one -> one.serviceIds().isEmpty() || one.serviceIds().contains(service.id()))
        .forEach(one -> related.put(one.key().id(), one));
    Map<Integer, List<Interactivity>> byPriority =
        related.values().stream()
            .collect(Collectors.groupingBy(this::priority, TreeMap::new, Collectors.toList()));
    byPriority.remove(INACTIVE);
    return byPriority.values().stream().flatMap(List::stream).collect(Collectors.toList());
  }

  private int priority(Interactivity interactivity) {
    if (!interactivity.windows().isEmpty()) {
      return interactivity.windows().stream().anyMatch(lookup::isNow) ? 1 : INACTIVE;
    }
    Map<String, Set<String>> windows = interactivity.scheduleWindows();
    if (!windows.isEmpty()) {
      return lookup.resolve(interactivity.key(), windows.keySet(), Schedule.class).stream()
          .mapToInt(
              schedule ->
                  priority(
                      schedule, windows.getOrDefault(schedule.key().id(), Collections.emptySet())))
          .filter(priority -> priority != INACTIVE)
          .min()
          .orElse(INACTIVE);
    }
    if (!interactivity.contentIds().isEmpty()) {
      return Collections.disjoint(contentIds, interactivity.contentIds()) ? INACTIVE : 4;
    }
    return 5;
  }

  private int priority(Schedule schedule, Set<String> windowIds) {
    boolean on =
        schedule.contents().stream()
            .anyMatch(
                entry ->
                    entry.presentations().stream()
                        .filter(window -> windowIds.isEmpty() || windowIds.contains(window.id()))
                        .anyMatch(
                            window ->
                                lookup.isNow(programmes.spanOf(service, entry.id(), window))));
    return !on ? INACTIVE : windowIds.isEmpty() ? 3 : 2;
  }
}
