package org.airguide.viewer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;

/** The services that are listed, by what each is known by. */
final class ServiceIndex {
  final List<Service> services;
  private final Map<Key, Integer> places = new HashMap<>();
  private final List<ServiceIdentity> identities = new ArrayList<>();
  private final Map<String, List<ServiceIdentity>> byGlobalId = new HashMap<>();
  private final Map<String, List<ServiceIdentity>> byName = new HashMap<>();

  ServiceIndex(List<Service> services) {
    this.services = services;
    for (Service service : services) {
      ServiceIdentity identity = new ServiceIdentity(service);
      places.put(service.key(), identities.size());
      identities.add(identity);
      if (!identity.globalId.isEmpty()) {
        byGlobalId.computeIfAbsent(identity.globalId, any -> new ArrayList<>(1)).add(identity);
      }
      if (!identity.name.isEmpty()) {
        byName.computeIfAbsent(identity.scopedName(), any -> new ArrayList<>(1)).add(identity);
      }
    }
    for (List<ServiceIdentity> namesakes : byName.values()) {
      Map<String, Integer> numbers = new HashMap<>();
      namesakes.forEach(one -> numbers.merge(one.channel, 1, Integer::sum));
      for (ServiceIdentity one : namesakes) {
        one.sharesName = namesakes.size() > 1;
        one.sharesNumber = numbers.getOrDefault(one.channel, 0) > 1;
      }
    }
  }

  Optional<Service> service(Key key) {
    Integer place = places.get(key);
    return place == null ? Optional.empty() : Optional.of(services.get(place));
  }

  Optional<ServiceIdentity> identity(Key key) {
    return Optional.ofNullable(places.get(key)).map(identities::get);
  }

  /** What a viewer has just picked. */
  ServiceIdentity listed(Key key) {
    return identity(key)
        .orElseThrow(() -> new IllegalArgumentException("no such service is listed"));
  }

  /**
   * The services that one is now: none out of reach, and several where it comes by several bearers.
   */
  List<ServiceIdentity> find(ServiceIdentity kept) {
    List<ServiceIdentity> found = new ArrayList<>(1);
    List<ServiceIdentity> sameId = byGlobalId.getOrDefault(kept.globalId, Collections.emptyList());
    for (ServiceIdentity one : sameId) {
      // Makers' default ids recur, in one guide and from station to station.
      boolean sharesId =
          sameId.stream()
              .anyMatch(other -> !other.equals(one) && other.key.origin().equals(one.key.origin()));
      boolean renumbered =
          !one.channel.isEmpty() && !kept.channel.isEmpty() && !one.channel.equals(kept.channel);
      boolean isAnother =
          !one.name.equalsIgnoreCase(kept.name) && !kept.isTriplet() && (sharesId || renumbered);
      if (!isAnother) {
        found.add(one);
      }
    }
    if (found.isEmpty()) {
      found.addAll(byName.getOrDefault(kept.scopedName(), Collections.emptyList()));
      if (found.size() > 1 || kept.sharesName) {
        // Namesakes are told apart by their numbers, or else by their ids.
        boolean byNumber =
            !kept.channel.isEmpty()
                && !kept.sharesNumber
                && found.stream().anyMatch(one -> one.channel.equals(kept.channel));
        found.removeIf(
            one -> byNumber ? !one.channel.equals(kept.channel) : !one.key.equals(kept.key));
      }
    }
    if (found.isEmpty()) {
      // It has only been renamed.
      identity(kept.key)
          .filter(one -> one.globalId.equals(kept.globalId) && one.channel.equals(kept.channel))
          .ifPresent(found::add);
    }
    return found;
  }

  /** What one is known by now, so that it can be followed through its next change too. */
  ServiceIdentity refreshed(ServiceIdentity kept) {
    List<ServiceIdentity> found = find(kept);
    return found.size() == 1 && found.get(0).key.origin().equals(kept.key.origin())
        ? found.get(0)
        : kept;
  }

  Set<Key> keysOf(Collection<ServiceIdentity> kept) {
    Set<Key> keys = new LinkedHashSet<>();
    kept.forEach(one -> find(one).forEach(found -> keys.add(found.key)));
    return keys;
  }

  /** The guide hands out the same objects for as long as its services are unchanged. */
  @SuppressWarnings("ReferenceEquality")
  boolean isOf(List<Service> others) {
    boolean same = others.size() == services.size();
    for (int i = 0; same && i < others.size(); i++) {
      same = others.get(i) == services.get(i);
    }
    return same;
  }
}
