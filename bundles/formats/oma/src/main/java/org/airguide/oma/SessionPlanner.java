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
import org.airguide.api.format.GuideFilter;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.MalformedException;
import org.airguide.oma.sgdd.Sgdd;
import org.airguide.oma.sgdd.SgduDeclaration;

/**
 * Decides which sessions to have open, from the entry points followed, the descriptors read and the
 * receiver's interest. Apart from {@link #router}, it is for the worker alone.
 */
public final class SessionPlanner {
  public static final int MAX_UNITS = 8192;
  public static final int MAX_DESCRIPTORS = 256;
  private static final int MAX_SESSIONS = 256;

  private final Receiver receiver;
  private final ObjectListener listener;
  private final GuideFilter filter;
  private final Findings findings;
  private final List<EntryPoint> followed = new ArrayList<>();
  private final List<EntryPoint> attributed = new ArrayList<>();
  private final Map<Key, Sgdd> sgdds = new LinkedHashMap<>();
  private final Set<Session> splitSessions = new HashSet<>();
  private final Map<SessionRequest, Subscription> open = new HashMap<>();
  private Map<SgduDeclaration, Boolean> wanted = new HashMap<>();
  private volatile ObjectRouter router = ObjectRouter.EMPTY;

  SessionPlanner(
      Receiver receiver, ObjectListener listener, GuideFilter filter, Findings findings) {
    this.findings = findings;
    this.receiver = receiver;
    this.listener = listener;
    this.filter = filter;
  }

  public ObjectRouter router() {
    return router;
  }

  /** The entry points that are received live, or else those that only recordings hold. */
  List<EntryPoint> entryPoints(boolean live) {
    return live ? followed : attributed;
  }

  /**
   * Refuses a descriptor that there is no room for, and tells how many units the others declare.
   */
  int admit(Key key) throws MalformedException {
    if (sgdds.size() >= MAX_DESCRIPTORS && !sgdds.containsKey(key)) {
      throw new MalformedException("past the limit of " + MAX_DESCRIPTORS + " descriptors");
    }
    return sgdds.entrySet().stream()
        .filter(other -> !other.getKey().equals(key))
        .mapToInt(other -> other.getValue().units.size())
        .sum();
  }

  void put(String origin, Sgdd sgdd) {
    Key key = new Key(origin, sgdd.id);
    sgdds.remove(key);
    sgdds.put(key, sgdd);
  }

  /**
   * Forgets the oldest descriptors that are off the air, until another like the newest would be
   * admitted. Without that, ids that change each day would fill the limits for good.
   */
  void makeRoom(Sgdd newest, Predicate<ObjectAddress> isOnAir) {
    int units =
        newest.units.size() + sgdds.values().stream().mapToInt(one -> one.units.size()).sum();
    Iterator<Sgdd> oldest = sgdds.values().iterator();
    while (oldest.hasNext() && (sgdds.size() >= MAX_DESCRIPTORS || units > MAX_UNITS)) {
      Sgdd old = oldest.next();
      if (!old.source.equals(newest.source) && !isOnAir.test(old.source)) {
        oldest.remove();
        units -= old.units.size();
      }
    }
  }

  /** The descriptor in force under a key, if it has been read since the start. */
  Optional<Sgdd> descriptor(Key key) {
    return Optional.ofNullable(sgdds.get(key));
  }

  /** The units that a descriptor declares and no other does, by {@link ObjectRouter#keyOf}. */
  Set<List<Object>> unitsOnlyOf(Key key) {
    Set<List<Object>> own = new HashSet<>();
    Set<List<Object>> others = new HashSet<>();
    sgdds.forEach(
        (name, sgdd) -> {
          for (SgduDeclaration declaration : sgdd.units) {
            if (declaration.request.isPresent() && declaration.toi.isPresent()) {
              (name.equals(key) ? own : others)
                  .add(
                      ObjectRouter.keyOf(
                          declaration.request.get().session(), declaration.toi.get()));
            }
          }
        });
    own.removeAll(others);
    return own;
  }

  public boolean hasDescriptors(String origin) {
    return sgdds.keySet().stream().anyMatch(key -> key.origin().equals(origin));
  }

  /** The origins that it has an entry point or a descriptor of. */
  Stream<String> origins() {
    return Stream.concat(
        followed.stream().map(EntryPoint::origin), sgdds.keySet().stream().map(Key::origin));
  }

  /** A session that has brought descriptors of an origin. */
  Optional<Session> sessionOf(String origin) {
    return sgdds.entrySet().stream()
        .filter(one -> one.getKey().origin().equals(origin))
        .map(one -> one.getValue().source.session())
        .filter(Optional::isPresent)
        .map(Optional::get)
        .findFirst();
  }

  public boolean isFollowed(String origin) {
    return followed.stream().anyMatch(entryPoint -> entryPoint.origin().equals(origin));
  }

  /** Asks for an origin's descriptors again. */
  public void readAgain(String origin) {
    sgdds.forEach(
        (key, sgdd) -> {
          if (key.origin().equals(origin)) {
            askAgain(sgdd.source);
          }
        });
  }

  void forget(BiPredicate<Key, Sgdd> test) {
    sgdds.entrySet().removeIf(entry -> test.test(entry.getKey(), entry.getValue()));
  }

  void move(String from, String into) {
    for (Key key : new ArrayList<>(sgdds.keySet())) {
      if (key.origin().equals(from)) {
        put(into, requireNonNull(sgdds.remove(key)));
      }
    }
  }

  /** Notes a session whose file table splits its TOIs. Tells whether that is news. */
  boolean noteSplit(Session session) {
    return splitSessions.size() < MAX_DESCRIPTORS && splitSessions.add(ObjectRouter.bare(session));
  }

  boolean isLive(Session session) {
    return followed.stream().anyMatch(entryPoint -> covers(entryPoint, session));
  }

  public static boolean covers(EntryPoint entryPoint, Session session) {
    return ObjectRouter.bare(entryPoint.request().session()).includes(session);
  }

  /** Whether the passing of time has changed which units are of interest. */
  boolean isOutdated(Optional<Instant> now) {
    return wanted.entrySet().stream()
        .anyMatch(
            declaration -> declaration.getKey().isWanted(filter, now) != declaration.getValue());
  }

  /** Builds the routes anew, and opens and closes sessions to match. */
  void update(Optional<Instant> now) {
    ObjectRouter next = new ObjectRouter();
    Set<SessionRequest> needed = new LinkedHashSet<>();
    Stream.concat(followed.stream(), attributed.stream())
        .forEach(entryPoint -> next.claim(entryPoint.request().session(), entryPoint.origin()));
    followed.forEach(entryPoint -> needed.add(entryPoint.request()));
    Map<SgduDeclaration, Boolean> before = wanted;
    wanted = new HashMap<>();
    Set<ObjectAddress> reread = new HashSet<>();
    sgdds.forEach(
        (key, sgdd) -> {
          // A descriptor in a recording opens nothing: the recording offers every session as it is.
          boolean live = sgdd.source.session().filter(this::isLive).isPresent();
          for (SgduDeclaration declaration : sgdd.units) {
            boolean isWanted = declaration.isWanted(filter, now);
            wanted.put(declaration, isWanted);
            if (before.getOrDefault(declaration, isWanted) != isWanted) {
              reread.add(sgdd.source);
            }
            declaration.request.ifPresent(
                request -> {
                  next.claim(request.session(), key.origin());
                  next.declare(request.session(), declaration, isWanted);
                  if (live && isWanted) {
                    need(request, needed, sgdd);
                  }
                });
          }
        });
    addSplitSessions(needed);
    router = next;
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
        if (request.hasFileTable() && ObjectRouter.bare(request.session()).includes(session)) {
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
  private void need(SessionRequest announced, Set<SessionRequest> needed, Sgdd sgdd) {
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
          sgdd.source.toString(),
          session + " is past the limit of " + MAX_SESSIONS + " sessions");
    }
  }
}
