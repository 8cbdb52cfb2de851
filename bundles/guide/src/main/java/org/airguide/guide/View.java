package org.airguide.guide;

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
import org.airguide.store.Snapshot;

/** Hands each question to the class that answers it. */
final class View implements GuideView {
  private final Catalogue catalogue;
  private final Listings listings;
  private final Permissions permissions;
  private final Host host;
  private final Reach reach;
  private final IntSupplier awaited;

  View(Catalogue catalogue, Host host, Reach reach, IntSupplier awaited) {
    this.reach = reach;
    this.catalogue = catalogue;
    this.listings = new Listings(catalogue);
    this.permissions = new Permissions(catalogue, host.track());
    this.host = host;
    this.awaited = awaited;
  }

  @Override
  public Optional<Instant> time() {
    return catalogue.time();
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
    return catalogue.read(store -> reach.lastHeard(store, service));
  }

  @Override
  public List<Programme> programmes(Key service, Span span) {
    return listings.programmes(service, span);
  }

  @Override
  public NowNext nowNext(Key service) {
    return listings.nowNext(service);
  }

  @Override
  public void search(String words, Span span, Predicate<? super Programme> visitor) {
    listings.search(words, span, visitor);
  }

  @Override
  public Optional<Span> coverage() {
    return listings.coverage(services(Viewer.ANYONE));
  }

  @Override
  public List<String> origins() {
    return catalogue.read(Snapshot::origins);
  }

  @Override
  public <F extends Fragment> Optional<F> find(Key key, Class<F> type) {
    return catalogue.find(key, type);
  }

  @Override
  public <F extends Fragment> void forEach(Class<F> type, Consumer<? super F> action) {
    catalogue.forEach(type, action);
  }

  @Override
  public Optional<byte[]> picture(String origin, String uri) {
    return catalogue.read(store -> store.picture(origin, uri));
  }

  @Override
  public Completeness completeness() {
    return catalogue.read(store -> new Progress(store, awaited));
  }

  @Override
  public List<Tuning> tunings(Key service, Viewer viewer) {
    return new Tunings(catalogue, service, listings.current(service), false)
        .best(viewer, host.capabilities());
  }

  @Override
  public List<Tuning> tunings(Programme programme, Viewer viewer) {
    return new Tunings(catalogue, programme.service(), Collections.singletonList(programme), true)
        .best(viewer, host.capabilities());
  }

  @Override
  public Permission permission(Key service, Viewer viewer) {
    return permissions.of(service, listings.current(service), viewer);
  }

  @Override
  public Permission permission(Programme programme, Viewer viewer) {
    return permissions.of(programme.service(), Collections.singletonList(programme), viewer);
  }

  @Override
  public List<Offer> offers(Viewer viewer) {
    return new Offers(catalogue, viewer).all();
  }

  @Override
  public List<Offer> offers(Key service, Viewer viewer) {
    return new Offers(catalogue, viewer).including(service);
  }

  @Override
  public List<Offer> offers(Programme programme, Viewer viewer) {
    return new Offers(catalogue, viewer).including(programme);
  }

  @Override
  public Optional<Preview> preview(Key service, Preview.Usage usage, Viewer viewer) {
    return preview(service, usage, () -> tunings(service, viewer), new ArrayList<>());
  }

  @Override
  public Optional<Preview> preview(Programme programme, Preview.Usage usage, Viewer viewer) {
    List<Previewed> owners = new ArrayList<>();
    programme.content().ifPresent(owners::add);
    owners.addAll(catalogue.resolve(programme.service(), programme.scheduleIds(), Schedule.class));
    return preview(programme.service(), usage, () -> tunings(programme, viewer), owners);
  }

  @Override
  public List<Interactivity> interactivities(Key service) {
    return new Interactivities(catalogue, service, listings.current(service)).active();
  }

  @Override
  public List<SessionRequest> sessions(Interactivity interactivity) {
    return new Carriers(catalogue).interactivity(interactivity);
  }

  @Override
  public List<NotificationChannel> notificationChannels() {
    return catalogue.roaming.channels();
  }

  @Override
  public List<NotificationChannel> notificationChannels(Key service) {
    return new Carriers(catalogue).notifications(service);
  }

  @Override
  public List<Schedule.Entry> cachecasts(Key service) {
    Map<Instant, List<Schedule.Entry>> byStart = new TreeMap<>();
    for (Key key : catalogue.referrerKeys(service, Schedule.class)) {
      for (Schedule.Entry entry :
          catalogue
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
    catalogue.find(service, Service.class).ifPresent(owners::add);
    for (Preview.Usage wanted : Arrays.asList(usage, Preview.Usage.UNSPECIFIED)) {
      for (Previewed owner : owners) {
        Optional<Preview> preview =
            Optional.ofNullable(owner.previewIds().get(wanted))
                .flatMap(id -> catalogue.resolve(service, id, Preview.class));
        if (preview.isPresent()) {
          return preview;
        }
      }
    }
    return Optional.empty();
  }
}
