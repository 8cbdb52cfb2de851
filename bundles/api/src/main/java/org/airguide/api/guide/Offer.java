package org.airguide.api.guide;

import java.util.List;
import org.airguide.api.model.PurchaseChannel;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.PurchaseItem;
import org.osgi.annotation.versioning.ProviderType;

/** An item, on one set of terms, as it stands for a viewer. */
@ProviderType
public interface Offer {
  /** Whether the viewer can buy it. The first that applies is given. */
  enum Status {
    /** The viewer has it, perhaps within a bundle. */
    OWNED,
    /** It takes no new subscribers, or is not on sale now. */
    CLOSED,
    /** Something that the viewer owns excludes it. */
    EXCLUDED,
    /** The viewer must own one of its dependencies first. */
    NEEDS_ANOTHER,
    /** Its rating is past the viewer's limit. */
    RESTRICTED,
    /** None of its channels serves the viewer's operator. */
    NO_CHANNEL,
    AVAILABLE
  }

  Status status();

  PurchaseItem item();

  /** The items within it, at any depth. */
  List<PurchaseItem> bundled();

  PurchaseData data();

  /** The prices in the viewer's currency, or all of them if there is none in it. */
  List<PurchaseData.Price> prices();

  /** The promotions that run now for this viewer. */
  List<PurchaseData.Promotion> promotions();

  /** Where this viewer can buy it, the operator's own channels first. */
  List<PurchaseChannel> channels();
}
