package org.airguide.guide.query;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.airguide.api.guide.Permission;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.host.Location;
import org.airguide.api.model.Area;
import org.airguide.api.model.Described;
import org.airguide.api.model.Key;
import org.airguide.api.model.Languages;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.Terms;
import org.airguide.base.model.RatingAges;
import org.airguide.base.model.TargetAudience;

/** Decides what a viewer may be shown here. */
final class PermissionQuery {

  private final FragmentLookup lookup;
  private final NavigableMap<Instant, Location> track;

  PermissionQuery(FragmentLookup lookup, NavigableMap<Instant, Location> track) {
    this.lookup = lookup;
    this.track = track;
  }

  List<Service> services(Viewer viewer) {
    return choose(viewer, action -> inStore(lookup.serviceList()::lists, action));
  }

  List<Service> servicesOutOfReach(Viewer viewer) {
    return choose(
        viewer,
        action -> {
          inStore(lookup.serviceList()::isOutOfReach, action);
          lookup.withdrawnServices().stream().map(ListedService::new).forEach(action);
        });
  }

  private void inStore(Predicate<Key> test, Consumer<ListedService> action) {
    lookup.forEachService(
        one -> {
          if (test.test(one.service.key())) {
            action.accept(one);
          }
        });
  }

  private List<Service> choose(Viewer viewer, Consumer<Consumer<ListedService>> candidates) {
    Map<Key, Integer> places = new HashMap<>();
    viewer.order().forEach(key -> places.putIfAbsent(key, places.size()));
    List<Ranked> listed = new ArrayList<>();
    candidates.accept(
        one -> {
          if (!one.hidden
              && !lookup.serviceLists.listsHide(one.service)
              && (one.audience.isEmpty() || TargetAudience.suits(one.audience, viewer))
              && verdict(one.area) != Area.Verdict.NOT_OFFERED) {
            int place = places.getOrDefault(one.service.key(), Integer.MAX_VALUE);
            listed.add(new Ranked(one, place, one.names.in(viewer.languages())));
          }
        });
    Collections.sort(listed);
    List<Service> services = new ArrayList<>(listed.size());
    listed.forEach(ranked -> services.add(ranked.listed.service));
    return services;
  }

  /** What each programme says overrides what its service says. Of several, the strictest counts. */
  Permission of(Key key, List<Programme> programmes, Viewer viewer) {
    Answer answer = new Answer();
    Optional<Service> found = lookup.find(key, Service.class);
    if (!found.isPresent() || lookup.serviceLists.hides(found.get())) {
      answer.bars.add(Permission.Bar.HIDDEN);
    }
    if (!found.isPresent()) {
      return answer;
    }
    Service service = found.get();
    List<Terms> terms = new ArrayList<>(service.terms());
    List<Schedule> schedules = new ArrayList<>();
    if (programmes.isEmpty()) {
      judge(service, service, viewer, answer);
    }
    for (Programme programme : programmes) {
      judge(
          programme.content().<Described>map(content -> content).orElse(service),
          service,
          viewer,
          answer);
      programme.content().ifPresent(content -> terms.addAll(content.terms()));
      for (Schedule schedule : lookup.resolve(key, programme.scheduleIds(), Schedule.class)) {
        terms.addAll(schedule.terms());
        schedules.add(schedule);
      }
    }
    answer.scrambled =
        flag(schedules, Schedule::isScrambled, service.isScrambled(), Boolean::logicalOr);
    answer.free = flag(schedules, Schedule::isFree, service.isFree(), Boolean::logicalAnd);
    answer.terms.addAll(pending(terms, viewer));
    if (answer.terms.stream().anyMatch(Terms::needsConsent)) {
      answer.bars.add(Permission.Bar.TERMS);
    }
    return answer;
  }

  private static Optional<Boolean> flag(
      List<Schedule> schedules,
      Function<Schedule, Optional<Boolean>> own,
      Optional<Boolean> general,
      BinaryOperator<Boolean> stricter) {
    Optional<Boolean> given =
        schedules.stream().map(own).filter(Optional::isPresent).map(Optional::get).reduce(stricter);
    return given.isPresent() ? given : general;
  }

  private void judge(Described item, Service service, Viewer viewer, Answer answer) {
    List<Rating> ratings = RatingAges.inForce(item.ratings(), service.ratings());
    for (Rating rating : ratings) {
      answer.ratings.merge(
          rating.system(), rating, (one, other) -> other.level() > one.level() ? other : one);
    }
    if (!RatingAges.allows(ratings, viewer)) {
      answer.bars.add(Permission.Bar.RATING);
    }
    if (!TargetAudience.suits(
        item.audience().isEmpty() ? service.audience() : item.audience(), viewer)) {
      answer.bars.add(Permission.Bar.AUDIENCE);
    }
    Area.Verdict verdict = verdict(item.area().isPresent() ? item.area() : service.area());
    if (verdict != Area.Verdict.OFFERED && answer.area != Area.Verdict.NOT_OFFERED) {
      answer.area = verdict;
    }
    if (verdict == Area.Verdict.NOT_OFFERED) {
      answer.bars.add(Permission.Bar.AREA);
    }
  }

  private Area.Verdict verdict(Optional<Area> area) {
    return area.map(one -> one.judge(track, lookup.time().orElse(null)))
        .orElse(Area.Verdict.OFFERED);
  }

  private Collection<Terms> pending(List<Terms> all, Viewer viewer) {
    Map.Entry<Instant, Location> here = track.lastEntry();
    List<String> countries =
        (here == null ? Location.UNKNOWN : here.getValue()).values(Location.Code.MOBILE_COUNTRY);
    Map<String, Terms> byId = new LinkedHashMap<>();
    for (Terms terms : all) {
      boolean applies =
          terms.countries().isEmpty()
              || countries.isEmpty()
              || !Collections.disjoint(countries, terms.countries());
      if (applies && !viewer.acceptedTerms().contains(terms.id())) {
        byId.merge(
            terms.id(),
            terms,
            (one, other) ->
                Languages.rank(other.language(), viewer.languages())
                        < Languages.rank(one.language(), viewer.languages())
                    ? other
                    : one);
      }
    }
    return byId.values();
  }

  /** A service with what one viewer's list sorts it by. */
  private static final class Ranked implements Comparable<Ranked> {
    final ListedService listed;
    final int place;
    final String name;

    Ranked(ListedService listed, int place, String name) {
      this.listed = listed;
      this.place = place;
      this.name = name;
    }

    @Override
    public int compareTo(Ranked other) {
      int order = Integer.compare(place, other.place);
      order = order != 0 ? order : Long.compare(listed.weight, other.listed.weight);
      order = order != 0 ? order : listed.channel.compareTo(other.listed.channel);
      order = order != 0 ? order : String.CASE_INSENSITIVE_ORDER.compare(name, other.name);
      return order != 0
          ? order
          : listed.service.key().toString().compareTo(other.listed.service.key().toString());
    }
  }

  private static final class Answer implements Permission {
    private final Set<Bar> bars = EnumSet.noneOf(Bar.class);
    private final Map<String, Rating> ratings = new LinkedHashMap<>();
    private final List<Terms> terms = new ArrayList<>();
    private Area.Verdict area = Area.Verdict.OFFERED;
    private Optional<Boolean> scrambled = Optional.empty();
    private Optional<Boolean> free = Optional.empty();

    @Override
    public Optional<Boolean> isScrambled() {
      return scrambled;
    }

    @Override
    public Optional<Boolean> isFree() {
      return free;
    }

    @Override
    public Set<Bar> bars() {
      return Collections.unmodifiableSet(bars);
    }

    @Override
    public List<Rating> ratings() {
      return new ArrayList<>(ratings.values());
    }

    @Override
    public Area.Verdict area() {
      return area;
    }

    @Override
    public List<Terms> terms() {
      return Collections.unmodifiableList(terms);
    }
  }
}
