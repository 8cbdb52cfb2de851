package org.airguide.ipdc;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.http.WebAddress;
import org.airguide.ipdc.bootstrap.AccessPoint;
import org.airguide.ipdc.bootstrap.Esg;
import org.airguide.ipdc.bootstrap.Preferences;
import org.airguide.ipdc.container.Addresses;
import org.airguide.ipdc.container.Container;

/** Decides which guides to take, and keeps a feed or a subscriber and the sessions for each. */
final class Plan {
  private static final int MAX_GUIDES = 32;
  private static final int MAX_SESSIONS = 200;

  /** For the packet thread too. */
  volatile List<Feed> feeds = Collections.emptyList();

  volatile List<Descriptions> descriptions = Collections.emptyList();

  private final Workbench bench;
  private final Sources sources;
  private final Map<String, Listing> listings;
  private final ObjectListener listener;
  private Map<String, Subscriber> subscribers = new LinkedHashMap<>();

  /** The subscriber whose list says what to take of a feed. */
  private final Map<Feed, Optional<Subscriber>> complements = new HashMap<>();

  /** The sessions of guides that are on offer, and not taken. */
  private final Set<String> declined = new HashSet<>();

  private Map<List<Object>, Subscription> open = new HashMap<>();
  private boolean swept;

  Plan(Workbench bench, Sources sources, Map<String, Listing> listings, ObjectListener listener) {
    this.bench = bench;
    this.sources = sources;
    this.listings = listings;
    this.listener = listener;
  }

  boolean declines(String carrier) {
    return declined.contains(carrier);
  }

  /** Whether some containers that are broadcast are left alone by choice. */
  boolean isSelective() {
    return !declined.isEmpty()
        || feeds.stream().anyMatch(feed -> feed.isPartial() || feed.isUnreadable());
  }

  /** How many of its guides have turned out to be in an encoding that is not supported. */
  long unreadable() {
    return feeds.stream().filter(Feed::isUnreadable).count()
        + subscribers.values().stream().filter(one -> one.fetcher.isUnreadable()).count();
  }

  /**
   * Chooses anew. A guide that cannot be read makes way for another, and is watched in case it
   * changes.
   */
  void choose() throws IOException {
    Map<Esg, Boolean> offered = sources.offered();
    Preferences preferences =
        new Preferences(
            bench.settings.providers, bench.interest.genres(), bench.settings.age, bench.location);
    List<Esg> usable =
        offered.keySet().stream()
            .filter(
                esg ->
                    !isUnreadable(esg) && (esg.session().isPresent() || bench.client.isPresent()))
            .collect(Collectors.toList());
    List<Esg> chosen = preferences.choose(usable);
    offered.keySet().stream().filter(this::isUnreadable).forEach(chosen::add);
    if (chosen.isEmpty()
        && offered.keySet().stream().anyMatch(esg -> esg.isIpdc() && esg.isReachable())) {
      bench.findings.report(
          IpdcFinding.NO_GUIDE,
          "the bootstrap",
          "none of its guides suits the settings and this place");
    } else if (chosen.size() > MAX_GUIDES) {
      bench.findings.report(
          IpdcFinding.LIMIT, "the bootstrap", "its guides are past the limit of " + MAX_GUIDES);
    }
    Map<String, Feed> nextFeeds = new LinkedHashMap<>();
    Map<String, Subscriber> nextSubscribers = new LinkedHashMap<>();
    complements.clear();
    Map<Esg, String> origins = new HashMap<>();
    for (Esg esg : chosen.subList(0, Math.min(chosen.size(), MAX_GUIDES))) {
      origins.put(esg, adopt(esg, offered.getOrDefault(esg, false), nextFeeds, nextSubscribers));
    }
    for (Map.Entry<String, Set<String>> place : sources.places(origins).entrySet()) {
      bench.intake.carries(place.getKey(), place.getValue());
    }
    declined.clear();
    offered.keySet().forEach(esg -> esg.session().map(Addresses::nameOf).ifPresent(declined::add));
    for (Map.Entry<String, ObjectAddress> home : sources.homes.entrySet()) {
      Optional<Session> session = home.getValue().session();
      Optional<EntryPoint> entry = session.flatMap(sources::entryPointOf);
      if (!declined.contains(home.getKey())
          && nextFeeds.size() < MAX_GUIDES
          && (entry.isPresent()
              || !session.isPresent()
              || sources.orphans.contains(home.getKey()))) {
        String origin =
            entry
                .map(EntryPoint::origin)
                .orElseGet(() -> bench.intake.originAt(home.getValue().place()));
        feed(
            origin, home.getKey(), session, session.filter(sources::isLive).isPresent(), nextFeeds);
      }
    }
    nextFeeds.values().forEach(feed -> declined.remove(feed.home));
    feeds.stream()
        .filter(feed -> !nextFeeds.containsValue(feed))
        .forEach(feed -> feed.repairer.close());
    subscribers.values().stream()
        .filter(one -> !nextSubscribers.containsValue(one))
        .forEach(Subscriber::close);
    feeds = new ArrayList<>(nextFeeds.values());
    subscribers = nextSubscribers;
    descriptions =
        Stream.concat(
                feeds.stream().map(feed -> feed.descriptions),
                complements.values().stream()
                    .filter(Optional::isPresent)
                    .map(one -> one.get().fetcher.descriptions))
            .collect(Collectors.toList());
    swept = false;
  }

  /** Tells that a session's file table has changed. */
  void relisted(String carrier) throws IOException {
    for (Feed feed : feeds) {
      if (feed.claims(carrier)) {
        feed.survey();
        complements.getOrDefault(feed, Optional.empty()).ifPresent(Subscriber::doubt);
      }
    }
  }

  /**
   * Lets each guide do what is due, and opens and closes sessions to match.
   *
   * @param last whether a recording has ended
   */
  void update(boolean last) throws IOException {
    for (Feed feed : feeds) {
      Optional<Subscriber> complement = complements.getOrDefault(feed, Optional.empty());
      feed.limitTo(complement.map(Subscriber::scope).orElse(Scope.ALL));
      feed.update(last);
      feed.repairer.update(
          last,
          Optional.ofNullable(listings.get(feed.home))
              .map(listing -> listing.containers.get(Container.INIT_ID)));
      if (complement.isPresent()) {
        complement.get().fetcher.descriptions.update(complement.get().awaited() == 0);
      }
    }
    subscribers.values().forEach(Subscriber::update);
    openSessions();
    if (!swept && awaited() + sources.awaited() == 0 && unreadable() == 0) {
      swept = true;
      sweep();
    }
  }

  /** Has each server asked for its list soon. */
  void doubt() {
    subscribers.values().forEach(Subscriber::doubt);
  }

  int awaited() {
    return feeds.stream().mapToInt(feed -> feed.awaited() + feed.doubted()).sum()
        + bench.rounds.undecided()
        + subscribers.values().stream().mapToInt(Subscriber::awaited).sum()
        + descriptions.stream().mapToInt(Descriptions::awaited).sum();
  }

  void close() {
    feeds.forEach(feed -> feed.repairer.close());
    subscribers.values().forEach(Subscriber::close);
    open.values().forEach(Subscription::close);
    open.clear();
  }

  /** Takes a guide, and gives its origin. */
  private String adopt(
      Esg esg, boolean live, Map<String, Feed> nextFeeds, Map<String, Subscriber> nextSubscribers)
      throws IOException {
    Optional<Session> session = esg.session();
    Optional<String> home = session.map(Addresses::nameOf);
    // An entry point that led to the session first has named the origin.
    Optional<String> given =
        session
            .flatMap(sources::entryPointOf)
            .map(EntryPoint::origin)
            .filter(
                name ->
                    feeds.stream()
                        .noneMatch(
                            feed -> home.get().equals(feed.home) && !feed.origin.equals(name)));
    String origin = given.orElseGet(() -> bench.intake.originAt(esg.provider));
    List<WebAddress> addresses = listAddresses(esg);
    Subscriber subscriber = null;
    if (!addresses.isEmpty() && bench.client.isPresent()) {
      String key = origin + " " + addresses;
      subscriber = nextSubscribers.getOrDefault(key, subscribers.get(key));
      if (subscriber == null || subscriber.live != live) {
        subscriber = new Subscriber(bench, origin, addresses, session.isPresent(), live);
      }
      nextSubscribers.put(key, subscriber);
    }
    if (home.isPresent()) {
      Feed feed = feed(origin, home.get(), session, live, nextFeeds);
      feed.repairer.use(Asker.addresses(bench, esg.server, esg.urls(AccessPoint.Role.REPAIR)));
      // Where two guides share a broadcast, no list of one may take from the other.
      complements.merge(
          feed,
          Optional.ofNullable(subscriber),
          (one, other) -> one.equals(other) ? one : Optional.empty());
    }
    return origin;
  }

  private Feed feed(
      String origin, String home, Optional<Session> session, boolean live, Map<String, Feed> next)
      throws IOException {
    Feed feed = next.get(origin + " " + home);
    if (feed == null) {
      feed =
          feeds.stream()
              .filter(one -> one.origin.equals(origin) && one.home.equals(home) && one.live == live)
              .findFirst()
              .orElse(null);
    }
    if (feed == null) {
      feed = new Feed(bench, listings, origin, home, session, live);
    }
    next.put(origin + " " + home, feed);
    return feed;
  }

  private List<WebAddress> listAddresses(Esg esg) {
    return Asker.addresses(
        bench,
        esg.server,
        esg.urls(
            esg.session().isPresent()
                ? AccessPoint.Role.COMPLEMENTARY
                : AccessPoint.Role.INTERACTIVE));
  }

  private boolean isUnreadable(Esg esg) {
    Optional<String> home = esg.session().map(Addresses::nameOf);
    return home.isPresent()
        ? feeds.stream().anyMatch(feed -> feed.isUnreadable() && feed.home.equals(home.get()))
        : subscribers.values().stream()
            .anyMatch(
                one -> one.fetcher.isUnreadable() && one.addresses.equals(listAddresses(esg)));
  }

  /** A new subscription brings every object again, which a new feed or a newly named file needs. */
  private void openSessions() {
    Map<List<Object>, Session> needed = new LinkedHashMap<>();
    for (Feed feed : feeds) {
      if (feed.live) {
        feed.session.ifPresent(session -> needed.put(Arrays.asList(feed, session), session));
        feed.partitions().forEach(session -> needed.put(Arrays.asList(feed, session), session));
        List<Descriptions> own = new ArrayList<>(Collections.singleton(feed.descriptions));
        complements
            .getOrDefault(feed, Optional.empty())
            .ifPresent(one -> own.add(one.fetcher.descriptions));
        own.forEach(
            files ->
                files
                    .sessions()
                    .forEach(
                        session ->
                            needed.put(Arrays.asList(files, session, files.generation), session)));
      }
    }
    Map<List<Object>, Subscription> next = new HashMap<>();
    needed.forEach(
        (key, session) -> {
          Subscription kept = open.remove(key);
          if (kept != null || next.size() < MAX_SESSIONS) {
            next.put(
                key,
                kept != null
                    ? kept
                    : bench.receiver.subscribe(SessionRequest.flute(session), listener));
          } else {
            bench.findings.report(
                IpdcFinding.LIMIT,
                session.toString(),
                "past the limit of " + MAX_SESSIONS + " sessions");
          }
        });
    open.values().forEach(Subscription::close);
    open = next;
  }

  /** Once a provider's guides are whole, what its earlier guides alone brought goes. */
  private void sweep() throws IOException {
    Set<String> origins = new HashSet<>();
    List<String> prefixes = new ArrayList<>();
    feeds.stream().filter(feed -> feed.live).forEach(feed -> origins.add(feed.origin));
    subscribers.values().stream().filter(one -> one.live).forEach(one -> origins.add(one.origin));
    feeds.forEach(feed -> prefixes.add(feed.prefix));
    subscribers.values().forEach(one -> prefixes.add(one.prefix));
    for (String origin : origins) {
      for (String carrier : bench.marks(origin).keySet()) {
        if (carrier.startsWith(Workbench.CARRIER)
            && prefixes.stream().noneMatch(carrier::startsWith)) {
          bench.intake.atomically(
              changes -> changes.retainDescriptors(origin, carrier, Collections.emptySet()));
        }
      }
    }
  }
}
