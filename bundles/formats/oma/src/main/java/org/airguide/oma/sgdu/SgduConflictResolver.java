package org.airguide.oma.sgdu;

import java.util.function.Consumer;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.base.carousel.ContentConflict;
import org.airguide.oma.ObjectRouter;

/**
 * One reading of a unit, which settles its fragments' contests with other units by their rounds.
 */
public final class SgduConflictResolver implements CarryingObject {
  private final ContentConflict conflict;
  private final ObjectRouter router;
  private final boolean current;
  private final Consumer<FragmentRecord> conflicts;
  private boolean applied = true;
  private final boolean contestsDeclarations;

  /**
   * Starts one.
   *
   * @param current whether it says anything about what is on air, as an old recording does not
   * @param contestsDeclarations whether it may come before a descriptor that is about to win
   */
  public SgduConflictResolver(
      ContentConflict conflict,
      ObjectRouter router,
      boolean current,
      boolean contestsDeclarations,
      Consumer<FragmentRecord> conflicts) {
    this.contestsDeclarations = contestsDeclarations;
    this.conflicts = conflicts;
    this.conflict = conflict;
    this.router = router;
    this.current = current;
  }

  @Override
  public boolean contestsDeclarations() {
    return contestsDeclarations;
  }

  /** Whether it need not be read again after a restart. */
  public boolean isApplied() {
    return applied;
  }

  @Override
  public int object() {
    return conflict.fingerprint();
  }

  @Override
  public boolean replaces(int holder, boolean sameVersion) {
    boolean wins =
        current
            && (sameVersion
                ? conflict.supersedes(holder, router::isDeclared)
                : conflict.outlasts(holder));
    // Two copies of one version that are both on air must not take turns at each start.
    applied &= wins || (sameVersion && conflict.isHeardBeside(holder));
    return wins;
  }

  @Override
  public void conflicts(FragmentRecord leftOut) {
    conflicts.accept(leftOut);
  }

  @Override
  public void barredBy(int holder) {
    conflict.barredBy(holder);
    applied = false;
  }

  @Override
  public void displaced(int holder) {
    if (holder != 0) {
      conflict.displaced(holder);
    }
  }
}
