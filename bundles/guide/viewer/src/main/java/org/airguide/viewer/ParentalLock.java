package org.airguide.viewer;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.airguide.api.viewer.PinException;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;

/**
 * The PIN, each profile's age limit, and which profile is in use. They are one item, so that no
 * power cut leaves a limit without its PIN. Its owner's monitor guards each change.
 */
final class ParentalLock {
  private static final String ITEM = "lock";
  private static final int FREE_ATTEMPTS = 3;
  private static final long FIRST_WAIT_MILLIS = 30_000;
  private static final long LONGEST_WAIT_MILLIS = 3_600_000;
  private static final int ITERATIONS = 50_000;
  private static final int OLDEST = 21;

  /** It is changed only as a fresh copy. */
  private static final class State {
    byte[] salt = {};
    int iterations;

    /** Empty while there is no PIN. */
    byte[] hash = {};

    int failures;
    String current = "";
    Map<String, String> limits = new HashMap<>();

    /** If so, no PIN opens it, and every profile has the strictest limit. */
    boolean isUnreadable;

    static State read(FieldReader in) {
      State state = new State();
      state.salt = in.bytes();
      state.iterations = in.count();
      state.hash = in.bytes();
      state.failures = in.count();
      state.current = in.text();
      state.limits = new HashMap<>(in.map());
      return state;
    }

    void write(FieldWriter out) {
      out.bytes(salt).varint(iterations).bytes(hash).varint(failures).text(current).map(limits);
    }
  }

  private final ViewerItems items;
  private final PinClock clock;
  private volatile State state;

  /**
   * When the last wrong PIN came. After a restart the wait begins anew, so that a restart gains
   * nothing.
   */
  private volatile long failedAt;

  ParentalLock(ViewerItems items, PinClock clock) {
    this.items = items;
    this.clock = clock;
    State unreadable = new State();
    unreadable.isUnreadable = true;
    state = items.read(ITEM, State::read, new State(), any -> unreadable);
    failedAt = clock.elapsedMillis();
  }

  boolean hasPin() {
    return state.hash.length > 0 || state.isUnreadable;
  }

  /** It differs with each PIN that is set. */
  byte[] salt() {
    return state.salt;
  }

  String current() {
    return state.current;
  }

  OptionalInt ageLimit(String profile) {
    State known = state;
    String age = known.isUnreadable ? "0" : known.limits.get(profile);
    return age == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(age));
  }

  long waitMillis() {
    int beyond = state.failures - FREE_ATTEMPTS;
    long wait =
        beyond < 0 ? 0 : Math.min(FIRST_WAIT_MILLIS << Math.min(beyond, 10), LONGEST_WAIT_MILLIS);
    return Math.max(0, failedAt + wait - clock.elapsedMillis());
  }

  /**
   * An attempt is counted on flash before it is judged, so that cutting the power does not undo it.
   */
  void check(String pin) throws IOException, PinException {
    if (state.isUnreadable) {
      throw new PinException("the parental settings cannot be read, and must be reset");
    } else if (!hasPin()) {
      return;
    } else if (waitMillis() > 0) {
      throw new PinException(
          "too many PINs were wrong; wait " + (waitMillis() + 999) / 1000 + " s");
    }
    change(copy -> copy.failures++);
    failedAt = clock.elapsedMillis();
    if (!isPin(pin)
        || !MessageDigest.isEqual(hash(pin, state.salt, state.iterations), state.hash)) {
      throw new PinException("the PIN is wrong");
    }
    change(copy -> copy.failures = 0);
  }

  void setPin(String pin) throws IOException {
    if (!isPin(pin)) {
      throw new IllegalArgumentException("a PIN has 4 to 12 digits");
    }
    byte[] salt = new byte[16];
    new SecureRandom().nextBytes(salt);
    byte[] hash = hash(pin, salt, ITERATIONS);
    change(
        copy -> {
          copy.salt = salt;
          copy.iterations = ITERATIONS;
          copy.hash = hash;
        });
  }

  void reset() throws IOException {
    State fresh = new State();
    fresh.current = state.current;
    items.write(ITEM, fresh::write);
    state = fresh;
  }

  void setAgeLimit(String profile, OptionalInt age) throws IOException {
    if (age.isPresent() && (!hasPin() || age.getAsInt() < 0 || age.getAsInt() > OLDEST)) {
      throw new IllegalArgumentException(
          hasPin() ? "an age limit is from 0 to " + OLDEST : "set a PIN before an age limit");
    }
    change(
        copy ->
            copy.limits.compute(
                profile, (any, old) -> age.isPresent() ? Integer.toString(age.getAsInt()) : null));
  }

  void setCurrent(String profile) throws IOException {
    change(copy -> copy.current = profile);
  }

  private void change(Consumer<State> change) throws IOException {
    if (state.isUnreadable) {
      throw new IOException("the parental settings cannot be read, and must be reset");
    }
    FieldWriter out = new FieldWriter();
    state.write(out);
    State copy = State.read(new FieldReader(out.toByteArray(), 0));
    change.accept(copy);
    items.write(ITEM, copy::write);
    state = copy;
  }

  private static boolean isPin(String pin) {
    return pin.matches("[0-9]{4,12}");
  }

  private static byte[] hash(String pin, byte[] salt, int iterations) throws IOException {
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
          .generateSecret(new PBEKeySpec(pin.toCharArray(), salt, iterations, 256))
          .getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IOException("this Java runtime has no PBKDF2", e);
    }
  }
}
