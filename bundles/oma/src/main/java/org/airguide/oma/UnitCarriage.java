package org.airguide.oma;

import java.util.function.Consumer;
import org.airguide.api.format.Carriage;
import org.airguide.api.format.FragmentRecord;
import org.airguide.wire.carousel.Contest;

/**
 * One reading of a unit, which settles its fragments' contests with other units by their rounds.
 */
final class UnitCarriage implements Carriage {
  private final Contest contest;
  private final Routes routes;
  private final boolean current;
  private final Consumer<FragmentRecord> conflicts;
  private boolean applied = true;
  private boolean contestsDeclarations;

  /** Takes whether it says anything about what is on air, as an old recording does not. */
  UnitCarriage(
      Contest contest, Routes routes, boolean current, Consumer<FragmentRecord> conflicts) {
    this.conflicts = conflicts;
    this.contest = contest;
    this.routes = routes;
    this.current = current;
  }

  /** Lets it come before a descriptor that is about to win, as it may in a round. */
  void contestDeclarations() {
    contestsDeclarations = true;
  }

  @Override
  public boolean contestsDeclarations() {
    return contestsDeclarations;
  }

  /** Whether it need not be read again after a restart. */
  boolean isApplied() {
    return applied;
  }

  @Override
  public int object() {
    return contest.fingerprint();
  }

  @Override
  public boolean replaces(int holder, boolean sameVersion) {
    boolean wins =
        current
            && (sameVersion
                ? contest.supersedes(holder, routes::isDeclared)
                : contest.outlasts(holder));
    // Two copies of one version that are both on air must not take turns at each start.
    applied &= wins || (sameVersion && contest.isHeardBeside(holder));
    return wins;
  }

  @Override
  public void conflicts(FragmentRecord leftOut) {
    conflicts.accept(leftOut);
  }

  @Override
  public void barredBy(int holder) {
    contest.barredBy(holder);
    applied = false;
  }

  @Override
  public void displaced(int holder) {
    if (holder != 0) {
      contest.displaced(holder);
    }
  }
}
