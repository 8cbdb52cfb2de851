package org.airguide.oma;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.Interest;
import org.airguide.api.model.Key;
import org.airguide.wire.MalformedException;

/**
 * Decides which sessions to have open, from the entry points followed, the descriptors read and the
 * receiver's interest. Apart from {@link #routes}, it is for the worker alone.
 */
final class Plan {
  static final int MAX_UNITS = 8192;
  static final int MAX_DESCRIPTORS = 256;
  private static final int MAX_SESSIONS = 256;

  private final Receiver receiver;
  private final ObjectListener listener;
  private final Interest interest;
  private final Findings findings;
  private final List<EntryPoint> followed = new ArrayList<>();
  private final List<EntryPoint> attributed = new ArrayList<>();
  private final Map<Key, Descriptor> descriptors = new LinkedHashMap<>();
  private final Set<Session> splitSessions = new HashSet<>();
  private final Map<SessionRequest, Subscription> open = new HashMap<>();
  private Map<DeclaredUnit, Boolean> wanted = new HashMap<>();
  private volatile Routes routes = Routes.EMPTY;

  Plan(Receiver receiver, ObjectListener listener, Interest interest, Findings findings) {
    this.findings = findings;
    this.receiver = receiver;
    this.listener = listener;
    this.interest = interest;
  }

  Routes routes() {
    return routes;
  }

  /** The entry points that are received live, or else those that only recordings hold. */
  List<EntryPoint> entryPoints(boolean live) {
    return live ? followed : attributed;
  }

  /**
   * Refuses a descriptor that there is no room for, and tells how many units the others declare.
   */
  int admit(Key key) throws MalformedException {
    if (descriptors.size() >= MAX_DESCRIPTORS && !descriptors.containsKey(key)) {
      throw new MalformedException("past the limit of " + MAX_DESCRIPTORS + " descriptors");
    }
    return descriptors.entrySet().stream()
        .filter(other -> !other.getKey().equals(key))
        .mapToInt(other -> other.getValue().units.size())
        .sum();
  }

  void put(String origin, Descriptor descriptor) {
    Key key = new Key(origin, descriptor.id);
    descriptors.remove(key);
    descriptors.put(key, descriptor);
  }

  /**
   * Forgets the oldest descriptors that are off the air, until another like the newest would be
   * admitted. Without that, ids that change each day would fill the limits for good.
   */
  void makeRoom(Descriptor newest, Predicate<ObjectAddress> isOnAir) {
    int units =
        newest.units.size() + descriptors.values().stream().mapToInt(one -> one.units.size()).sum();
    Iterator<Descriptor> oldest = descriptors.values().iterator();
    while (oldest.hasNext() && (descriptors.size() >= MAX_DESCRIPTORS || units > MAX_UNITS)) {
      Descriptor old = oldest.next();
      if (!old.source.equals(newest.source) && !isOnAir.test(old.source)) {
        oldest.remove();
        units -= old.units.size();
      }
    }
  }

  /** The descriptor in force under a key, if it has been read since the start. */
  Optional<Descriptor> descriptor(Key key) {
    return Optional.ofNullable(descriptors.get(key));
  }

  /** The units that a descriptor declares and no other does, by {@link Routes#keyOf}. */
  Set<List<Object>> unitsOnlyOf(Key key) {
    Set<List<Object>> own = new HashSet<>();
    Set<List<Object>> others = new HashSet<>();
    descriptors.forEach(
        (name, descriptor) -> {
          for (DeclaredUnit unit : descriptor.units) {
            if (unit.request.isPresent() && unit.toi.isPresent()) {
              (name.equals(key) ? own : others)
                  .add(Routes.keyOf(unit.request.get().session(), unit.toi.get()));
            }
          }
        });
    own.removeAll(others);
    return own;
  }

  boolean hasDescriptors(String origin) {
    return descriptors.keySet().stream().anyMatch(key -> key.origin().equals(origin));
  }

  /** The origins that it has an entry point or a descriptor of. */
  Stream<String> origins() {
    return Stream.concat(
        followed.stream().map(EntryPoint::origin), descriptors.keySet().stream().map(Key::origin));
  }

  /** A session that has brought descriptors of an origin. */
  Optional<Session> sessionOf(String origin) {
    return descriptors.entrySet().stream()
        .filter(one -> one.getKey().origin().equals(origin))
        .map(one -> one.getValue().source.session())
        .filter(Optional::isPresent)
        .map(Optional::get)
        .findFirst();
  }

  boolean isFollowed(String origin) {
    return followed.stream().anyMatch(entryPoint -> entryPoint.origin().equals(origin));
  }

  /** Asks for an origin's descriptors again. */
  void readAgain(String origin) {
    descriptors.forEach(
        (key, descriptor) -> {
          if (key.origin().equals(origin)) {
            askAgain(descriptor.source);
          }
        });
  }

  void forget(BiPredicate<Key, Descriptor> test) {
    descriptors.entrySet().removeIf(entry -> test.test(entry.getKey(), entry.getValue()));
  }

  void move(String from, String into) {
    for (Key key : new ArrayList<>(descriptors.keySet())) {
      if (key.origin().equals(from)) {
        put(into, requireNonNull(descriptors.remove(key)));
      }
    }
  }

  /** Notes a session whose file table splits its TOIs. Tells whether that is news. */
  boolean noteSplit(Session session) {
    return splitSessions.size() < MAX_DESCRIPTORS && splitSessions.add(Routes.bare(session));
  }

  boolean isLive(Session session) {
    return followed.stream().anyMatch(entryPoint -> covers(entryPoint, session));
  }

  static boolean covers(EntryPoint entryPoint, Session session) {
    return Routes.bare(entryPoint.request().session()).includes(session);
  }

  /** Whether the passing of time has changed which units are of interest. */
  boolean isOutdated(Optional<Instant> now) {
    return wanted.entrySet().stream()
        .anyMatch(unit -> unit.getKey().isWanted(interest, now) != unit.getValue());
  }

  /** Builds the routes anew, and opens and closes sessions to match. */
  void update(Optional<Instant> now) {
    Routes next = new Routes();
    Set<SessionRequest> needed = new LinkedHashSet<>();
    Stream.concat(followed.stream(), attributed.stream())
        .forEach(entryPoint -> next.claim(entryPoint.request().session(), entryPoint.origin()));
    followed.forEach(entryPoint -> needed.add(entryPoint.request()));
    Map<DeclaredUnit, Boolean> before = wanted;
    wanted = new HashMap<>();
    Set<ObjectAddress> reread = new HashSet<>();
    descriptors.forEach(
        (key, descriptor) -> {
          // A descriptor in a recording opens nothing: the recording offers every session as it is.
          boolean live = descriptor.source.session().filter(this::isLive).isPresent();
          for (DeclaredUnit unit : descriptor.units) {
            boolean isWanted = unit.isWanted(interest, now);
            wanted.put(unit, isWanted);
            if (before.getOrDefault(unit, isWanted) != isWanted) {
              reread.add(descriptor.source);
            }
            unit.request.ifPresent(
                request -> {
                  next.claim(request.session(), key.origin());
                  next.declare(request.session(), unit, isWanted);
                  if (live && isWanted) {
                    need(request, needed, descriptor);
                  }
                });
          }
        });
    addSplitSessions(needed);
    routes = next;
    needed.forEach(
        request -> open.computeIfAbsent(request, key -> receiver.subscribe(key, listener)));
    for (SessionRequest request : new ArrayList<>(open.keySet())) {
      if (!needed.contains(request)) {
        requireNonNull(open.remove(request)).close();
      }
    }
    // Reading a descriptor again tells the store what is now wanted, and asks for the units that
    // hold it.
    reread.forEach(this::askAgain);
  }

  private void askAgain(ObjectAddress source) {
    source.session().ifPresent(session -> receiver.askAgain(session, source.entry().toi()));
  }

  void close() {
    open.values().forEach(Subscription::close);
    open.clear();
  }

  /**
   * A new version in a split TOI comes with no new file table, so its object must not wait for one.
   */
  private void addSplitSessions(Set<SessionRequest> needed) {
    for (SessionRequest request : new ArrayList<>(needed)) {
      for (Session session : splitSessions) {
        if (request.hasFileTable() && Routes.bare(request.session()).includes(session)) {
          needed.add(
              SessionRequest.alc(
                  Session.of(request.session().flow(), session.tsi().orElse(0)),
                  Collections.emptyList()));
        }
      }
    }
  }

  /**
   * A session on an entry point's own flow keeps that flow's source, which the user may have
   * chosen.
   */
  private void need(SessionRequest announced, Set<SessionRequest> needed, Descriptor descriptor) {
    Flow flow = announced.session().flow();
    Flow joined =
        followed.stream()
            .map(entryPoint -> entryPoint.request().session().flow())
            .filter(own -> own.fromAnySource().equals(flow.fromAnySource()))
            .findFirst()
            .orElse(flow);
    Session session = Session.of(joined, announced.session().tsi().orElse(0));
    SessionRequest request =
        announced.hasFileTable()
            ? SessionRequest.flute(session)
            : SessionRequest.alc(session, announced.files());
    if (needed.size() < MAX_SESSIONS) {
      needed.add(request);
    } else if (!needed.contains(request)) {
      findings.report(
          OmaFinding.BAD_DECLARATION,
          descriptor.source.toString(),
          session + " is past the limit of " + MAX_SESSIONS + " sessions");
    }
  }
}
