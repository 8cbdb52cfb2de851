package org.airguide.guide.query;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.guide.Offer;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.airguide.api.model.PurchaseChannel;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.PurchaseItem;
import org.airguide.api.model.Schedule;
import org.airguide.base.model.RatingAges;
import org.airguide.base.model.TargetAudience;
import org.airguide.guide.GuideFinding;

/** Works out what is on sale to one viewer (OMA BCAST Service Guide 1.1, 5.1.2.6 to 5.1.2.8). */
final class OfferQuery {
  private static final int MAX_DEPTH = 3;

  private final FragmentLookup lookup;
  private final Viewer viewer;
  private final Map<Key, Optional<PurchaseItem>> items = new HashMap<>();
  private final Set<Key> owned = new HashSet<>();
  private final Set<Key> excluded = new HashSet<>();

  OfferQuery(FragmentLookup lookup, Viewer viewer) {
    this.lookup = lookup;
    this.viewer = viewer;
    owned.addAll(viewer.owned());
    for (Key key : viewer.owned()) {
      lookup
          .find(key, PurchaseItem.class)
          .flatMap(this::bundled)
          .ifPresent(inner -> inner.forEach(item -> owned.add(item.key())));
    }
    for (Key key : owned) {
      lookup
          .find(key, PurchaseItem.class)
          .ifPresent(item -> item.exclusionIds().forEach(id -> excluded.add(key.sibling(id))));
    }
  }

  List<Offer> all() {
    List<PurchaseItem> all = new ArrayList<>();
    lookup.forEach(PurchaseItem.class, all::add);
    return offers(all);
  }

  List<Offer> including(Key service) {
    return withBundles(lookup.referrers(service, PurchaseItem.class));
  }

  List<Offer> including(Programme programme) {
    Key service = programme.service();
    List<PurchaseItem> direct = lookup.referrers(service, PurchaseItem.class);
    direct.addAll(lookup.referrers(service.sibling(programme.contentId()), PurchaseItem.class));
    for (Schedule schedule : lookup.resolve(service, programme.scheduleIds(), Schedule.class)) {
      Set<String> windows = new HashSet<>();
      schedule.contents().stream()
          .filter(entry -> entry.id().equals(programme.contentId()))
          .flatMap(entry -> entry.presentations().stream())
          .filter(window -> window.span().includes(programme.start()))
          .forEach(window -> windows.add(window.id()));
      for (PurchaseItem item : lookup.referrers(schedule.key(), PurchaseItem.class)) {
        Set<String> sold =
            item.scheduleWindows().getOrDefault(schedule.key().id(), Collections.emptySet());
        if (sold.isEmpty() || !Collections.disjoint(sold, windows)) {
          direct.add(item);
        }
      }
    }
    return withBundles(direct);
  }

  private List<Offer> withBundles(List<PurchaseItem> direct) {
    Map<Key, PurchaseItem> found = new LinkedHashMap<>();
    Deque<PurchaseItem> unvisited = new ArrayDeque<>(direct);
    while (!unvisited.isEmpty()) {
      PurchaseItem item = unvisited.pop();
      if (found.put(item.key(), item) == null) {
        lookup.referrers(item.key(), PurchaseItem.class).stream()
            .filter(outer -> outer.itemIds().contains(item.key().id()))
            .forEach(unvisited::add);
      }
    }
    return offers(new ArrayList<>(found.values()));
  }

  private List<Offer> offers(List<PurchaseItem> chosen) {
    chosen.sort(
        Comparator.comparingLong(PurchaseItem::weight)
            .thenComparing(item -> item.key().toString()));
    List<Offer> offers = new ArrayList<>();
    for (PurchaseItem item : chosen) {
      Optional<List<PurchaseItem>> bundled = bundled(item);
      if (bundled.isPresent()) {
        lookup
            .referrers(item.key(), PurchaseData.class)
            .forEach(data -> offers.add(offer(item, bundled.get(), data)));
      }
    }
    return offers;
  }

  /**
   * The items within one, level by level. Empty, with a finding, if they go too deep, as a cycle
   * does.
   */
  private Optional<List<PurchaseItem>> bundled(PurchaseItem top) {
    Set<PurchaseItem> within = new LinkedHashSet<>();
    Set<PurchaseItem> level = Collections.singleton(top);
    for (int depth = 1; !level.isEmpty(); depth++) {
      if (depth > MAX_DEPTH) {
        lookup.report(
            GuideFinding.BUNDLE,
            top.key(),
            "not offered: its bundles form a cycle, or go more than " + MAX_DEPTH + " deep");
        return Optional.empty();
      }
      Set<PurchaseItem> next = new LinkedHashSet<>();
      for (PurchaseItem outer : level) {
        for (String id : outer.itemIds()) {
          items
              .computeIfAbsent(
                  outer.key().sibling(id),
                  key -> lookup.resolve(outer.key(), id, PurchaseItem.class))
              .ifPresent(next::add);
        }
      }
      within.addAll(next);
      level = next;
    }
    return Optional.of(new ArrayList<>(within));
  }

  private Offer offer(PurchaseItem item, List<PurchaseItem> bundled, PurchaseData data) {
    List<PurchaseChannel> channels = channels(data);
    List<PurchaseData.Price> prices = new ArrayList<>(data.prices());
    if (prices.stream().anyMatch(price -> price.currency().equalsIgnoreCase(viewer.currency()))) {
      prices.removeIf(price -> !price.currency().equalsIgnoreCase(viewer.currency()));
    }
    List<PurchaseData.Promotion> promotions = new ArrayList<>(data.promotions());
    promotions.removeIf(
        promotion ->
            !lookup.isNow(promotion.validity())
                || !TargetAudience.suits(promotion.audience(), viewer));
    return new PricedOffer(
        status(item, channels), item, bundled, data, prices, promotions, channels);
  }

  private Offer.Status status(PurchaseItem item, List<PurchaseChannel> channels) {
    Key key = item.key();
    if (owned.contains(key)) {
      return Offer.Status.OWNED;
    } else if (item.isClosed() || !lookup.time().map(item.onSale()::includes).orElse(true)) {
      return Offer.Status.CLOSED;
    } else if (excluded.contains(key)) {
      return Offer.Status.EXCLUDED;
    } else if (!item.dependencyIds().isEmpty()
        && item.dependencyIds().stream().map(key::sibling).noneMatch(owned::contains)) {
      return Offer.Status.NEEDS_ANOTHER;
    } else if (!RatingAges.allows(item.ratings(), viewer)) {
      return Offer.Status.RESTRICTED;
    }
    return channels.isEmpty() ? Offer.Status.NO_CHANNEL : Offer.Status.AVAILABLE;
  }

  /** A channel is tied to operators by its own selector, or by the group that declares it. */
  private List<PurchaseChannel> channels(PurchaseData data) {
    List<PurchaseChannel> own = new ArrayList<>();
    List<PurchaseChannel> open = new ArrayList<>();
    for (PurchaseChannel channel :
        lookup.resolve(data.key(), data.channelIds(), PurchaseChannel.class)) {
      Set<String> operators =
          channel
              .operator()
              .map(Collections::singleton)
              .orElseGet(() -> lookup.read(store -> store.providers(channel.key())));
      if (operators.isEmpty()) {
        open.add(channel);
      } else if (operators.stream().anyMatch(viewer.operator()::equalsIgnoreCase)) {
        own.add(channel);
      }
    }
    own.addAll(open);
    return own;
  }
}
