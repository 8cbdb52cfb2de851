package org.airguide.ipdc.broadcast;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.airguide.base.carousel.SessionContents;
import org.airguide.ipdc.IpdcContext;
import org.airguide.ipdc.IpdcFinding;
import org.airguide.ipdc.container.EsgContainer;

/** Tells which containers of one guide have left the air, and which may have. */
final class ContainersOnAir {
  private final IpdcContext context;
  private final String origin;
  private final String prefix;
  private final IntPredicate isHeld;

  /** By carrier. */
  private final Map<String, SessionContents> sessions = new HashMap<>();

  private final Set<Integer> left = new HashSet<>();

  /**
   * Takes the {@link BroadcastEsg#prefix} of its guide, and a test of whether the store has a
   * container.
   */
  ContainersOnAir(IpdcContext context, String origin, String prefix, IntPredicate isHeld) {
    this.context = context;
    this.origin = origin;
    this.prefix = prefix;
    this.isHeld = isHeld;
  }

  boolean hasLeft(int id) {
    return left.contains(id);
  }

  /** How many containers may have been replaced, so that more must be heard to tell. */
  int doubted() {
    return sessions.values().stream().mapToInt(SessionContents::doubted).sum();
  }

  /** Takes what a session lists now. */
  void listed(String carrier, ContainerListing listing) throws IOException {
    left.removeAll(listing.containers.keySet());
    SessionContents carried = sessions.get(carrier);
    if (carried == null) {
      carried = SessionContents.kept(context.rounds, context.sink, origin, prefix + carrier);
      sessions.put(carrier, carried);
    }
    for (ListedContainer one : listing.containers.values()) {
      carried.put(BroadcastEsg.listOf(prefix, one.id), one.address);
    }
    for (String list : carried.names()) {
      int id = BroadcastEsg.idOf(list);
      boolean unlisted = hasLeft(id) || (listing.isFull() && !listing.containers.containsKey(id));
      if (unlisted && isHeld.test(id)) {
        carried.unlist(list);
      } else if (unlisted) {
        carried.remove(list);
      }
    }
    carried.updateDoubts();
  }

  /** Takes the round of a container, and tells whether that has changed its session's listing. */
  boolean cameRound(ListedContainer one, ContainerListing listing) throws IOException {
    SessionContents carried = sessions.get(one.carrier);
    // While two versions contest, the older one's table says nothing of what else is sent.
    if (carried == null || !listing.admits(one)) {
      return false;
    }
    List<Integer> gone =
        carried.cameRound(one.address, BroadcastEsg.listOf(prefix, one.id)).stream()
            .map(BroadcastEsg::idOf)
            .filter(id -> id != EsgContainer.INIT_ID && !hasLeft(id))
            .collect(Collectors.toList());
    if (gone.stream().anyMatch(listing::yields)) {
      context.reportRestart(one);
    } else if (!gone.isEmpty()) {
      gone.forEach(listing::remove);
      left.addAll(gone);
      context.findings.report(
          IpdcFinding.CONTAINER_GONE,
          one.carrier,
          "container " + gone.get(0) + " is withdrawn, since it is no longer sent or listed");
    }
    return !gone.isEmpty();
  }

  /** Tells that the store now has a container. */
  void loaded(ListedContainer one) throws IOException {
    SessionContents carried = sessions.get(one.carrier);
    if (carried != null) {
      carried.keepAgain(BroadcastEsg.listOf(prefix, one.id));
    }
  }

  /** Tells that the store no longer has a container. */
  void removed(String carrier, int id) {
    Optional.ofNullable(sessions.get(carrier))
        .ifPresent(carried -> carried.remove(BroadcastEsg.listOf(prefix, id)));
  }

  void retain(Set<String> carriers) {
    sessions.keySet().retainAll(carriers);
  }
}
