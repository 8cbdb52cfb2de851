package org.airguide.base.carousel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.DescriptorPresence;
import org.airguide.api.format.GuideSink;
import org.airguide.api.model.Key;
import org.airguide.base.collections.BoundedMap;
import org.jspecify.annotations.Nullable;

/**
 * The named files that one session carries, such as descriptors or containers, each in the edition
 * that is in force. It tells when one has left the carousel, and doubts those that have not been
 * heard since a new name appeared.
 */
public final class SessionContents {
  /** Keeps what must outlast a restart. It is told only of changes. */
  public interface PresenceStore {
    void keep(String name, DescriptorPresence presence) throws IOException;
  }

  /** A session with more files than this is reviewed twice a round, and not for each file. */
  private static final int FEW = 64;

  private static final int MAX_REMEMBERED = 1024;

  private final CarouselRounds rounds;
  private final PresenceStore store;
  private final Map<String, Entry> entries = new HashMap<>();
  private final Set<String> left = Collections.newSetFromMap(BoundedMap.byArrival(MAX_REMEMBERED));
  private @Nullable HeardObject newcomer;
  private long newcomerAt;
  private int unreviewed;

  /** The file tables that last listed the files which have been heard repeating. */
  private final Set<Long> steadyTables = new HashSet<>();

  private int doubted;

  private static final class Entry {
    /** Until it is heard, an object with no sign. */
    HeardObject object = new HeardObject(0);

    /** When the name was first heard, in any edition. */
    long since;

    /** Whether a full file table has left it out. */
    boolean unlisted;

    /** Whether another may have taken its place. */
    boolean replaced;

    DescriptorPresence kept = DescriptorPresence.USUAL;
  }

  /** Takes the files that were in force before the start. */
  public SessionContents(
      CarouselRounds rounds, Map<String, DescriptorPresence> stored, PresenceStore store) {
    this.rounds = rounds;
    this.store = store;
    stored.forEach(
        (name, presence) -> {
          Entry entry = entries.computeIfAbsent(name, any -> new Entry());
          entry.kept = presence;
          setReplaced(entry, presence.isDoubted());
        });
  }

  /** The descriptors of one carrier, which the guide keeps. */
  public static SessionContents kept(
      CarouselRounds rounds, GuideSink sink, String origin, String carrier) throws IOException {
    Map<String, DescriptorPresence> stored = new HashMap<>();
    sink.lists(origin)
        .forEach(
            (id, list) -> {
              if (list.carrier().equals(carrier)) {
                stored.put(id, list.presence());
              }
            });
    return new SessionContents(
        rounds, stored, (id, presence) -> sink.keepPresence(new Key(origin, id), presence));
  }

  /** Whether a file has left the carousel before. Only its silence then shows that it has again. */
  public boolean hasReturned(String name) {
    return left.contains(name) && entries.containsKey(name);
  }

  /** How many files may have been replaced by others, so that more must be heard to tell. */
  public int doubted() {
    return doubted;
  }

  /** Notes the edition of a file that is now in force. */
  public void put(String name, ObjectAddress address) {
    HeardObject object = rounds.object(CarouselRounds.fingerprint(address));
    if (object.lastSign == 0) {
      rounds.received(address);
    }
    Entry entry = entries.get(name);
    // One that was in doubt before the start is as new as it was then.
    if (entry == null || (entry.since == 0 && entry.kept.isDoubted())) {
      entry = entries.computeIfAbsent(name, any -> new Entry());
      newcomer = object;
      newcomerAt = object.lastSign;
    }
    entry.since = entry.since == 0 ? object.lastSign : entry.since;
    entry.object = object;
    entry.unlisted = false;
  }

  /** Doubts a file that a full file table has left out, until it is put again. */
  public void unlist(String name) {
    Entry entry = entries.get(name);
    if (entry != null) {
      entry.unlisted = true;
    }
  }

  /** Forgets a file that has left. It is received again if it comes back. */
  public void remove(String name) {
    Entry entry = entries.remove(name);
    if (entry != null) {
      setReplaced(entry, false);
      rounds.askAgain(entry.object.fingerprint);
      left.add(name);
    }
  }

  /** The files that another sender than this object's has sent in the same broadcast. */
  public Set<String> ofOtherSenders(ObjectAddress address) {
    Set<String> names = new HashSet<>();
    entries.forEach(
        (name, entry) -> {
          Session session = entry.object.session;
          if (session != null
              && rounds.mayLeave(entry.object)
              && !session.equals(address.session().orElse(session))) {
            names.add(name);
          }
        });
    return names;
  }

  public Set<String> names() {
    return new HashSet<>(entries.keySet());
  }

  /** Tells the store of a file again, once that has a place for it. */
  public void keepAgain(String name) throws IOException {
    Entry entry = entries.get(name);
    if (entry != null && (entry.kept.isDoubted() || entry.kept.periodMillis() > 0)) {
      store.keep(name, entry.kept);
    }
  }

  /** Doubts the files that may be strays, or may have been replaced, and trusts the others. */
  public void updateDoubts() throws IOException {
    findSteadyTables();
    for (Map.Entry<String, Entry> named : entries.entrySet()) {
      Entry entry = named.getValue();
      keep(
          named.getKey(),
          entry,
          new DescriptorPresence(entry.kept.periodMillis(), isDoubted(entry)));
    }
  }

  /**
   * Takes the round of a file, and gives the names of those that it has outlasted.
   *
   * @param name its name, or null if it is not in force
   */
  public List<String> cameRound(ObjectAddress address, @Nullable String name) throws IOException {
    List<String> gone = new ArrayList<>();
    if (entries.size() > FEW && ++unreviewed < entries.size() / 2) {
      return gone;
    }
    unreviewed = 0;
    findSteadyTables();
    HeardObject witness = rounds.object(CarouselRounds.fingerprint(address));
    Entry own = name == null ? null : entries.get(name);
    long since = own == null ? witness.firstSign : own.since;
    for (Map.Entry<String, Entry> named : entries.entrySet()) {
      Entry entry = named.getValue();
      // A flood of other objects may have pushed it out, and it is then counted anew.
      HeardObject object =
          entry.object.fingerprint == 0 ? entry.object : rounds.object(entry.object.fingerprint);
      entry.object = object;
      long stored = entry.kept.periodMillis();
      long assumed =
          stored > 0 || object.lastSign == 0
              ? stored * ReceptionClock.MILLISECOND
              : CarouselRounds.assumedPeriod(object, witness, since);
      if (rounds.mayLeave(object) && rounds.outlasts(witness, object, assumed, 0)) {
        gone.add(named.getKey());
      } else {
        keep(
            named.getKey(),
            entry,
            new DescriptorPresence(periodToKeep(entry, witness, assumed), isDoubted(entry)));
      }
    }
    return gone;
  }

  /** Only a file that is slower than another needs its period after a restart. */
  private long periodToKeep(Entry entry, HeardObject witness, long assumed) {
    long stored = entry.kept.periodMillis();
    long own = entry.object.period() > 0 ? entry.object.period() : assumed;
    long millis = own / ReceptionClock.MILLISECOND;
    boolean slower =
        rounds.mayLeave(entry.object)
            && witness.period() > 0
            && witness.roundsSince(entry.object.lastSign) >= 2
            && 2 * own > 3 * witness.period();
    if (3 * millis < 2 * stored) {
      return 0;
    }
    return slower && 2 * millis > 3 * stored ? millis : stored;
  }

  private boolean isDoubted(Entry entry) {
    setReplaced(entry, mayBeReplaced(entry));
    return entry.replaced || mayBeStray(entry.object);
  }

  private void setReplaced(Entry entry, boolean replaced) {
    doubted += Boolean.compare(replaced, entry.replaced);
    entry.replaced = replaced;
  }

  private void findSteadyTables() {
    steadyTables.clear();
    for (Entry entry : entries.values()) {
      if (!entry.unlisted && rounds.isRepeating(entry.object)) {
        steadyTables.add(entry.object.lastListed);
      }
    }
  }

  /** Whether it has come once at most, in a file table of its own, beside files that repeat. */
  private boolean mayBeStray(HeardObject object) {
    return object.lastSign > 0
        && object.rounds() < 2
        && rounds.mayLeave(object)
        && !steadyTables.isEmpty()
        && !steadyTables.contains(object.lastListed);
  }

  private boolean mayBeReplaced(Entry entry) {
    HeardObject object = entry.object;
    HeardObject latest = newcomer;
    if (object.lastSign == 0 || entry.unlisted) {
      return entry.unlisted || latest != null || entry.kept.isDoubted();
    }
    // In the first round every name is new, and replaces nothing.
    return latest != null
        && !mayBeStray(latest)
        && object.lastSign < newcomerAt
        && !object.isListedWith(latest)
        && rounds.mayLeave(object)
        && (object.rounds() > 1
            || latest.sharesToi(object)
            || (latest.rounds() > 1
                && CarouselRounds.assumedPeriod(object, latest, newcomerAt) == 0));
  }

  private void keep(String name, Entry entry, DescriptorPresence presence) throws IOException {
    if (presence.periodMillis() != entry.kept.periodMillis()
        || presence.isDoubted() != entry.kept.isDoubted()) {

      entry.kept = presence;
      store.keep(name, presence);
    }
  }
}
