package org.airguide.oma.send;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which fragments are associated with a service or a content (OMA SG 5.4.3.4, tables 4 to 6). */
final class Associations {
  private final boolean all;
  private final Set<String> functions;

  /**
   * Takes a query's choices.
   *
   * @param functions empty to confine nothing
   */
  Associations(boolean all, Set<String> functions) {
    this.all = all;
    this.functions = functions;
  }

  /** These, and what is associated with each. */
  Set<Item> with(Stream<Item> roots) {
    Set<Item> found = new HashSet<>();
    roots
        .distinct()
        .forEach(
            root -> {
              found.add(root);
              (root.type == Item.SERVICE ? ofService(root) : ofContent(root)).forEach(found::add);
            });
    return found;
  }

  /** The services that an access leads to, directly or by a schedule. */
  static Stream<Item> servicesOf(Item access) {
    return Stream.concat(Stream.of(access), access.targets(Item.SCHEDULE))
        .flatMap(item -> item.targets(Item.SERVICE));
  }

  private Stream<Item> ofService(Item service) {
    List<Item> ownSchedules =
        service
            .referrers(Item.SCHEDULE)
            .filter(
                schedule ->
                    schedule.targets.stream().allMatch(target -> target.type == Item.SERVICE))
            .collect(Collectors.toList());
    List<Stream<Item>> parts = new ArrayList<>();
    if (takes("serviceAccess")) {
      parts.add(service.referrers(Item.ACCESS));
      parts.add(ownSchedules.stream().flatMap(schedule -> schedule.referrers(Item.ACCESS)));
      parts.add(functions.isEmpty() ? Stream.empty() : ownSchedules.stream());
    }
    if (takes("serviceInteractivity")) {
      parts.add(interactivity(service));
    }
    if (all && takes("servicePurchase")) {
      parts.add(purchases(service));
    }
    if (all && takes("servicePreview")) {
      parts.add(previews(service));
    }
    if (functions.isEmpty()) {
      parts.add(service.referrers(Item.CONTENT));
      parts.add(
          service
              .referrers(Item.CONTENT)
              .flatMap(content -> all ? ofContent(content) : content.targets(Item.PREVIEW)));
      parts.add(
          all
              ? service.referrers(Item.SCHEDULE).flatMap(Associations::withAccess)
              : Stream.empty());
    }
    return parts.stream().flatMap(Function.identity());
  }

  private Stream<Item> ofContent(Item content) {
    if (!functions.isEmpty() && functions.stream().noneMatch(name -> name.startsWith("content"))) {
      return Stream.empty();
    }
    List<Item> found = new ArrayList<>();
    content
        .referrers(Item.SCHEDULE)
        .flatMap(takes("contentAccess") ? Associations::withAccess : Stream::of)
        .forEach(found::add);
    if (all) {
      Stream.concat(Stream.of(content), content.referrers(Item.SCHEDULE))
          .forEach(
              item -> {
                (takes("contentPurchase") ? purchases(item) : Stream.<Item>empty())
                    .forEach(found::add);
                (takes("contentPreview") ? previews(item) : Stream.<Item>empty())
                    .forEach(found::add);
                (takes("contentInteractivity") ? interactivity(item) : Stream.<Item>empty())
                    .forEach(found::add);
              });
    }
    return found.stream();
  }

  private boolean takes(String function) {
    return functions.isEmpty() || functions.contains(function);
  }

  private static Stream<Item> withAccess(Item schedule) {
    return Stream.concat(Stream.of(schedule), schedule.referrers(Item.ACCESS));
  }

  private static Stream<Item> purchases(Item item) {
    return item.referrers(Item.PURCHASE_ITEM)
        .flatMap(offer -> Stream.concat(Stream.of(offer), offer.referrers(Item.PURCHASE_DATA)));
  }

  private static Stream<Item> previews(Item item) {
    return item.targets(Item.PREVIEW)
        .flatMap(preview -> Stream.concat(Stream.of(preview), preview.targets(Item.ACCESS)));
  }

  private static Stream<Item> interactivity(Item item) {
    return item.referrers(Item.INTERACTIVITY)
        .flatMap(
            data ->
                Stream.concat(
                    Stream.of(data),
                    data.referrers(Item.SCHEDULE).flatMap(Associations::withAccess)));
  }
}
