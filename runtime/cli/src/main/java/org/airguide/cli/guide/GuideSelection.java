package org.airguide.cli.guide;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.collections.LongSet;
import org.jspecify.annotations.Nullable;

/** The services and programmes that the options ask for. */
final class GuideSelection {

  final GuideView view;
  final Viewer viewer;
  final List<Service> services;
  private final List<String> unknownNames = new ArrayList<>();
  private final boolean hasServices;
  private final boolean narrowed;
  private final @Nullable String search;

  private final boolean titlesOnly;

  /** A hash of each content that the search finds on a service. The table needs none. */
  private @Nullable LongSet found;

  GuideSelection(
      GuideView view,
      Viewer viewer,
      List<String> names,
      @Nullable String search,
      boolean titlesOnly) {
    this.view = view;
    this.viewer = viewer;
    this.search = search;
    this.titlesOnly = titlesOnly;
    services = new ArrayList<>(view.services(viewer));
    hasServices = !services.isEmpty();
    narrowed = !names.isEmpty() || search != null;
    names.stream()
        .filter(name -> services.stream().noneMatch(service -> isCalled(service, name)))
        .forEach(unknownNames::add);
    services.removeIf(
        service -> !names.isEmpty() && names.stream().noneMatch(name -> isCalled(service, name)));
  }

  /** Shows what the search finds on the chosen services, best first. */
  void hits(Predicate<Programme> visitor) {
    Set<Key> chosen = services.stream().map(Service::key).collect(Collectors.toSet());
    Predicate<Programme> ofChosen = hit -> !chosen.contains(hit.service()) || visitor.test(hit);
    if (titlesOnly) {
      view.searchTitles(requireNonNull(search), Span.ALWAYS, ofChosen);
    } else {
      view.search(requireNonNull(search), Span.ALWAYS, ofChosen);
    }
  }

  /** Readies a search for a listing by service, which has only the services with a hit. */
  void groupHits() {
    if (search != null) {
      LongSet hashes = new LongSet();
      Set<Key> withHits = new HashSet<>();
      hits(
          hit -> {
            hashes.add(hashOf(hit));
            withHits.add(hit.service());
            return true;
          });
      found = hashes;
      services.removeIf(service -> !withHits.contains(service.key()));
    }
  }

  boolean isSearch() {
    return search != null;
  }

  /** Why there is nothing to print, if so. */
  Optional<String> lack(String source) {
    if (!hasServices) {
      return Optional.of("no guide with a service was found in " + source);
    } else if (!unknownNames.isEmpty()) {
      return Optional.of("no service has the id, name or channel '" + unknownNames.get(0) + "'");
    }
    return search != null && (found == null ? isEmpty(this::hits) : services.isEmpty())
        ? Optional.of("no programme matches '" + search + "'")
        : Optional.empty();
  }

  /** Whether it is less than the whole guide. */
  boolean isNarrowed() {
    return narrowed;
  }

  boolean hasProgramme() {
    return services.stream().anyMatch(one -> !isEmpty(visitor -> programmes(one, visitor)));
  }

  void programmes(Service service, Predicate<Programme> visitor) {
    view.programmes(service.key(), Span.ALWAYS, one -> !includes(one) || visitor.test(one));
  }

  /** Whether the search, if its hits have been grouped, has found it. */
  boolean includes(Programme programme) {
    return found == null || found.contains(hashOf(programme));
  }

  String text(Texts texts) {
    return texts.in(viewer.languages());
  }

  String title(Programme programme) {
    return programme.title(viewer.languages());
  }

  private static long hashOf(Programme programme) {
    Key service = programme.service();
    return (KeyHash.of(service.origin()) * 31 + KeyHash.of(service.id())) * 31
        + KeyHash.of(programme.contentId());
  }

  private static boolean isEmpty(Consumer<Predicate<Programme>> source) {
    List<Programme> first = new ArrayList<>();
    source.accept(one -> !first.add(one));
    return first.isEmpty();
  }

  private static boolean isCalled(Service service, String name) {
    return service.key().id().equals(name)
        || service.channel().equals(Optional.of(name))
        || service.names().byLanguage().values().stream().anyMatch(name.trim()::equalsIgnoreCase);
  }
}
