package org.airguide.oma;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideSink;
import org.airguide.api.format.OriginRecency;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.carousel.ContentConflict;
import org.airguide.base.carousel.SessionContents;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.text.UntrustedText;
import org.airguide.oma.sgdd.Sgdd;
import org.airguide.oma.sgdd.SgddParser;
import org.airguide.oma.sgdu.SgduConflictResolver;
import org.airguide.oma.sgdu.UndeclaredSgdus;

/**
 * Holds the guide to the descriptors and units that are on air, where ids and versions alone would
 * keep those of a head-end that has started again. It is for the worker alone.
 */
public final class OnAirTracker {
  private static final int MAX_KEPT = 2048;

  final CarouselRounds rounds;

  private final GuideSink sink;
  private final SessionPlanner planner;
  private final Findings findings;

  /** By origin and carrier. */
  private final Map<Key, SessionContents> sessions = BoundedMap.byArrival(MAX_KEPT);

  private final Map<String, UndeclaredSgdus> undeclared = BoundedMap.byArrival(MAX_KEPT);

  /** The id in each descriptor that has been read, by its fingerprint. */
  private final Map<Integer, String> ids = BoundedMap.byArrival(MAX_KEPT);

  /** The last edition of each descriptor that was left out. */
  private final Map<Key, Integer> refused = BoundedMap.byArrival(MAX_KEPT);

  OnAirTracker(CarouselRounds rounds, GuideSink sink, SessionPlanner planner, Findings findings) {
    this.rounds = rounds;
    this.sink = sink;
    this.planner = planner;
    this.findings = findings;
  }

  /** The id of the descriptor in an object, if it has been read as one. */
  public Optional<String> idOf(int fingerprint) {
    return Optional.ofNullable(ids.get(fingerprint));
  }

  /** How many descriptors may have been replaced, so that more must be heard to tell. */
  int doubted() {
    return sessions.values().stream().mapToInt(SessionContents::doubted).sum();
  }

  /** The descriptors of an origin that an object's session carries. */
  SessionContents contentsOf(String origin, ObjectAddress source) throws IOException {
    Key key = new Key(origin, SgddParser.carrierOf(source));
    SessionContents contents = sessions.get(key);
    if (contents == null) {
      contents = SessionContents.kept(rounds, sink, origin, key.id());
      put(sessions, key, contents);
    }
    return contents;
  }

  /** Decides on a descriptor of a carousel or a folder. */
  SgddParser.Admission admission(String origin, ObjectAddress source) throws IOException {
    OriginRecency recency = sink.heard(origin);
    List<Sgdd> others = ofOtherSenders(origin, source);
    return (key, version, isOlder) -> {
      ContentConflict conflict = rounds.contest(source);
      Optional<Sgdd> held = planner.descriptor(key);
      int holder = held.map(one -> CarouselRounds.fingerprint(one.source)).orElse(0);
      boolean returns =
          (conflict.hasLostBefore() || rounds.isRepeating(holder))
              && held.filter(
                      one ->
                          one.version == version
                              && SgddParser.carrierOf(one.source)
                                  .equals(SgddParser.carrierOf(source)))
                  .isPresent();
      boolean admitted =
          !(isOlder || returns)
              || (recency == OriginRecency.LATER && !held.isPresent())
              || (recency != OriginRecency.EARLIER && conflict.outlasts(holder));
      for (Sgdd other : held.isPresent() ? Collections.<Sgdd>emptyList() : others) {
        admitted &=
            !SerialNumbers.isAfter(other.version, version, 32)
                || conflict.outlasts(CarouselRounds.fingerprint(other.source));
      }
      if (admitted && held.isPresent()) {
        conflict.displaced(holder);
      }
      return admitted;
    };
  }

  /** Starts the reading of a unit of a carousel or a folder. */
  SgduConflictResolver reading(String origin, ObjectAddress unit) throws IOException {
    return new SgduConflictResolver(
        rounds.contest(unit),
        planner.router(),
        sink.heard(origin) != OriginRecency.EARLIER,
        rounds.undecided() + doubted() > 0,
        leftOut -> reportConflict(unit, leftOut));
  }

  /** Notes a descriptor that has been read, and left out. */
  void refused(Key key, ObjectAddress source) {
    int fingerprint = CarouselRounds.fingerprint(source);
    put(ids, fingerprint, key.id());
    put(refused, key, fingerprint);
  }

  /** Notes a descriptor that has been put in force. */
  void applied(String origin, Sgdd sgdd) throws IOException {
    SessionContents contents = contentsOf(origin, sgdd.source);
    put(ids, CarouselRounds.fingerprint(sgdd.source), sgdd.id);
    if (sgdd.source.session().isPresent()) {
      contents.put(sgdd.id, sgdd.source);
      Set<String> kept = contents.names();
      for (Sgdd other : ofOtherSenders(origin, sgdd.source)) {
        if (SerialNumbers.isAfter(sgdd.version, other.version, 32)) {
          kept.remove(other.id);
        }
      }
      if (!kept.equals(contents.names())) {
        retain(origin, sgdd.source, kept);
      }
      contents.updateDoubts();
    }
    changed(origin);
    rounds.reopen();
    if (sgdd.lacking.stream()
        .anyMatch(declaration -> !declaration.toi.isPresent() && !declaration.isOffAir())) {
      // Nothing says which unit has what is missing, and it may be one that was read long ago.
      readUnitsAgain();
    }
  }

  /** Notes that an origin's fragments or declarations have changed. */
  void changed(String origin) {
    Optional.ofNullable(undeclared.get(origin)).ifPresent(UndeclaredSgdus::changed);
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
        UntrustedText.excerpt(gone.get(0)) + " is withdrawn, since it is no longer sent or listed");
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
    UndeclaredSgdus sgdus = undeclared.get(origin);
    if (sgdus == null) {
      sgdus = new UndeclaredSgdus(origin, sink.versioned(), rounds);
      put(undeclared, origin, sgdus);
    }
    if (sgdus.cameRound(witness, !planner.hasDescriptors(origin))) {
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
    Set<List<Object>> own = planner.unitsOnlyOf(key);
    return !own.isEmpty()
        && rounds.anySurvives(
            planner.descriptor(key).map(held -> CarouselRounds.fingerprint(held.source)).orElse(0),
            witness,
            (session, toi) -> own.contains(ObjectRouter.keyOf(session, toi)));
  }

  /** Two senders of one session are two transmitters, and one may lag behind the other. */
  private List<Sgdd> ofOtherSenders(String origin, ObjectAddress source) throws IOException {
    List<Sgdd> others = new ArrayList<>();
    for (String id : contentsOf(origin, source).ofOtherSenders(source)) {
      planner.descriptor(new Key(origin, id)).ifPresent(others::add);
    }
    return others;
  }

  private void retain(String origin, ObjectAddress source, Set<String> kept) throws IOException {
    SessionContents contents = contentsOf(origin, source);
    String carrier = SgddParser.carrierOf(source);
    sink.retain(origin, carrier, kept);
    planner.forget(
        (key, sgdd) ->
            key.origin().equals(origin)
                && SgddParser.carrierOf(sgdd.source).equals(carrier)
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

  /** On the air the rounds decide between the two. Saved files have none, so the user must. */
  private void reportConflict(ObjectAddress address, FragmentRecord leftOut) {
    if (!address.session().isPresent()) {
      findings.report(
          OmaFinding.CONFLICT,
          address.toString(),
          "its fragment "
              + UntrustedText.excerpt(leftOut.key().id())
              + " is left out, since a different one with that id and version "
              + leftOut.version()
              + " was read first");
    }
  }

  private void readUnitsAgain() throws IOException {
    sink.versioned().forgetApplied(fingerprint -> true);
    rounds.askAgainExcept(ids::containsKey);
  }

  /** The entry that was put longest ago gives way. */
  private static <K, V> void put(Map<K, V> map, K key, V value) {
    map.remove(key);
    map.put(key, value);
  }
}
