package org.airguide.guide.query;

import static java.util.stream.Collectors.joining;
import static org.airguide.notification.NotificationRig.key;
import static org.airguide.notification.NotificationRig.ntp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.PurchaseItem;
import org.airguide.api.model.Span;
import org.airguide.base.settings.SettingValues;
import org.airguide.fixtures.Await;
import org.airguide.guide.GuideSettings;
import org.airguide.notification.NotificationRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One guide with a service for everyone, and two each of the operators North and South. */
class RoamingTest {
  private static final String NORTH =
      "<BSMFilterCode type='1' serviceProviderCode='4'><NetworkCode3GPP mobileCountryCode='262' mobileNetworkCode='01' networkSubsetCodeRangeStart='10' networkSubsetCodeRangeEnd='19'/></BSMFilterCode>";
  private static final String SOUTH =
      "<BSMFilterCode type='1'><NetworkCode3GPP mobileCountryCode='232' mobileNetworkCode='05'/></BSMFilterCode>";
  private static final String ALLOW_ALL = "<RoamingRule allowAll='true'/>";

  @TempDir Path folder;
  private NotificationRig device;

  @AfterEach
  void stop() throws IOException {
    device.close();
  }

  @Test
  void theHomeOperatorIsKnownByAllOfItsCodesAndOthersNeedARule() throws Exception {
    receive("", "");
    assertThat(services())
        .as("with no home, nothing is filtered")
        .containsExactly("all", "n1", "n2", "s1", "s2");
    String codes =
        "mobileCountryCode=262; mobileNetworkCode=01; corporateCode=9; serviceProviderCode=4; networkSubsetCode=";
    assertThat(servicesAt(codes + "19")).containsExactly("all", "n1", "n2");
    assertThat(servicesAt(codes + "20")).containsExactly("all");
    assertThat(servicesAt("262-01")).as("the selector asks for more codes").containsExactly("all");
    assertThat(servicesAt("23205")).containsExactly("all", "s1", "s2");
    assertThat(device.ask(view -> view.programmes(key("n1"), Span.ALWAYS)).size()).isZero();
    assertThat(device.ask(view -> view.search("film", Span.ALWAYS, 9)).size()).isZero();
    assertThat(
            device.ask(GuideView::notificationChannels).stream()
                .map(channel -> channel.flows().get(0).port()))
        .containsExactly(4002);
    assertThat(device.ask(GuideView::completeness).missing()).isZero();
    assertThatThrownBy(() -> new GuideSettings(Map.of("home", "mcc=262"), SettingValues.STRICT))
        .hasMessageContaining("mobileCountryCode");
  }

  @Test
  void aDenialWinsAndOnlyTheVisitedOperatorsRulesCount() throws Exception {
    receive(ALLOW_ALL + rule("DenyService", "urn:n2") + rule("DenyContent", "urn:film"), ALLOW_ALL);
    assertThat(servicesAt("none")).containsExactly("all", "n1", "s1", "s2");
    assertThat(titles()).containsExactly("news");
    device.with("visited", "232-05");
    assertThat(servicesAt("none")).containsExactly("all", "s1", "s2");
  }

  @Test
  void aRuleAllowsWhatItNamesAndWhatBelongsToThat() throws Exception {
    receive(
        rule("AllowContent", "urn:film") + rule("AllowPurchaseItemId", "urn:pack"),
        rule("AllowService", "urn:s2"));
    assertThat(servicesAt("none")).containsExactly("all", "n1", "s2");
    assertThat(titles()).containsExactly("film");
    assertThat(device.ask(view -> view.find(key("price"), PurchaseData.class)).isPresent())
        .isTrue();

    declare(
        ALLOW_ALL + rule("DenyPurchaseData", "price"), "<RoamingRule denyAll='true'/>" + ALLOW_ALL);
    assertThat(services()).containsExactly("all", "n1", "n2");
    assertThat(device.ask(view -> view.find(key("price"), PurchaseData.class)).isPresent())
        .isFalse();
    assertThat(device.ask(view -> view.find(key("pack"), PurchaseItem.class)).isPresent()).isTrue();
  }

  @Test
  void aRuleHoldsWithinItsTimeFrameAndListenersHearOfItsEnd() throws Exception {
    receive(
        "<RoamingRule allowAll='true'><TimeFrame endTime='" + ntp(60) + "'/></RoamingRule>", "");
    assertThat(servicesAt("none")).containsExactly("all", "n1", "n2");
    device.knowsTime = false;
    assertThat(services()).containsExactly("all");
    device.knowsTime = true;
    device.pass(1);
    CountDownLatch told = new CountDownLatch(1);
    device.offer(GuideListener.class, change -> told.countDown());
    device.pass(60);
    Await.until("a listener is told", () -> told.getCount() == 0);
    assertThat(services()).containsExactly("all");
  }

  private void receive(String northRules, String southRules) throws Exception {
    device = new NotificationRig(folder).start();
    declare(northRules, southRules);
    for (String id : List.of("all", "n1", "n2", "s1", "s2")) {
      device.fragments(NotificationRig.service(id, 1, id));
    }
    String content =
        "<Content id='%1$s' version='1' globalContentID='urn:%1$s'><ServiceReference idRef='n1'/><Name>%1$s</Name></Content>";
    String showing =
        "<ContentReference idRef='%s'><PresentationWindow startTime='%d' endTime='%d'/></ContentReference>";
    device.fragments(
        content.formatted("film"),
        content.formatted("news"),
        "<Schedule id='plan' version='1'><ServiceReference idRef='n1'/>"
            + showing.formatted("film", ntp(0), ntp(900))
            + showing.formatted("news", ntp(900), ntp(999))
            + "</Schedule>",
        "<PurchaseItem id='pack' version='1' globalPurchaseItemID='urn:pack'><Name>Pack</Name></PurchaseItem>",
        "<PurchaseData id='price' version='1'><PurchaseItemReference idRef='pack'/></PurchaseData>");
  }

  private void declare(String northRules, String southRules) throws Exception {
    String selector =
        "<BSMSelector id='%s'>%s<Name>Operator</Name>%s<NotificationReception><IPBroadcastDelivery port='%d' address='233.252.0.8'/></NotificationReception></BSMSelector>";
    device.descriptor(
        "<BSMList>"
            + selector.formatted("north", NORTH, northRules, 4001)
            + selector.formatted("south", SOUTH, southRules, 4002)
            + "</BSMList>"
            + entry("", "all")
            + entry("north", "n1", "n2", "film", "news", "plan", "pack", "price")
            + entry("south", "s1", "s2"));
  }

  private static String entry(String operator, String... ids) {
    return "<DescriptorEntry>"
        + (operator.isEmpty()
            ? ""
            : "<GroupingCriteria><BSMSelector idRef='" + operator + "'/></GroupingCriteria>")
        + "<ServiceGuideDeliveryUnit transportObjectID='1'>"
        + Stream.of(ids)
            .map("<Fragment id='%s' version='1' fragmentEncoding='0' fragmentType='0'/>"::formatted)
            .collect(joining())
        + "</ServiceGuideDeliveryUnit></DescriptorEntry>";
  }

  private static String rule(String list, String id) {
    return "<RoamingRule><%1$s><Id>%2$s</Id></%1$s></RoamingRule>".formatted(list, id);
  }

  private List<String> servicesAt(String home) throws Exception {
    device.with("home", home).restart();
    return services();
  }

  private List<String> services() {
    return device.ask(view -> view.services(Viewer.ANYONE)).stream()
        .map(service -> service.key().id())
        .toList();
  }

  private List<String> titles() {
    return device.ask(view -> view.programmes(key("n1"), Span.ALWAYS)).stream()
        .map(one -> one.title(List.of()))
        .toList();
  }
}
