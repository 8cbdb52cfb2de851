package org.airguide.ipdc;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.airguide.ipdc.container.Container;
import org.airguide.wire.carousel.SessionContents;

/** Tells which containers of one guide have left the air, and which may have. */
final class ContainersOnAir {
  private final Workbench bench;
  private final String origin;
  private final String prefix;
  private final IntPredicate isHeld;

  /** By carrier. */
  private final Map<String, SessionContents> sessions = new HashMap<>();

  private final Set<Integer> left = new HashSet<>();

  /**
   * Takes the {@link Feed#prefix} of its guide, and a test of whether the store has a container.
   */
  ContainersOnAir(Workbench bench, String origin, String prefix, IntPredicate isHeld) {
    this.bench = bench;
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
  void listed(String carrier, Listing listing) throws IOException {
    left.removeAll(listing.containers.keySet());
    SessionContents carried = sessions.get(carrier);
    if (carried == null) {
      carried = SessionContents.kept(bench.rounds, bench.intake, origin, prefix + carrier);
      sessions.put(carrier, carried);
    }
    for (Listed one : listing.containers.values()) {
      carried.put(Feed.listOf(prefix, one.id), one.address);
    }
    for (String list : carried.names()) {
      int id = Feed.idOf(list);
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
  boolean cameRound(Listed one, Listing listing) throws IOException {
    SessionContents carried = sessions.get(one.carrier);
    // While two versions contest, the older one's table says nothing of what else is sent.
    if (carried == null || !listing.admits(one)) {
      return false;
    }
    List<Integer> gone =
        carried.cameRound(one.address, Feed.listOf(prefix, one.id)).stream()
            .map(Feed::idOf)
            .filter(id -> id != Container.INIT_ID && !hasLeft(id))
            .collect(Collectors.toList());
    if (gone.stream().anyMatch(listing::yields)) {
      bench.reportRestart(one);
    } else if (!gone.isEmpty()) {
      gone.forEach(listing::remove);
      left.addAll(gone);
      bench.findings.report(
          IpdcFinding.CONTAINER_GONE,
          one.carrier,
          "container " + gone.get(0) + " is withdrawn, since it is no longer sent or listed");
    }
    return !gone.isEmpty();
  }

  /** Tells that the store now has a container. */
  void loaded(Listed one) throws IOException {
    SessionContents carried = sessions.get(one.carrier);
    if (carried != null) {
      carried.keepAgain(Feed.listOf(prefix, one.id));
    }
  }

  /** Tells that the store no longer has a container. */
  void removed(String carrier, int id) {
    Optional.ofNullable(sessions.get(carrier))
        .ifPresent(carried -> carried.remove(Feed.listOf(prefix, id)));
  }

  void retain(Set<String> carriers) {
    sessions.keySet().retainAll(carriers);
  }
}
