package org.airguide.ipdc;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.Reception;
import org.airguide.api.host.Location;
import org.airguide.api.http.WebAddress;
import org.airguide.ipdc.bootstrap.Esg;
import org.airguide.ipdc.container.Addresses;
import org.airguide.ipdc.container.Container;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.carousel.RoundListener;
import org.airguide.wire.carousel.Rounds;
import org.airguide.wire.mime.Part;
import org.airguide.wire.port.Publications;
import org.airguide.wire.xml.XmlReader;

/**
 * Follows entry points, from bootstrap to init container to container, and hears what recordings
 * hold.
 */
final class IpdcReception implements Reception, RoundListener {
  private static final int MAX_SESSIONS = 512;

  private final Workbench bench;
  private final Supplier<Location> locations;
  private final Publications referrals;
  private final Map<String, Listing> listings = new LinkedHashMap<>();
  private final Sources sources;
  private final Plan plan;
  private final Holding holding;
  private final Set<Subscription> open = new HashSet<>();

  /** After a recording, the next one's containers wait to see whether it has another bootstrap. */
  private volatile boolean doubted;

  /** A folder has no file table, so more is awaited until its last file. */
  private boolean inFolder;

  private boolean outdated;
  private boolean closed;
  private long unreadable;

  IpdcReception(Workbench bench, Supplier<Location> locations, Publications referrals) {
    this.bench = bench;
    this.locations = locations;
    this.referrals = referrals;
    bench.listener = this;
    sources = new Sources(bench);
    plan = new Plan(bench, sources, listings, this);
    holding = new Holding(bench);
    bench.answered =
        () -> {
          update(false);
          if (plan.awaited() == 0) {
            bench.intake.commit();
          }
        };
    open.add(bench.receiver.overhear(this));
    bench.location = locations.get();
    sources.provision();
    refresh();
  }

  @Override
  public Subscription follow(EntryPoint entryPoint) {
    Subscription session = bench.receiver.subscribe(entryPoint.request(), this);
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
                  Sources.covers(entryPoint, bootstrap.session)
                      && sources.followed.stream()
                              .filter(other -> Sources.covers(other, bootstrap.session))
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
    if (!bench.client.isPresent()
        || !(certain || (entryPoint.format().isEmpty() && address.isTrusted()))) {
      return () -> {};
    }
    WebBootstrap bootstrap = WebBootstrap.at(bench, address, certain);
    sources.onWeb.add(bootstrap);
    refresh();
    return () -> {
      sources.drop(bootstrap);
      refresh();
    };
  }

  @Override
  public void tick() {
    Location here = locations.get();
    // A position alone changes no choice of guide, and changes all the time.
    outdated |=
        Arrays.stream(Location.Code.values())
            .anyMatch(code -> !here.values(code).equals(bench.location.values(code)));
    bench.location = here;
    sources.provision();
    unchecked(() -> update(false));
  }

  /** The broadcast is always watched for new versions, so only servers are left to ask. */
  @Override
  public void refresh(String origin) {
    if (origin.isEmpty()) {
      plan.doubt();
    }
  }

  @Override
  public void close() {
    closed = true;
    open.forEach(Subscription::close);
    sources.onWeb.forEach(WebBootstrap::close);
    plan.close();
    referrals.set(Collections.emptySet());
  }

  @Override
  public boolean wants(ObjectAddress object) {
    Optional<Listed> container = Listed.of(object);
    if (container.isPresent()) {
      List<Feed> feeds = feedsOf(container.get());
      return feeds.isEmpty() || feeds.stream().anyMatch(feed -> feed.wants(container.get()));
    }
    FileEntry entry = object.entry();
    return Listed.typeOf(entry).equals(Container.MEDIA_TYPE)
        || AirBootstrap.mayBeDescriptor(entry)
        || isFile(entry);
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    ObjectAddress address = object.address();
    Optional<Listed> container = Listed.of(address);
    if (container.isPresent()) {
      container(container.get(), object::open);
    } else if (Listed.typeOf(address.entry()).equals(Container.MEDIA_TYPE)) {
      bench.findings.report(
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
    return Listed.of(object).isPresent() || AirBootstrap.mayBeDescriptor(object.entry());
  }

  @Override
  public void listed(int[] objects, long millis) {
    bench.rounds.listed(objects, millis);
  }

  @Override
  public void cameRound(ObjectAddress object, long millis) throws IOException {
    int undecided = bench.rounds.undecided();
    if (bench.rounds.cameRound(object, millis)) {
      bench.rounds.askAgain(Rounds.fingerprint(object));
    }
    Listed container = Listed.of(object).orElse(null);
    boolean changed = undecided != bench.rounds.undecided();
    if (container == null) {
      outdated |= sources.dropOutlasted(object);
    } else {
      Listing listing = listings.get(container.carrier);
      if (listing != null && listing.resumes(container)) {
        plan.relisted(container.carrier);
        changed = true;
      }
      for (Feed feed : feedsOf(container)) {
        bench.intake.heard(feed.origin);
        changed |= feed.cameRound(container);
      }
    }
    if (changed || outdated) {
      update(false);
    }
  }

  @Override
  public void fileTable(ReceivedObject table, int instanceId) throws IOException {
    Session session = table.address().session().orElse(null);
    if (session == null) {
      return;
    }
    String carrier = Addresses.nameOf(session);
    Listing listing = listings.getOrDefault(carrier, new Listing(bench.rounds));
    try (InputStream in = table.open()) {
      bench.xml.open(in);
      listing.take(bench.xml, session, instanceId, roomBeside(carrier));
    } catch (MalformedException e) {
      bench.findings.report(IpdcFinding.LIMIT, session.toString(), String.valueOf(e.getMessage()));
    }
    // An empty table may be a partition's.
    keep(carrier, listing);
    if (!listing.descriptors.isEmpty()) {
      sources.bootstrapOf(session);
    }
    plan.relisted(carrier);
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
                  .map(sources.orphans::add)
                  .reduce(false, Boolean::logicalOr);
          update(true);
          reportHeld();
          sources.onAir.values().forEach(AirBootstrap::restart);
          listings.values().forEach(Listing::restart);
          doubted = !plan.feeds.isEmpty();
          bench.rounds.recordingEnded();
          sources.recordings++;
        });
  }

  @Override
  public void idle() throws IOException {
    if (inFolder) {
      inFolder = false;
      countAwaited();
    }
    bench.intake.commit();
  }

  private void container(Listed one, Part.Source source) throws IOException {
    Listing listing = listings.getOrDefault(one.carrier, new Listing(bench.rounds));
    keep(one.carrier, listing);
    inFolder |= !one.address.session().isPresent();
    if (one.address.session().isPresent() && listing.overrules(one)) {
      bench.reportRestart(one);
      plan.relisted(one.carrier);
    }
    if (!listing.admits(one)) {
      return;
    }
    if (one.isInit()
        && sources.homes.size() < MAX_SESSIONS
        && sources.homes.putIfAbsent(one.carrier, one.address) == null
        && !isClaimed(one.carrier)) {
      plan.choose();
    }
    if (isReady(one)) {
      offer(one, source);
    } else if (doubted
        || !plan.declines(one.carrier)
        || !one.address.session().filter(sources::isLive).isPresent()) {
      holding.hold(one, source);
    }
  }

  private void other(ReceivedObject object) throws IOException {
    Optional<Session> session = object.address().session();
    FileEntry entry = object.address().entry();
    boolean isFile = isFile(entry);
    byte[] bytes;
    try (InputStream in = Compression.gunzipIfNeeded(object.open())) {
      bytes = Streams.readUpTo(in, (isFile ? LooseFiles.MAX_FILE : AirBootstrap.MAX_BYTES) + 1);
    } catch (MalformedException e) {
      if (AirBootstrap.TYPES.contains(Listed.typeOf(entry))) {
        bench.findings.report(
            IpdcFinding.BOOTSTRAP, object.address().toString(), "left out: " + e.getMessage());
      }
      return;
    }
    String uri = entry.location().orElse("");
    if (isFile && bytes.length <= LooseFiles.MAX_FILE) {
      bench.files.put(session, uri, bytes);
      plan.descriptions.forEach(files -> files.arrived(uri));
    } else if (isFile && plan.descriptions.stream().anyMatch(files -> files.names(uri))) {
      bench.findings.report(
          IpdcFinding.LIMIT,
          object.address().toString(),
          "past the limit of " + LooseFiles.MAX_FILE + " bytes for a session description");
    } else if (session.isPresent()
        && (AirBootstrap.TYPES.contains(Listed.typeOf(entry))
            || XmlReader.rootOf(bytes).equals(Esg.PROVIDERS_ROOT))) {
      sources.bootstrapOf(session.get()).take(object.address(), bytes);
      outdated |= Listed.typeOf(entry).equals(AirBootstrap.OMA_TYPE);
    }
  }

  /** Does all that follows from what has just been learnt. */
  private void update(boolean last) throws IOException {
    if (closed) {
      return;
    }
    for (AirBootstrap bootstrap : sources.onAir.values()) {
      if (bootstrap.resolve(
          listings.getOrDefault(Addresses.nameOf(bootstrap.session), new Listing(bench.rounds)),
          last)) {
        outdated = true;
        doubted = false;
      }
    }
    sources.onWeb.forEach(bootstrap -> outdated |= bootstrap.update());
    do {
      if (outdated || unreadable != plan.unreadable()) {
        outdated = false;
        plan.choose();
        unreadable = plan.unreadable();
        referrals.set(sources.referrals());
      }
      countAwaited();
    } while (holding.release(this::isReady, this::offer));
    plan.update(last);
    countAwaited();
  }

  private void offer(Listed one, Part.Source source) throws IOException {
    if (listings.getOrDefault(one.carrier, new Listing(bench.rounds)).admits(one)) {
      for (Feed feed : feedsOf(one)) {
        feed.take(one, source);
      }
    }
  }

  private boolean isReady(Listed one) {
    List<Feed> feeds = feedsOf(one);
    return !feeds.isEmpty() && feeds.stream().allMatch(feed -> feed.isReadyFor(one));
  }

  private List<Feed> feedsOf(Listed one) {
    return plan.feeds.stream()
        .filter(
            feed ->
                (one.isInit() ? feed.home.equals(one.carrier) : feed.claims(one.carrier))
                    && (!doubted || feed.live || !feed.session.isPresent()))
        .collect(Collectors.toList());
  }

  private boolean isFile(FileEntry entry) {
    return LooseFiles.isDescription(entry)
        || plan.descriptions.stream().anyMatch(files -> files.names(entry.location().orElse("")));
  }

  /**
   * An entry point has answered once a bootstrap or a guide is known there, which then counts what
   * it lacks.
   */
  private void countAwaited() {
    for (EntryPoint entryPoint : sources.followed) {
      if (sources.onAir.values().stream()
              .anyMatch(bootstrap -> Sources.covers(entryPoint, bootstrap.session))
          || plan.feeds.stream()
              .anyMatch(
                  feed ->
                      feed.session
                          .filter(session -> Sources.covers(entryPoint, session))
                          .isPresent())) {
        bench.intake.answered(entryPoint);
      }
    }
    bench.intake.awaiting(sources.awaited() + plan.awaited() + (inFolder ? 1 : 0));
  }

  /**
   * What a recording has left waiting will never be read, unless a server has its init container.
   */
  private void reportHeld() throws IOException {
    Set<String> carriers =
        holding.all().stream()
            .map(one -> one.carrier)
            .collect(Collectors.toCollection(TreeSet::new));
    if (!carriers.isEmpty() && !plan.isSelective()) {
      bench.findings.report(
          IpdcFinding.NO_INIT,
          carriers.iterator().next(),
          holding.all().size() + " containers are left out, as no init container came for them");
    }
    if (!bench.mayAsk(false)) {
      holding.release(one -> true, (one, bytes) -> {});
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
    return others > Listing.MAX_CONTAINERS / 2
            && isClaimed(carrier)
            && listings.keySet().removeIf(name -> !isClaimed(name))
        ? roomBeside(carrier)
        : Listing.MAX_CONTAINERS - others;
  }

  private boolean isClaimed(String carrier) {
    return plan.feeds.stream().anyMatch(feed -> feed.claims(carrier));
  }

  /** The session heard of longest ago gives way, unless a guide needs it. */
  private void keep(String carrier, Listing listing) {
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

  private void refresh() {
    outdated = true;
    unchecked(() -> update(false));
  }

  private static void unchecked(Workbench.Step step) {
    try {
      step.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
