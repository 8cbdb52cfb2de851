package org.airguide.api.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.versioning.ProviderType;

/** The terms on which an item is sold. */
@ProviderType
public interface PurchaseData extends Fragment, Previewed {
  /** A price, for a period or once. */
  @ProviderType
  interface Price {
    /** An ISO 4217 code. */
    String currency();

    BigDecimal amount();

    /** What it pays for, as an ISO 8601 duration such as {@code P1M}. */
    Optional<String> period();
  }

  /** A special offer. */
  @ProviderType
  interface Promotion {
    String id();

    Span validity();

    Texts titles();

    Texts descriptions();

    /** As {@link Described#audience}. */
    Map<String, Set<String>> audience();

    List<String> urls();
  }

  String itemId();

  List<String> channelIds();

  Texts descriptions();

  /** None means that the price is agreed during the purchase. */
  List<Price> prices();

  List<Promotion> promotions();

  List<Terms> terms();
}
