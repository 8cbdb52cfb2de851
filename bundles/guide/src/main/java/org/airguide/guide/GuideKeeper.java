package org.airguide.guide;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Announcements;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.Audit;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.Intake;
import org.airguide.api.format.Reception;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.host.HostCapabilities;
import org.airguide.api.host.HostLocation;
import org.airguide.api.model.Key;
import org.airguide.api.time.ReceiverClock;
import org.airguide.store.Changed;
import org.airguide.store.Store;
import org.airguide.store.StoreException;
import org.airguide.store.StoreWriter;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a guide up to date, with no framework and no timer of its own. Any thread may call it, and
 * it does its work on the receiver's worker.
 */
public final class GuideKeeper implements AutoCloseable {
  private static final long RETRY_MILLIS = 60_000;

  private final Store store;
  private final Receiver receiver;
  private final ReceiverClock clock;
  private final Findings findings;
  private final GuideSettings settings;
  private final Formats formats;
  private final Host host;
  private final Listeners listeners;
  private final Ledger ledger;
  private final ServiceLists serviceLists;
  private final StoredGuide guide;
  private final Upkeep upkeep;
  private final Reach reach;
  private final Subscription recordings;
  private final Following following;
  private final EntryPointWatch entryPoints;
  private final AreaWatch areas = new AreaWatch();
  private final Map<GuideFormat, Reception> receptions = new LinkedHashMap<>();
  private final Map<Discovery, Subscription> discoveries = new ConcurrentHashMap<>();
  private final DanglingReferences dangling;
  private final AtomicBoolean ticking = new AtomicBoolean();
  private final AtomicReference<Optional<Audit>> audit = new AtomicReference<>(Optional.empty());
  private volatile Set<String> followedOrigins = Collections.emptySet();
  private volatile boolean closed;
  private long retryAt = Long.MAX_VALUE;

  public GuideKeeper(
      Store store,
      Receiver receiver,
      ReceiverClock clock,
      Findings findings,
      GuideSettings settings) {
    this.store = store;
    this.receiver = receiver;
    this.clock = clock;
    this.findings = findings;
    this.settings = settings;
    formats = new Formats(findings);
    host = new Host(clock, findings);
    listeners = new Listeners(findings);
    ledger =
        new Ledger(
            store,
            new Thrift(store.writer(), clock, settings),
            this::closeCommit,
            () -> receiver.execute(() -> {}),
            this::committed);
    reach = new Reach(store.writer(), ledger, clock);
    serviceLists = new ServiceLists(store, findings);
    dangling = new DanglingReferences(ledger, findings);
    guide =
        new StoredGuide(
            store,
            formats,
            host,
            reach,
            clock,
            dangling,
            ledger::awaited,
            settings.affiliation,
            serviceLists);
    upkeep = new Upkeep(store.writer(), ledger, clock);
    following = new Following(settings.entryPoints);
    entryPoints = new EntryPointWatch(findings, settings.needsEntryPoint);
    checkEntryPoints();
    recordings = receiver.overhear(new RecordingEnds(() -> onWorker(this::mergeUnclaimed)));
  }

  public Guide guide() {
    return guide;
  }

  public GuideControl control() {
    return new Control();
  }

  public void add(GuideFormat format) {
    formats.add(format);
    onWorker(
        () -> {
          start(format);
          mergeUnclaimed();
          react(Changed.everything());
        });
  }

  public void remove(GuideFormat format) {
    formats.remove(format);
    onWorker(
        () -> {
          stop(format);
          ledger.commit();
          react(Changed.everything());
        });
  }

  public void add(Discovery discovery) {
    Discovered found = new Discovered(new Found());
    discoveries.put(discovery, found.and(discovery.start(receiver, found)));
    onWorker(this::checkEntryPoints);
  }

  public void remove(Discovery discovery) {
    Optional.ofNullable(discoveries.remove(discovery)).ifPresent(Subscription::close);
  }

  public void add(GuideListener listener) {
    listeners.add(listener);
  }

  public void remove(GuideListener listener) {
    listeners.remove(listener);
  }

  /** Shows an audit what is read from now on. There is one at a time. */
  public void add(Audit auditor) {
    audit.set(Optional.of(auditor));
  }

  public void remove(Audit auditor) {
    audit.updateAndGet(current -> current.filter(other -> !other.equals(auditor)));
  }

  public void setLocation(@Nullable HostLocation location) {
    host.set(location);
  }

  public void setCapabilities(@Nullable HostCapabilities capabilities) {
    host.set(capabilities);
  }

  /** Call it about once a second. */
  public void tick() {
    if (ticking.compareAndSet(false, true)) {
      onWorker(
          () -> {
            ticking.set(false);
            onTick();
          });
    }
  }

  /** Commits what has been applied. After this, the store may be closed. */
  @Override
  public void close() throws IOException {
    closed = true;
    entryPoints.close();
    recordings.close();
    new ArrayList<>(discoveries.keySet()).forEach(this::remove);
    receiver.execute(() -> new ArrayList<>(receptions.keySet()).forEach(this::stop));
    serviceLists.save();
    try {
      ledger.close(() -> reach.keep(true));
    } finally {
      listeners.close();
    }
  }

  private void checkEntryPoints() {
    entryPoints.check(
        following.hasSource(),
        discoveries.keySet().stream().anyMatch(Discovery::isSearching),
        clock.elapsedMillis());
  }

  private void onTick() throws IOException {
    checkEntryPoints();
    if (ledger.takeFailure()) {
      retryAt = Math.min(retryAt, clock.elapsedMillis() + RETRY_MILLIS);
    }
    if (clock.elapsedMillis() >= retryAt) {
      // A rollback lost objects that the receiver counts as delivered. New subscriptions get them
      // again.
      retryAt = Long.MAX_VALUE;
      restartReceptions();
    }
    receptions.values().forEach(Reception::tick);
    serviceLists.tick(clock.elapsedMillis());
    boolean passed = upkeep.passedBoundary();
    if (settings.evicts) {
      upkeep.evict();
    }
    ledger.commit();
    if (areas.needsServices()) {
      guide.inspect(areas::read);
    }
    if (areas.hasChanged(host.track(), clock.now()) || passed) {
      react(Changed.everything());
    }
  }

  private void restartReceptions() {
    for (GuideFormat format : new ArrayList<>(receptions.keySet())) {
      stop(format);
      start(format);
    }
    following.apply();
  }

  private void mergeUnclaimed() throws IOException {
    Set<String> named = new HashSet<>(followedOrigins);
    settings.entryPoints.forEach(entryPoint -> named.add(entryPoint.origin()));
    UnclaimedOrigins.mergeAll(store, formats.quiet(), named, intake(""), findings);
  }

  private void closeCommit(boolean mayBeWhole) throws IOException {
    reach.closeCommit(mayBeWhole);
  }

  private void start(GuideFormat format) {
    Reception reception = format.start(receiver, intake(format.name()), settings.interest);
    receptions.put(format, reception);
    following.add(reception);
  }

  private Intake intake(String format) {
    return new FormatIntake(
        format,
        store.writer(),
        ledger,
        formats,
        reach,
        findings,
        clock,
        this::originAt,
        audit::get);
  }

  private void stop(GuideFormat format) {
    Reception reception = receptions.remove(format);
    if (reception != null) {
      following.remove(reception);
      reception.close();
      ledger.awaiting(format.name(), 0);
    }
  }

  private String originAt(String place) {
    String origin = settings.origin.isEmpty() ? place : settings.origin;
    following.overheard(origin);
    return origin;
  }

  private Subscription announce(EntryPoint found) {
    EntryPoint entryPoint = settings.origin.isEmpty() ? found : found.withOrigin(settings.origin);
    onWorker(
        () -> {
          Map<String, String> merges = following.addRoot(entryPoint);
          follow();
          for (Map.Entry<String, String> merge : merges.entrySet()) {
            intake("").atomically(changes -> changes.merge(merge.getKey(), merge.getValue()));
          }
        });
    return () ->
        onWorker(
            () -> {
              following.removeRoot(entryPoint);
              follow();
            });
  }

  private void follow() {
    guide.inspect(following::survey);
    following.apply();
    ledger.following(following.liveSessions());
    followedOrigins = Collections.unmodifiableSet(following.liveOrigins());
    if (!following.places().isEmpty()) {
      // It runs after all the entry points that changed together, so that none displaces another.
      onWorker(() -> reach.carry(following.places()));
    }
  }

  private void committed(Changed changed) {
    boolean waitEnded;
    try {
      if (!changed.isEmpty() && !ledger.expectsMore()) {
        guide.inspect(dangling::audit);
      }
      adapt(changed);
    } finally {
      waitEnded = ledger.publishAwaited();
    }
    listeners.tell(waitEnded && changed.isEmpty() ? Changed.everything() : changed);
  }

  private void react(Changed changed) {
    adapt(changed);
    listeners.tell(changed);
  }

  private void adapt(Changed changed) {
    if (changed.affectsAccesses()) {
      follow();
    }
    if (changed.affectsServiceList()) {
      areas.forget();
    }
  }

  private void onWorker(StoreWriter.Work task) {
    receiver.execute(
        () -> {
          try {
            if (!closed) {
              task.run();
            }
          } catch (IOException | RuntimeException e) {
            // The store reports its own failures, and one that comes of closing is none.
            if (!closed
                && !(e instanceof StoreException)
                && !(e.getCause() instanceof StoreException)) {
              findings.report(GuideFinding.PLUG_IN, "a guide format", e.toString());
            }
          }
        });
  }

  /** Takes what discoveries find. */
  private final class Found implements Announcements {
    @Override
    public Subscription entryPoint(EntryPoint entryPoint) {
      return announce(entryPoint);
    }

    @Override
    public void serviceList(String name, Set<String> origins, byte[] slt) {
      boolean renamed = !settings.origin.isEmpty() && !origins.isEmpty();
      if (serviceLists.take(
          name, renamed ? Collections.singleton(settings.origin) : origins, slt)) {
        onWorker(() -> react(Changed.everything()));
      }
    }

    @Override
    public boolean isConfigured() {
      return settings.entryPoints.stream().anyMatch(one -> !one.address().isPresent());
    }
  }

  private interface Prompt {
    void to(Reception reception) throws IOException;
  }

  private final class Control implements GuideControl {
    @Override
    public Set<String> followedOrigins() {
      return followedOrigins;
    }

    @Override
    public void refresh(String origin) {
      prompt(reception -> reception.refresh(origin));
    }

    @Override
    public void expect(Key fragment, long version) {
      prompt(reception -> reception.expect(fragment, version));
    }

    @Override
    public void apply(String origin, String source, byte[] object) {
      prompt(reception -> reception.apply(origin, source, object));
    }

    @Override
    public void forget(String origin) {
      onWorker(
          () -> {
            reach.delete(origin);
            restartReceptions();
            ledger.commit();
          });
    }

    private void prompt(Prompt prompt) {
      onWorker(
          () -> {
            for (Reception reception : new ArrayList<>(receptions.values())) {
              prompt.to(reception);
            }
          });
    }
  }
}
