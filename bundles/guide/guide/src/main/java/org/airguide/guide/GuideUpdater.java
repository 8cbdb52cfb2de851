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
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Announcements;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.FormatReception;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.GuideSink;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.model.Key;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.concurrent.OptionalService;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.io.IoRunnable;
import org.airguide.guide.ingest.CommitBatcher;
import org.airguide.guide.ingest.CommitDeferralPolicy;
import org.airguide.guide.ingest.DanglingReferences;
import org.airguide.guide.ingest.DiscoveredEntryPoints;
import org.airguide.guide.ingest.EntryPointFollower;
import org.airguide.guide.ingest.GuideMaintenance;
import org.airguide.guide.ingest.OriginTracker;
import org.airguide.guide.ingest.RecordingEndListener;
import org.airguide.guide.ingest.ServiceAreaMonitor;
import org.airguide.guide.ingest.StoreSink;
import org.airguide.guide.ingest.UnclaimedOrigins;
import org.airguide.guide.query.StoredGuide;
import org.airguide.store.GuideStore;
import org.airguide.store.StoreException;
import org.airguide.store.write.UncommittedChanges;

/**
 * Keeps a guide up to date, with no framework and no timer of its own. Any thread may call it, and
 * it does its work on the receiver's worker.
 */
public final class GuideUpdater implements AutoCloseable {
  private static final long RETRY_MILLIS = 60_000;

  private final GuideStore store;
  private final Receiver receiver;
  private final ReceiverClock clock;
  private final Findings findings;
  private final GuideSettings settings;
  private final FormatRegistry formats;
  final HostState host;
  private final GuideListeners listeners;
  private final CommitBatcher commits;
  private final SltServiceLists serviceLists;
  private final StoredGuide guide;
  private final GuideMaintenance maintenance;
  private final OriginTracker tracker;
  private final Subscription recordings;
  private final EntryPointFollower follower;
  private final EntryPointWatch entryPoints;
  private final ServiceAreaMonitor areas = new ServiceAreaMonitor();
  private final Map<GuideFormat, FormatReception> receptions = new LinkedHashMap<>();
  private final Map<Discovery, Subscription> discoveries = new ConcurrentHashMap<>();
  private final DanglingReferences dangling;
  private final AtomicBoolean ticking = new AtomicBoolean();

  /** It is shown what is read from when it is set. There is one at a time. */
  final OptionalService<GuideAudit> audit = new OptionalService<>();

  private volatile Set<String> followedOrigins = Collections.emptySet();
  private volatile boolean closed;
  private long retryAt = Long.MAX_VALUE;

  public GuideUpdater(
      GuideStore store,
      Receiver receiver,
      ReceiverClock clock,
      Findings findings,
      GuideSettings settings) {
    this.store = store;
    this.receiver = receiver;
    this.clock = clock;
    this.findings = findings;
    this.settings = settings;
    formats = new FormatRegistry(findings);
    host = new HostState(clock, findings);
    listeners = new GuideListeners(findings);
    commits =
        new CommitBatcher(
            store,
            new CommitDeferralPolicy(store.writer(), clock, settings),
            this::closeCommit,
            () -> receiver.execute(() -> {}),
            this::committed);
    tracker = new OriginTracker(store.writer(), commits, clock);
    serviceLists = new SltServiceLists(store, findings);
    dangling = new DanglingReferences(commits, findings);
    guide =
        new StoredGuide(
            store,
            formats,
            host,
            tracker,
            clock,
            dangling,
            commits::awaited,
            settings.affiliation,
            serviceLists);
    maintenance = new GuideMaintenance(store.writer(), commits, clock);
    follower = new EntryPointFollower(settings.entryPoints);
    entryPoints = new EntryPointWatch(findings, settings.needsEntryPoint);
    checkEntryPoints();
    recordings = receiver.overhear(new RecordingEndListener(this::recordingEnded));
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
          react(UncommittedChanges.everything());
        });
    onWorker(() -> maintenance.summarise(format.name(), formats));
  }

  public void remove(GuideFormat format) {
    formats.remove(format);
    onWorker(
        () -> {
          stop(format);
          commits.commit();
          react(UncommittedChanges.everything());
        });
  }

  public void add(Discovery discovery) {
    if (!settings.filter.discovers()) {
      return;
    }
    DiscoveredEntryPoints found = new DiscoveredEntryPoints(new Found());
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
      commits.close(() -> tracker.keep(true));
    } finally {
      listeners.close();
    }
  }

  private void checkEntryPoints() {
    entryPoints.check(
        follower.hasSource(),
        discoveries.keySet().stream().anyMatch(Discovery::isSearching),
        clock.elapsedMillis());
  }

  private void onTick() throws IOException {
    checkEntryPoints();
    if (commits.takeFailure()) {
      retryAt = Math.min(retryAt, clock.elapsedMillis() + RETRY_MILLIS);
    }
    if (clock.elapsedMillis() >= retryAt) {
      // A rollback lost objects that the receiver counts as delivered. New subscriptions get them
      // again.
      retryAt = Long.MAX_VALUE;
      restartReceptions();
    }
    receptions.values().forEach(FormatReception::tick);
    serviceLists.tick(clock.elapsedMillis());
    boolean passed = maintenance.passedBoundary();
    if (settings.evicts) {
      maintenance.evict();
    }
    commits.commit();
    if (areas.needsServices()) {
      guide.inspect(areas::read);
    }
    if (areas.hasChanged(host.track(), clock.now()) || passed) {
      react(UncommittedChanges.everything());
    }
  }

  private void restartReceptions() {
    for (GuideFormat format : new ArrayList<>(receptions.keySet())) {
      stop(format);
      start(format);
    }
    follower.apply();
  }

  private void recordingEnded() {
    tracker.recordingEnded();
    onWorker(this::mergeUnclaimed);
  }

  private void mergeUnclaimed() throws IOException {
    Set<String> named = new HashSet<>(followedOrigins);
    settings.entryPoints.forEach(entryPoint -> named.add(entryPoint.origin()));
    UnclaimedOrigins.mergeAll(store, formats.quiet(), named, sinkOf(""), findings);
  }

  private void closeCommit(boolean mayBeWhole) throws IOException {
    tracker.closeCommit(mayBeWhole);
  }

  private void start(GuideFormat format) {
    FormatReception reception = format.start(receiver, sinkOf(format.name()), settings.filter);
    receptions.put(format, reception);
    follower.add(reception);
  }

  private GuideSink sinkOf(String format) {
    return new StoreSink(
        format, store.writer(), commits, tracker, findings, clock, audit, formats, this::originAt);
  }

  private void stop(GuideFormat format) {
    FormatReception reception = receptions.remove(format);
    if (reception != null) {
      follower.remove(reception);
      reception.close();
      commits.awaiting(format.name(), 0);
    }
  }

  private String originAt(String place) {
    String origin = settings.origin.isEmpty() ? place : settings.origin;
    follower.overheard(origin);
    return origin;
  }

  private Subscription announce(EntryPoint found) {
    EntryPoint entryPoint = settings.origin.isEmpty() ? found : found.withOrigin(settings.origin);
    onWorker(
        () -> {
          Map<String, String> merges = follower.addRoot(entryPoint);
          follow();
          for (Map.Entry<String, String> merge : merges.entrySet()) {
            sinkOf("").merge(merge.getKey(), merge.getValue());
          }
        });
    return () ->
        onWorker(
            () -> {
              follower.removeRoot(entryPoint);
              follow();
            });
  }

  private void follow() {
    guide.inspect(follower::survey);
    follower.apply();
    commits.following(follower.liveSessions());
    followedOrigins = Collections.unmodifiableSet(follower.liveOrigins());
    if (!follower.places().isEmpty()) {
      // It runs after all the entry points that changed together, so that none displaces another.
      onWorker(() -> tracker.carry(follower.places()));
    }
  }

  private void committed(UncommittedChanges changed) {
    boolean waitEnded;
    try {
      if (!changed.isEmpty() && !commits.expectsMore()) {
        guide.inspect(dangling::audit);
      }
      adapt(changed);
    } finally {
      waitEnded = commits.publishAwaited();
    }
    listeners.tell(waitEnded && changed.isEmpty() ? UncommittedChanges.everything() : changed);
  }

  private void react(UncommittedChanges changed) {
    adapt(changed);
    listeners.tell(changed);
  }

  private void adapt(UncommittedChanges changed) {
    if (changed.affectsAccesses()) {
      follow();
    }
    if (changed.affectsServiceList()) {
      areas.forget();
    }
  }

  private void onWorker(IoRunnable task) {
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
        onWorker(() -> react(UncommittedChanges.everything()));
      }
    }

    @Override
    public boolean isConfigured() {
      return settings.entryPoints.stream().anyMatch(one -> !one.address().isPresent());
    }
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
            tracker.delete(origin);
            restartReceptions();
            commits.commit();
          });
    }

    private void prompt(IoConsumer<FormatReception> prompt) {
      onWorker(
          () -> {
            for (FormatReception reception : new ArrayList<>(receptions.values())) {
              prompt.accept(reception);
            }
          });
    }
  }
}
