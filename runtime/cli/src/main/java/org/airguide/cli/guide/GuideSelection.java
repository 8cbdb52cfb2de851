package org.airguide.cli.guide;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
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

  /** The ids of the content that the search found, by service. */
  private final Map<Key, Set<String>> found = new HashMap<>();

  GuideSelection(GuideView view, Viewer viewer, List<String> names, @Nullable String search) {
    this.view = view;
    this.viewer = viewer;
    this.search = search;
    services = new ArrayList<>(view.services(viewer));
    hasServices = !services.isEmpty();
    narrowed = !names.isEmpty() || search != null;
    names.stream()
        .filter(name -> services.stream().noneMatch(service -> isCalled(service, name)))
        .forEach(unknownNames::add);
    services.removeIf(
        service -> !names.isEmpty() && names.stream().noneMatch(name -> isCalled(service, name)));
    if (search != null) {
      view.search(
          search,
          Span.ALWAYS,
          hit -> {
            found.computeIfAbsent(hit.service(), key -> new HashSet<>()).add(hit.contentId());
            return true;
          });
      services.removeIf(service -> !found.containsKey(service.key()));
    }
  }

  /** Why there is nothing to print, if so. */
  Optional<String> lack(String source) {
    if (!hasServices) {
      return Optional.of("no guide with a service was found in " + source);
    } else if (!unknownNames.isEmpty()) {
      return Optional.of("no service has the id, name or channel '" + unknownNames.get(0) + "'");
    }
    return services.isEmpty()
        ? Optional.of("no programme matches '" + search + "'")
        : Optional.empty();
  }

  /** Whether it is less than the whole guide. */
  boolean isNarrowed() {
    return narrowed;
  }

  List<Programme> programmes(Service service) {
    return view.programmes(service.key(), Span.ALWAYS).stream()
        .filter(this::includes)
        .collect(Collectors.toList());
  }

  /** Whether the search, if there is one, has found it. */
  boolean includes(Programme programme) {
    Set<String> hits = found.get(programme.service());
    return hits == null || hits.contains(programme.contentId());
  }

  String text(Texts texts) {
    return texts.in(viewer.languages());
  }

  String title(Programme programme) {
    return programme.title(viewer.languages());
  }

  private static boolean isCalled(Service service, String name) {
    return service.key().id().equals(name)
        || service.channel().equals(Optional.of(name))
        || service.names().byLanguage().values().stream().anyMatch(name.trim()::equalsIgnoreCase);
  }
}
