package org.airguide.ipdc.broadcast;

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
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.xml.XmlValues;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.http.SubList;
import org.jspecify.annotations.Nullable;

/**
 * The broadcast containers and fragments that a delivery list admits to a guide (TS 102 471 10.6).
 */
public final class DeliveryListScope {
  public static final DeliveryListScope ALL = new DeliveryListScope(true);

  private final boolean all;

  /** The hashes of the ids to take from each container. None means every one. */
  private final Map<Integer, Set<Long>> containers = new HashMap<>();

  /** Those that may be in any container. */
  private final Set<Long> loose = new HashSet<>();

  private DeliveryListScope(boolean all) {
    this.all = all;
  }

  public static DeliveryListScope of(SubList list) {
    DeliveryListScope scope = new DeliveryListScope(false);
    for (SubList.Line line : list.broadcast) {
      OptionalLong id = XmlValues.unsigned(line.id.substring(line.id.lastIndexOf(':') + 1));
      if (!line.isContainer) {
        scope.loose.add(KeyHash.of(line.id));
      } else if (id.isPresent()) {
        scope.containers.put(
            (int) id.getAsLong(),
            line.fragments.stream().map(one -> KeyHash.of(one.id)).collect(Collectors.toSet()));
      }
    }
    return scope;
  }

  public static DeliveryListScope union(Collection<DeliveryListScope> parts) {
    DeliveryListScope scope = new DeliveryListScope(false);
    for (DeliveryListScope part : parts) {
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
        || container == EsgContainer.INIT_ID
        || containers.containsKey(container)
        || !loose.isEmpty();
  }

  Predicate<String> filterOf(int container) {
    Set<Long> ids = containers.getOrDefault(container, Collections.emptySet());
    return isWhole(container)
        ? id -> true
        : id -> ids.contains(KeyHash.of(id)) || loose.contains(KeyHash.of(id));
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
        || container == EsgContainer.INIT_ID
        || (containers.containsKey(container) && containers.get(container).isEmpty());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DeliveryListScope
        && all == ((DeliveryListScope) other).all
        && containers.equals(((DeliveryListScope) other).containers)
        && loose.equals(((DeliveryListScope) other).loose);
  }

  @Override
  public int hashCode() {
    return Objects.hash(all, containers, loose);
  }
}
