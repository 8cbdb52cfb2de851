package org.airguide.oma.send;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One edition's fragments and descriptors, indexed. Once it is linked, any thread may read it. */
final class Library {
  final List<Listing> listings = new ArrayList<>();
  final List<Item> items = new ArrayList<>();

  private final Map<String, List<Item>> byId = new HashMap<>();
  private final Map<String, List<Item>> byTerm = new HashMap<>();

  void add(Listing listing) {
    listings.add(listing);
    for (Item item : listing.items) {
      item.position = items.size();
      items.add(item);
      byId.computeIfAbsent(item.piece.id(), id -> new ArrayList<>(1)).add(item);
      item.terms.forEach(term -> byTerm.computeIfAbsent(term, key -> new ArrayList<>(1)).add(item));
      item.terms.clear();
      item.terms.trimToSize();
    }
  }

  /** Resolves the references, and gives each content the times that its schedules give it. */
  void link() {
    for (Item item : items) {
      item.references.forEach(
          (id, times) -> {
            for (Item target : withId(id)) {
              item.targets.add(target);
              target.referrers.add(item);
              if (item.type == Item.SCHEDULE) {
                target.windows.addAll(times);
              }
            }
          });
      item.references = Collections.emptyMap();
    }
  }

  /** Each version that is sent of a fragment. */
  List<Item> withId(String id) {
    return byId.getOrDefault(id, Collections.emptyList());
  }

  List<Item> with(String key, String value) {
    return byTerm.getOrDefault(Item.term(key, value), Collections.emptyList());
  }
}
