package org.airguide.ipdc;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.ipdc.container.Container;
import org.airguide.ipdc.web.SubList;
import org.airguide.wire.Hash;
import org.airguide.wire.xml.Values;
import org.jspecify.annotations.Nullable;

/**
 * The broadcast containers and fragments that a delivery list admits to a guide (TS 102 471 10.6).
 */
final class Scope {
  static final Scope ALL = new Scope(true);

  private final boolean all;

  /** The hashes of the ids to take from each container. None means every one. */
  private final Map<Integer, Set<Long>> containers = new HashMap<>();

  /** Those that may be in any container. */
  private final Set<Long> loose = new HashSet<>();

  private Scope(boolean all) {
    this.all = all;
  }

  static Scope of(SubList list) {
    Scope scope = new Scope(false);
    for (SubList.Line line : list.broadcast) {
      OptionalLong id = Values.unsigned(line.id.substring(line.id.lastIndexOf(':') + 1));
      if (!line.isContainer) {
        scope.loose.add(Hash.of(line.id));
      } else if (id.isPresent()) {
        scope.containers.put(
            (int) id.getAsLong(),
            line.fragments.stream().map(one -> Hash.of(one.id)).collect(Collectors.toSet()));
      }
    }
    return scope;
  }

  static Scope union(Collection<Scope> parts) {
    Scope scope = new Scope(false);
    for (Scope part : parts) {
      scope.loose.addAll(part.loose);
      part.containers.forEach(
          (id, ids) ->
              scope.containers.merge(
                  id,
                  ids,
                  (one, other) ->
                      one.isEmpty() || other.isEmpty()
                          ? Collections.emptySet()
                          : Stream.concat(one.stream(), other.stream())
                              .collect(Collectors.toSet())));
    }
    return scope;
  }

  boolean takes(int container) {
    return all
        || container == Container.INIT_ID
        || containers.containsKey(container)
        || !loose.isEmpty();
  }

  Predicate<String> filterOf(int container) {
    Set<Long> ids = containers.getOrDefault(container, Collections.emptySet());
    return isWhole(container)
        ? id -> true
        : id -> ids.contains(Hash.of(id)) || loose.contains(Hash.of(id));
  }

  /** Differs where the filter does. */
  int markOf(int container) {
    return isWhole(container)
        ? 0
        : 1
            + containers.getOrDefault(container, Collections.emptySet()).hashCode()
            + loose.hashCode();
  }

  private boolean isWhole(int container) {
    return all
        || container == Container.INIT_ID
        || (containers.containsKey(container) && containers.get(container).isEmpty());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scope
        && all == ((Scope) other).all
        && containers.equals(((Scope) other).containers)
        && loose.equals(((Scope) other).loose);
  }

  @Override
  public int hashCode() {
    return Objects.hash(all, containers, loose);
  }
}
