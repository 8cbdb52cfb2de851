package org.airguide.oma.sgdd;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.model.Span;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.Genres;

/** The criteria that a descriptor groups fragments by (OMA SG 5.4.1.5.2). */
final class GroupingCriteria {
  static final GroupingCriteria NONE =
      new GroupingCriteria(Span.ALWAYS, Collections.emptySet(), Collections.emptySet(), true);

  final Span time;
  final Set<String> providers;

  /** Those of the providers that are ids in the descriptor's BSMList. */
  final Set<String> selectorIds;

  /** Whether the criteria other than time suit this receiver. */
  final boolean suits;

  private GroupingCriteria(
      Span time, Set<String> providers, Set<String> selectorIds, boolean suits) {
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
  GroupingCriteria and(
      DialectElement criteria, Map<String, Set<String>> selectors, GuideFilter filter) {
    Set<String> codes = new LinkedHashSet<>();
    for (DialectElement selector : criteria.all("BSMSelector")) {
      codes.addAll(selectors.getOrDefault(selector.plain(), Collections.emptySet()));
      codes.addAll(codesOf(selector));
    }
    Set<String> genres = new HashSet<>();
    for (DialectElement genre : criteria.all("GenreGroupingCriteria")) {
      genres.add(Genres.of(genre).toString());
      genre.attribute("href").ifPresent(genres::add);
    }
    genres.remove("");
    return new GroupingCriteria(
        criteria.part("TimeGroupingCriteria").span("startTime", "endTime").orElse(time),
        codes.isEmpty() ? providers : codes,
        codes.isEmpty()
            ? selectorIds
            : criteria.values("BSMSelector").stream()
                .filter(selectors::containsKey)
                .collect(Collectors.toSet()),
        suits
            && filter.takesProvider(codes)
            && filter.takesGenre(genres)
            && filter.takesService(new HashSet<>(criteria.values("ServiceCriteria"))));
  }

  /**
   * Everything that an operator is known by: id, names, and country and network codes run together.
   */
  static Set<String> codesOf(DialectElement selector) {
    Set<String> codes = new LinkedHashSet<>(selector.values("Name"));
    codes.add(selector.attribute("id").orElse(selector.plain()));
    for (DialectElement filter : selector.all("BSMFilterCode")) {
      filter.attribute("nonSmartCardCode").ifPresent(codes::add);
      for (DialectElement network : filter.all()) {
        codes.add(
            network.attribute("mobileCountryCode").orElse("")
                + network.attribute("mobileNetworkCode").orElse(""));
      }
    }
    codes.remove("");
    return codes;
  }
}
