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
import org.airguide.api.format.StoredList;
import org.airguide.api.http.WebAddress;
import org.airguide.ipdc.bootstrap.EsgAccessPoint;
import org.airguide.ipdc.bootstrap.EsgSelector;
import org.airguide.ipdc.bootstrap.EsgSources;
import org.airguide.ipdc.bootstrap.OfferedEsg;
import org.airguide.ipdc.broadcast.BroadcastEsg;
import org.airguide.ipdc.broadcast.ContainerListing;
import org.airguide.ipdc.broadcast.DeliveryListScope;
import org.airguide.ipdc.broadcast.SdpFiles;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.container.SessionAddresses;
import org.airguide.ipdc.http.AccessPointClient;
import org.airguide.ipdc.http.DeliveryListFollower;

/** Decides which guides to take, and keeps a feed or a subscriber and the sessions for each. */
final class EsgSessionPlanner {
  private static final int MAX_GUIDES = 32;
  private static final int MAX_SESSIONS = 200;

  /** For the packet thread too. */
  volatile List<BroadcastEsg> esgs = Collections.emptyList();

  volatile List<SdpFiles> sdpFiles = Collections.emptyList();

  private final IpdcContext context;
  private final EsgSources sources;
  private final Map<String, ContainerListing> listings;
  private final ObjectListener listener;
  private Map<String, DeliveryListFollower> followers = new LinkedHashMap<>();

  /** The subscriber whose list says what to take of a feed. */
  private final Map<BroadcastEsg, Optional<DeliveryListFollower>> complements = new HashMap<>();

  /** The sessions of guides that are on offer, and not taken. */
  private final Set<String> declined = new HashSet<>();

  private Map<List<Object>, Subscription> open = new HashMap<>();
  private boolean swept;

  EsgSessionPlanner(
      IpdcContext context,
      EsgSources sources,
      Map<String, ContainerListing> listings,
      ObjectListener listener) {
    this.context = context;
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
        || esgs.stream()
            .anyMatch(broadcastEsg -> broadcastEsg.isPartial() || broadcastEsg.isUnreadable());
  }

  /** How many of its guides have turned out to be in an encoding that is not supported. */
  long unreadable() {
    return esgs.stream().filter(BroadcastEsg::isUnreadable).count()
        + followers.values().stream().filter(one -> one.fetcher.isUnreadable()).count();
  }

  /**
   * Chooses anew. A guide that cannot be read makes way for another, and is watched in case it
   * changes.
   */
  void choose() throws IOException {
    Map<OfferedEsg, Boolean> offered = sources.offered();
    EsgSelector selector =
        new EsgSelector(
            context.settings.providers,
            context.filter.genres(),
            context.settings.age,
            context.location());
    List<OfferedEsg> usable =
        offered.keySet().stream()
            .filter(
                esg ->
                    !isUnreadable(esg) && (esg.session().isPresent() || context.client.isPresent()))
            .collect(Collectors.toList());
    List<OfferedEsg> chosen = selector.choose(usable);
    offered.keySet().stream().filter(this::isUnreadable).forEach(chosen::add);
    if (chosen.isEmpty()
        && offered.keySet().stream().anyMatch(esg -> esg.isIpdc() && esg.isReachable())) {
      context.findings.report(
          IpdcFinding.NO_GUIDE,
          "the bootstrap",
          "none of its guides suits the settings and this place");
    } else if (chosen.size() > MAX_GUIDES) {
      context.findings.report(
          IpdcFinding.LIMIT, "the bootstrap", "its guides are past the limit of " + MAX_GUIDES);
    }
    Map<String, BroadcastEsg> nextFeeds = new LinkedHashMap<>();
    Map<String, DeliveryListFollower> nextSubscribers = new LinkedHashMap<>();
    complements.clear();
    Map<OfferedEsg, String> origins = new HashMap<>();
    for (OfferedEsg esg : chosen.subList(0, Math.min(chosen.size(), MAX_GUIDES))) {
      origins.put(esg, adopt(esg, offered.getOrDefault(esg, false), nextFeeds, nextSubscribers));
    }
    for (Map.Entry<String, Set<String>> place : sources.places(origins).entrySet()) {
      if (!place.getValue().isEmpty()) {
        context.sink.carries(place.getKey(), place.getValue());
      }
    }
    declined.clear();
    offered
        .keySet()
        .forEach(esg -> esg.session().map(SessionAddresses::nameOf).ifPresent(declined::add));
    for (Map.Entry<String, ObjectAddress> home : sources.homes.entrySet()) {
      Optional<Session> session = home.getValue().session();
      Optional<EntryPoint> entry = session.flatMap(sources::entryPointOf);
      if (!declined.contains(home.getKey())
          && nextFeeds.size() < MAX_GUIDES
          && (entry.isPresent()
              || !session.isPresent()
              || sources.unclaimed.contains(home.getKey()))) {
        String origin =
            entry
                .map(EntryPoint::origin)
                .orElseGet(() -> context.sink.originAt(home.getValue().place()));
        feed(
            origin, home.getKey(), session, session.filter(sources::isLive).isPresent(), nextFeeds);
      }
    }
    nextFeeds.values().forEach(broadcastEsg -> declined.remove(broadcastEsg.home));
    esgs.stream()
        .filter(broadcastEsg -> !nextFeeds.containsValue(broadcastEsg))
        .forEach(broadcastEsg -> broadcastEsg.repairer.close());
    followers.values().stream()
        .filter(one -> !nextSubscribers.containsValue(one))
        .forEach(DeliveryListFollower::close);
    esgs = new ArrayList<>(nextFeeds.values());
    followers = nextSubscribers;
    sdpFiles =
        Stream.concat(
                esgs.stream().map(broadcastEsg -> broadcastEsg.sdpFiles),
                complements.values().stream()
                    .filter(Optional::isPresent)
                    .map(one -> one.get().fetcher.sdpFiles))
            .collect(Collectors.toList());
    swept = false;
  }

  /** Tells that a session's file table has changed. */
  void relisted(String carrier) throws IOException {
    for (BroadcastEsg broadcastEsg : esgs) {
      if (broadcastEsg.claims(carrier)) {
        broadcastEsg.survey();
        complements
            .getOrDefault(broadcastEsg, Optional.empty())
            .ifPresent(DeliveryListFollower::doubt);
      }
    }
  }

  /**
   * Lets each guide do what is due, and opens and closes sessions to match.
   *
   * @param last whether a recording has ended
   */
  void update(boolean last) throws IOException {
    for (BroadcastEsg broadcastEsg : esgs) {
      Optional<DeliveryListFollower> complement =
          complements.getOrDefault(broadcastEsg, Optional.empty());
      broadcastEsg.limitTo(
          complement.map(DeliveryListFollower::scope).orElse(DeliveryListScope.ALL));
      broadcastEsg.update(last);
      broadcastEsg.repairer.update(
          last,
          Optional.ofNullable(listings.get(broadcastEsg.home))
              .map(listing -> listing.containers.get(EsgContainer.INIT_ID)));
      if (complement.isPresent()) {
        complement.get().fetcher.sdpFiles.update(complement.get().awaited() == 0);
      }
    }
    followers.values().forEach(DeliveryListFollower::update);
    openSessions();
    if (!swept && awaited() + sources.awaited() == 0 && unreadable() == 0) {
      swept = true;
      sweep();
    }
  }

  /** Has each server asked for its list soon. */
  void doubt() {
    followers.values().forEach(DeliveryListFollower::doubt);
  }

  int awaited() {
    return esgs.stream()
            .mapToInt(broadcastEsg -> broadcastEsg.awaited() + broadcastEsg.doubted())
            .sum()
        + context.rounds.undecided()
        + followers.values().stream().mapToInt(DeliveryListFollower::awaited).sum()
        + sdpFiles.stream().mapToInt(SdpFiles::awaited).sum();
  }

  void close() {
    esgs.forEach(broadcastEsg -> broadcastEsg.repairer.close());
    followers.values().forEach(DeliveryListFollower::close);
    open.values().forEach(Subscription::close);
    open.clear();
  }

  /** Takes a guide, and gives its origin. */
  private String adopt(
      OfferedEsg esg,
      boolean live,
      Map<String, BroadcastEsg> nextFeeds,
      Map<String, DeliveryListFollower> nextSubscribers)
      throws IOException {
    Optional<Session> session = esg.session();
    Optional<String> home = session.map(SessionAddresses::nameOf);
    // An entry point that led to the session first has named the origin.
    Optional<String> given =
        session
            .flatMap(sources::entryPointOf)
            .map(EntryPoint::origin)
            .filter(
                name ->
                    esgs.stream()
                        .noneMatch(
                            broadcastEsg ->
                                home.get().equals(broadcastEsg.home)
                                    && !broadcastEsg.origin.equals(name)));
    String origin = given.orElseGet(() -> context.sink.originAt(esg.provider));
    List<WebAddress> addresses = listAddresses(esg);
    DeliveryListFollower follower = null;
    if (!addresses.isEmpty() && context.client.isPresent()) {
      String key = origin + " " + addresses;
      follower = nextSubscribers.getOrDefault(key, followers.get(key));
      if (follower == null || follower.live != live) {
        follower = new DeliveryListFollower(context, origin, addresses, session.isPresent(), live);
      }
      nextSubscribers.put(key, follower);
    }
    if (home.isPresent()) {
      BroadcastEsg broadcastEsg = feed(origin, home.get(), session, live, nextFeeds);
      broadcastEsg.repairer.use(
          AccessPointClient.addresses(context, esg.server, esg.urls(EsgAccessPoint.Role.REPAIR)));
      // Where two guides share a broadcast, no list of one may take from the other.
      complements.merge(
          broadcastEsg,
          Optional.ofNullable(follower),
          (one, other) -> one.equals(other) ? one : Optional.empty());
    }
    return origin;
  }

  private BroadcastEsg feed(
      String origin,
      String home,
      Optional<Session> session,
      boolean live,
      Map<String, BroadcastEsg> next)
      throws IOException {
    BroadcastEsg broadcastEsg = next.get(origin + " " + home);
    if (broadcastEsg == null) {
      broadcastEsg =
          esgs.stream()
              .filter(one -> one.origin.equals(origin) && one.home.equals(home) && one.live == live)
              .findFirst()
              .orElse(null);
    }
    if (broadcastEsg == null) {
      broadcastEsg = new BroadcastEsg(context, listings, origin, home, session, live);
    }
    next.put(origin + " " + home, broadcastEsg);
    return broadcastEsg;
  }

  private List<WebAddress> listAddresses(OfferedEsg esg) {
    return AccessPointClient.addresses(
        context,
        esg.server,
        esg.urls(
            esg.session().isPresent()
                ? EsgAccessPoint.Role.COMPLEMENTARY
                : EsgAccessPoint.Role.INTERACTIVE));
  }

  private boolean isUnreadable(OfferedEsg esg) {
    Optional<String> home = esg.session().map(SessionAddresses::nameOf);
    return home.isPresent()
        ? esgs.stream()
            .anyMatch(
                broadcastEsg -> broadcastEsg.isUnreadable() && broadcastEsg.home.equals(home.get()))
        : followers.values().stream()
            .anyMatch(
                one -> one.fetcher.isUnreadable() && one.addresses.equals(listAddresses(esg)));
  }

  /** A new subscription brings every object again, which a new feed or a newly named file needs. */
  private void openSessions() {
    Map<List<Object>, Session> needed = new LinkedHashMap<>();
    for (BroadcastEsg broadcastEsg : esgs) {
      if (broadcastEsg.live) {
        broadcastEsg.session.ifPresent(
            session -> needed.put(Arrays.asList(broadcastEsg, session), session));
        broadcastEsg
            .partitions()
            .forEach(session -> needed.put(Arrays.asList(broadcastEsg, session), session));
        List<SdpFiles> own = new ArrayList<>(Collections.singleton(broadcastEsg.sdpFiles));
        complements
            .getOrDefault(broadcastEsg, Optional.empty())
            .ifPresent(one -> own.add(one.fetcher.sdpFiles));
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
                    : context.receiver.subscribe(SessionRequest.flute(session), listener));
          } else {
            context.findings.report(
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
    esgs.stream()
        .filter(broadcastEsg -> broadcastEsg.live)
        .forEach(broadcastEsg -> origins.add(broadcastEsg.origin));
    followers.values().stream().filter(one -> one.live).forEach(one -> origins.add(one.origin));
    esgs.forEach(broadcastEsg -> prefixes.add(broadcastEsg.prefix));
    followers.values().forEach(one -> prefixes.add(one.prefix));
    for (String origin : origins) {
      for (String carrier :
          context.sink.lists(origin).values().stream()
              .map(StoredList::carrier)
              .collect(Collectors.toSet())) {
        if (carrier.startsWith(IpdcContext.CARRIER)
            && prefixes.stream().noneMatch(carrier::startsWith)) {
          context.sink.retain(origin, carrier, Collections.emptySet());
        }
      }
    }
  }
}
