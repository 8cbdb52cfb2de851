package org.airguide.oma.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.wire.model.Money;
import org.airguide.wire.xml.Values;

/** A PurchaseData fragment (OMA SG 5.1.2.7). */
final class PurchaseDataFragment extends OmaFragment implements PurchaseData {
  PurchaseDataFragment(FragmentRecord record, Node root) {
    super(record, root);
  }

  @Override
  public String itemId() {
    return root.part("PurchaseItemReference").plain();
  }

  @Override
  public List<String> channelIds() {
    return root.values("PurchaseChannelReference");
  }

  @Override
  public List<Price> prices() {
    List<Price> prices = new ArrayList<>();
    for (Node info : root.all("PriceInfo")) {
      for (Node price : info.all("MonetaryPrice")) {
        Values.decimal(price.plain())
            .ifPresent(
                amount ->
                    prices.add(
                        new Money(price.attribute("currency").orElse(""), amount, period(info))));
      }
    }
    return prices;
  }

  @Override
  public List<Promotion> promotions() {
    return root.all("PromotionInfo").stream().map(PromotionInfo::new).collect(Collectors.toList());
  }

  /** The draft never numbers its units of time, so the unit is taken from its English UnitText. */
  private static Optional<String> period(Node info) {
    Node period = info.part("SubscriptionPeriod");
    if (period.text().trim().startsWith("P")) {
      return Optional.of(period.text().trim());
    }
    for (String words : info.values("UnitText")) {
      Optional<String> known = Money.periodOf(words, period.number("value").orElse(1));
      if (known.isPresent()) {
        return known;
      }
    }
    return Optional.empty();
  }

  private static final class PromotionInfo implements Promotion {
    private final Node node;

    PromotionInfo(Node node) {
      this.node = node;
    }

    @Override
    public String id() {
      return node.attribute("id").orElse("");
    }

    @Override
    public Span validity() {
      return node.span("validFrom", "validTo");
    }

    @Override
    public Texts titles() {
      return node.texts("Title");
    }

    @Override
    public Texts descriptions() {
      return node.texts("Description");
    }

    @Override
    public Map<String, Set<String>> audience() {
      return audienceOf(node);
    }

    @Override
    public List<String> urls() {
      List<Node> urls = node.all("PromotionExtension");
      urls.addAll(node.all("URL"));
      return Node.plain(urls);
    }
  }
}
