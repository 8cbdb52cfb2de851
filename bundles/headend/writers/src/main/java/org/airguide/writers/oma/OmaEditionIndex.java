package org.airguide.writers.oma;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One edition's fragments and descriptors, indexed. Once it is linked, any thread may read it. */
final class OmaEditionIndex {
  final List<IndexedSgdd> sgdds = new ArrayList<>();
  final List<IndexedFragment> fragments = new ArrayList<>();

  private final Map<String, List<IndexedFragment>> byId = new HashMap<>();
  private final Map<String, List<IndexedFragment>> byTerm = new HashMap<>();

  void add(IndexedSgdd sgdd) {
    sgdds.add(sgdd);
    for (IndexedFragment fragment : sgdd.fragments) {
      fragment.position = fragments.size();
      fragments.add(fragment);
      byId.computeIfAbsent(fragment.entry.id(), id -> new ArrayList<>(1)).add(fragment);
      fragment.terms.forEach(
          term -> byTerm.computeIfAbsent(term, key -> new ArrayList<>(1)).add(fragment));
      fragment.terms.clear();
      fragment.terms.trimToSize();
    }
  }

  /** Resolves the references, and gives each content the times that its schedules give it. */
  void link() {
    for (IndexedFragment fragment : fragments) {
      fragment.references.forEach(
          (id, times) -> {
            for (IndexedFragment target : withId(id)) {
              fragment.targets.add(target);
              target.referrers.add(fragment);
              if (fragment.type == IndexedFragment.SCHEDULE) {
                target.windows.addAll(times);
              }
            }
          });
      fragment.references = Collections.emptyMap();
    }
  }

  /** Each version that is sent of a fragment. */
  List<IndexedFragment> withId(String id) {
    return byId.getOrDefault(id, Collections.emptyList());
  }

  List<IndexedFragment> with(String key, String value) {
    return byTerm.getOrDefault(IndexedFragment.term(key, value), Collections.emptyList());
  }
}
