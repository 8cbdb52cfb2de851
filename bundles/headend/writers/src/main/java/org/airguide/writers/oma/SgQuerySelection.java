package org.airguide.writers.oma;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.model.Span;
import org.jspecify.annotations.Nullable;

/**
 * Works out what a query selects (OMA SG 5.4.3.3 and 5.4.3.4). Values of one key are joined by OR,
 * but those of {@code serviceType} and {@code genre} by AND, as different keys are.
 */
final class SgQuerySelection {
  private final OmaEditionIndex index;
  private final SgQueryKeys keys;
  private final Instant now;
  private final FragmentAssociations associations;

  /** What every key so far has selected, or null while that is everything. */
  private @Nullable Set<IndexedFragment> selected;

  SgQuerySelection(OmaEditionIndex index, SgQueryKeys keys, Instant now) {
    this.index = index;
    this.keys = keys;
    this.now = now;
    this.associations =
        new FragmentAssociations(keys.isSet("all"), new HashSet<>(keys.of("function")));
  }

  /** The descriptors that the keys about descriptors select. */
  List<IndexedSgdd> descriptors() throws QueryRejectedException {
    List<IndexedSgdd> found = new ArrayList<>(index.sgdds);
    if (keys.has("sgddID")) {
      Set<String> ids = new HashSet<>(keys.of("sgddID"));
      found.removeIf(sgdd -> !ids.contains(sgdd.id));
    }
    for (Optional<Span> time :
        Arrays.asList(
            keys.span("tgc-start", "tgc-end"),
            keys.span("relative-tgc-start", "relative-tgc-end", now))) {
      time.ifPresent(
          span ->
              found.removeIf(
                  sgdd -> sgdd.groups.stream().noneMatch(group -> group.getKey().equals(span))));
    }
    if (keys.has("srvc")) {
      Set<String> ids = new HashSet<>(keys.of("srvc"));
      found.removeIf(
          sgdd ->
              sgdd.groups.stream()
                  .noneMatch(group -> group.getValue().filter(ids::contains).isPresent()));
    }
    if (keys.isSet("SGExclusivelyOverIC")) {
      found.removeIf(sgdd -> sgdd.fragments.stream().allMatch(fragment -> fragment.onAir));
    }
    // No group is by genre.
    return keys.has("ggc") ? Collections.emptyList() : found;
  }

  /** The fragments of those descriptors that the other keys select, in the guide's order. */
  List<IndexedFragment> fragments(List<IndexedSgdd> descriptors) throws QueryRejectedException {
    if (keys.has("fragmentID")) {
      narrow(
          keys.of("fragmentID").stream()
              .flatMap(id -> index.withId(id).stream())
              .collect(Collectors.toSet()));
    }
    selectAssociated();
    Set<IndexedSgdd> within = new HashSet<>(descriptors);
    Predicate<IndexedFragment> current =
        keys.has("validFrom") || keys.has("validTo")
            ? fragment -> true
            : fragment -> fragment.isValidAt(now);
    Set<IndexedFragment> found =
        (selected == null
                ? descriptors.stream().flatMap(sgdd -> sgdd.fragments.stream())
                : selected.stream())
            .filter(current.and(fragment -> within.contains(fragment.sgdd)).and(filters()))
            .collect(Collectors.toSet());
    if (keys.isSet("consistent")) {
      for (Deque<IndexedFragment> open = new ArrayDeque<>(found); !open.isEmpty(); ) {
        open.pop().targets.stream().filter(current).filter(found::add).forEach(open::add);
      }
    }
    List<IndexedFragment> ordered = new ArrayList<>(found);
    ordered.sort(Comparator.comparingInt(fragment -> fragment.position));
    return ordered;
  }

  private void selectAssociated() throws QueryRejectedException {
    List<Stream<IndexedFragment>> roots = new ArrayList<>();
    for (String key : Arrays.asList("globalServiceID", "globalContentID", "serviceType", "genre")) {
      if (keys.has(key)) {
        roots.add(key.startsWith("global") ? withAny(key) : withAll(key));
      }
    }
    if (keys.isSet("globalServiceIDAll")) {
      roots.add(
          index.fragments.stream().filter(fragment -> fragment.type == IndexedFragment.SERVICE));
    }
    if (keys.isSet("globalContentIDAll")) {
      roots.add(
          index.fragments.stream().filter(fragment -> fragment.type == IndexedFragment.CONTENT));
    }
    for (String function : keys.of("function")) {
      if (roots.isEmpty()) {
        throw new QueryRejectedException(
            QueryRejectedException.INVALID, "function needs a key that names services or contents");
      } else if (!keys.isSet("all") && !function.matches("service(Access|Interactivity)")) {
        throw new QueryRejectedException(
            QueryRejectedException.INVALID, "function=" + function + " needs all=true");
      }
    }
    for (String key : Arrays.asList("BroadcastAccess", "UnicastAccess", "BDSCell")) {
      if (keys.has(key)) {
        roots.add(
            key.equals("BDSCell")
                ? withAny(key)
                : withAny(key).flatMap(FragmentAssociations::servicesOf));
      }
    }
    roots.forEach(some -> narrow(associations.with(some)));
  }

  private Predicate<IndexedFragment> filters() throws QueryRejectedException {
    List<Predicate<IndexedFragment>> tests = new ArrayList<>();
    keys.times("validFrom").stream()
        .min(Comparator.naturalOrder())
        .ifPresent(
            time ->
                tests.add(
                    fragment ->
                        fragment
                            .entry
                            .validity()
                            .start()
                            .filter(start -> !start.isBefore(time))
                            .isPresent()));
    keys.times("validTo").stream()
        .max(Comparator.naturalOrder())
        .ifPresent(
            time ->
                tests.add(
                    fragment ->
                        fragment
                            .entry
                            .validity()
                            .end()
                            .filter(end -> !end.isAfter(time))
                            .isPresent()));
    keys.times("modified-since").stream()
        .min(Comparator.naturalOrder())
        .ifPresent(time -> tests.add(fragment -> !fragment.changed.isBefore(time)));
    if (keys.has("fragmentType")) {
      Set<String> types = new HashSet<>(keys.of("fragmentType"));
      tests.add(fragment -> types.contains(Integer.toString(fragment.type)));
    }
    if (keys.has("fragmentEncoding")) {
      Set<String> encodings = new HashSet<>(keys.of("fragmentEncoding"));
      tests.add(fragment -> encodings.contains(Integer.toString(fragment.encoding)));
    }
    if (keys.isSet("SGExclusivelyOverIC")) {
      tests.add(fragment -> !fragment.onAir);
    }
    for (Optional<Span> time :
        Arrays.asList(
            keys.span("startTime", "endTime"),
            keys.span("relativeStartTime", "relativeEndTime", now))) {
      time.map(SgQuerySelection::atLeastAMoment)
          .ifPresent(
              span ->
                  tests.add(
                      fragment ->
                          fragment.windows.isEmpty()
                              || fragment.windows.stream().anyMatch(span::overlaps)));
    }
    return tests.stream().reduce(fragment -> true, Predicate::and);
  }

  private static Span atLeastAMoment(Span span) {
    return span.start().equals(span.end())
        ? new Span(span.start().orElse(null), span.end().map(end -> end.plusMillis(1)).orElse(null))
        : span;
  }

  private Stream<IndexedFragment> withAny(String key) {
    return keys.of(key).stream().flatMap(value -> index.with(key, value).stream());
  }

  private Stream<IndexedFragment> withAll(String key) {
    Set<IndexedFragment> found = new HashSet<>(index.with(key, keys.of(key).get(0)));
    for (String value : keys.of(key)) {
      found.retainAll(found.isEmpty() ? found : new HashSet<>(index.with(key, value)));
    }
    return found.stream();
  }

  private void narrow(Set<IndexedFragment> matching) {
    if (selected == null) {
      selected = matching;
    } else {
      selected.retainAll(matching);
    }
  }
}
