package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.host.Location;
import org.airguide.api.model.Access;
import org.airguide.api.model.Area;
import org.airguide.api.model.Content;
import org.airguide.api.model.Element;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.api.model.PurchaseChannel;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.PurchaseItem;
import org.airguide.api.model.Service;
import org.airguide.api.model.Texts;
import org.airguide.api.model.Window;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.DemoGuide;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.airguide.oma.OmaRigTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.commons.support.ReflectionSupport;

class DialectsTest extends OmaRigTest {
  /** Every value that the model's interfaces give, found by reflection so that none is left out. */
  private static String dump(Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.map(DialectsTest::dump).orElse("-");
    } else if (value instanceof Collection<?> all) {
      return all.stream().map(DialectsTest::dump).toList().toString();
    } else if (value instanceof Texts texts) {
      return texts.byLanguage().toString();
    } else if (value instanceof Window window) {
      return window.span() + " " + window.duration() + " " + window.id();
    } else if (value instanceof SessionRequest request) {
      return request.session() + " " + request.hasFileTable();
    } else if (value instanceof Area area) {
      return area.judge(
              new TreeMap<>(
                  Map.of(OmaRig.NOON, Location.UNKNOWN.with(Location.Code.DVB_H_CELL, "4711"))),
              OmaRig.NOON)
          .toString();
    }
    Map<String, String> parts = new TreeMap<>();
    for (Class<?> type : value.getClass().getInterfaces()) {
      for (Method method : type.getMethods()) {
        if (type.getName().startsWith("org.airguide.api")
            && method.getParameterCount() == 0
            && !method.getName().equals("element")) {
          parts.put(method.getName(), dump(ReflectionSupport.invokeMethod(method, value)));
        }
      }
    }
    return parts.isEmpty() ? value.toString() : parts.toString();
  }

  private static List<String> answers(GuideView view) {
    List<Object> answers =
        new ArrayList<>(List.of(view.offers(Viewer.ANYONE), view.completeness()));
    view.forEach(Fragment.class, answers::add);
    for (Service service : view.services(Viewer.ANYONE)) {
      Key key = service.key();
      Collections.addAll(
          answers,
          key,
          view.nowNext(key),
          view.tunings(key, Viewer.ANYONE),
          view.permission(key, Viewer.ANYONE),
          view.interactivities(key),
          view.cachecasts(key));
    }
    return answers.stream().map(DialectsTest::dump).sorted().toList();
  }

  private static List<String> sendDemo(OmaRig rig, String dialect) throws IOException {
    try (EditionPublisher publisher =
        new EditionPublisher(
            new OmaWriter(), new SendOptions(dialect, OmaRig.ENTRY), () -> OmaRig.NOON)) {
      publisher.publish(DemoGuide.on(OmaRig.NOON));
      rig.round(new CarouselBroadcast(publisher, OmaRig.NOON), datagram -> true);
    }
    assertThat(rig.completeness().isComplete()).isTrue();
    return rig.ask(DialectsTest::answers);
  }

  @ParameterizedTest
  @ValueSource(strings = {"oma-draft", "oma-draft-updates", "oma-draft-3gpp"})
  void theSameGuideGivesTheSameAnswersInEachDialect(String dialect, @TempDir Path folder)
      throws IOException {
    List<String> published = sendDemo(rig, "oma");
    assertThat(rig.findings.all()).isEmpty();
    assertThat(String.join("", published))
        .contains("video/H265", "amount=7.99", "urn:example:vote", "area=OFFERED");
    try (OmaRig other = new OmaRig(folder).start()) {
      assertThat(sendDemo(other, dialect)).containsExactlyElementsOf(published);
      assertThat(other.get("harbour/main", Access.class).element().toString())
          .contains("<ServiceIDRef>harbour<", "<BDSType>2<", "sdo.oma.st");
    }
  }

  @Test
  void theDraftsNamesAndNumbersReadAsThePublishedOnes() throws IOException {
    rig.unit(
        OmaBytes.draft(
            "<Service id='s' version='1' Weight='2' ServiceProtection='false'><ServiceType>11</ServiceType><GlobalServiceID>urn:g</GlobalServiceID><Name>S</Name>"
                + "<broadcast_area polarity='0'><target_area><cell_target_area type='9'><cell_area_value>7</cell_area_value></cell_target_area></target_area></broadcast_area></Service>",
            "<Content id='c' version='1'><ServiceIDRef>s</ServiceIDRef><Length>45</Length><TargetUserProfile ProfileAttributeName='age' ProfileAttributeValue='9'/></Content>",
            "<Access Id='a' Version='3' ServiceProtection='true'><AccessType TransmissionMedia='0'><BDSType>2</BDSType><BDSType>6</BDSType>"
                + "<InteractiveTransmissionScheme TransmissionSchemeType='6'><AccessServerURL>http://a.example/</AccessServerURL></InteractiveTransmissionScheme></AccessType>"
                + "<KeyManagementSystem protectionType='2'>oma-bcast-gba_me-bcmcs</KeyManagementSystem><ServiceIDRef>s</ServiceIDRef>"
                + "<TerminalCapabilityRequirement><DownloadFile><MIMETypeSet><Type>image/png</Type></MIMETypeSet></DownloadFile></TerminalCapabilityRequirement></Access>",
            "<PurchaseItem id='i' version='1' Closed='1'><ScheduleIDRef PresentationWindowID='1 2'>day</ScheduleIDRef><EndTme>20300601T1200</EndTme><Dependencies>base</Dependencies></PurchaseItem>",
            "<PurchaseData id='p' version='1'><PurchaseItemIDRef>i</PurchaseItemIDRef><PriceInfo><SubscriptionUnit Type='0' Value='3' Unit='1'/><UnitText>Months</UnitText>"
                + "<Price Currency='KRW' Value='9000'/></PriceInfo><MediaInformation usage='2' idRef='v'/><PromotionInfo id='1'><URL>http://p.example/</URL></PromotionInfo></PurchaseData>",
            "<PurchaseChannel id='h' version='1' Selector='45005'><Connection><PurchaseURL Bearer='1'>http://h.example/</PurchaseURL></Connection></PurchaseChannel>",
            "<PreviewData id='v' version='1'><Text><Font size='2'>Hello</Font></Text><AccessIDRef>a</AccessIDRef></PreviewData>"));
    Service service = rig.get("s", Service.class);
    assertThat(
            List.of(service.weight(), service.types(), service.globalId(), service.isScrambled()))
        .hasToString("[2, [SERVICE_GUIDE], Optional[urn:g], Optional[true]]");
    assertThat(
            service
                .area()
                .orElseThrow()
                .judge(
                    new TreeMap<>(
                        Map.of(OmaRig.NOON, Location.UNKNOWN.with(Location.Code.DVB_H_CELL, "7"))),
                    null))
        .isEqualTo(Area.Verdict.NOT_OFFERED);
    Content content = rig.get("c", Content.class);
    assertThat(List.of(content.serviceIds(), content.length(), content.audience()))
        .hasToString("[[s], Optional[PT45M], {age=[9]}]");
    Access access = rig.get("a", Access.class);
    assertThat(
            List.of(
                access.version(),
                access.networks(),
                access.unicastProtocols(),
                access.urls(),
                access.isScrambled(),
                access.keySystems(),
                access.mediaTypes()))
        .hasToString(
            "[3, [DVB_H, BCMCS, UNICAST], [HTTP], [http://a.example/], true, [oma-bcast-gba_me-bcmcs], [image/png]]");
    PurchaseItem item = rig.get("i", PurchaseItem.class);
    assertThat(
            List.of(item.isClosed(), item.scheduleWindows(), item.onSale(), item.dependencyIds()))
        .hasToString("[true, {day=[1, 2]}, ../2030-06-01T12:00:00Z, [base]]");
    PurchaseData data = rig.get("p", PurchaseData.class);
    assertThat(List.of(data.prices(), data.previewIds(), data.promotions().get(0).urls()))
        .hasToString("[[9000 KRW for P3M], {BROWSING=v}, [http://p.example/]]");
    PurchaseChannel channel = rig.get("h", PurchaseChannel.class);
    assertThat(List.of(channel.operator(), channel.purchaseUrls()))
        .hasToString("[Optional[45005], [http://h.example/]]");
    assertThat(List.of(rig.get("v", Preview.class).texts(), rig.get("v", Preview.class).accessId()))
        .hasToString("[Hello, Optional[a]]");
    assertThat(rig.findings.all()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<Service id='s' version='0' globalServiceID='g' baseCID='b'><PreviewDataReference idRef='p'/><Extension url='u'><Description>d</Description></Extension>%s</Service>",
        "<Service id='s' version='0' ServiceBaseCID='b'><GlobalServiceID>g</GlobalServiceID><PreviewDataIDRef>p</PreviewDataIDRef><ExtensionURL ExtensionDescription='d'>u</ExtensionURL>%s</Service>"
      })
  void everyElementIsFoundUnderBothNamesAndSoArePrivateOnes(String xml) throws IOException {
    rig.give(
        xml.formatted(
            "<PrivateExt><v:Mood xmlns:v='urn:vendor' v:level='3'>calm</v:Mood></PrivateExt>"));
    Element root = rig.get("s", Service.class).element();
    assertThat(
            Stream.of(
                    "globalServiceID",
                    "GlobalServiceID",
                    "baseCID",
                    "ServiceBaseCID",
                    "PreviewDataReference",
                    "PreviewDataIDRef",
                    "Extension",
                    "ExtensionURL")
                .map(name -> root.value(name).orElseThrow()))
        .containsExactly("g", "g", "b", "b", "p", "p", "u", "u");
    Element extension = root.child("ExtensionURL").orElseThrow();
    assertThat(
            Stream.of("url", "Description", "ExtensionDescription")
                .map(name -> extension.value(name).orElseThrow()))
        .containsExactly("u", "d", "d");
    assertThat(root.child("PreviewDataReference").orElseThrow().value("idRef")).contains("p");
    Element mood = root.child("PrivateExt").orElseThrow().children().get(0);
    assertThat(List.of(mood.namespace(), mood.name(), mood.attributes(), mood.text()))
        .hasToString("[urn:vendor, Mood, {level=3}, calm]");
  }

  @Test
  void theFieldsOfVersionOnePointOneAreRead() throws IOException {
    rig.give(
        OmaBytes.service("s", 0, "emergency='true'", "S")
            .replace(
                "</Service>",
                "<Popularity rating='0.75' noOfViews='10' noOfDiscussions='2' samplingDate='2030-04-01T00:00:00Z'/></Service>"));
    Service service = rig.get("s", Service.class);
    assertThat(service.isEmergency()).isTrue();
    assertThat(dump(service.popularity()))
        .isEqualTo(
            "{discussions=OptionalLong[2], rating=OptionalDouble[0.75], sampled=2030-04-01T00:00:00Z, views=OptionalLong[10]}");
  }

  /** Swaps hostile values into the demonstration's fragments, and asks every question. */
  @Test
  void noValueInAnyFragmentMakesAQuestionFail() throws IOException {
    String[] hostile = {
      "",
      "0",
      "-1",
      "4294967295",
      "999999999999999999",
      "P999999999Y",
      "PT0S",
      "9999-12-31T24:00:00Z",
      "x y",
      "harbour",
      "buy/all",
      "1e9",
      "v=0\nm=\nt=\nc="
    };
    List<String> fragments = new ArrayList<>();
    DemoGuide.on(OmaRig.NOON)
        .forEach(
            group ->
                group.fragments().values().stream()
                    .map(bytes -> new String(bytes, UTF_8))
                    .filter(text -> text.contains("version=\"1\""))
                    .forEach(fragments::add));
    Pattern value =
        Pattern.compile("(?<![sn]=\"|<\\?xml version=\"|encoding=\")(?<==\")[^\"]*|(?<=>)[^<]+");
    for (int seed = 0; seed < Integer.getInteger("airguide.fragment.seeds", 30); seed++) {
      Random random = new Random(seed);
      String version = "version=\"" + (seed + 1) + "\"";
      rig.give(
          fragments.stream()
              .map(
                  text ->
                      value
                          .matcher(text.substring(text.indexOf('\n') + 1))
                          .replaceAll(
                              found ->
                                  Matcher.quoteReplacement(
                                      random.nextInt(12) == 0
                                          ? hostile[random.nextInt(hostile.length)]
                                          : found.group())))
              .map(text -> text.replace("version=\"1\"", version))
              .toArray(String[]::new));
      assertThat(rig.ask(DialectsTest::answers)).hasSizeGreaterThan(30);
    }
  }
}
