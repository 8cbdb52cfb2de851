package org.airguide.oma.sgdu;

import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.format.versioned.VersionedSink;
import org.airguide.base.carousel.CarouselRounds;

/**
 * Removes the fragments of one origin that no descriptor declares, once the units that brought them
 * have left the carousel. No descriptor will ever withdraw them.
 */
public final class UndeclaredSgdus {
  private static final int MAX_HEARD = 16_384;
  private static final int FEW = 64;

  private final String origin;
  private final VersionedSink sink;
  private final CarouselRounds rounds;
  private final Set<Integer> heard = new HashSet<>();
  private Set<Integer> units = Collections.emptySet();
  private boolean outdated = true;
  private int unreviewed;

  public UndeclaredSgdus(String origin, VersionedSink sink, CarouselRounds rounds) {
    this.origin = origin;
    this.sink = sink;
    this.rounds = rounds;
  }

  /** Tells that a unit or a descriptor has been read. */
  public void changed() {
    outdated = true;
  }

  /**
   * Takes the round of one of the origin's objects, and tells whether it removed anything.
   *
   * @param mayWait whether a unit that has shown no period may just be slow
   */
  public boolean cameRound(ObjectAddress witness, boolean mayWait) throws IOException {
    // The search reads the whole index of ids, so it is made once a round at most.
    if (outdated && (!heard.add(rounds.numberOf(witness)) || heard.size() > MAX_HEARD)) {
      outdated = false;
      heard.clear();
      units = sink.undeclared(origin);
    }
    if (units.isEmpty() || (units.size() > FEW && ++unreviewed < units.size() / 2)) {
      return false;
    }
    unreviewed = 0;
    Set<Integer> gone =
        units.stream()
            .filter(unit -> rounds.hasLeft(unit, witness, mayWait))
            .collect(Collectors.toSet());
    if (!gone.isEmpty()) {
      units.removeAll(gone);
      sink.dropUndeclared(origin, gone);
    }
    return !gone.isEmpty();
  }
}
