package org.airguide.guide.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.airguide.api.guide.Offer;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.Rating;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.airguide.oma.OmaRigTest;
import org.junit.jupiter.api.Test;

class OffersTest extends OmaRigTest {
  private static final String CHANNEL = "<PurchaseChannelReference idRef='shop'/>";

  private void sell(String id, String attributes, String item) throws IOException {
    sell(id, attributes, item, CHANNEL);
  }

  private void sell(String id, String attributes, String item, String data) throws IOException {
    rig.give(
        "<PurchaseItem id='%s' version='0' %s>%s</PurchaseItem>".formatted(id, attributes, item),
        "<PurchaseData id='%s-data' version='0'><PurchaseItemReference idRef='%1$s'/>%s</PurchaseData>"
            .formatted(id, data),
        "<PurchaseChannel id='shop' version='0'/>");
  }

  private static String names(String type, String id) {
    return "<" + type + "Reference idRef='" + id + "'/>";
  }

  private static List<String> brief(List<Offer> offers) {
    return offers.stream().map(offer -> offer.item().key().id() + " " + offer.status()).toList();
  }

  @Test
  void bundlesGoThreeDeepAndACycleOrAFourthLevelCostsOnlyItself() throws IOException {
    sell("one", "weight='3'", names("Service", "s"));
    sell("two", "weight='2'", names("PurchaseItem", "one"));
    sell("three", "weight='1'", names("PurchaseItem", "two"));
    sell("four", "", names("PurchaseItem", "three"));
    sell("ping", "", names("Service", "s") + names("PurchaseItem", "pong"));
    sell("pong", "", names("PurchaseItem", "ping"));
    List<Offer> offers =
        rig.ask(
            view ->
                view.offers(OmaRig.key("s"), Viewer.ANYONE.withOwned(List.of(OmaRig.key("two")))));
    assertThat(brief(offers)).containsExactly("three AVAILABLE", "two OWNED", "one OWNED");
    assertThat(OmaRig.ids(offers.get(0).bundled())).containsExactly("two", "one");
    assertThat(rig.findings.codes())
        .containsExactly("guide.bad-bundle", "guide.bad-bundle", "guide.bad-bundle");
  }

  @Test
  void dependenciesExclusionsClosureAndRatingsDecideTheStatus() throws IOException {
    sell("base", "", names("Exclusion", "trial"));
    sell("extra", "", names("Dependency", "other") + names("Dependency", "base"));
    sell("trial", "", "");
    sell("shut", "closed='true'", "");
    sell("over", "", "<EndTime>2030-05-01T11:00:00Z</EndTime>");
    sell("rated", "", "<ParentalRating>18</ParentalRating>");
    Viewer teen = Viewer.ANYONE.withRatingLimit(Rating.AGE, 15);
    assertThat(brief(rig.ask(view -> view.offers(teen))))
        .containsExactly(
            "base AVAILABLE",
            "extra NEEDS_ANOTHER",
            "over CLOSED",
            "rated RESTRICTED",
            "shut CLOSED",
            "trial AVAILABLE");
    assertThat(brief(rig.ask(view -> view.offers(teen.withOwned(List.of(OmaRig.key("base")))))))
        .contains("base OWNED", "extra AVAILABLE", "trial EXCLUDED");
  }

  @Test
  void aProgrammeIsSoldByItsContentItsWindowOrItsService() throws IOException {
    rig.give(
        OmaBytes.schedule(
            "day", "s", "", OmaBytes.showing("match", 0, 90), OmaBytes.showing("talk", 90, 120)));
    sell("channel", "", names("Service", "s"));
    sell("film", "", names("Content", "talk"));
    sell(
        "ticket",
        "",
        "<ScheduleReference idRef='day'><PresentationWindowIDRef>0</PresentationWindowIDRef></ScheduleReference>");
    List<Programme> both = rig.programmes("s");
    assertThat(brief(rig.ask(view -> view.offers(both.get(0), Viewer.ANYONE))))
        .containsExactly("channel AVAILABLE", "ticket AVAILABLE");
    assertThat(brief(rig.ask(view -> view.offers(both.get(1), Viewer.ANYONE))))
        .containsExactly("channel AVAILABLE", "film AVAILABLE");
  }

  @Test
  void pricesGoByCurrencyAndPromotionsByTimeAndAudience() throws IOException {
    sell(
        "pass",
        "",
        "",
        CHANNEL
            + "<PriceInfo><MonetaryPrice currency='EUR'>4.90</MonetaryPrice><MonetaryPrice currency='JPY'>800</MonetaryPrice><SubscriptionPeriod>P1M</SubscriptionPeriod></PriceInfo>"
            + "<PromotionInfo id='1' validTo='@-1'/><PromotionInfo id='2' validFrom='@-1'/>"
            + "<PromotionInfo id='3'><TargetUserProfile attributeName='job' attributeValue='student'/></PromotionInfo>");
    Offer offer =
        rig.ask(view -> view.offers(Viewer.ANYONE.withCurrency("eur").withProfile("job", "baker")))
            .get(0);
    assertThat(offer.prices()).hasToString("[4.90 EUR for P1M]");
    assertThat(offer.promotions()).extracting(PurchaseData.Promotion::id).containsExactly("2");
    assertThat(rig.ask(view -> view.offers(Viewer.ANYONE.withCurrency("USD"))).get(0).prices())
        .hasSize(2);
  }

  @Test
  void aChannelIsForAnOperatorByItsSelectorOrItsGroup() throws IOException {
    rig.descriptor(
        OmaBytes.sgdd(
            "d",
            1,
            OmaBytes.entry(
                "<GroupingCriteria><BSMSelector idRef='blue'/></GroupingCriteria>",
                "",
                "grouped:0")));
    rig.give(
        "<PurchaseChannel id='grouped' version='0'/>",
        "<PurchaseChannel id='selected' version='0'><Selector type='1'>00101</Selector></PurchaseChannel>");
    sell(
        "a",
        "",
        "",
        CHANNEL + names("PurchaseChannel", "grouped") + names("PurchaseChannel", "selected"));
    sell("b", "", "", names("PurchaseChannel", "selected"));
    assertThat(
            Stream.of("blue", "00101", "")
                .map(
                    code ->
                        OmaRig.ids(
                            rig.ask(view -> view.offers(Viewer.ANYONE.withOperator(code)))
                                .get(0)
                                .channels())))
        .containsExactly(List.of("grouped", "shop"), List.of("selected", "shop"), List.of("shop"));
    assertThat(brief(rig.ask(view -> view.offers(Viewer.ANYONE)))).contains("b NO_CHANNEL");
  }
}
