package org.airguide.oma;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.Intake;
import org.airguide.api.format.Interest;
import org.airguide.api.http.FileRepair;
import org.airguide.api.http.WebAddress;
import org.jspecify.annotations.Nullable;

/**
 * The interaction channel of one reception: its entry points, what each origin has left to fetch,
 * and the file repair that its sessions announce. It is for the worker alone.
 */
final class Interaction {
  private static final int MAX_ORIGINS = 64;

  final Network network;
  final Receiver receiver;
  final Intake intake;
  final Interest interest;
  final Workbench bench;
  final Plan plan;

  /** Follows an entry point on the air. */
  final Function<EntryPoint, Subscription> air;

  final Random random = new Random();
  boolean recordingIsOver;

  private final Runnable recount;
  private final List<WebGuide> guides = new ArrayList<>();
  private final Map<String, Gaps> gaps = new LinkedHashMap<>();
  private final Map<Session, Offer> procedures = new HashMap<>();
  private boolean readsFolder;
  private boolean closed;

  Interaction(
      Network network,
      Receiver receiver,
      Intake intake,
      Interest interest,
      Workbench bench,
      Plan plan,
      OmaReception reception) {
    this.network = network;
    this.receiver = receiver;
    this.intake = intake;
    this.interest = interest;
    this.bench = bench;
    this.plan = plan;
    this.air = reception::follow;
    this.recount = reception::countAwaited;
  }

  /** It waits for the tasks that are queued, which may put its origin on the air too. */
  Subscription follow(WebGuide guide) {
    guides.add(guide);
    plan.readAgain(guide.origin);
    recount.run();
    receiver.execute(this::step);
    return () -> {
      guides.remove(guide);
      guide.close();
      recount.run();
    };
  }

  /** Whether anything that an object says of servers could be used. */
  boolean isOpenTo(ObjectAddress object) {
    return network.allows(isRecorded(object));
  }

  /** Notes a descriptor from the air. */
  void read(String origin, Descriptor descriptor) throws IOException {
    if (isOpenTo(descriptor.source)) {
      heard(origin, descriptor.source);
      gapsOf(origin).add(descriptor, Optional.empty());
    }
  }

  /** Notes that the air has brought something new. */
  void heard(String origin, ObjectAddress object) {
    if (isOpenTo(object)) {
      gapsOf(origin).heard(isRecorded(object));
      readsFolder = !object.session().isPresent();
      recordingIsOver = false;
    }
  }

  /** Has the files of a flow repaired by the procedure that one of its sessions carries. */
  void offer(ObjectAddress object, byte[] procedure) {
    Optional<Session> session =
        object.session().filter(any -> !network.followsRecording()).map(Routes::bare);
    if (session.isPresent()
        && (procedures.containsKey(session.get()) || procedures.size() < MAX_ORIGINS)) {
      Optional.ofNullable(procedures.put(session.get(), new Offer(procedure)))
          .ifPresent(Offer::close);
      keepOffers();
    }
  }

  Gaps gapsOf(String origin) {
    if (gaps.size() >= MAX_ORIGINS && !gaps.containsKey(origin)) {
      drop(gaps.keySet().iterator().next());
    }
    return gaps.computeIfAbsent(origin, key -> new Gaps(this, key));
  }

  /** The servers of an origin's entry points. */
  List<WebAddress> serversOf(String origin) {
    return guidesOf(origin).flatMap(guide -> guide.servers().stream()).collect(Collectors.toList());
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
  List<String> carriersOf(String origin) {
    return guidesOf(origin).map(guide -> guide.carrier.place()).collect(Collectors.toList());
  }

  /** The origins that it has an entry point of. */
  Stream<String> origins() {
    return guides.stream().map(guide -> guide.origin);
  }

  void refresh(String origin) {
    guidesOf(origin).forEach(WebGuide::refresh);
  }

  int awaited() {
    return (int) guides.stream().filter(WebGuide::isAwaited).count();
  }

  void move(String from, String into) {
    Gaps old = gaps.remove(from);
    if (old != null) {
      gapsOf(into).adopt(old);
    }
  }

  void recordingEnded() {
    recordingIsOver = true;
    gaps.values().forEach(Gaps::played);
    step();
  }

  /** A folder has no end but this. */
  void idle() {
    if (readsFolder) {
      readsFolder = false;
      recordingEnded();
    }
  }

  /** Starts whatever is due. */
  void step() {
    if (closed) {
      return;
    }
    bench.stale.forEach(
        key ->
            Optional.ofNullable(gaps.get(key.origin())).ifPresent(own -> own.addStale(key.id())));
    bench.stale.clear();
    bench.previewed.forEach(
        origin -> Optional.ofNullable(gaps.get(origin)).ifPresent(Gaps::previewChanged));
    bench.previewed.clear();
    new ArrayList<>(guides).forEach(WebGuide::tick);
    for (String origin : new ArrayList<>(gaps.keySet())) {
      if (plan.isFollowed(origin)
          || plan.hasDescriptors(origin)
          || guidesOf(origin).findAny().isPresent()) {
        gapsOf(origin).tick();
      } else {
        drop(origin);
      }
    }
    keepOffers();
    recount.run();
  }

  void close() {
    closed = true;
    guides.forEach(WebGuide::close);
    gaps.values().forEach(Gaps::close);
    procedures.values().forEach(Offer::close);
  }

  private void drop(String origin) {
    try {
      requireNonNull(gaps.remove(origin)).drop();
    } catch (IOException reportedByTheStore) {
      // The guide starts reception anew after such a failure.
    }
  }

  private void keepOffers() {
    FileRepair service = network.repair;
    for (Session session : new ArrayList<>(procedures.keySet())) {
      Offer offer = requireNonNull(procedures.get(session));
      if (plan.routes().originsOf(session).isEmpty()) {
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

  private Stream<WebGuide> guidesOf(String origin) {
    return guides.stream().filter(guide -> guide.origin.equals(origin));
  }

  private boolean isRecorded(ObjectAddress object) {
    return !object.session().isPresent() || network.followsRecording();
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
