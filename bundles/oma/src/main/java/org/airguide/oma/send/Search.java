package org.airguide.oma.send;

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
final class Search {
  private final Library library;
  private final Keys keys;
  private final Instant now;
  private final Associations associations;

  /** What every key so far has selected, or null while that is everything. */
  private @Nullable Set<Item> selected;

  Search(Library library, Keys keys, Instant now) {
    this.library = library;
    this.keys = keys;
    this.now = now;
    this.associations = new Associations(keys.isSet("all"), new HashSet<>(keys.of("function")));
  }

  /** The descriptors that the keys about descriptors select. */
  List<Listing> descriptors() throws Rejection {
    List<Listing> found = new ArrayList<>(library.listings);
    if (keys.has("sgddID")) {
      Set<String> ids = new HashSet<>(keys.of("sgddID"));
      found.removeIf(listing -> !ids.contains(listing.id));
    }
    for (Optional<Span> time :
        Arrays.asList(
            keys.span("tgc-start", "tgc-end"),
            keys.span("relative-tgc-start", "relative-tgc-end", now))) {
      time.ifPresent(
          span ->
              found.removeIf(
                  listing ->
                      listing.groups.stream().noneMatch(group -> group.getKey().equals(span))));
    }
    if (keys.has("srvc")) {
      Set<String> ids = new HashSet<>(keys.of("srvc"));
      found.removeIf(
          listing ->
              listing.groups.stream()
                  .noneMatch(group -> group.getValue().filter(ids::contains).isPresent()));
    }
    if (keys.isSet("SGExclusivelyOverIC")) {
      found.removeIf(listing -> listing.items.stream().allMatch(item -> item.onAir));
    }
    // No group is by genre.
    return keys.has("ggc") ? Collections.emptyList() : found;
  }

  /** The fragments of those descriptors that the other keys select, in the guide's order. */
  List<Item> fragments(List<Listing> descriptors) throws Rejection {
    if (keys.has("fragmentID")) {
      narrow(
          keys.of("fragmentID").stream()
              .flatMap(id -> library.withId(id).stream())
              .collect(Collectors.toSet()));
    }
    selectAssociated();
    Set<Listing> within = new HashSet<>(descriptors);
    Predicate<Item> current =
        keys.has("validFrom") || keys.has("validTo") ? item -> true : item -> item.isValidAt(now);
    Set<Item> found =
        (selected == null
                ? descriptors.stream().flatMap(listing -> listing.items.stream())
                : selected.stream())
            .filter(current.and(item -> within.contains(item.listing)).and(filters()))
            .collect(Collectors.toSet());
    if (keys.isSet("consistent")) {
      for (Deque<Item> open = new ArrayDeque<>(found); !open.isEmpty(); ) {
        open.pop().targets.stream().filter(current).filter(found::add).forEach(open::add);
      }
    }
    List<Item> ordered = new ArrayList<>(found);
    ordered.sort(Comparator.comparingInt(item -> item.position));
    return ordered;
  }

  private void selectAssociated() throws Rejection {
    List<Stream<Item>> roots = new ArrayList<>();
    for (String key : Arrays.asList("globalServiceID", "globalContentID", "serviceType", "genre")) {
      if (keys.has(key)) {
        roots.add(key.startsWith("global") ? withAny(key) : withAll(key));
      }
    }
    if (keys.isSet("globalServiceIDAll")) {
      roots.add(library.items.stream().filter(item -> item.type == Item.SERVICE));
    }
    if (keys.isSet("globalContentIDAll")) {
      roots.add(library.items.stream().filter(item -> item.type == Item.CONTENT));
    }
    for (String function : keys.of("function")) {
      if (roots.isEmpty()) {
        throw new Rejection(
            Rejection.INVALID, "function needs a key that names services or contents");
      } else if (!keys.isSet("all") && !function.matches("service(Access|Interactivity)")) {
        throw new Rejection(Rejection.INVALID, "function=" + function + " needs all=true");
      }
    }
    for (String key : Arrays.asList("BroadcastAccess", "UnicastAccess", "BDSCell")) {
      if (keys.has(key)) {
        roots.add(
            key.equals("BDSCell") ? withAny(key) : withAny(key).flatMap(Associations::servicesOf));
      }
    }
    roots.forEach(some -> narrow(associations.with(some)));
  }

  private Predicate<Item> filters() throws Rejection {
    List<Predicate<Item>> tests = new ArrayList<>();
    keys.times("validFrom").stream()
        .min(Comparator.naturalOrder())
        .ifPresent(
            time ->
                tests.add(
                    item ->
                        item.piece
                            .validity()
                            .start()
                            .filter(start -> !start.isBefore(time))
                            .isPresent()));
    keys.times("validTo").stream()
        .max(Comparator.naturalOrder())
        .ifPresent(
            time ->
                tests.add(
                    item ->
                        item.piece.validity().end().filter(end -> !end.isAfter(time)).isPresent()));
    keys.times("modified-since").stream()
        .min(Comparator.naturalOrder())
        .ifPresent(time -> tests.add(item -> !item.changed.isBefore(time)));
    if (keys.has("fragmentType")) {
      Set<String> types = new HashSet<>(keys.of("fragmentType"));
      tests.add(item -> types.contains(Integer.toString(item.type)));
    }
    if (keys.has("fragmentEncoding")) {
      Set<String> encodings = new HashSet<>(keys.of("fragmentEncoding"));
      tests.add(item -> encodings.contains(Integer.toString(item.encoding)));
    }
    if (keys.isSet("SGExclusivelyOverIC")) {
      tests.add(item -> !item.onAir);
    }
    for (Optional<Span> time :
        Arrays.asList(
            keys.span("startTime", "endTime"),
            keys.span("relativeStartTime", "relativeEndTime", now))) {
      time.map(Search::atLeastAMoment)
          .ifPresent(
              span ->
                  tests.add(
                      item ->
                          item.windows.isEmpty()
                              || item.windows.stream().anyMatch(span::overlaps)));
    }
    return tests.stream().reduce(item -> true, Predicate::and);
  }

  private static Span atLeastAMoment(Span span) {
    return span.start().equals(span.end())
        ? new Span(span.start().orElse(null), span.end().map(end -> end.plusMillis(1)).orElse(null))
        : span;
  }

  private Stream<Item> withAny(String key) {
    return keys.of(key).stream().flatMap(value -> library.with(key, value).stream());
  }

  private Stream<Item> withAll(String key) {
    Set<Item> found = new HashSet<>(library.with(key, keys.of(key).get(0)));
    for (String value : keys.of(key)) {
      found.retainAll(found.isEmpty() ? found : new HashSet<>(library.with(key, value)));
    }
    return found.stream();
  }

  private void narrow(Set<Item> matching) {
    if (selected == null) {
      selected = matching;
    } else {
      selected.retainAll(matching);
    }
  }
}
