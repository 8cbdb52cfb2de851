package org.airguide.ipdc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.ipdc.EsgBytes.item;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.guide.Offer;
import org.airguide.api.guide.Permission;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Access;
import org.airguide.api.model.Content;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.fixtures.Hex;
import org.airguide.ipdc.model.EsgVocabulary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Fragments written by hand from the schemas of annex J. Their prefixes come from the DecoderInit.
 */
class ModelTest extends IpdcRigTest {
  private static final byte[] STRINGS =
      "\1\0urn:dvb:ipdc:esg:2005\0xsi\0http://www.w3.org/2001/XMLSchema-instance\0t\0urn:tva:metadata:2005\0e2\0urn:dvb:ipdc:esg:2008\0"
          .getBytes(UTF_8);
  private static final byte[] INIT =
      Hex.bytes("f3 7f 04 01  01 13 04  0001 0002  0018 001c  0046 0048  005e 0061  0000");

  @Test
  void aServiceHasItsTermsLogoAndMapping() throws IOException {
    give(
        """
        <Service serviceID='s' freeToAir='true' clearToAir='false' xsi:type='e3:ServiceExtensionType' xmlns:e3='urn:dvb:ipdc:esg:2009'>
        <ServiceName length='short'>H1</ServiceName><ServiceName length='long'>Harbour  One</ServiceName><ServiceName xml:lang='de'>Hafen</ServiceName>
        <ServiceNumber>07</ServiceNumber>
        <ServiceLogo><TitleImage><InlineMedia type='image/png'><MediaData16>8950</MediaData16></InlineMedia></TitleImage></ServiceLogo>
        <ServiceGenre href='urn:example:1'><t:Name>News</t:Name></ServiceGenre><ServiceGenre href='urn:example:2'/>
        <ServiceType href='urn:dvb:ipdc:esg:cs:ServiceTypeCS:1.2'/><ServiceType href='urn:dvb:ipdc:esg:cs:ServiceTypeCS:2.1'/>
        <ParentalGuidance><ParentalRating href='urn:example:MPAA:PG-13'/></ParentalGuidance>
        <ParentalGuidance><ParentalRating href='urn:example:FSK:3'/></ParentalGuidance>
        <ServiceLanguage>de</ServiceLanguage><PrivateData><Mine xmlns='urn:example'>x</Mine></PrivateData>
        <e3:ServiceMapping><e3:MappingProviderURI>meadow.example</e3:MappingProviderURI><e3:MappingESGURI>e</e3:MappingESGURI>
        <e3:MappingServiceID>m</e3:MappingServiceID><e3:ServiceRelationshipType href='urn:dvb:ipdc:esg:cs:ServiceRelationshipTypeCS:2.1'/></e3:ServiceMapping>
        </Service>""",
        "<Service serviceID='r'><ServiceName>Rights</ServiceName><ServiceType href='urn:dvb:ipdc:esg:cs:ServiceTypeCS:1.3.1.2'/></Service>");
    Service service = rig.get("s", Service.class);
    assertThat(rig.names()).containsExactly("Harbour One");
    assertThat(service.names().byLanguage()).isEqualTo(Map.of("en", "Harbour One", "de", "Hafen"));
    assertThat(service.channel()).contains("7");
    assertThat(service.types()).containsExactly(Service.Type.RADIO);
    assertThat(service.genres()).map(Texts::toString).containsExactly("News", "urn:example:2");
    assertThat(service.ratings())
        .map(rating -> rating.system() + rating.level())
        .containsExactly("age13", "0");
    assertThat(service.icons()).containsExactly("data:image/png;base64,iVA=");
    assertThat(
            rig.ask(view -> view.preview(rig.key("s"), Preview.Usage.BROWSING, Viewer.ANYONE))
                .orElseThrow()
                .picture()
                .orElseThrow())
        .hasSize(2);
    assertThat(service.counterparts())
        .isEqualTo(Map.of(new Key("meadow.example", "m"), Service.Likeness.VARIATION));
    assertThat(service.element().namespace()).isEqualTo("urn:dvb:ipdc:esg:2005");
    assertThat(service.element().child("PrivateData").orElseThrow().value("Mine")).contains("x");
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void aContentHasItsCreditsAndFlags() throws IOException {
    give(
        """
        <Content contentID='c'><Title>Ebb</Title><Title type='episodeTitle' xml:lang='de'>Teil 1</Title>
        <Language supplemental='true'>en</Language><CaptionLanguage>en</CaptionLanguage><CreditsList>
        <t:CreditsItem role='urn:mpeg:mpeg7:cs:RoleCS:2001:ACTOR'><t:PersonName><GivenName>Bo</GivenName>
        <FamilyName>Mast</FamilyName></t:PersonName><t:Character><GivenName>Pilot</GivenName></t:Character></t:CreditsItem>
        <t:CreditsItem role='urn:example:V7'><t:OrganizationName>Quay Films</t:OrganizationName></t:CreditsItem>
        </CreditsList></Content>""");
    Content content = rig.get("c", Content.class);
    assertThat(content.names().byLanguage()).isEqualTo(Map.of("en", "Ebb"));
    assertThat(content.episodeTitles()).hasToString("Teil 1");
    assertThat(content.credits()).hasToString("[ACTOR Bo Mast as Pilot, OTHER Quay Films]");
    assertThat(content.flags())
        .containsExactly(Content.Flag.SUBTITLES, Content.Flag.AUDIO_DESCRIPTION);
  }

  @Test
  void esgMainGivesTheLanguageAliasesTermsAndFirstFragmentsAndAChangeReachesAll()
      throws IOException {
    rig.bootstrap();
    EsgBytes.Item content =
        item(
            2,
            0,
            "<Content contentID='c'><Title type='episodeTitle'>Teil 1</Title><Title>Ebbe</Title><Genre href=':g:1.1'/><Duration>PT20M</Duration></Content>");
    for (String name : List.of("Wetter", "Gezeiten")) {
      EsgBytes.Item init =
          init(
              name.length(),
              """
          <ESGMain xml:lang='de' publisher='p'><ClassificationSchemeTable><t:CSAlias alias='g' href='urn:example:genres'/>
          <t:ClassificationScheme uri='urn:example:genres'><Term termID='1'><Term termID='1.1'><Name>%s</Name></Term></Term></t:ClassificationScheme>
          </ClassificationSchemeTable><ESG><ServiceTable>%s</ServiceTable></ESG></ESGMain>"""
                  .formatted(name, EsgBytes.service("s", "Erster")));
      rig.send(init, content);
      rig.send(init, content);
      assertThat(rig.get("c", Content.class).genres().get(0).byLanguage())
          .isEqualTo(Map.of("de", name));
    }
    assertThat(rig.get("c", Content.class).names().byLanguage()).isEqualTo(Map.of("de", "Ebbe"));
    assertThat(rig.get("c", Content.class).length()).contains(Duration.ofMinutes(20));
    assertThat(rig.get("ESGMain", Fragment.class).element().value("publisher")).contains("p");
    assertThat(rig.names()).containsExactly("Erster");
  }

  @Test
  void anEventsAcquisitionAndFlagsOverrideItsServices() throws IOException {
    give(
        "<Service serviceID='s' freeToAir='true' clearToAir='true'><AcquisitionRef IDRef='usual'/></Service>",
        "<Content contentID='c'><Title>Match</Title></Content>",
        "<Content contentID='f'/>",
        acquisition("usual", ""),
        acquisition("french", ""),
        acquisition("files", ""),
        event(
            "freeToAir='false'",
            "13:00:00+02:00",
            "12:30:00Z",
            "<ContentFragmentRef IDRef='c'/><AcquisitionRef IDRef='french'/>"),
        event("scheduleId='later'", "12:30:00Z", "14:00:00Z", ""),
        event(
            "",
            "13:00:00Z",
            "15:00:00Z",
            "<ContentFragmentRef IDRef='f'/><AcquisitionRef IDRef='files'/><ContentLocation>tale.mp3</ContentLocation>"));
    Key service = rig.key("s");
    assertThat(rig.<List<Programme>>ask(view -> view.programmes(service, Span.ALWAYS)))
        .map(one -> one.start() + " " + one.contentId())
        .containsExactly("2030-05-01T11:00:00Z c", "2030-05-01T12:30:00Z later");
    assertThat(tunings()).containsExactly("french");
    Permission during = rig.ask(view -> view.permission(service, Viewer.ANYONE));
    assertThat(List.of(during.isFree(), during.isScrambled()))
        .containsExactly(Optional.of(false), Optional.of(false));
    rig.pass(Duration.ofMinutes(70));
    assertThat(tunings()).containsExactly("usual", "files tale.mp3");
    assertThat(rig.ask(view -> view.permission(service, Viewer.ANYONE)).isFree()).contains(true);
    assertThat(rig.<List<Schedule.Entry>>ask(view -> view.cachecasts(service)))
        .map(Schedule.Entry::id)
        .containsExactly("f");
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void aNotificationComponentsSessionIsListedForTheApplication() throws IOException {
    give(
        "<Service serviceID='s'><AcquisitionRef IDRef='a'/></Service>",
        acquisition(
            "a",
            """
            <ComponentDescription><ComponentCharacteristic xsi:type='NotificationComponentType'/>
            <SessionDescription xsi:type='InlinedSDPType'><SDP>v=0
            c=IN IP4 233.252.0.10
            a=flute-tsi:4
            m=application 5002 FLUTE/UDP 0</SDP></SessionDescription></ComponentDescription>"""));
    NotificationChannel channel = rig.ask(view -> view.notificationChannels(rig.key("s"))).get(0);
    assertThat(channel.format()).isEqualTo("ipdc");
    assertThat(channel.flows()).isEmpty();
    assertThat(channel.sessions())
        .extracting(request -> request.session().toString())
        .containsExactly("udp://233.252.0.10:5002 TSI 4");
  }

  @Test
  void anAcquisitionHasComponentsKeyStreamsAndZappingSupport() throws IOException {
    give(
        "<Service serviceID='s'><AcquisitionRef IDRef='a'/></Service>",
        acquisition(
                "a",
                """
        <ZappingSupport><Type href='urn:dvb:ipdc:cs:ZappingSupportCS:2005:1.2'/>
        <MediaLocator><InlineMedia type='text/plain'><MediaData64>U29vbg==</MediaData64></InlineMedia></MediaLocator>
        <Type href='urn:dvb:ipdc:cs:ZappingSupportCS:2005:2.1'/><ZappingSDP xsi:type='InlinedSDPType'><SDP>v=0
        m=video 6000 RTP/AVP 26</SDP></ZappingSDP></ZappingSupport>
        <KeyStream xsi:type='KeyStreamType' IPDCKMSId='709' IPDCOperatorID='1'/>""")
            .replace(
                "<SessionDescription",
                """
        <ComponentCharacteristic xsi:type='VideoComponentType'><Bandwidth>256000</Bandwidth></ComponentCharacteristic>
        <ComponentCharacteristic xsi:type='e2:AudioComponentExtType'><Bandwidth average='48000'>0</Bandwidth><Language>fr</Language></ComponentCharacteristic>
        <ComponentCharacteristic xsi:type='FileDownloadComponentType'><FileFormat>image/png</FileFormat></ComponentCharacteristic><SessionDescription"""));
    Tuning tuning = rig.ask(view -> view.tunings(rig.key("s"), Viewer.ANYONE)).get(0);
    assertThat(tuning.languages()).containsExactly("fr");
    assertThat(tuning.streams().get(0).codecs()).containsExactly("video/MP2T");
    assertThat(tuning.access().bandwidth()).hasValue(304);
    assertThat(tuning.access().mediaTypes()).containsExactly("image/png");
    assertThat(tuning.access().keySystems()).containsExactly("urn:dvb:casystemid:709");
    assertThat(tuning.access().isScrambled()).isTrue();
    Preview zapping =
        rig.ask(view -> view.preview(rig.key("s"), Preview.Usage.SWITCHING, Viewer.ANYONE))
            .orElseThrow();
    assertThat(zapping.texts()).hasToString("Soon");
    assertThat(
            rig.get(zapping.accessId().orElseThrow(), Access.class)
                .sessionDescriptions()
                .get(0)
                .streams()
                .get(0)
                .codecs())
        .containsExactly("video/JPEG");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTPAccessType|<e2:HTTPAccessServerURL>u</e2:HTTPAccessServerURL>|HTTP",
        "PollDownloadType|<e2:PollAccess pollInterval='9'><e2:HTTPAccessServerURL>u</e2:HTTPAccessServerURL></e2:PollAccess>|HTTP",
        "PushDownloadType|<e2:RegistrationAccess><e2:HTTPAccessServerURL>u</e2:HTTPAccessServerURL></e2:RegistrationAccess>|OMA Push",
        "RTSPAccessType|<e2:RTSPAccessServerURL>u</e2:RTSPAccessServerURL>|RTSP",
        "PSSAccessType|<e2:SDPURL>u</e2:SDPURL>|3GPP-PSS",
        "FLUTEAccessType|<e2:SDPURL>u</e2:SDPURL>|FLUTE",
        "PrivateType|<e2:Profile href='urn:dvb:ipdc:ProtocolCS:2008:2.1'/><e2:SDPURL>u</e2:SDPURL>|3GPP-PSS"
      })
  void unicastAccessIsKnownByItsTypeOrProfile(String row) throws IOException {
    String[] cells = row.split("\\|");
    give(
        "<Acquisition acquisitionID='a'><ComponentDescription><SessionDescription xsi:type='e2:%s'>%s</SessionDescription></ComponentDescription></Acquisition>"
            .formatted(cells[0], cells[1]));
    Access access = rig.get("a", Access.class);
    assertThat(access.networks()).containsExactly(Access.Network.UNICAST);
    assertThat(access.urls()).containsExactly("u");
    assertThat(access.unicastProtocols()).containsExactly(cells[2]);
  }

  @Test
  void aPurchaseSellsABundleThroughAChannelWhileItIsValid() throws IOException {
    give(
        EsgBytes.service("s", "Summit"),
        "<ServiceBundle serviceBundleID='b'><ServiceBundleName>Sport</ServiceBundleName><ServiceRef IDRef='s' serviceNumber='1'/></ServiceBundle>",
        "<PurchaseChannel purchaseChannelID='shop'><Name>Shop</Name><PortalURL>https://shop.example/</PortalURL></PurchaseChannel>",
        """
        <Purchase end='2030-05-01T13:00:00Z'><ServiceBundleRef IDRef='b'/><Price currency='eur'>4.99</Price><Price currency='JPY'>5E2</Price>
        <UsageConstraints><QuantityUnit href='urn:example:units:month'/><QuantityRange max='3'/></UsageConstraints>
        <PurchaseRequest><DRMSystem>urn:dvb:casystemid:709</DRMSystem><PurchaseChannelIDRef IDRef='shop'/></PurchaseRequest></Purchase>""");
    Offer offer = rig.ask(view -> view.offers(rig.key("s"), Viewer.ANYONE)).get(0);
    assertThat(offer.status()).isEqualTo(Offer.Status.AVAILABLE);
    assertThat(offer.item().names()).hasToString("Sport");
    assertThat(offer.prices()).hasToString("[4.99 EUR for P3M, 500 JPY for P3M]");
    assertThat(offer.channels().get(0).portalUrls()).containsExactly("https://shop.example/");
    rig.pass(Duration.ofHours(2));
    assertThat(rig.<List<Offer>>ask(view -> view.offers(Viewer.ANYONE))).isEmpty();
  }

  @Test
  void faultsThatWouldMisleadCostTheFragmentAndOthersTheValue() throws IOException {
    give(
        event("", "noon", "13:00:00Z", ""),
        event("", "14:00:00Z", "13:00:00Z", ""),
        "<ScheduleEvent/>",
        "<Purchase/>",
        acquisition("a", "").replace("v=0", "x"),
        "<Content contentID='c'><Duration>long</Duration></Content>",
        "<Weather xmlns='urn:example' id='w'>Fog</Weather>");
    assertThat(rig.findings.codes())
        .containsExactly(
            "ipdc.bad-fragment",
            "ipdc.bad-fragment",
            "ipdc.bad-fragment",
            "ipdc.bad-fragment",
            "ipdc.bad-fragment",
            "ipdc.value-ignored");
    assertThat(rig.get("c", Content.class).length()).isEmpty();
    assertThat(rig.get("w", Fragment.class).element().text()).isEqualTo("Fog");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "ISO-8859-1", "UTF-16", "UTF-16LE"})
  void prefixesAreDeclaredInAnyEncodingAndNeverTwice(String encoding) throws IOException {
    byte[] xml =
        ("<?xml version='1.0' encoding='%s'?><!-- <no> --><t:a b='>'\r\n\txmlns:u = 'own'><u:c>é</u:c></t:a>"
                .formatted(encoding))
            .getBytes(encoding);
    XmlElement root =
        new XmlReader()
            .document(new EsgVocabulary(Map.of("t", "urn:a\"&", "u", "urn:b")).declare(xml));
    assertThat(
            List.of(
                root.namespace(),
                root.children().get(0).namespace(),
                root.children().get(0).text()))
        .containsExactly("urn:a\"&", "own", "é");
  }

  private List<String> tunings() {
    return rig.ask(view -> view.tunings(rig.key("s"), Viewer.ANYONE)).stream()
        .map(one -> (one.access().key().id() + " " + one.location().orElse("")).trim())
        .toList();
  }

  private void give(String... fragments) throws IOException {
    rig.bootstrap().send(init(0), item(2, 0, fragments));
  }

  private static EsgBytes.Item init(int version, String... fragments) {
    return item(
        1,
        version,
        EsgBytes.container(Map.of(0xE200, INIT, 0x0200, STRINGS), EsgBytes.entries(fragments)));
  }

  private static String acquisition(String id, String more) {
    return ("<Acquisition acquisitionID='%s' contentMimeType='video/mp2t'><ComponentDescription><SessionDescription xsi:type='InlinedSDPType'>"
            + "<SDP><![CDATA[v=0\nc=IN IP4 233.252.0.9\nm=video 5000 RTP/AVP 33]]></SDP></SessionDescription></ComponentDescription>%s</Acquisition>")
        .formatted(id, more);
  }

  private static String event(String attributes, String start, String end, String more) {
    return ("<ScheduleEvent %s><PublishedStartTime>2030-05-01T%s</PublishedStartTime><PublishedEndTime>2030-05-01T%s</PublishedEndTime>"
            + "<ServiceRef IDRef='s'/>%s</ScheduleEvent>")
        .formatted(attributes, start, end, more);
  }
}
