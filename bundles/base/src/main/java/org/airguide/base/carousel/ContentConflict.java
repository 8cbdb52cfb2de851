package org.airguide.base.carousel;

import java.math.BigInteger;
import java.util.function.BiPredicate;
import org.airguide.api.delivery.Session;

/**
 * One reading of an object, whose content may contradict what other objects have brought. Those are
 * its rivals, and are named by their fingerprints. An object that loses is received again once its
 * rival falls silent.
 */
public final class ContentConflict {
  private final CarouselRounds rounds;
  private final HeardObject object;

  /** An edition that has lost before must outlast its rival, or two senders would take turns. */
  private final boolean lostBefore;

  private int outlasted;

  ContentConflict(CarouselRounds rounds, HeardObject object) {
    this.rounds = rounds;
    this.object = object;
    this.lostBefore = object.rival != null;
    object.barred = false;
    object.contests = false;
    rounds.setRival(object, null, false);
  }

  public int fingerprint() {
    return object.fingerprint;
  }

  public boolean hasLostBefore() {
    return lostBefore;
  }

  /** Whether a rival has been on air together with it, and not merely before it. */
  public boolean isHeardBeside(int rival) {
    HeardObject other = rounds.object(rival);
    return !lostBefore && other.lastSign >= object.firstSign && !object.sharesToi(other);
  }

  /**
   * Whether its content is taken although its version is no higher. If not, it has lost. A saved
   * file has no rounds, so it wins against whatever was not given with it.
   */
  public boolean outlasts(int rival) {
    HeardObject other = rounds.object(rival);
    if (other.equals(object)) {
      return true;
    }
    if (object.session == null ? other.lastSign == 0 : rounds.outlasts(object, other, 0, 0)) {
      if (outlasted != rival) {
        // If it comes back, its higher version wins again.
        outlasted = rival;
        rounds.askAgain(rival);
      }
      return true;
    }
    // Against one that has been heard, it is a stray until it has come round again.
    loseTo(
        other,
        object.session != null && (other.lastSign == 0 || object.roundsSince(other.lastSign) > 1));
    object.contests = true;
    return false;
  }

  /**
   * Whether its content is taken although its version is the same. That is so at once if it has
   * taken the rival's place in the signalling, or the TOI of one that has not been heard repeating.
   * Any other may be a stray.
   *
   * @param isSignalled whether the signalling in force names a TOI of a session
   */
  public boolean supersedes(int rival, BiPredicate<Session, BigInteger> isSignalled) {
    HeardObject other = rounds.object(rival);
    boolean succeeds =
        object.sharesToi(other)
            ? !rounds.isRepeating(other)
            : (object.session != null
                && isSignalled.test(object.session, object.toi)
                && (other.session == null || !isSignalled.test(other.session, other.toi)));
    return (succeeds && !lostBefore) || outlasts(rival);
  }

  /**
   * Notes that it has lost for a reason that rounds do not change, until {@link
   * CarouselRounds#reopen}.
   */
  public void barredBy(int rival) {
    HeardObject other = rounds.object(rival);
    boolean futile = object.rival == null || object.barred;
    loseTo(other, false);
    object.barred = futile && rounds.outlasts(object, other, 0, 0);
  }

  /** Notes that its content has taken the place of a rival's. */
  public void displaced(int rival) {
    rounds.displace(rival, object.fingerprint);
  }

  /** Of several rivals it watches the one that has been silent longest. */
  private void loseTo(HeardObject other, boolean mayYetWin) {
    HeardObject known = object.rival;
    object.barred = false;
    rounds.setRival(
        object, known != null && known.lastSign <= other.lastSign ? known : other, mayYetWin);
  }
}
