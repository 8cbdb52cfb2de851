package org.airguide.base.carousel;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.base.bytes.KeyHash;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rounds of a carousel's objects, to tell which are on air. One object outlasts another
 * when it has come round three times since the other was last heard or listed in a file table, and
 * the other has been silent for two and a half of its own periods. It is for the worker alone.
 */
public final class CarouselRounds {
  /** The attributes of a file table that a fingerprint depends on. */
  public static final List<String> IDENTIFYING =
      Collections.unmodifiableList(
          Arrays.asList("Content-MD5", "Content-Location", "Content-Length", "Transfer-Length"));

  /** Two would take one lost round for the end of an edition. */
  static final int ROUNDS = 3;

  /** The period assumed for an object that has been heard once, beside faster ones. */
  static final long SLOW = 600 * ReceptionClock.SECOND;

  /** The most units or containers that a guide may have, and room for its other objects. */
  private static final int MAX_OBJECTS = 9216;

  private final BiConsumer<Session, BigInteger> receiver;
  private final ReceptionClock clock = new ReceptionClock();
  private final Map<Integer, HeardObject> objects = new LinkedHashMap<>(16, 0.75f, true);

  /** Those that have lost to an object which has not been heard since, and so may yet win. */
  private final Set<HeardObject> undecided = new HashSet<>();

  private int recordings;
  private @Nullable ObjectAddress lastAddress;
  private int lastFingerprint;

  /** Takes what does as {@code Receiver.askAgain}. */
  public CarouselRounds(BiConsumer<Session, BigInteger> receiver) {
    this.receiver = receiver;
  }

  /** Names one content of an object. It is stored, so it never changes, and it is never 0. */
  public static int fingerprint(ObjectAddress object) {
    FileEntry entry = object.entry();
    String digest = entry.attribute("Content-MD5").orElse("").trim();
    String content =
        digest.isEmpty()
            ? entry.toi()
                + " "
                + entry.attribute("Content-Length").orElse("").trim()
                + " "
                + entry.attribute("Transfer-Length").orElse("").trim()
            : digest;
    int hash =
        Long.hashCode(
            KeyHash.of(
                object.session().map(Object::toString).orElse(object.place())
                    + " "
                    + entry.location().orElse("").trim()
                    + " "
                    + content));
    return hash == 0 ? 1 : hash;
  }

  /** The same, worked out once for the many questions that one round of an object leads to. */
  @SuppressWarnings("ReferenceEquality")
  public int numberOf(ObjectAddress object) {
    if (object != lastAddress) {
      lastFingerprint = fingerprint(object);
      lastAddress = object;
    }
    return lastFingerprint;
  }

  /** Names an FDT Instance, which is heard along with the objects that it lists. */
  public static int fingerprint(Session session, int instanceId) {
    return Long.hashCode(KeyHash.of(session + " FDT " + instanceId));
  }

  /** Takes {@link RoundListener#listed}. */
  public void listed(int[] fingerprints, long millis) {
    long now = clock.advance(millis, 0);
    for (int fingerprint : fingerprints) {
      HeardObject object = object(fingerprint);
      object.sign(now, recordings);
      object.lastListed = now;
      object.countable = true;
    }
  }

  /**
   * Takes {@link RoundListener#cameRound}.
   *
   * @return whether it lost to an object that it will have outlasted by its next round, so that it
   *     is to be received again
   */
  public boolean cameRound(ObjectAddress address, long millis) {
    HeardObject object = object(numberOf(address));
    long now = clock.advance(millis, object.period());
    object.sign(now, recordings);
    if (object.rival == null && object.isBackAt(now)) {
      // What it brought may have been withdrawn in the meantime.
      object.askAgain(receiver);
    }
    object.addRound(address, now);
    object.countable = true;
    undecided.removeIf(
        loser ->
            loser.rival == null
                || loser.rival.lastSign > loser.lastSign
                || (!loser.equals(object) && outlasts(object, loser, 0, 0)));
    if (object.contests && object.rival != null && object.roundsSince(object.rival.lastSign) > 1) {
      undecided.add(object);
    }
    return object.rival != null && !object.barred && outlasts(object, object.rival, 0, 1);
  }

  /** Starts the reading of an object whose content may contradict what is held. */
  public ContentConflict contest(ObjectAddress address) {
    return new ContentConflict(this, received(address));
  }

  /** Notes that one object has taken the place of another, which must outlast it to come back. */
  public void displace(int loser, int winner) {
    if (loser != winner) {
      HeardObject object = object(loser);
      object.barred = false;
      object.contests = false;
      setRival(object, object(winner), false);
    }
  }

  /** How many objects have lost to one that may turn out to be gone. */
  public int undecided() {
    return undecided.size();
  }

  /** Tells that what protected the winners has changed, so that every loser has a new chance. */
  public void reopen() {
    for (HeardObject object : objects.values()) {
      if (object.barred) {
        object.barred = false;
        object.askAgain(receiver);
      }
    }
  }

  /** Whether an object has outlasted one that contradicts it. */
  public boolean outlasts(ObjectAddress witness, int other) {
    return outlasts(object(numberOf(witness)), object(other), 0, 0);
  }

  /**
   * Whether an object has left the carousel, by the rounds of one that does not contradict it.
   *
   * @param mayWait whether one that has shown no period may just be slow
   */
  public boolean hasLeft(int fingerprint, ObjectAddress witness, boolean mayWait) {
    HeardObject object = object(fingerprint);
    HeardObject other = object(numberOf(witness));
    long assumed =
        !mayWait ? 0 : object.lastSign == 0 ? SLOW : assumedPeriod(object, other, other.firstSign);
    return mayLeave(object) && outlasts(other, object, assumed, 0);
  }

  /** Whether one object has been heard or listed since another last was. */
  public boolean isHeardSince(int one, int other) {
    return object(one).lastSign > object(other).lastSign;
  }

  /** Whether an object has been heard repeating in this broadcast. */
  public boolean isRepeating(int fingerprint) {
    return isRepeating(object(fingerprint));
  }

  boolean isRepeating(HeardObject object) {
    return object.rounds() > 1 && mayLeave(object);
  }

  /** Whether an object that a test picks, and that was on air with another, is still heard. */
  public boolean anySurvives(
      int other, ObjectAddress witness, BiPredicate<Session, BigInteger> test) {
    HeardObject silent = object(other);
    HeardObject measure = object(numberOf(witness));
    return objects.values().stream()
        .anyMatch(
            one ->
                one.session != null
                    && one.firstSign < silent.lastSign + measure.period() / 2
                    && measure.roundsSince(one.lastSign) < 2
                    && test.test(one.session, one.toi));
  }

  /** Whether an object has come round often enough to outlast any other. */
  public boolean isSteady(ObjectAddress address) {
    return object(numberOf(address)).rounds() >= ROUNDS;
  }

  /** Has an object received again as soon as it is heard. */
  public void askAgain(int fingerprint) {
    object(fingerprint).askAgain(receiver);
  }

  /** Has every object but those that a test picks received again as soon as it is heard. */
  public void askAgainExcept(IntPredicate test) {
    for (HeardObject object : objects.values()) {
      if (!test.test(object.fingerprint)) {
        object.askAgain(receiver);
      }
    }
  }

  /**
   * Tells that a recording has ended. What it held has not left merely because the next lacks it.
   */
  public void recordingEnded() {
    recordings++;
  }

  /** Notes an object that has been delivered, perhaps with no news of its round. */
  HeardObject received(ObjectAddress address) {
    HeardObject object = object(numberOf(address));
    if (object.rounds() == 0) {
      object.sign(clock.step(), recordings);
      object.addDelivery(address, clock.now());
    }
    return object;
  }

  /** One that has not been heard since the start has no sign. */
  HeardObject object(int fingerprint) {
    HeardObject object = objects.computeIfAbsent(fingerprint, HeardObject::new);
    if (objects.size() > MAX_OBJECTS) {
      Iterator<HeardObject> eldest = objects.values().iterator();
      HeardObject forgotten = eldest.next();
      eldest.remove();
      forgotten.rival = null;
      undecided.remove(forgotten);
    }
    return object;
  }

  /** Whether the silence of an object says anything. */
  boolean mayLeave(HeardObject object) {
    return object.lastSign == 0 || (object.countable && object.recording == recordings);
  }

  /**
   * The period of an object that has been heard, in case it has shown none. If it came in the same
   * round as the witness, it may be slow. If not, the witness has come in its place.
   */
  static long assumedPeriod(HeardObject object, HeardObject witness, long witnessSince) {
    return object.rounds() < 2 && witnessSince < object.lastSign + witness.period() / 2 ? SLOW : 0;
  }

  /**
   * Applies the rule of this class.
   *
   * @param assumed the other's period, in case it has shown none
   * @param ahead how many more rounds of the witness to count in
   */
  boolean outlasts(HeardObject witness, HeardObject other, long assumed, int ahead) {
    if (witness.isListedWith(other) || witness.roundsSince(other.lastSign) + ahead < ROUNDS) {
      return false;
    }
    long own = other.period() > 0 ? other.period() : assumed;
    long silence = clock.now() - other.lastSign + ahead * witness.period();
    // One that has come round beside the other under the same TOI is a second sender.
    boolean succeeds = witness.sharesToi(other) && witness.firstSign > other.lastSign;
    return succeeds || 2 * Math.max(silence, ROUNDS * witness.period()) >= 5 * own;
  }

  /** Notes who an object has lost to, or that it has lost to none. */
  void setRival(HeardObject object, @Nullable HeardObject rival, boolean mayYetWin) {
    object.rival = rival;
    if (mayYetWin) {
      undecided.add(object);
    } else if (rival == null) {
      undecided.remove(object);
    }
  }
}
