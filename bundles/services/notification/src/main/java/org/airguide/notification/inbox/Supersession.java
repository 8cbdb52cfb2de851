package org.airguide.notification.inbox;

import org.airguide.base.bytes.SerialNumbers;
import org.airguide.notification.message.MessageBody;
import org.airguide.notification.message.ReceivedMessage;

/**
 * That a cancellation or an update of an id is on air, which keeps its repeats from being shown.
 */
final class Supersession {
  private static final long SHORTEST_MILLIS = 60_000;
  private static final long LONGEST_MILLIS = 600_000;

  /** How many of its repeats must be missed before it counts as off the air. */
  private static final int MISSED_REPEATS = 5;

  /** CAP uses no id twice, so there it lasts, for all that was sent up to this version. */
  boolean lasting;

  long version;

  /** These three are elapsed times. What is verified yields only to what is. */
  private long until = Long.MIN_VALUE;

  private long verifiedUntil = Long.MIN_VALUE;
  private long heardAt = Long.MIN_VALUE;

  /** One that was on air when it was stored has a while to be heard again. */
  static Supersession restored(boolean lasting, long version, boolean verified, long now) {
    Supersession kept = new Supersession();
    kept.lasting = lasting;
    kept.version = version;
    kept.until = lasting ? Long.MAX_VALUE : now + SHORTEST_MILLIS;
    kept.verifiedUntil = verified ? kept.until : Long.MIN_VALUE;
    return kept;
  }

  /** Takes a hearing of the cancellation or update, and tells whether what is stored changes. */
  boolean renew(ReceivedMessage by, long now) {
    boolean news = now >= (by.isVerified() ? verifiedUntil : until);
    if (by.body.format == MessageBody.Format.CAP
        && (!lasting || SerialNumbers.isAfter(by.version(), version, 32))
        && (by.isVerified() || !isVerified())) {
      lasting = true;
      version = by.version();
      news = true;
    }
    long millis =
        heardAt == Long.MIN_VALUE
            ? LONGEST_MILLIS
            : Math.max(SHORTEST_MILLIS, Math.min(LONGEST_MILLIS, MISSED_REPEATS * (now - heardAt)));
    heardAt = now;
    until = lasting ? Long.MAX_VALUE : now + millis;
    verifiedUntil = by.isVerified() ? until : verifiedUntil;
    return news;
  }

  boolean covers(ReceivedMessage message, long now) {
    return now < (message.isVerified() ? verifiedUntil : until)
        && !(lasting && SerialNumbers.isAfter(message.version(), version, 32));
  }

  boolean isVerified() {
    return verifiedUntil != Long.MIN_VALUE;
  }

  boolean isOver(long now) {
    return now >= Math.max(until, verifiedUntil);
  }
}
