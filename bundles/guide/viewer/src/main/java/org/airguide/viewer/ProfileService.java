package org.airguide.viewer;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import org.airguide.api.Subscription;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.time.ReceiverClock;
import org.airguide.api.viewer.ParentalSettings;
import org.airguide.api.viewer.PinException;
import org.airguide.api.viewer.Profile;
import org.airguide.api.viewer.Profiles;
import org.airguide.api.viewer.Reminder;
import org.airguide.base.io.IoRunnable;
import org.airguide.store.message.MessageTable;

/** The profiles of one receiver. Its monitor guards every change, and no question takes it. */
final class ProfileService implements Profiles {
  private static final int MAX_PROFILES = 16;
  private static final long UNLOCKED_MILLIS = 900_000;

  final Guide guide;
  final ReceiverClock clock;
  final Findings findings;
  final ViewerItems items;
  final ParentalLock lock;
  final long leadSeconds;
  private final PinClock pinClock;
  private final List<StoredProfile> profiles = new CopyOnWriteArrayList<>();
  private final List<Runnable> watchers = new CopyOnWriteArrayList<>();

  ProfileService(
      Guide guide, MessageTable table, ReceiverClock clock, Findings findings, long leadSeconds) {
    this.guide = guide;
    this.clock = clock;
    this.findings = findings;
    this.leadSeconds = leadSeconds;
    items = new ViewerItems(table, findings);
    pinClock = new PinClock(clock);
    lock = new ParentalLock(items, pinClock);
    List<String> names = items.names(StoredProfile.PREFIX);
    Set<Integer> ids = new TreeSet<>();
    names.forEach(name -> ids.add(Integer.valueOf(name.substring(0, name.indexOf('/')))));
    // The first has nothing kept until it is changed, or another is made.
    if (ids.isEmpty()) {
      ids.add(0);
    }
    ids.forEach(id -> profiles.add(new StoredProfile(this, id.toString(), names)));
  }

  @Override
  public List<Profile> all() {
    return new ArrayList<>(profiles);
  }

  @Override
  public StoredProfile current() {
    String id = lock.current();
    for (StoredProfile profile : profiles) {
      if (profile.id().equals(id)) {
        return profile;
      }
    }
    return profiles.get(0);
  }

  @Override
  public synchronized Profile create(String name) throws IOException {
    String checked = StoredProfile.checkedName(name);
    if (profiles.size() >= MAX_PROFILES) {
      throw new IllegalArgumentException("past the limit of " + MAX_PROFILES + " profiles");
    }
    profiles.get(0).keepChoices();
    String id = Integer.toString(Integer.parseInt(profiles.get(profiles.size() - 1).id()) + 1);
    // The limit comes first, so that a power cut leaves no profile without it.
    lock.setAgeLimit(id, current().ageLimit());
    StoredProfile profile = new StoredProfile(this, id, Collections.emptyList());
    profile.keepNew(checked);
    profiles.add(profile);
    changed();
    return profile;
  }

  @Override
  public synchronized void select(Profile profile) throws IOException, PinException {
    if (limitOf(check(profile)) > limitOf(current())) {
      throw new PinException("the PIN is needed for a profile that is less strict");
    }
    lock.setCurrent(profile.id());
    changed();
  }

  @Override
  public boolean hasPin() {
    return lock.hasPin();
  }

  @Override
  public synchronized ParentalSettings unlock(String pin) throws IOException, PinException {
    lock.check(pin);
    return new Unlocked();
  }

  @Override
  public Duration pinWait() {
    return Duration.ofMillis(lock.waitMillis());
  }

  @Override
  public synchronized void resetParentalSettings() throws IOException {
    lock.reset();
    changed();
  }

  @Override
  public Optional<Instant> nextDue() {
    return profiles.stream()
        .flatMap(profile -> profile.reminders().stream())
        .map(Reminder::due)
        .filter(Optional::isPresent)
        .map(Optional::get)
        .min(Comparator.naturalOrder());
  }

  @Override
  public Subscription watch(Runnable changed) {
    watchers.add(changed);
    return () -> watchers.remove(changed);
  }

  List<StoredProfile> stored() {
    return profiles;
  }

  /** Its age limit, or the greatest number if it has none. */
  static int limitOf(Profile profile) {
    return profile.ageLimit().orElse(Integer.MAX_VALUE);
  }

  String newId() {
    return Long.toHexString(ThreadLocalRandom.current().nextLong());
  }

  Profile check(Profile profile) {
    if (!all().contains(profile)) {
      throw new IllegalArgumentException("the profile has been deleted");
    }
    return profile;
  }

  void changed() {
    for (Runnable watcher : watchers) {
      try {
        watcher.run();
      } catch (RuntimeException e) {
        findings.report(ViewerFinding.PLUG_IN, "a watcher of profiles", e.toString());
      }
    }
  }

  private final class Unlocked implements ParentalSettings {
    private final long openedAt = pinClock.elapsedMillis();
    private volatile byte[] salt = lock.salt();
    private volatile boolean closed;

    @Override
    public boolean isOpen() {
      return !closed
          && pinClock.elapsedMillis() - openedAt < UNLOCKED_MILLIS
          && Arrays.equals(salt, lock.salt());
    }

    @Override
    public void setPin(String pin) throws IOException, PinException {
      apply(
          () -> {
            if (pin.isEmpty()) {
              lock.reset();
            } else {
              lock.setPin(pin);
            }
            salt = lock.salt();
          });
    }

    @Override
    public void setAgeLimit(Profile profile, OptionalInt age) throws IOException, PinException {
      apply(() -> lock.setAgeLimit(check(profile).id(), age));
    }

    @Override
    public void select(Profile profile) throws IOException, PinException {
      apply(() -> lock.setCurrent(check(profile).id()));
    }

    @Override
    public void delete(Profile profile) throws IOException, PinException {
      apply(
          () -> {
            if (check(profile).equals(current())) {
              throw new IllegalArgumentException("the profile is in use");
            }
            items.removeAll(StoredProfile.PREFIX + profile.id() + "/");
            profiles.removeIf(profile::equals);
          });
    }

    @Override
    public void close() {
      closed = true;
    }

    private void apply(IoRunnable change) throws IOException, PinException {
      synchronized (ProfileService.this) {
        if (!isOpen()) {
          throw new PinException("the PIN is needed");
        }
        change.run();
        changed();
      }
    }
  }
}
