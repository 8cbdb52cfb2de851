package org.airguide.oma.fragment;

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
import org.airguide.base.model.Money;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.DialectElement;

/** A PurchaseData fragment (OMA SG 5.1.2.7). */
final class PurchaseDataFragment extends OmaFragment implements PurchaseData {
  PurchaseDataFragment(FragmentRecord record, DialectElement root) {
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
    for (DialectElement info : root.all("PriceInfo")) {
      for (DialectElement price : info.all("MonetaryPrice")) {
        XmlValues.decimal(price.plain())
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
  private static Optional<String> period(DialectElement info) {
    DialectElement period = info.part("SubscriptionPeriod");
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
    private final DialectElement element;

    PromotionInfo(DialectElement element) {
      this.element = element;
    }

    @Override
    public String id() {
      return element.attribute("id").orElse("");
    }

    @Override
    public Span validity() {
      return element.span("validFrom", "validTo");
    }

    @Override
    public Texts titles() {
      return element.texts("Title");
    }

    @Override
    public Texts descriptions() {
      return element.texts("Description");
    }

    @Override
    public Map<String, Set<String>> audience() {
      return audienceOf(element);
    }

    @Override
    public List<String> urls() {
      List<DialectElement> urls = element.all("PromotionExtension");
      urls.addAll(element.all("URL"));
      return DialectElement.plain(urls);
    }
  }
}
