package org.airguide.ipdc.bootstrap;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.airguide.api.host.Location;
import org.airguide.api.model.Rating;
import org.airguide.base.model.LenientElement;
import org.airguide.ipdc.model.ClassificationSchemes;

/** Chooses among the guides that bootstraps offer (TS 102 471 9.4). An empty set limits nothing. */
public final class EsgSelector {
  private final Set<String> names;
  private final Set<String> genres;
  private final long age;
  private final Location location;

  /**
   * Takes a viewer's wishes.
   *
   * @param names providers by URI, name or number, and guides by URI
   * @param age the highest parental rating, or -1 for any
   */
  public EsgSelector(Set<String> names, Set<String> genres, long age, Location location) {
    this.names = names;
    this.genres = genres;
    this.age = age;
    this.location = location;
  }

  /** For each provider, the fewest guides that have all that is wanted. */
  public List<OfferedEsg> choose(List<OfferedEsg> offered) {
    Map<String, List<OfferedEsg>> byProvider = new LinkedHashMap<>();
    offered.stream()
        .filter(this::admits)
        .forEach(
            esg -> byProvider.computeIfAbsent(esg.provider, key -> new ArrayList<>()).add(esg));
    List<OfferedEsg> chosen = new ArrayList<>();
    for (List<OfferedEsg> guides : byProvider.values()) {
      keepBest(guides, esg -> age < 0 ? (ageOf(esg) < 0 ? 0 : 1) : (int) -ageOf(esg));
      boolean specific =
          !genres.isEmpty()
              && genres.stream()
                  .allMatch(genre -> guides.stream().anyMatch(esg -> isOf(esg, genre)));
      keepBest(guides, esg -> genresOf(esg).isEmpty() == specific ? 1 : 0);
      // What is on air costs nothing. A session that only a server names may be out of reach.
      keepBest(guides, esg -> !esg.session().isPresent() ? 1 : esg.server.isPresent() ? 2 : 0);
      chosen.addAll(guides);
    }
    return chosen;
  }

  private boolean admits(OfferedEsg esg) {
    return esg.isIpdc()
        && esg.isReachable()
        && !esg.isNeighbouring()
        && (names.isEmpty() || esg.isCalled(names))
        && (genres.isEmpty()
            || genresOf(esg).isEmpty()
            || genres.stream().anyMatch(genre -> isOf(esg, genre)))
        && (age < 0 || ageOf(esg) <= age)
        && (esg.areas.isEmpty() || esg.areas.stream().anyMatch(this::mayBeIn));
  }

  private boolean mayBeIn(LenientElement area) {
    return new LocationMatch(location)
            .with(Location.Code.MOBILE_COUNTRY, area.values("MCC"))
            .with(Location.Code.MOBILE_NETWORK, area.values(area.has("NID") ? "NID" : "MNC"))
            .with(Location.Code.MOBILE_AREA, area.values("LAC"))
            .with(Location.Code.MOBILE_CELL, area.values("CellID"))
            .score()
        >= 0;
  }

  /** The strictest age of the ratings that may hold here, or -1. */
  private long ageOf(OfferedEsg esg) {
    return esg.about.all("ParentalGuidance").stream()
        .filter(
            guidance ->
                new LocationMatch(location)
                        .with(Location.Code.REGION, guidance.values("Region"))
                        .score()
                    >= 0)
        .map(ClassificationSchemes::rating)
        .filter(rating -> rating.system().equals(Rating.AGE))
        .mapToLong(Rating::level)
        .max()
        .orElse(-1);
  }

  private static boolean isOf(OfferedEsg esg, String wanted) {
    return genresOf(esg).stream()
        .anyMatch(
            genre ->
                wanted.equalsIgnoreCase(genre.attribute("href").orElse(""))
                    || genre.values("Name").stream().anyMatch(wanted::equalsIgnoreCase));
  }

  private static List<LenientElement> genresOf(OfferedEsg esg) {
    return esg.about.all("ServiceGenre");
  }

  private static void keepBest(List<OfferedEsg> guides, Function<OfferedEsg, Integer> rank) {
    int best = guides.stream().mapToInt(rank::apply).min().orElse(0);
    guides.removeIf(esg -> rank.apply(esg) > best);
  }
}
