package org.airguide.oma;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.format.Interest;
import org.airguide.api.model.Span;
import org.airguide.oma.model.Node;

/** The criteria that a descriptor groups fragments by (OMA SG 5.4.1.5.2). */
final class Grouping {
  static final Grouping NONE =
      new Grouping(Span.ALWAYS, Collections.emptySet(), Collections.emptySet(), true);

  final Span time;
  final Set<String> providers;

  /** Those of the providers that are ids in the descriptor's BSMList. */
  final Set<String> selectorIds;

  /** Whether the criteria other than time suit this receiver. */
  final boolean suits;

  private Grouping(Span time, Set<String> providers, Set<String> selectorIds, boolean suits) {
    this.selectorIds = selectorIds;
    this.time = time;
    this.providers = providers;
    this.suits = suits;
  }

  /**
   * Adds further criteria to these.
   *
   * @param selectors the codes of each BSMSelector of the descriptor, by its id
   */
  Grouping and(Node criteria, Map<String, Set<String>> selectors, Interest interest) {
    Set<String> codes = new LinkedHashSet<>();
    for (Node selector : criteria.all("BSMSelector")) {
      codes.addAll(selectors.getOrDefault(selector.plain(), Collections.emptySet()));
      codes.addAll(codesOf(selector));
    }
    Set<String> genres = new HashSet<>();
    for (Node genre : criteria.all("GenreGroupingCriteria")) {
      genres.add(genre.genre().toString());
      genre.attribute("href").ifPresent(genres::add);
    }
    genres.remove("");
    return new Grouping(
        criteria.part("TimeGroupingCriteria").span("startTime", "endTime").orElse(time),
        codes.isEmpty() ? providers : codes,
        codes.isEmpty()
            ? selectorIds
            : criteria.values("BSMSelector").stream()
                .filter(selectors::containsKey)
                .collect(Collectors.toSet()),
        suits
            && interest.takesProvider(codes)
            && interest.takesGenre(genres)
            && interest.takesService(new HashSet<>(criteria.values("ServiceCriteria"))));
  }

  /**
   * Everything that an operator is known by: id, names, and country and network codes run together.
   */
  static Set<String> codesOf(Node selector) {
    Set<String> codes = new LinkedHashSet<>(selector.values("Name"));
    codes.add(selector.attribute("id").orElse(selector.plain()));
    for (Node filter : selector.all("BSMFilterCode")) {
      filter.attribute("nonSmartCardCode").ifPresent(codes::add);
      for (Node network : filter.all()) {
        codes.add(
            network.attribute("mobileCountryCode").orElse("")
                + network.attribute("mobileNetworkCode").orElse(""));
      }
    }
    codes.remove("");
    return codes;
  }
}
