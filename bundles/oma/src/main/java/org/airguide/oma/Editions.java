package org.airguide.oma;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.Changes;
import org.airguide.api.format.Intake;
import org.airguide.api.format.Recency;
import org.airguide.api.model.Key;
import org.airguide.wire.Serial;
import org.airguide.wire.Text;
import org.airguide.wire.carousel.Contest;
import org.airguide.wire.carousel.Rounds;
import org.airguide.wire.carousel.SessionContents;

/**
 * Holds the guide to the descriptors and units that are on air, where ids and versions alone would
 * keep those of a head-end that has started again. It is for the worker alone.
 */
final class Editions {
  private static final int MAX_KEPT = 2048;

  final Rounds rounds;

  private final Intake intake;
  private final Plan plan;
  private final Findings findings;

  /** By origin and carrier. */
  private final Map<Key, SessionContents> sessions = new LinkedHashMap<>();

  private final Map<String, UndeclaredUnits> undeclared = new LinkedHashMap<>();

  /** The id in each descriptor that has been read, by its fingerprint. */
  private final Map<Integer, String> ids = new LinkedHashMap<>();

  /** The last edition of each descriptor that was left out. */
  private final Map<Key, Integer> refused = new LinkedHashMap<>();

  Editions(Rounds rounds, Intake intake, Plan plan, Findings findings) {
    this.rounds = rounds;
    this.intake = intake;
    this.plan = plan;
    this.findings = findings;
  }

  /** The id of the descriptor in an object, if it has been read as one. */
  Optional<String> idOf(int fingerprint) {
    return Optional.ofNullable(ids.get(fingerprint));
  }

  /** How many descriptors may have been replaced, so that more must be heard to tell. */
  int doubted() {
    return sessions.values().stream().mapToInt(SessionContents::doubted).sum();
  }

  /** The descriptors of an origin that an object's session carries. Call it outside atomic work. */
  SessionContents contentsOf(String origin, ObjectAddress source) throws IOException {
    Key key = new Key(origin, DescriptorReader.carrierOf(source));
    SessionContents contents = sessions.get(key);
    if (contents == null) {
      contents = SessionContents.kept(rounds, intake, origin, key.id());
      put(sessions, key, contents);
    }
    return contents;
  }

  /** Decides on a descriptor of a carousel or a folder. Call it outside atomic work. */
  DescriptorReader.Admission admission(String origin, ObjectAddress source, Recency recency)
      throws IOException {
    List<Descriptor> others = ofOtherSenders(origin, source);
    return (key, version, isOlder) -> {
      Contest contest = rounds.contest(source);
      Optional<Descriptor> held = plan.descriptor(key);
      int holder = held.map(one -> Rounds.fingerprint(one.source)).orElse(0);
      boolean returns =
          (contest.hasLostBefore() || rounds.isRepeating(holder))
              && held.filter(
                      one ->
                          one.version == version
                              && DescriptorReader.carrierOf(one.source)
                                  .equals(DescriptorReader.carrierOf(source)))
                  .isPresent();
      boolean admitted =
          !(isOlder || returns)
              || (recency == Recency.LATER && !held.isPresent())
              || (recency != Recency.EARLIER && contest.outlasts(holder));
      for (Descriptor other : held.isPresent() ? Collections.<Descriptor>emptyList() : others) {
        admitted &=
            !Serial.isAfter(other.version, version, 32)
                || contest.outlasts(Rounds.fingerprint(other.source));
      }
      if (admitted && held.isPresent()) {
        contest.displaced(holder);
      }
      return admitted;
    };
  }

  /** Notes a descriptor that has been read, and left out. */
  void refused(Key key, ObjectAddress source) {
    put(ids, Rounds.fingerprint(source), key.id());
    put(refused, key, Rounds.fingerprint(source));
  }

  /** Notes a descriptor that has been put in force. */
  void applied(String origin, Descriptor descriptor) throws IOException {
    SessionContents contents = contentsOf(origin, descriptor.source);
    put(ids, Rounds.fingerprint(descriptor.source), descriptor.id);
    if (descriptor.source.session().isPresent()) {
      contents.put(descriptor.id, descriptor.source);
      Set<String> kept = contents.names();
      for (Descriptor other : ofOtherSenders(origin, descriptor.source)) {
        if (Serial.isAfter(descriptor.version, other.version, 32)) {
          kept.remove(other.id);
        }
      }
      if (!kept.equals(contents.names())) {
        retain(origin, descriptor.source, kept);
      }
      contents.updateDoubts();
    }
    changed(origin);
    rounds.reopen();
    if (descriptor.lacking.stream().anyMatch(unit -> !unit.toi.isPresent() && !unit.isOffAir())) {
      // Nothing says which unit has what is missing, and it may be one that was read long ago.
      readUnitsAgain();
    }
  }

  /** Notes that an origin's fragments or declarations have changed. */
  void changed(String origin) {
    Optional.ofNullable(undeclared.get(origin)).ifPresent(UndeclaredUnits::changed);
  }

  /** Takes the round of a descriptor, and withdraws those of its session that it has outlasted. */
  boolean descriptorCameRound(String origin, ObjectAddress witness, String id) throws IOException {
    SessionContents contents = contentsOf(origin, witness);
    List<String> gone = contents.cameRound(witness, id);
    // One that has come again in an older version is for that to replace.
    gone.removeIf(
        name -> {
          Integer rival = refused.get(new Key(origin, name));
          return name.equals(id)
              || (rival != null && !rounds.outlasts(witness, rival))
              || isOnlyLost(new Key(origin, name), witness);
        });
    if (gone.isEmpty()) {
      return false;
    }
    findings.report(
        OmaFinding.DESCRIPTOR_GONE,
        witness.session().map(Object::toString).orElse(origin),
        Text.excerpt(gone.get(0)) + " is withdrawn, since it is no longer sent or listed");
    Set<String> kept = contents.names();
    gone.forEach(kept::remove);
    retain(origin, witness, kept);
    return true;
  }

  /** Withdraws the descriptors that a full file table does not list (OMA SG 5.5.1.2). */
  void retainListed(String origin, ObjectAddress table, Set<String> listed) throws IOException {
    SessionContents contents = contentsOf(origin, table);
    Set<String> kept = new HashSet<>(listed);
    // Two senders would otherwise withdraw each other's by turns.
    contents.names().stream().filter(contents::hasReturned).forEach(kept::add);
    kept.addAll(contents.ofOtherSenders(table));
    retain(origin, table, kept);
  }

  /** Takes the round of any object of an origin. */
  void cameRound(String origin, ObjectAddress witness) throws IOException {
    UndeclaredUnits units = undeclared.get(origin);
    if (units == null) {
      units = new UndeclaredUnits(origin, intake, rounds);
      put(undeclared, origin, units);
    }
    if (units.cameRound(witness, !plan.hasDescriptors(origin))) {
      // A unit that is still on air may carry some of the same fragments.
      readUnitsAgain();
    }
  }

  /** Tells that an origin has been merged into another. */
  void merged(String from, String into) {
    sessions.keySet().removeIf(key -> key.origin().equals(from));
    undeclared.remove(from);
    changed(into);
  }

  /** Whether units that a silent descriptor alone declares are still on air. */
  private boolean isOnlyLost(Key key, ObjectAddress witness) {
    Set<List<Object>> own = plan.unitsOnlyOf(key);
    return !own.isEmpty()
        && rounds.anySurvives(
            plan.descriptor(key).map(held -> Rounds.fingerprint(held.source)).orElse(0),
            witness,
            (session, toi) -> own.contains(Routes.keyOf(session, toi)));
  }

  /** Whether the descriptors in force may be about to give way to others. */
  boolean areContested() {
    return rounds.undecided() + doubted() > 0;
  }

  /** Two senders of one session are two transmitters, and one may lag behind the other. */
  private List<Descriptor> ofOtherSenders(String origin, ObjectAddress source) throws IOException {
    List<Descriptor> others = new ArrayList<>();
    for (String id : contentsOf(origin, source).ofOtherSenders(source)) {
      plan.descriptor(new Key(origin, id)).ifPresent(others::add);
    }
    return others;
  }

  private void retain(String origin, ObjectAddress source, Set<String> kept) throws IOException {
    SessionContents contents = contentsOf(origin, source);
    String carrier = DescriptorReader.carrierOf(source);
    intake.atomically(changes -> changes.retainDescriptors(origin, carrier, kept));
    plan.forget(
        (key, descriptor) ->
            key.origin().equals(origin)
                && DescriptorReader.carrierOf(descriptor.source).equals(carrier)
                && !kept.contains(key.id()));
    Set<String> gone = contents.names();
    gone.removeAll(kept);
    if (!gone.isEmpty()) {
      gone.forEach(contents::remove);
      ids.values().removeIf(gone::contains);
      changed(origin);
      rounds.reopen();
    }
  }

  private void readUnitsAgain() throws IOException {
    intake.atomically(Changes::forgetAllSeen);
    rounds.askAgainExcept(ids::containsKey);
  }

  /** The entry that was put longest ago gives way. */
  private static <K, V> void put(Map<K, V> map, K key, V value) {
    map.remove(key);
    map.put(key, value);
    if (map.size() > MAX_KEPT) {
      map.remove(map.keySet().iterator().next());
    }
  }
}
