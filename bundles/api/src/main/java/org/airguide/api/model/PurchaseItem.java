package org.airguide.api.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.versioning.ProviderType;

/** Something to buy: services, content, or a bundle of other items. */
@ProviderType
public interface PurchaseItem extends Fragment {
  Texts names();

  Texts descriptions();

  /** Lower comes first. */
  long weight();

  /** Whether it takes no new subscribers. */
  boolean isClosed();

  /** When it is on sale. */
  Span onSale();

  /** Who may buy it. */
  List<Rating> ratings();

  List<String> serviceIds();

  List<String> contentIds();

  /** For each schedule, the ids of the presentation windows included; none means all. */
  Map<String, Set<String>> scheduleWindows();

  /** The items that it bundles. */
  List<String> itemIds();

  /** Items of which the viewer must own one first. */
  List<String> dependencyIds();

  /** Items not to offer to an owner of this one. */
  List<String> exclusionIds();

  /** The id that it has in every guide, if it has one. */
  default Optional<String> globalId() {
    return Optional.empty();
  }
}
