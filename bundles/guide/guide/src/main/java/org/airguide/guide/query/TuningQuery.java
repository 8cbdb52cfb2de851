package org.airguide.guide.query;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.host.Capabilities;
import org.airguide.api.model.Access;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Languages;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Window;
import org.airguide.base.model.SltEntry;

/** Chooses among the accesses of one service (OMA BCAST Service Guide 1.1, 5.8). */
final class TuningQuery {
  /** The order of precedence of 5.8.5, best first. */
  private enum Tier {
    CONTENT_DEFAULT,
    SERVICE_DEFAULT,
    SERVICE,
    SERVICE_OTHER,
    CONTENT_OTHER
  }

  private final FragmentLookup lookup;
  private final ProgrammeQuery query;
  private final Key service;
  private final List<Programme> programmes;
  private final boolean picked;
  private final Map<String, String> soundTracks = new LinkedHashMap<>();
  private final List<Candidate> candidates = new ArrayList<>();

  /**
   * Those of the service as a whole, and the ids of the accesses that programmes put in their
   * place.
   */
  private final List<Candidate> generic = new ArrayList<>();

  private final Set<String> overriding = new HashSet<>();

  /**
   * Gathers the candidates.
   *
   * @param programmes what is on now, or the one that the viewer picked
   */
  TuningQuery(FragmentLookup lookup, Key service, List<Programme> programmes, boolean picked) {
    this.lookup = lookup;
    this.query = new ProgrammeQuery(lookup);
    this.service = service;
    this.programmes = programmes;
    this.picked = picked;
    programmes.forEach(
        programme ->
            programme.content().ifPresent(content -> soundTracks.putAll(content.audioLanguages())));
    if (soundTracks.isEmpty()) {
      lookup
          .find(service, Service.class)
          .ifPresent(found -> soundTracks.putAll(found.audioLanguages()));
    }
    gather();
  }

  /**
   * The viewer's language overrides the default schedule. Then come network, and the most bandwidth
   * that fits.
   */
  List<Tuning> best(Viewer viewer, Capabilities device) {
    Set<Key> taken = new HashSet<>();
    return candidates.stream()
        .filter(one -> one.resolvedAccess.suits(device))
        .sorted(
            Comparator.<Candidate, Boolean>comparing(one -> one.resolvedAccess.isForMachines())
                .thenComparing(one -> one.resolvedAccess.isLocked(device))
                .thenComparingInt(one -> one.languageRank(viewer))
                .thenComparing(one -> one.tier)
                .thenComparing(one -> one.since)
                .thenComparingInt(one -> one.resolvedAccess.networkRank(device))
                .thenComparingLong(one -> -one.resolvedAccess.bandwidth()))
        .filter(one -> taken.add(one.resolvedAccess.access().key()))
        .map(one -> one.resolvedAccess)
        .collect(Collectors.toList());
  }

  private void gather() {
    List<Schedule> schedules = new ArrayList<>();
    Set<Key> keys = new LinkedHashSet<>(lookup.read(store -> store.tuningSchedules(service)));
    programmes.forEach(one -> one.scheduleIds().forEach(id -> keys.add(service.sibling(id))));
    for (Key key : keys) {
      lookup.find(key, Schedule.class).filter(this::hasAccesses).ifPresent(schedules::add);
    }
    Set<String> onDemand = new HashSet<>();
    schedules.stream()
        .filter(Schedule::isOnDemand)
        .forEach(schedule -> schedule.contents().forEach(entry -> onDemand.add(entry.id())));
    addGeneric(schedules);
    for (Schedule schedule : schedules) {
      for (Schedule.Entry entry : schedule.contents()) {
        if (schedule.isOnDemand() ? picked : !onDemand.contains(entry.id())) {
          since(schedule, entry).ifPresent(since -> addContent(schedule, entry, since));
        }
      }
    }
    if (picked && onDemand.contains(programmes.get(0).contentId())) {
      return;
    }
    generic.stream()
        .filter(
            one ->
                overriding.isEmpty() || overriding.contains(one.resolvedAccess.access().key().id()))
        .forEach(candidates::add);
    // The service's own accesses carry the languages that no schedule is dedicated to (5.8.4.1).
    List<String> dedicated =
        candidates.stream()
            .filter(one -> one.tier != Tier.SERVICE)
            .flatMap(one -> one.resolvedAccess.languages().stream())
            .collect(Collectors.toList());
    List<String> rest = new ArrayList<>(soundTracks.values());
    rest.removeIf(tag -> Languages.rank(tag, dedicated) != Integer.MAX_VALUE);
    candidates.stream()
        .filter(one -> one.tier.compareTo(Tier.SERVICE) <= 0)
        .forEach(one -> one.resolvedAccess.assumeLanguages(rest));
  }

  /**
   * When the entry's window began, if the entry applies. Of overlapping ones the earliest leads
   * (5.8.6).
   */
  private Optional<Instant> since(Schedule schedule, Schedule.Entry entry) {
    Optional<Programme> listed =
        programmes.stream().filter(one -> one.contentId().equals(entry.id())).findFirst();
    if (listed.isPresent() && (entry.presentations().isEmpty() || schedule.isOnDemand())) {
      return Optional.of(listed.get().start());
    }
    return Stream.concat(
            entry.presentations().stream().map(window -> query.spanOf(service, entry.id(), window)),
            entry.distributions().stream().map(Window::span))
        .filter(
            span ->
                picked
                    ? listed
                        .filter(one -> span.overlaps(new Span(one.start(), one.stop())))
                        .isPresent()
                    : lookup.isNow(span))
        .map(span -> span.start().orElse(Instant.MIN))
        .findFirst();
  }

  private boolean hasAccesses(Schedule schedule) {
    return !schedule.accessIds().isEmpty()
        || schedule.contents().stream().anyMatch(entry -> !entry.accessIds().isEmpty())
        || !lookup.referrerKeys(schedule.key(), Access.class).isEmpty();
  }

  private void addGeneric(List<Schedule> schedules) {
    for (Schedule schedule : schedules) {
      if (schedule.contents().isEmpty()
          && schedule.interactivities().isEmpty()
          && !schedule.isOnDemand()) {
        addService(
            schedule.key(),
            schedule.accessIds(),
            schedule.isDefault() ? Tier.SERVICE_DEFAULT : Tier.SERVICE_OTHER,
            schedule.audioLanguageId());
      }
    }
    Optional<Service> found = lookup.find(service, Service.class);
    List<String> named = found.map(Service::accessIds).orElse(Collections.emptyList());
    addService(service, named, Tier.SERVICE, Optional.empty());
    for (SltEntry entry : found.map(lookup.serviceLists::of).orElse(Collections.emptyList())) {
      SltAccess access = new SltAccess(service, entry);
      if (access.isEnough()) {
        ResolvedAccess resolvedAccess = new ResolvedAccess(lookup, access, Collections.emptyList());
        generic.add(new Candidate(resolvedAccess, Tier.SERVICE, Instant.MIN));
      }
    }
  }

  private void addContent(Schedule schedule, Schedule.Entry entry, Instant since) {
    List<FileEntry> files =
        lookup
            .find(service.sibling(entry.id()), Content.class)
            .map(Content::files)
            .orElse(Collections.emptyList());
    for (Access access : lookup.referrers(schedule.key(), Access.class)) {
      Tier tier = schedule.isDefault() ? Tier.CONTENT_DEFAULT : Tier.CONTENT_OTHER;
      candidates.add(
          candidate(
              new ResolvedAccess(lookup, access, files), tier, since, entry.audioLanguageId()));
    }
    // A programme's own list replaces the service's. A download beside it replaces nothing.
    if (!entry.presentations().isEmpty()) {
      overriding.addAll(entry.accessIds());
    }
    // Those of the service that it names again keep their rank, and divide the others.
    Tier tier = entry.presentations().isEmpty() ? Tier.CONTENT_OTHER : Tier.CONTENT_DEFAULT;
    for (Access access : lookup.resolve(schedule.key(), entry.accessIds(), Access.class)) {
      Optional<String> location = entry.location(access.key().id());
      if (!location.isPresent()
          && generic.stream()
              .anyMatch(one -> one.resolvedAccess.access().key().equals(access.key()))) {
        tier = Tier.CONTENT_OTHER;
      } else {
        ResolvedAccess resolvedAccess = new ResolvedAccess(lookup, access, files);
        resolvedAccess.locate(location);
        candidates.add(candidate(resolvedAccess, tier, since, entry.audioLanguageId()));
      }
    }
  }

  private void addService(Key target, List<String> named, Tier tier, Optional<String> soundTrack) {
    Optional<Instant> time =
        picked && !lookup.isNow(new Span(programmes.get(0).start(), programmes.get(0).stop()))
            ? Optional.of(programmes.get(0).start())
            : lookup.time();
    List<Access> accesses = lookup.resolve(target, named, Access.class);
    accesses.addAll(lookup.referrers(target, Access.class));
    for (Access access : accesses) {
      ResolvedAccess resolvedAccess = new ResolvedAccess(lookup, access, Collections.emptyList());
      if (resolvedAccess.isOnAt(time)) {
        generic.add(candidate(resolvedAccess, tier, Instant.MIN, soundTrack));
      }
    }
  }

  private Candidate candidate(
      ResolvedAccess resolvedAccess, Tier tier, Instant since, Optional<String> soundTrack) {
    soundTrack
        .map(soundTracks::get)
        .ifPresent(tag -> resolvedAccess.assumeLanguages(Collections.singleton(tag)));
    return new Candidate(resolvedAccess, tier, since);
  }

  private static final class Candidate {
    final ResolvedAccess resolvedAccess;
    final Tier tier;
    final Instant since;

    Candidate(ResolvedAccess resolvedAccess, Tier tier, Instant since) {
      this.resolvedAccess = resolvedAccess;
      this.tier = tier;
      this.since = since;
    }

    // Varieties of one language count alike here: "en" against "en-GB" must not outrank precedence.
    int languageRank(Viewer viewer) {
      return resolvedAccess.languages().stream()
              .mapToInt(tag -> Languages.rank(tag, viewer.languages()))
              .min()
              .orElse(Integer.MAX_VALUE)
          / 2;
    }
  }
}
