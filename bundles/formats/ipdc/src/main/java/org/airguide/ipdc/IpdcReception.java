package org.airguide.ipdc;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.FormatReception;
import org.airguide.api.host.Location;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.carousel.CarouselRounds;
import org.airguide.base.carousel.FdtInstance;
import org.airguide.base.carousel.RoundListener;
import org.airguide.base.io.IoRunnable;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.mime.MimePart;
import org.airguide.base.port.EntryPointPublisher;
import org.airguide.base.xml.XmlReader;
import org.airguide.ipdc.bootstrap.BroadcastBootstrap;
import org.airguide.ipdc.bootstrap.EsgSources;
import org.airguide.ipdc.bootstrap.InteractiveBootstrap;
import org.airguide.ipdc.bootstrap.OfferedEsg;
import org.airguide.ipdc.broadcast.BroadcastEsg;
import org.airguide.ipdc.broadcast.ContainerListing;
import org.airguide.ipdc.broadcast.ListedContainer;
import org.airguide.ipdc.broadcast.PendingContainers;
import org.airguide.ipdc.broadcast.UnclaimedSdpFiles;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.container.SessionAddresses;

/**
 * Follows entry points, from bootstrap to init container to container, and hears what recordings
 * hold.
 */
final class IpdcReception implements FormatReception, RoundListener {
  private static final int MAX_SESSIONS = 512;

  private final IpdcContext context;
  private final Supplier<Location> locations;
  private final EntryPointPublisher referrals;
  private final Map<String, ContainerListing> listings = new LinkedHashMap<>();
  private final EsgSources sources;
  private final EsgSessionPlanner planner;
  private final PendingContainers pending;
  private final Set<Subscription> open = new HashSet<>();

  /** After a recording, the next one's containers wait to see whether it has another bootstrap. */
  private volatile boolean doubted;

  /** A folder has no file table, so more is awaited until its last file. */
  private boolean inFolder;

  private boolean outdated;
  private boolean closed;
  private long unreadable;

  IpdcReception(
      BiFunction<ObjectListener, IoRunnable, IpdcContext> contexts,
      Supplier<Location> locations,
      EntryPointPublisher referrals) {
    this.context = contexts.apply(this, this::answered);
    this.locations = locations;
    this.referrals = referrals;

    sources = new EsgSources(context);
    planner = new EsgSessionPlanner(context, sources, listings, this);
    pending = new PendingContainers(context);
    open.add(context.receiver.overhear(this));
    context.moveTo(locations.get());
    sources.provision();
    refresh();
  }

  @Override
  public Subscription follow(EntryPoint entryPoint) {
    Subscription session = context.receiver.subscribe(entryPoint.request(), this);
    open.add(session);
    Subscription entry = add(entryPoint, sources.followed);
    return () -> {
      session.close();
      open.remove(session);
      sources
          .onAir
          .values()
          .removeIf(
              bootstrap ->
                  EsgSources.covers(entryPoint, bootstrap.session)
                      && sources.followed.stream()
                              .filter(other -> EsgSources.covers(other, bootstrap.session))
                              .count()
                          == 1);
      entry.close();
    };
  }

  @Override
  public Subscription attribute(EntryPoint entryPoint) {
    return add(entryPoint, sources.attributed);
  }

  /** An address that another system's signalling gives is tried only if it names this format. */
  @Override
  public Subscription followWeb(EntryPoint entryPoint) {
    WebAddress address = entryPoint.address().orElseThrow(IllegalArgumentException::new);
    boolean certain = entryPoint.format().equals("ipdc");
    if (!context.client.isPresent()
        || !(certain || (entryPoint.format().isEmpty() && address.isTrusted()))) {
      return () -> {};
    }
    InteractiveBootstrap bootstrap = InteractiveBootstrap.at(context, address, certain);
    sources.onWeb.add(bootstrap);
    refresh();
    return () -> {
      sources.drop(bootstrap);
      refresh();
    };
  }

  @Override
  public void tick() {
    outdated |= context.moveTo(locations.get());
    sources.provision();
    unchecked(() -> update(false));
  }

  /** The broadcast is always watched for new versions, so only servers are left to ask. */
  @Override
  public void refresh(String origin) {
    if (origin.isEmpty()) {
      planner.doubt();
    }
  }

  @Override
  public void close() {
    closed = true;
    open.forEach(Subscription::close);
    sources.onWeb.forEach(InteractiveBootstrap::close);
    planner.close();
    referrals.set(Collections.emptySet());
  }

  @Override
  public boolean wants(ObjectAddress object) {
    Optional<ListedContainer> container = ListedContainer.of(object);
    if (container.isPresent()) {
      List<BroadcastEsg> esgs = feedsOf(container.get());
      return esgs.isEmpty() || esgs.stream().anyMatch(esg -> esg.wants(container.get()));
    }
    FileEntry entry = object.entry();
    return FdtSchema.typeOf(entry).equals(EsgContainer.MEDIA_TYPE)
        || BroadcastBootstrap.mayBeDescriptor(entry)
        || isFile(entry);
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    ObjectAddress address = object.address();
    Optional<ListedContainer> container = ListedContainer.of(address);
    if (container.isPresent()) {
      container(container.get(), object::open);
    } else if (FdtSchema.typeOf(address.entry()).equals(EsgContainer.MEDIA_TYPE)) {
      context.findings.report(
          IpdcFinding.CONTAINER,
          address.toString(),
          "refused: its Content-Location has no container id of 16 bits");
    } else {
      other(object);
    }
    update(false);
  }

  @Override
  public boolean counts(ObjectAddress object) {
    return ListedContainer.of(object).isPresent()
        || BroadcastBootstrap.mayBeDescriptor(object.entry());
  }

  @Override
  public void listed(int[] objects, long millis) {
    context.rounds.listed(objects, millis);
  }

  @Override
  public void cameRound(ObjectAddress object, long millis) throws IOException {
    int undecided = context.rounds.undecided();
    if (context.rounds.cameRound(object, millis)) {
      context.rounds.askAgain(CarouselRounds.fingerprint(object));
    }
    ListedContainer container = ListedContainer.of(object).orElse(null);
    boolean changed = undecided != context.rounds.undecided();
    if (container == null) {
      outdated |= sources.dropOutlasted(object);
    } else {
      ContainerListing listing = listings.get(container.carrier);
      if (listing != null && listing.resumes(container)) {
        planner.relisted(container.carrier);
        changed = true;
      }
      for (BroadcastEsg esg : feedsOf(container)) {
        context.sink.heard(esg.origin);
        changed |= esg.cameRound(container);
      }
    }
    if (changed || outdated) {
      update(false);
    }
  }

  @Override
  public void fdtInstance(FdtInstance table) throws IOException {
    Session session = table.session();
    String carrier = SessionAddresses.nameOf(session);
    ContainerListing listing = listingOf(carrier);
    try {
      listing.take(table, roomBeside(carrier));
    } catch (MalformedException e) {
      context.findings.report(
          IpdcFinding.LIMIT, session.toString(), String.valueOf(e.getMessage()));
    }
    // An empty table may be a partition's.
    keep(carrier, listing);
    if (!listing.descriptors.isEmpty()) {
      sources.bootstrapOf(session);
    }
    planner.relisted(carrier);
    update(false);
  }

  @Override
  public void recordingEnded() {
    unchecked(
        () -> {
          doubted = false;
          update(true);
          outdated |=
              sources.homes.keySet().stream()
                  .filter(home -> !isClaimed(home))
                  .map(sources.unclaimed::add)
                  .reduce(false, Boolean::logicalOr);
          update(true);
          reportHeld();
          sources.onAir.values().forEach(BroadcastBootstrap::restart);
          listings.values().forEach(ContainerListing::restart);
          doubted = !planner.esgs.isEmpty();
          context.rounds.recordingEnded();
          sources.recordings++;
        });
  }

  @Override
  public void idle() throws IOException {
    if (inFolder) {
      inFolder = false;
      countAwaited();
    }
    context.sink.commit();
  }

  private void container(ListedContainer one, MimePart.Source source) throws IOException {
    ContainerListing listing = listingOf(one.carrier);
    keep(one.carrier, listing);
    inFolder |= !one.address.session().isPresent();
    if (one.address.session().isPresent() && listing.overrules(one)) {
      context.reportRestart(one);
      planner.relisted(one.carrier);
    }
    if (!listing.admits(one)) {
      return;
    }
    if (one.isInit()
        && sources.homes.size() < MAX_SESSIONS
        && sources.homes.putIfAbsent(one.carrier, one.address) == null
        && !isClaimed(one.carrier)) {
      planner.choose();
    }
    if (isReady(one)) {
      offer(one, source);
    } else if (doubted
        || !planner.declines(one.carrier)
        || !one.address.session().filter(sources::isLive).isPresent()) {
      pending.hold(one, source);
    }
  }

  private void other(ReceivedObject object) throws IOException {
    Optional<Session> session = object.address().session();
    FileEntry entry = object.address().entry();
    boolean isFile = isFile(entry);
    byte[] bytes;
    try (InputStream in = Compression.gunzipIfNeeded(object.open())) {
      bytes =
          BoundedStreams.readUpTo(
              in, (isFile ? UnclaimedSdpFiles.MAX_FILE : BroadcastBootstrap.MAX_BYTES) + 1);
    } catch (MalformedException e) {
      if (BroadcastBootstrap.TYPES.contains(FdtSchema.typeOf(entry))) {
        context.findings.report(
            IpdcFinding.BOOTSTRAP, object.address().toString(), "left out: " + e.getMessage());
      }
      return;
    }
    String uri = entry.location().orElse("");
    if (isFile && bytes.length <= UnclaimedSdpFiles.MAX_FILE) {
      context.files.put(session, uri, bytes);
      planner.sdpFiles.forEach(files -> files.arrived(uri));
    } else if (isFile && planner.sdpFiles.stream().anyMatch(files -> files.names(uri))) {
      context.findings.report(
          IpdcFinding.LIMIT,
          object.address().toString(),
          "past the limit of " + UnclaimedSdpFiles.MAX_FILE + " bytes for a session description");
    } else if (session.isPresent()
        && (BroadcastBootstrap.TYPES.contains(FdtSchema.typeOf(entry))
            || XmlReader.rootOf(bytes).equals(OfferedEsg.PROVIDERS_ROOT))) {
      sources.bootstrapOf(session.get()).take(object.address(), bytes);
      outdated |= FdtSchema.typeOf(entry).equals(BroadcastBootstrap.OMA_TYPE);
    }
  }

  /** Does all that follows from what has just been learnt. */
  private void update(boolean last) throws IOException {
    if (closed) {
      return;
    }
    for (BroadcastBootstrap bootstrap : sources.onAir.values()) {
      if (bootstrap.resolve(listingOf(SessionAddresses.nameOf(bootstrap.session)), last)) {
        outdated = true;
        doubted = false;
      }
    }
    sources.onWeb.forEach(bootstrap -> outdated |= bootstrap.update());
    do {
      if (outdated || unreadable != planner.unreadable()) {
        outdated = false;
        planner.choose();
        unreadable = planner.unreadable();
        referrals.set(sources.referrals());
      }
      countAwaited();
    } while (pending.release(this::isReady, this::offer));
    planner.update(last);
    countAwaited();
  }

  private void offer(ListedContainer one, MimePart.Source source) throws IOException {
    if (listingOf(one.carrier).admits(one)) {
      for (BroadcastEsg esg : feedsOf(one)) {
        esg.take(one, source);
      }
    }
  }

  private boolean isReady(ListedContainer one) {
    List<BroadcastEsg> esgs = feedsOf(one);
    return !esgs.isEmpty() && esgs.stream().allMatch(esg -> esg.isReadyFor(one));
  }

  private List<BroadcastEsg> feedsOf(ListedContainer one) {
    return planner.esgs.stream()
        .filter(
            esg ->
                (one.isInit() ? esg.home.equals(one.carrier) : esg.claims(one.carrier))
                    && (!doubted || esg.live || !esg.session.isPresent()))
        .collect(Collectors.toList());
  }

  private boolean isFile(FileEntry entry) {
    return UnclaimedSdpFiles.isDescription(entry)
        || planner.sdpFiles.stream().anyMatch(files -> files.names(entry.location().orElse("")));
  }

  /**
   * An entry point has answered once a bootstrap or a guide is known there, which then counts what
   * it lacks.
   */
  private void countAwaited() {
    for (EntryPoint entryPoint : sources.followed) {
      if (sources.onAir.values().stream()
              .anyMatch(bootstrap -> EsgSources.covers(entryPoint, bootstrap.session))
          || planner.esgs.stream()
              .anyMatch(
                  esg ->
                      esg.session
                          .filter(session -> EsgSources.covers(entryPoint, session))
                          .isPresent())) {
        context.sink.answered(entryPoint);
      }
    }
    context.sink.awaiting(sources.awaited() + planner.awaited() + (inFolder ? 1 : 0));
  }

  /**
   * What a recording has left waiting will never be read, unless a server has its init container.
   */
  private void reportHeld() throws IOException {
    Set<String> carriers =
        pending.all().stream()
            .map(one -> one.carrier)
            .collect(Collectors.toCollection(TreeSet::new));
    if (!carriers.isEmpty() && !planner.isSelective()) {
      context.findings.report(
          IpdcFinding.NO_INIT,
          carriers.iterator().next(),
          pending.all().size() + " containers are left out, as no init container came for them");
    }
    if (!context.mayAsk(false)) {
      pending.release(one -> true, (one, bytes) -> {});
    }
  }

  /**
   * How many containers a session may list. Sessions that no guide needs give way to one that does.
   */
  private int roomBeside(String carrier) {
    int others =
        listings.entrySet().stream()
            .filter(one -> !one.getKey().equals(carrier))
            .mapToInt(one -> one.getValue().containers.size())
            .sum();
    return others > ContainerListing.MAX_CONTAINERS / 2
            && isClaimed(carrier)
            && listings.keySet().removeIf(name -> !isClaimed(name))
        ? roomBeside(carrier)
        : ContainerListing.MAX_CONTAINERS - others;
  }

  /** A new one is not kept before {@link #keep}. */
  private ContainerListing listingOf(String carrier) {
    return listings.getOrDefault(carrier, new ContainerListing(context.rounds));
  }

  private boolean isClaimed(String carrier) {
    return planner.esgs.stream().anyMatch(esg -> esg.claims(carrier));
  }

  /** The session heard of longest ago gives way, unless a guide needs it. */
  private void keep(String carrier, ContainerListing listing) {
    listings.put(carrier, listing);
    if (listings.size() > MAX_SESSIONS) {
      listings.keySet().stream()
          .filter(name -> !isClaimed(name))
          .findFirst()
          .ifPresent(listings::remove);
    }
  }

  private Subscription add(EntryPoint entryPoint, List<EntryPoint> to) {
    to.add(entryPoint);
    refresh();
    return () -> {
      to.remove(entryPoint);
      refresh();
    };
  }

  private void answered() throws IOException {
    update(false);
    if (planner.awaited() == 0) {
      context.sink.commit();
    }
  }

  private void refresh() {
    outdated = true;
    unchecked(() -> update(false));
  }

  private static void unchecked(IoRunnable step) {
    try {
      step.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
