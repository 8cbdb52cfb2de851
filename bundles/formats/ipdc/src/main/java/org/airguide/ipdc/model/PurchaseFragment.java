package org.airguide.ipdc.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.Money;
import org.airguide.base.xml.XmlValues;

/** A Purchase fragment (TS 102 471 5.8). */
final class PurchaseFragment extends EsgFragment implements PurchaseData {
  PurchaseFragment(FragmentRecord record, LenientElement root) {
    super(record, root);
  }

  @Override
  public Set<String> references() {
    Set<String> ids = new LinkedHashSet<>(idsOf(root.all("ServiceBundleRef")));
    ids.addAll(channelIds());
    return ids;
  }

  @Override
  public String itemId() {
    return root.part("ServiceBundleRef").attribute("IDRef").orElse("");
  }

  @Override
  public List<String> channelIds() {
    return idsOf(root.within("PurchaseChannelIDRef"));
  }

  @Override
  public Texts descriptions() {
    return texts(root, "Description");
  }

  @Override
  public List<Price> prices() {
    Optional<String> period = period();
    List<Price> prices = new ArrayList<>();
    for (LenientElement price : root.all("Price")) {
      amountOf(price)
          .ifPresent(
              amount ->
                  prices.add(
                      new Money(
                          price.attribute("currency").orElse("").toUpperCase(Locale.ROOT),
                          amount,
                          period)));
    }
    return prices;
  }

  @Override
  public List<Promotion> promotions() {
    return Collections.emptyList();
  }

  /** A price is a float, so it may have an exponent. */
  static Optional<BigDecimal> amountOf(LenientElement price) {
    String text = price.text().trim();
    return text.matches("\\d{1,18}(\\.\\d{0,18})?[eE][+-]?\\d")
        ? Optional.of(new BigDecimal(text))
        : XmlValues.decimal(text);
  }

  /** The standard names no scheme of units, so the unit is taken from a term's English word. */
  private Optional<String> period() {
    for (LenientElement usage : root.all("UsageConstraints")) {
      LenientElement unit = usage.part("QuantityUnit");
      LenientElement range = usage.part("QuantityRange");
      Optional<String> period =
          Money.periodOf(
              unit.value("Name").orElse(ClassificationSchemes.termOf(unit)),
              range.number("min").orElse(range.number("max").orElse(1)));
      if (period.isPresent()) {
        return period;
      }
    }
    return Optional.empty();
  }
}
