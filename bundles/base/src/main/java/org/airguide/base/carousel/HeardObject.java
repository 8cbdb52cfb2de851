package org.airguide.base.carousel;

import java.math.BigInteger;
import java.util.function.BiConsumer;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.jspecify.annotations.Nullable;

/** When one content of one object was heard. Times are those of a {@link ReceptionClock}. */
final class HeardObject {
  private static final int KEPT_ROUNDS = 6;

  final int fingerprint;

  /** When it last came round or was listed, and when it was last listed. 0 is never. */
  long lastSign;

  long lastListed;
  long firstSign;

  /** Whether its repeats can be heard. Those of a file in a package or a folder cannot. */
  boolean countable;

  /** How many recordings had ended when it was last heard. */
  int recording;

  /** The object that it has lost to, or null. */
  @Nullable HeardObject rival;

  /** Whether it has lost although its rival is gone, so that reading it again is of no use. */
  boolean barred;

  /** Whether it wins by outlasting its rival. */
  boolean contests;

  @Nullable Session session;
  BigInteger toi = BigInteger.ZERO;

  /** The starts of its last rounds, the latest first. */
  private long[] starts = {};

  private boolean startMissed;

  HeardObject(int fingerprint) {
    this.fingerprint = fingerprint;
  }

  void sign(long time, int recordingsEnded) {
    firstSign = firstSign == 0 ? time : firstSign;
    lastSign = time;
    recording = recordingsEnded;
  }

  /** How many rounds it has had, up to those that are kept. */
  int rounds() {
    return starts.length;
  }

  /** Counts a round whose start was not heard. */
  void addDelivery(ObjectAddress address, long time) {
    addRound(address, time);
    startMissed = true;
  }

  void addRound(ObjectAddress address, long time) {
    if (startMissed && time - starts[0] < ReceptionClock.SECOND) {
      // It had waited for the file table that began this round.
      starts = new long[0];
    }
    startMissed = false;
    long[] earlier = starts;
    starts = earlier.length < KEPT_ROUNDS ? new long[earlier.length + 1] : earlier;
    System.arraycopy(earlier, 0, starts, 1, starts.length - 1);
    starts[0] = time;

    session = address.session().orElse(null);
    toi = address.entry().toi();
  }

  /**
   * Its period, or 0 if that is unknown. Loss only lengthens gaps, so the shortest counts. Gaps of
   * under a second are taken for a burst of copies, unless there are no others.
   */
  long period() {
    long shortest = 0;
    long shortestInBurst = 0;
    for (int i = 1; i < starts.length; i++) {
      long gap = starts[i - 1] - starts[i];
      if (gap >= ReceptionClock.SECOND) {
        shortest = shortest == 0 ? gap : Math.min(shortest, gap);
      } else if (gap >= ReceptionClock.MILLISECOND) {
        shortestInBurst = shortestInBurst == 0 ? gap : Math.min(shortestInBurst, gap);
      }
    }
    return shortest > 0 ? shortest : shortestInBurst;
  }

  /** How many of its last rounds began after a time, but for the round that the time was in. */
  int roundsSince(long time) {
    long period = period();
    int count = 0;
    for (int i = 0; i < starts.length && starts[i] > time; i++) {
      boolean sameRound =
          time > 0
              && starts[i] - time < period / 2
              && i + 1 < starts.length
              && starts[i] - starts[i + 1] < period * 3 / 2;
      count += sameRound ? 0 : 1;
    }
    return count;
  }

  /** Whether it has missed enough rounds by a time to have been outlasted. */
  boolean isBackAt(long time) {
    return period() > 0 && 2 * (time - starts[0]) > (2 * CarouselRounds.ROUNDS + 1) * period();
  }

  /** Whether the last file table to list either listed both. It may have been lost since. */
  boolean isListedWith(HeardObject other) {
    return lastListed > 0 && lastListed == other.lastListed;
  }

  /** Whether the two were sent under one TOI, so that one sender cannot be sending both. */
  boolean sharesToi(HeardObject other) {
    return session != null && session.equals(other.session) && toi.equals(other.toi);
  }

  void askAgain(BiConsumer<Session, BigInteger> receiver) {
    if (session != null) {
      receiver.accept(session, toi);
    }
  }
}
