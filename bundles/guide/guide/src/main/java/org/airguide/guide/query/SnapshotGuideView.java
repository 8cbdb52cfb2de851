package org.airguide.guide.query;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.NowNext;
import org.airguide.api.guide.Offer;
import org.airguide.api.guide.Permission;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Previewed;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.guide.HostState;
import org.airguide.guide.ingest.OriginTracker;
import org.airguide.store.read.StoreSnapshot;
import org.airguide.store.search.SearchQuery;

/** Hands each question to the class that answers it. */
final class SnapshotGuideView implements GuideView {
  private final FragmentLookup lookup;
  private final ProgrammeQuery programmes;
  private final PermissionQuery permissions;
  private final HostState host;
  private final OriginTracker tracker;
  private final IntSupplier awaited;

  SnapshotGuideView(
      FragmentLookup lookup, HostState host, OriginTracker tracker, IntSupplier awaited) {
    this.tracker = tracker;
    this.lookup = lookup;
    this.programmes = new ProgrammeQuery(lookup);
    this.permissions = new PermissionQuery(lookup, host.track());
    this.host = host;
    this.awaited = awaited;
  }

  @Override
  public Optional<Instant> time() {
    return lookup.time();
  }

  @Override
  public List<Service> services(Viewer viewer) {
    return permissions.services(viewer);
  }

  @Override
  public List<Service> servicesOutOfReach(Viewer viewer) {
    return permissions.servicesOutOfReach(viewer);
  }

  @Override
  public Optional<Instant> lastHeard(Key service) {
    return lookup.read(store -> tracker.lastHeard(store, service));
  }

  @Override
  public void programmes(Key service, Span span, Predicate<? super Programme> visitor) {
    programmes.programmes(service, span, visitor);
  }

  @Override
  public NowNext nowNext(Key service) {
    return programmes.nowNext(service);
  }

  @Override
  public void search(String words, Span span, Predicate<? super Programme> visitor) {
    programmes.search(words, span, visitor, SearchQuery.Match.values());
  }

  @Override
  public void searchTitles(String words, Span span, Predicate<? super Programme> visitor) {
    programmes.search(words, span, visitor, SearchQuery.Match.TITLE);
  }

  @Override
  public Optional<Span> coverage() {
    return programmes.coverage(services(Viewer.ANYONE));
  }

  @Override
  public List<String> origins() {
    return lookup.read(StoreSnapshot::origins);
  }

  @Override
  public <F extends Fragment> Optional<F> find(Key key, Class<F> type) {
    return lookup.find(key, type);
  }

  @Override
  public <F extends Fragment> void forEach(Class<F> type, Consumer<? super F> action) {
    lookup.forEach(type, action);
  }

  @Override
  public Optional<byte[]> picture(String origin, String uri) {
    return lookup.read(store -> store.picture(origin, uri));
  }

  @Override
  public Completeness completeness() {
    return lookup.read(store -> new CompletenessCount(store, awaited));
  }

  @Override
  public List<Tuning> tunings(Key service, Viewer viewer) {
    return new TuningQuery(lookup, service, programmes.current(service), false)
        .best(viewer, host.capabilities());
  }

  @Override
  public List<Tuning> tunings(Programme programme, Viewer viewer) {
    return new TuningQuery(lookup, programme.service(), Collections.singletonList(programme), true)
        .best(viewer, host.capabilities());
  }

  @Override
  public Permission permission(Key service, Viewer viewer) {
    return permissions.of(service, programmes.current(service), viewer);
  }

  @Override
  public Permission permission(Programme programme, Viewer viewer) {
    return permissions.of(programme.service(), Collections.singletonList(programme), viewer);
  }

  @Override
  public List<Offer> offers(Viewer viewer) {
    return new OfferQuery(lookup, viewer).all();
  }

  @Override
  public List<Offer> offers(Key service, Viewer viewer) {
    return new OfferQuery(lookup, viewer).including(service);
  }

  @Override
  public List<Offer> offers(Programme programme, Viewer viewer) {
    return new OfferQuery(lookup, viewer).including(programme);
  }

  @Override
  public Optional<Preview> preview(Key service, Preview.Usage usage, Viewer viewer) {
    return preview(service, usage, () -> tunings(service, viewer), new ArrayList<>());
  }

  @Override
  public Optional<Preview> preview(Programme programme, Preview.Usage usage, Viewer viewer) {
    List<Previewed> owners = new ArrayList<>();
    programme.content().ifPresent(owners::add);
    owners.addAll(lookup.resolve(programme.service(), programme.scheduleIds(), Schedule.class));
    return preview(programme.service(), usage, () -> tunings(programme, viewer), owners);
  }

  @Override
  public List<Interactivity> interactivities(Key service) {
    return new InteractivityQuery(lookup, service, programmes.current(service)).active();
  }

  @Override
  public List<SessionRequest> sessions(Interactivity interactivity) {
    return new ServiceSessionQuery(lookup).interactivity(interactivity);
  }

  @Override
  public List<NotificationChannel> notificationChannels() {
    return lookup.roaming.channels();
  }

  @Override
  public List<NotificationChannel> notificationChannels(Key service) {
    return new ServiceSessionQuery(lookup).notifications(service);
  }

  @Override
  public List<Schedule.Entry> cachecasts(Key service) {
    Map<Instant, List<Schedule.Entry>> byStart = new TreeMap<>();
    for (Key key : lookup.read(store -> store.distributingSchedules(service))) {
      for (Schedule.Entry entry :
          lookup
              .find(key, Schedule.class)
              .map(Schedule::contents)
              .orElse(Collections.emptyList())) {
        entry.distributions().stream()
            .map(window -> window.span().start().orElse(Instant.MIN))
            .min(Comparator.naturalOrder())
            .ifPresent(
                start -> byStart.computeIfAbsent(start, time -> new ArrayList<>()).add(entry));
      }
    }
    return byStart.values().stream().flatMap(List::stream).collect(Collectors.toList());
  }

  /** The first owner's preview for the use, or else the first that has no stated use. */
  private Optional<Preview> preview(
      Key service, Preview.Usage usage, Supplier<List<Tuning>> tunings, List<Previewed> owners) {
    if (usage == Preview.Usage.SWITCHING || usage == Preview.Usage.BLACKOUT) {
      tunings.get().stream().findFirst().ifPresent(best -> owners.add(0, best.access()));
    }
    lookup.find(service, Service.class).ifPresent(owners::add);
    for (Preview.Usage wanted : Arrays.asList(usage, Preview.Usage.UNSPECIFIED)) {
      for (Previewed owner : owners) {
        Optional<Preview> preview =
            Optional.ofNullable(owner.previewIds().get(wanted))
                .flatMap(id -> lookup.resolve(service, id, Preview.class));
        if (preview.isPresent()) {
          return preview;
        }
      }
    }
    return Optional.empty();
  }
}
