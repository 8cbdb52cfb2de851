package org.airguide.writers.oma;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which fragments are associated with a service or a content (OMA SG 5.4.3.4, tables 4 to 6). */
final class FragmentAssociations {
  private final boolean all;
  private final Set<String> functions;

  /**
   * Takes a query's choices.
   *
   * @param functions empty to confine nothing
   */
  FragmentAssociations(boolean all, Set<String> functions) {
    this.all = all;
    this.functions = functions;
  }

  /** These, and what is associated with each. */
  Set<IndexedFragment> with(Stream<IndexedFragment> roots) {
    Set<IndexedFragment> found = new HashSet<>();
    roots
        .distinct()
        .forEach(
            root -> {
              found.add(root);
              (root.type == IndexedFragment.SERVICE ? ofService(root) : ofContent(root))
                  .forEach(found::add);
            });
    return found;
  }

  /** The services that an access leads to, directly or by a schedule. */
  static Stream<IndexedFragment> servicesOf(IndexedFragment access) {
    return Stream.concat(Stream.of(access), access.targets(IndexedFragment.SCHEDULE))
        .flatMap(fragment -> fragment.targets(IndexedFragment.SERVICE));
  }

  private Stream<IndexedFragment> ofService(IndexedFragment service) {
    List<IndexedFragment> ownSchedules =
        service
            .referrers(IndexedFragment.SCHEDULE)
            .filter(
                schedule ->
                    schedule.targets.stream()
                        .allMatch(target -> target.type == IndexedFragment.SERVICE))
            .collect(Collectors.toList());
    List<Stream<IndexedFragment>> parts = new ArrayList<>();
    if (takes("serviceAccess")) {
      parts.add(service.referrers(IndexedFragment.ACCESS));
      parts.add(
          ownSchedules.stream().flatMap(schedule -> schedule.referrers(IndexedFragment.ACCESS)));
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
      parts.add(service.referrers(IndexedFragment.CONTENT));
      parts.add(
          service
              .referrers(IndexedFragment.CONTENT)
              .flatMap(
                  content -> all ? ofContent(content) : content.targets(IndexedFragment.PREVIEW)));
      parts.add(
          all
              ? service
                  .referrers(IndexedFragment.SCHEDULE)
                  .flatMap(FragmentAssociations::withAccess)
              : Stream.empty());
    }
    return parts.stream().flatMap(Function.identity());
  }

  private Stream<IndexedFragment> ofContent(IndexedFragment content) {
    if (!functions.isEmpty() && functions.stream().noneMatch(name -> name.startsWith("content"))) {
      return Stream.empty();
    }
    List<IndexedFragment> found = new ArrayList<>();
    content
        .referrers(IndexedFragment.SCHEDULE)
        .flatMap(takes("contentAccess") ? FragmentAssociations::withAccess : Stream::of)
        .forEach(found::add);
    if (all) {
      Stream.concat(Stream.of(content), content.referrers(IndexedFragment.SCHEDULE))
          .forEach(
              fragment -> {
                (takes("contentPurchase") ? purchases(fragment) : Stream.<IndexedFragment>empty())
                    .forEach(found::add);
                (takes("contentPreview") ? previews(fragment) : Stream.<IndexedFragment>empty())
                    .forEach(found::add);
                (takes("contentInteractivity")
                        ? interactivity(fragment)
                        : Stream.<IndexedFragment>empty())
                    .forEach(found::add);
              });
    }
    return found.stream();
  }

  private boolean takes(String function) {
    return functions.isEmpty() || functions.contains(function);
  }

  private static Stream<IndexedFragment> withAccess(IndexedFragment schedule) {
    return Stream.concat(Stream.of(schedule), schedule.referrers(IndexedFragment.ACCESS));
  }

  private static Stream<IndexedFragment> purchases(IndexedFragment fragment) {
    return fragment
        .referrers(IndexedFragment.PURCHASE_ITEM)
        .flatMap(
            offer ->
                Stream.concat(Stream.of(offer), offer.referrers(IndexedFragment.PURCHASE_DATA)));
  }

  private static Stream<IndexedFragment> previews(IndexedFragment fragment) {
    return fragment
        .targets(IndexedFragment.PREVIEW)
        .flatMap(
            preview -> Stream.concat(Stream.of(preview), preview.targets(IndexedFragment.ACCESS)));
  }

  private static Stream<IndexedFragment> interactivity(IndexedFragment fragment) {
    return fragment
        .referrers(IndexedFragment.INTERACTIVITY)
        .flatMap(
            data ->
                Stream.concat(
                    Stream.of(data),
                    data.referrers(IndexedFragment.SCHEDULE)
                        .flatMap(FragmentAssociations::withAccess)));
  }
}
