package org.airguide.guide.query;

import java.util.Collections;
import java.util.List;
import org.airguide.api.guide.Offer;
import org.airguide.api.model.PurchaseChannel;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.PurchaseItem;

/** An offer as it was worked out for one viewer. */
final class PricedOffer implements Offer {
  private final Status status;
  private final PurchaseItem item;
  private final List<PurchaseItem> bundled;
  private final PurchaseData data;
  private final List<PurchaseData.Price> prices;
  private final List<PurchaseData.Promotion> promotions;
  private final List<PurchaseChannel> channels;

  PricedOffer(
      Status status,
      PurchaseItem item,
      List<PurchaseItem> bundled,
      PurchaseData data,
      List<PurchaseData.Price> prices,
      List<PurchaseData.Promotion> promotions,
      List<PurchaseChannel> channels) {
    this.status = status;
    this.item = item;
    this.bundled = Collections.unmodifiableList(bundled);
    this.data = data;
    this.prices = Collections.unmodifiableList(prices);
    this.promotions = Collections.unmodifiableList(promotions);
    this.channels = Collections.unmodifiableList(channels);
  }

  @Override
  public Status status() {
    return status;
  }

  @Override
  public PurchaseItem item() {
    return item;
  }

  @Override
  public List<PurchaseItem> bundled() {
    return bundled;
  }

  @Override
  public PurchaseData data() {
    return data;
  }

  @Override
  public List<PurchaseData.Price> prices() {
    return prices;
  }

  @Override
  public List<PurchaseData.Promotion> promotions() {
    return promotions;
  }

  @Override
  public List<PurchaseChannel> channels() {
    return channels;
  }
}
