package org.airguide.oma.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideSink;
import org.airguide.api.http.FileRepair;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Key;
import org.airguide.oma.ObjectRouter;
import org.airguide.oma.OmaContext;
import org.airguide.oma.OmaReception;
import org.airguide.oma.SessionPlanner;
import org.airguide.oma.sgdd.DeclaredIdLists;
import org.airguide.oma.sgdd.Sgdd;
import org.airguide.oma.sgdu.SgduApplier;
import org.jspecify.annotations.Nullable;

/**
 * The interaction channel of one reception: its entry points, what each origin has left to fetch,
 * and the file repair that its sessions announce. It is for the worker alone.
 */
public final class InteractionChannel implements SgduApplier.Listener {
  private static final int MAX_ORIGINS = 64;

  public final InteractionServices services;
  final Receiver receiver;
  public final GuideSink sink;
  public final GuideFilter filter;
  public final OmaContext context;
  public final SessionPlanner planner;

  /** Follows an entry point on the air. */
  final Function<EntryPoint, Subscription> air;

  final Random random = new Random();
  boolean recordingIsOver;

  private final Runnable recount;
  private final List<InteractiveEntryPoint> guides = new ArrayList<>();
  private final Map<String, MissingFragmentFetcher> fetchers = new LinkedHashMap<>();
  private final Map<Session, Offer> procedures = new HashMap<>();

  /**
   * The fragments that have become stale, and the origins with a new preview, since the last step.
   */
  private final Set<Key> stale = new LinkedHashSet<>();

  private final Set<String> previewed = new HashSet<>();
  private boolean readsFolder;
  private boolean closed;

  public InteractionChannel(
      InteractionServices services,
      Receiver receiver,
      GuideFilter filter,
      OmaContext context,
      SessionPlanner planner,
      OmaReception reception) {
    this.services = services;
    this.receiver = receiver;
    this.sink = context.sink;
    this.filter = filter;
    this.context = context;
    this.planner = planner;
    this.air = reception::follow;
    this.recount = reception::countAwaited;
  }

  /** It waits for the tasks that are queued, which may put its origin on the air too. */
  public Subscription follow(InteractiveEntryPoint point) {
    guides.add(point);
    planner.readAgain(point.origin);
    recount.run();
    receiver.execute(this::step);
    return () -> {
      guides.remove(point);
      point.close();
      recount.run();
    };
  }

  /** Whether anything that an object says of servers could be used. */
  public boolean isOpenTo(ObjectAddress object) {
    return services.allows(isRecorded(object));
  }

  /** Notes a descriptor from the air. */
  public void read(String origin, Sgdd sgdd) throws IOException {
    if (isOpenTo(sgdd.source)) {
      heard(origin, sgdd.source);
      gapsOf(origin).add(sgdd, Optional.empty());
    }
  }

  /** Notes that the air has brought something new. */
  public void heard(String origin, ObjectAddress object) {
    if (isOpenTo(object)) {
      gapsOf(origin).heard(isRecorded(object));
      readsFolder = !object.session().isPresent();
      recordingIsOver = false;
    }
  }

  /** Has the files of a flow repaired by the procedure that one of its sessions carries. */
  public void offer(ObjectAddress object, byte[] procedure) {
    Optional<Session> session =
        object.session().filter(any -> !services.followsRecording()).map(ObjectRouter::bare);
    if (session.isPresent()
        && (procedures.containsKey(session.get()) || procedures.size() < MAX_ORIGINS)) {
      Optional.ofNullable(procedures.put(session.get(), new Offer(procedure)))
          .ifPresent(Offer::close);
      keepOffers();
    }
  }

  @Override
  public void becameStale(Key fragment) {
    if (stale.size() < DeclaredIdLists.MOST_IN_ONE) {
      stale.add(fragment);
    }
  }

  @Override
  public void previewChanged(String origin) {
    previewed.add(origin);
  }

  public MissingFragmentFetcher gapsOf(String origin) {
    if (fetchers.size() >= MAX_ORIGINS && !fetchers.containsKey(origin)) {
      drop(fetchers.keySet().iterator().next());
    }
    return fetchers.computeIfAbsent(origin, key -> new MissingFragmentFetcher(this, key));
  }

  /** The servers of an origin's entry points. */
  List<WebAddress> serversOf(String origin) {
    return guidesOf(origin).flatMap(point -> point.servers().stream()).collect(Collectors.toList());
  }

  /** A URL in an origin's guide. It is trusted only on the host of a trusted entry point. */
  WebAddress addressFor(String origin, String url) {
    return serversOf(origin).stream()
        .map(server -> server.resolve(url))
        .filter(WebAddress::isTrusted)
        .findFirst()
        .orElseGet(() -> WebAddress.fromAir(url));
  }

  /** What the descriptors that servers have given an origin are kept under. */
  public List<String> carriersOf(String origin) {
    return guidesOf(origin).map(point -> point.carrier.place()).collect(Collectors.toList());
  }

  /** The origins that it has an entry point of. */
  public Stream<String> origins() {
    return guides.stream().map(point -> point.origin);
  }

  public void refresh(String origin) {
    guidesOf(origin).forEach(InteractiveEntryPoint::refresh);
  }

  public int awaited() {
    return (int) guides.stream().filter(InteractiveEntryPoint::isAwaited).count();
  }

  public void move(String from, String into) {
    MissingFragmentFetcher old = fetchers.remove(from);
    if (old != null) {
      gapsOf(into).adopt(old);
    }
  }

  public void recordingEnded() {
    recordingIsOver = true;
    fetchers.values().forEach(MissingFragmentFetcher::played);
    step();
  }

  /** A folder has no end but this. */
  public void idle() {
    if (readsFolder) {
      readsFolder = false;
      recordingEnded();
    }
  }

  /** Starts whatever is due. */
  public void step() {
    if (closed) {
      return;
    }
    stale.forEach(
        key ->
            Optional.ofNullable(fetchers.get(key.origin()))
                .ifPresent(own -> own.addStale(key.id())));
    stale.clear();
    previewed.forEach(
        origin ->
            Optional.ofNullable(fetchers.get(origin))
                .ifPresent(MissingFragmentFetcher::previewChanged));
    previewed.clear();
    new ArrayList<>(guides).forEach(InteractiveEntryPoint::tick);
    for (String origin : new ArrayList<>(fetchers.keySet())) {
      if (planner.isFollowed(origin)
          || planner.hasDescriptors(origin)
          || guidesOf(origin).findAny().isPresent()) {
        gapsOf(origin).tick();
      } else {
        drop(origin);
      }
    }
    keepOffers();
    recount.run();
  }

  public void close() {
    closed = true;
    guides.forEach(InteractiveEntryPoint::close);
    fetchers.values().forEach(MissingFragmentFetcher::close);
    procedures.values().forEach(Offer::close);
  }

  private void drop(String origin) {
    try {
      requireNonNull(fetchers.remove(origin)).drop();
    } catch (IOException reportedByTheStore) {
      // The guide starts reception anew after such a failure.
    }
  }

  private void keepOffers() {
    FileRepair service = services.repair.get().orElse(null);
    for (Session session : new ArrayList<>(procedures.keySet())) {
      Offer offer = requireNonNull(procedures.get(session));
      if (planner.router().originsOf(session).isEmpty()) {
        procedures.remove(session);
        offer.close();
      } else if (!Objects.equals(service, offer.service)) {
        offer.close();
        offer.service = service;
        offer.made =
            service == null
                ? () -> {}
                : service.offer(Session.anyOn(session.flow()), offer.procedure);
      }
    }
  }

  private Stream<InteractiveEntryPoint> guidesOf(String origin) {
    return guides.stream().filter(point -> point.origin.equals(origin));
  }

  private boolean isRecorded(ObjectAddress object) {
    return !object.session().isPresent() || services.followsRecording();
  }

  private static final class Offer {
    final byte[] procedure;
    @Nullable FileRepair service;
    Subscription made = () -> {};

    Offer(byte[] procedure) {
      this.procedure = procedure;
    }

    void close() {
      made.close();
    }
  }
}
