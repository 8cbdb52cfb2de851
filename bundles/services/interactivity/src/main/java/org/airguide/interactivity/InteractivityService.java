package org.airguide.interactivity;

import static java.util.Collections.emptyMap;
import static java.util.Collections.emptySet;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import java.io.ByteArrayInputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideView;
import org.airguide.api.host.Capabilities;
import org.airguide.api.host.HostCapabilities;
import org.airguide.api.http.HttpClient;
import org.airguide.api.interactivity.InteractiveMedia;
import org.airguide.api.interactivity.Prompt;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.concurrent.DaemonThreads;
import org.airguide.base.concurrent.ListenerQueue;
import org.airguide.store.GuideStore;
import org.jspecify.annotations.Nullable;

/** Follows interactivity, with no framework and no timer of its own. Any thread may call it. */
public final class InteractivityService implements InteractiveMedia, AutoCloseable {
  private static final int MAX_AHEAD = 32;

  private final InteractivitySettings settings;
  private final Guide guide;
  private final GuideControl control;
  private final Receiver receiver;
  private final ReceiverClock clock;
  private final Findings findings;
  private final MediaDocumentStore documents;
  private final Runnable changed;

  private final List<ViewerSession> watches = new CopyOnWriteArrayList<>();
  private final Map<String, MediaSessions> mediaSessions = new HashMap<>();
  private final AtomicBoolean outdated = new AtomicBoolean(true);
  private final ExecutorService threads =
      Executors.newCachedThreadPool(DaemonThreads.named("airguide-interactivity-viewer"));
  private volatile @Nullable HttpClient client;
  private volatile @Nullable HostCapabilities host;
  private volatile Capabilities device = Capabilities.ANY;
  private final Subscription recordingFeed;
  private Map<Interactivity, List<SessionRequest>> ahead = emptyMap();
  private boolean closed;

  /** It runs {@code changed} when a {@link #tick} is due sooner than usual. */
  public InteractivityService(
      InteractivitySettings settings,
      Guide guide,
      GuideControl control,
      GuideStore store,
      Receiver receiver,
      ReceiverClock clock,
      Findings findings,
      Runnable changed) {
    this.settings = settings;
    this.guide = guide;
    this.control = control;
    this.receiver = receiver;
    this.clock = clock;
    this.findings = findings;
    this.changed = changed;
    documents = new MediaDocumentStore(store, settings, clock, findings);
    recordingFeed = receiver.overhear(new RecordedMediaListener(gatherer(""), receiver));
  }

  public void setClient(@Nullable HttpClient service) {
    client = service;
  }

  public void setCapabilities(@Nullable HostCapabilities service) {
    host = service;
  }

  /** Call it when the guide has changed. */
  public void guideChanged() {
    outdated.set(true);
  }

  @Override
  public Subscription watch(Key service, Consumer<List<Prompt>> viewer) {
    ListenerQueue<List<Prompt>> queue =
        new ListenerQueue<>(
            threads,
            (old, latest) -> latest,
            viewer,
            thrown ->
                findings.report(InteractivityFinding.PLUG_IN, "a viewer", "it threw " + thrown));
    ViewerSession session = new ViewerSession(service, documents, settings, clock, changed, queue);
    watches.add(session);
    changed.run();
    return () -> {
      watches.remove(session);
      session.close();
      changed.run();
    };
  }

  @Override
  public void offer(String origin, byte[] document) {
    gatherer(origin).takeDocument(() -> new ByteArrayInputStream(document), "the host", true);
  }

  /** Call it about once a second. It asks the guide while anyone watches. */
  public synchronized void tick() {
    if (closed) {
      return;
    }
    device = askHost();
    Set<String> live = clock.followsRecording() ? emptySet() : control.followedOrigins();
    Map<Interactivity, List<SessionRequest>> wanted = new LinkedHashMap<>();
    Set<Key> due = new HashSet<>();
    try {
      for (ViewerSession session : watches) {
        Map<Interactivity, List<SessionRequest>> active =
            guide.ask(view -> withSessions(view, view.interactivities(session.service)));
        wanted.putAll(active);
        due.addAll(session.update(new ArrayList<>(active.keySet()), device));
      }
      if (settings.preListens && !live.isEmpty() && outdated.getAndSet(false)) {
        ahead = guide.ask(view -> withSessions(view, preListened(view, live)));
      }
    } catch (UncheckedIOException reportedByTheStore) {
      return;
    }
    ahead.forEach(
        (fragment, sessions) -> {
          if (!isOver(fragment)) {
            wanted.put(fragment, sessions);
          }
        });
    supply(wanted, live, due);
  }

  @Override
  public synchronized void close() {
    closed = true;
    recordingFeed.close();
    mediaSessions.values().forEach(MediaSessions::close);
    watches.forEach(ViewerSession::close);
    threads.shutdown();
  }

  private void supply(
      Map<Interactivity, List<SessionRequest>> wanted, Set<String> live, Set<Key> due) {
    Map<String, Map<Interactivity, List<SessionRequest>>> byOrigin = new HashMap<>();
    wanted.forEach(
        (fragment, sessions) ->
            byOrigin
                .computeIfAbsent(fragment.key().origin(), any -> new LinkedHashMap<>())
                .put(fragment, sessions));
    // Playing a recording, or opening a kept guide, must not lead to the addresses that it names.
    byOrigin.keySet().retainAll(live);
    for (String origin : new ArrayList<>(mediaSessions.keySet())) {
      if (!byOrigin.containsKey(origin)) {
        requireNonNull(mediaSessions.remove(origin)).close();
      }
    }
    HttpClient web = client;
    byOrigin.forEach(
        (origin, own) -> {
          MediaSessions media =
              mediaSessions.computeIfAbsent(
                  origin, any -> new MediaSessions(gatherer(origin), receiver, settings, findings));
          media.listen(own);
          media.retain(own.keySet());
          own.forEach(
              (fragment, sessions) -> {
                if (web != null) {
                  media.pull(
                      web,
                      fragment,
                      !sessions.isEmpty(),
                      due.contains(fragment.key()) || lacks(fragment),
                      clock.elapsedMillis());
                }
              });
        });
  }

  private boolean lacks(Interactivity fragment) {
    List<MediaDocument> own =
        documents.all().stream()
            .filter(document -> document.belongsTo(fragment) && !document.hasExpired(clock.now()))
            .collect(toList());
    return own.isEmpty()
        || own.stream().anyMatch(document -> document.awaited(device).findAny().isPresent());
  }

  private boolean isOver(Interactivity fragment) {
    Optional<Instant> now = clock.confirmedNow();
    return now.isPresent()
        && !fragment.windows().isEmpty()
        && fragment.windows().stream().noneMatch(new Span(now.get(), null)::overlaps);
  }

  private List<Interactivity> preListened(GuideView view, Set<String> live) {
    List<Interactivity> found = new ArrayList<>();
    view.forEach(
        Interactivity.class,
        fragment -> {
          if (fragment.preListens()
              && live.contains(fragment.key().origin())
              && !isOver(fragment)
              && found.size() <= MAX_AHEAD) {
            found.add(fragment);
          }
        });
    if (found.size() > MAX_AHEAD) {
      findings.report(
          InteractivityFinding.LIMIT,
          "the guide",
          "more than " + MAX_AHEAD + " interactivities ask for pre-listening");
    }
    return found.subList(0, Math.min(found.size(), MAX_AHEAD));
  }

  private static Map<Interactivity, List<SessionRequest>> withSessions(
      GuideView view, List<Interactivity> fragments) {
    Map<Interactivity, List<SessionRequest>> sessions = new LinkedHashMap<>();
    fragments.forEach(fragment -> sessions.put(fragment, view.sessions(fragment)));
    return sessions;
  }

  private MediaCollector gatherer(String origin) {
    return new MediaCollector(origin, documents, () -> device, findings, changed);
  }

  private Capabilities askHost() {
    HostCapabilities source = host;
    try {
      return source == null ? Capabilities.ANY : requireNonNull(source.now(), "it gave null");
    } catch (RuntimeException e) {
      findings.report(InteractivityFinding.PLUG_IN, "the host", e.toString());
      return device;
    }
  }
}
