package org.airguide.oma;

import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.format.Intake;
import org.airguide.wire.carousel.Rounds;

/**
 * Removes the fragments of one origin that no descriptor declares, once the units that brought them
 * have left the carousel. No descriptor will ever withdraw them.
 */
final class UndeclaredUnits {
  private static final int MAX_HEARD = 16_384;
  private static final int FEW = 64;

  private final String origin;
  private final Intake intake;
  private final Rounds rounds;
  private final Set<Integer> heard = new HashSet<>();
  private Set<Integer> units = Collections.emptySet();
  private boolean outdated = true;
  private int unreviewed;

  UndeclaredUnits(String origin, Intake intake, Rounds rounds) {
    this.origin = origin;
    this.intake = intake;
    this.rounds = rounds;
  }

  /** Tells that a unit or a descriptor has been read. */
  void changed() {
    outdated = true;
  }

  /**
   * Takes the round of one of the origin's objects, and tells whether it removed anything.
   *
   * @param patient whether a unit that has shown no period may just be slow
   */
  boolean cameRound(ObjectAddress witness, boolean patient) throws IOException {
    // The search reads the whole index of ids, so it is made once a round at most.
    if (outdated && (!heard.add(Rounds.fingerprint(witness)) || heard.size() > MAX_HEARD)) {
      outdated = false;
      heard.clear();
      intake.atomically(changes -> units = changes.undeclared(origin));
    }
    if (units.isEmpty() || (units.size() > FEW && ++unreviewed < units.size() / 2)) {
      return false;
    }
    unreviewed = 0;
    Set<Integer> gone =
        units.stream()
            .filter(unit -> rounds.hasLeft(unit, witness, patient))
            .collect(Collectors.toSet());
    if (!gone.isEmpty()) {
      units.removeAll(gone);
      intake.atomically(changes -> changes.dropUndeclared(origin, gone));
    }
    return !gone.isEmpty();
  }
}
