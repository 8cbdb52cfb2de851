package org.airguide.guide.query;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.guide.FormatRegistry;
import org.airguide.store.OriginTable;
import org.airguide.store.VersionStanding;
import org.airguide.store.read.ServiceRenumbering;
import org.airguide.store.read.ServiceVersions;
import org.airguide.store.read.StoreSnapshot;

/**
 * Says which services belong in the list: not those that are out of reach, nor one that has come
 * again under a new id. It holds for one committed state of the store.
 */
public final class ServiceListQuery implements ServiceRenumbering {
  private final Set<String> originsOutOfReach;
  private final Set<Key> displaced = new HashSet<>();
  private final Map<Key, Key> successors = new HashMap<>();
  private final Map<Key, List<Key>> predecessors = new HashMap<>();

  /** False if a format was absent, so that the same state may give another answer later. */
  private boolean whole = true;

  private static final class Member {
    final Key key;
    final VersionStanding standing;
    final boolean isNew;
    final int unit;
    final List<String> identities;

    Member(Service service, ServiceVersions.Version version) {
      key = service.key();
      standing = version.standing;
      isNew = version.isNew;
      unit = version.unit;
      identities = identitiesOf(service);
    }

    /** Two services of one edition are two, however alike. */
    boolean isBeside(Member other) {
      return standing == other.standing
          && (standing == VersionStanding.CONFIRMED || (unit != 0 && unit == other.unit));
    }
  }

  private ServiceListQuery(StoreSnapshot snapshot, FormatRegistry formats) throws IOException {
    originsOutOfReach = OriginTable.outOfReach(snapshot);
    for (String origin : ServiceVersions.unsettledOrigins(snapshot)) {
      List<Member> members = new ArrayList<>();
      ServiceVersions.each(
          snapshot,
          origin,
          version -> {
            if (version.standing != VersionStanding.FORMER) {
              Optional<Service> service = decode(formats, version);
              service.ifPresent(one -> members.add(new Member(one, version)));
              whole &= service.isPresent();
            }
            return true;
          });
      members.sort(Comparator.comparing(member -> member.standing));
      match(snapshot, members);
    }
  }

  static ServiceListQuery of(StoreSnapshot snapshot, FormatRegistry formats) throws IOException {
    ServiceListQuery known =
        snapshot.derive(ServiceListQuery.class, state -> new ServiceListQuery(state, formats));
    return known.whole ? known : new ServiceListQuery(snapshot, formats);
  }

  /** Two services that share one of these are the same to a viewer, whatever their ids. */
  public static List<String> identitiesOf(Service service) {
    List<String> identities = new ArrayList<>(2);
    service.globalId().ifPresent(id -> identities.add("id " + id));
    String name = service.names().toString();
    if (!name.isEmpty()) {
      identities.add("name " + service.channel().orElse("") + " " + name);
    }
    return identities;
  }

  public static Optional<Service> decode(FormatRegistry formats, ServiceVersions.Version version) {
    return formats
        .decode(version.stored)
        .filter(Service.class::isInstance)
        .map(Service.class::cast);
  }

  boolean lists(Key service) {
    return !isOutOfReach(service) && !successors.containsKey(service);
  }

  boolean isOutOfReach(Key service) {
    return originsOutOfReach.contains(service.origin()) || displaced.contains(service);
  }

  @Override
  public List<Key> predecessors(Key service) {
    return predecessors.getOrDefault(service, Collections.emptyList());
  }

  @Override
  public Key successor(Key service) {
    return successors.getOrDefault(service, service);
  }

  /** Takes the services of one origin, by standing. */
  private void match(StoreSnapshot snapshot, List<Member> members) throws IOException {
    Map<String, Member> listed = new HashMap<>();
    Set<Key> met = new HashSet<>();
    List<Key> unmatched = new ArrayList<>();
    boolean anyInForce = false;
    boolean sameStation = false;
    for (Member member : members) {
      boolean inForce = member.standing != VersionStanding.OUTGOING;
      Optional<Member> duplicate =
          member.identities.stream()
              .map(listed::get)
              .filter(other -> other != null && !other.isBeside(member))
              .findFirst();
      anyInForce |= inForce;
      sameStation |= duplicate.isPresent() || (inForce && !member.isNew);
      if (!met.add(member.key)) {
        continue;
      }
      if (duplicate.isPresent()) {
        successors.put(member.key, duplicate.get().key);
        predecessors
            .computeIfAbsent(duplicate.get().key, key -> new ArrayList<>(1))
            .add(member.key);
      } else {
        member.identities.forEach(identity -> listed.putIfAbsent(identity, member));
        if (!inForce && !snapshot.isDeclared(member.key)) {
          unmatched.add(member.key);
        }
      }
    }
    if (anyInForce && !sameStation) {
      // No replacement will come: what has arrived is another station's.
      displaced.addAll(unmatched);
    }
  }
}
