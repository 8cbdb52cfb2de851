package org.airguide.guide;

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
import org.airguide.store.Origins;
import org.airguide.store.ServiceVersions;
import org.airguide.store.Snapshot;
import org.airguide.store.Standing;
import org.airguide.store.Succession;

/**
 * Says which services belong in the list: not those that are out of reach, nor one that has come
 * again under a new id. It holds for one committed state of the store.
 */
final class LineUp implements Succession {
  private final Set<String> originsOutOfReach;
  private final Set<Key> displaced = new HashSet<>();
  private final Map<Key, Key> successors = new HashMap<>();
  private final Map<Key, List<Key>> predecessors = new HashMap<>();

  /** False if a format was absent, so that the same state may give another answer later. */
  private boolean whole = true;

  private static final class Member {
    final Key key;
    final Standing standing;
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
          && (standing == Standing.CONFIRMED || (unit != 0 && unit == other.unit));
    }
  }

  private LineUp(Snapshot snapshot, Formats formats) throws IOException {
    originsOutOfReach = Origins.outOfReach(snapshot);
    for (String origin : ServiceVersions.unsettledOrigins(snapshot)) {
      List<Member> members = new ArrayList<>();
      ServiceVersions.each(
          snapshot,
          origin,
          version -> {
            if (version.standing != Standing.FORMER) {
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

  static LineUp of(Snapshot snapshot, Formats formats) throws IOException {
    LineUp known = snapshot.derive(LineUp.class, state -> new LineUp(state, formats));
    return known.whole ? known : new LineUp(snapshot, formats);
  }

  /** Two services that share one of these are the same to a viewer, whatever their ids. */
  static List<String> identitiesOf(Service service) {
    List<String> identities = new ArrayList<>(2);
    service.globalId().ifPresent(id -> identities.add("id " + id));
    String name = service.names().toString();
    if (!name.isEmpty()) {
      identities.add("name " + service.channel().orElse("") + " " + name);
    }
    return identities;
  }

  static Optional<Service> decode(Formats formats, ServiceVersions.Version version) {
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
  private void match(Snapshot snapshot, List<Member> members) throws IOException {
    Map<String, Member> listed = new HashMap<>();
    Set<Key> met = new HashSet<>();
    List<Key> unmatched = new ArrayList<>();
    boolean anyInForce = false;
    boolean sameStation = false;
    for (Member member : members) {
      boolean inForce = member.standing != Standing.OUTGOING;
      Optional<Member> twin =
          member.identities.stream()
              .map(listed::get)
              .filter(other -> other != null && !other.isBeside(member))
              .findFirst();
      anyInForce |= inForce;
      sameStation |= twin.isPresent() || (inForce && !member.isNew);
      if (!met.add(member.key)) {
        continue;
      }
      if (twin.isPresent()) {
        successors.put(member.key, twin.get().key);
        predecessors.computeIfAbsent(twin.get().key, key -> new ArrayList<>(1)).add(member.key);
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
