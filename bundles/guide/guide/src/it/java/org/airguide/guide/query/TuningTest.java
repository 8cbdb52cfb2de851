package org.airguide.guide.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.oma.OmaBytes.content;
import static org.airguide.oma.OmaBytes.schedule;
import static org.airguide.oma.OmaBytes.service;
import static org.airguide.oma.OmaBytes.showing;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.host.Capabilities;
import org.airguide.api.host.HostCapabilities;
import org.airguide.api.model.Access;
import org.airguide.api.model.Key;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Span;
import org.airguide.api.model.Window;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.airguide.oma.OmaRigTest;
import org.junit.jupiter.api.Test;

class TuningTest extends OmaRigTest {
  private static final Key S = OmaRig.key("s");

  private static String access(String id, String reference, String delivery, String more) {
    String target =
        reference.equals("s")
            ? "<ServiceReference idRef='s'/>"
            : "<ScheduleReference idRef='" + reference + "'/>";
    return "<Access id='%s' version='0'><AccessType><BroadcastServiceDelivery>%s</BroadcastServiceDelivery></AccessType>%s%s</Access>"
        .formatted(id, delivery, target, more);
  }

  private static String sdp(String lines) {
    return "<SessionDescription><SDP>v=0\n" + lines + "</SDP></SessionDescription>";
  }

  private List<String> choice(int minutes, Viewer viewer) {
    return ids(rig.guide().askAt(OmaBytes.at(minutes), view -> view.tunings(S, viewer)));
  }

  private List<String> choice(Capabilities device) {
    rig.offer(HostCapabilities.class, () -> device);
    return choice(0, Viewer.ANYONE);
  }

  private static List<String> ids(List<Tuning> tunings) {
    return tunings.stream().map(tuning -> tuning.access().key().id()).toList();
  }

  @Test
  void theContentsDefaultScheduleLeadsThenTheServices() throws IOException {
    rig.give(
        service("s", ""),
        access("direct", "s", "", ""),
        schedule("a", "s", "defaultSchedule='true'"),
        access("service-default", "a", "", ""),
        schedule("b", "s", ""),
        access("service-other", "b", "", ""),
        schedule("c", "s", "defaultSchedule='true'", showing("film", 10, 20)),
        access("content-default", "c", "", ""),
        schedule("d", "s", "", showing("film", 10, 20)),
        access("content-other", "d", "", ""));
    assertThat(choice(10, Viewer.ANYONE))
        .containsExactly(
            "content-default", "service-default", "direct", "service-other", "content-other");
    assertThat(choice(20, Viewer.ANYONE))
        .containsExactly("service-default", "direct", "service-other");
  }

  @Test
  void aWindowWithNoEndAppliesOnlyAsLongAsItsProgramme() throws IOException {
    String open =
        "<ContentReference idRef='%s'><PresentationWindow startTime='@%+d' %s/></ContentReference>";
    rig.give(
        service("s", ""),
        access("direct", "s", "", ""),
        schedule("a", "s", "defaultSchedule='true'", open.formatted("news", 0, "")),
        access("news-feed", "a", "", ""),
        schedule("b", "s", "defaultSchedule='true'", open.formatted("film", 10, "duration='600'")),
        access("film-feed", "b", "", ""),
        "<InteractivityData id='vote' version='0'><ServiceReference idRef='s'/><ScheduleReference idRef='b'/></InteractivityData>");
    assertThat(Stream.of(9, 10, 20).map(minutes -> choice(minutes, Viewer.ANYONE).get(0)))
        .containsExactly("news-feed", "film-feed", "direct");
    assertThat(
            Stream.of(19, 20)
                .map(
                    minutes ->
                        rig.guide()
                            .askAt(OmaBytes.at(minutes), view -> view.interactivities(S).size())))
        .containsExactly(1, 0);
  }

  @Test
  void aWindowThatNothingEndsGoesOn() throws IOException {
    rig.give(
        service("s", ""),
        access("feed", "a", "", ""),
        schedule(
            "a",
            "s",
            "",
            "<ContentReference idRef='c'><PresentationWindow startTime='@+0'/></ContentReference>"));
    assertThat(choice(600, Viewer.ANYONE)).containsExactly("feed");
  }

  @Test
  void anAccessForNotificationsComesAfterThoseForViewing() throws IOException {
    rig.give(
        service("s", ""),
        access("alerts", "s", "", "<ServiceClass>urn:oma:bcast:oma_bsc:nt:1.0</ServiceClass>"),
        access("video", "s", "", "<ServiceClass>urn:oma:bcast:oma_bsc:st:1.0</ServiceClass>"));
    assertThat(choice(0, Viewer.ANYONE)).containsExactly("video", "alerts");
  }

  @Test
  void onDemandContentIsReachedOnlyByPickingIt() throws IOException {
    rig.give(
        service("s", ""),
        access("live", "s", "", ""),
        schedule("shelf", "s", "onDemand='true'", showing("film", 0, 600)),
        access("fetch", "shelf", "", ""));
    assertThat(choice(0, Viewer.ANYONE)).containsExactly("live");
    assertThat(
            ids(rig.ask(view -> view.tunings(view.nowNext(S).now().orElseThrow(), Viewer.ANYONE))))
        .containsExactly("fetch");
  }

  @Test
  void anAccessAppliesOnlyWhileItsSessionIsOn() throws IOException {
    rig.give(
        service("s", ""),
        schedule("day", "s", "", showing("late", 60, 90)),
        access("early", "s", sdp("t=@+0 @+60"), ""),
        access("later", "s", sdp("t=@+60 0"), ""));
    assertThat(choice(59, Viewer.ANYONE)).containsExactly("early");
    assertThat(
            ids(rig.ask(view -> view.tunings(view.nowNext(S).next().orElseThrow(), Viewer.ANYONE))))
        .containsExactly("later");
  }

  // The draft's appendix D, scenario 1.
  @Test
  void theDevicesCodecsChoose() throws IOException {
    rig.give(
        service("s", ""),
        access("avc", "s", sdp("m=video 5000 RTP/AVP 96\na=rtpmap:96 H264/90000"), ""),
        access("mpeg", "s", sdp("m=video 5000 RTP/AVP 32"), ""),
        access(
            "tall",
            "s",
            "",
            "<TerminalCapabilityRequirement><Video><MIMEType>video/H264</MIMEType><Complexity><Resolution horizontal='1920' vertical='1080'/></Complexity></Video></TerminalCapabilityRequirement>"));
    assertThat(choice(Capabilities.ANY.withMediaTypes("video/MPV"))).containsExactly("mpeg");
    assertThat(choice(Capabilities.ANY.withMediaTypes("video/h264")))
        .containsExactly("avc", "tall");
    assertThat(choice(Capabilities.ANY.withMediaTypes("video/*").withVideoHeight(720)))
        .containsExactly("avc", "mpeg");
  }

  // Scenario 2.
  @Test
  void theMostBandwidthThatFitsChooses() throws IOException {
    rig.give(
        service("s", ""),
        access("basic", "s", "", "<BandwidthRequirement>200</BandwidthRequirement>"),
        access("normal", "s", sdp("m=video 1 RTP/AVP 96\nb=AS:500"), ""));
    assertThat(choice(Capabilities.ANY)).containsExactly("normal", "basic");
    assertThat(choice(Capabilities.ANY.withBandwidth(499))).containsExactly("basic");
  }

  // Scenario 3, in the draft's own words.
  @Test
  void theViewersLanguageOverridesTheDefault() throws IOException {
    rig.unit(
        OmaBytes.draft(
            service("s", ""),
            content(
                "cars",
                "<AudioLanguage xml:lang='en' AudioLanguageID='1'>English</AudioLanguage><AudioLanguage xml:lang='de' AudioLanguageID='2'>Deutsch</AudioLanguage>"),
            "<Schedule id='dub' version='0'><ServiceIDRef>s</ServiceIDRef><ContentIDRef idRef='cars' AudioLanguageIDRef='2'>"
                + "<Presentation_Window Presentation_Start_Time='@+0' Presentation_End_Time='@+60'/></ContentIDRef></Schedule>",
            "<Access Id='german' Version='0'><ScheduleIDRef>dub</ScheduleIDRef></Access>",
            "<Access Id='usual' Version='0'><ServiceIDRef>s</ServiceIDRef></Access>"));
    assertThat(choice(0, Viewer.ANYONE.withLanguages(List.of("de", "en"))))
        .containsExactly("german", "usual");
    assertThat(choice(0, Viewer.ANYONE.withLanguages(List.of("en", "de"))))
        .containsExactly("usual", "german");
    assertThat(choice(0, Viewer.ANYONE.withLanguages(List.of("fr"))))
        .containsExactly("usual", "german");
  }

  @Test
  void bearerServiceClassAndKeySystemChoose() throws IOException {
    rig.give(
        service("s", ""),
        access(
            "dvb",
            "s",
            "<BDSType><Type>0</Type></BDSType>",
            "<KeyManagementSystem kmsType='1' protectionType='1'/><EncryptionType>1</EncryptionType><ServiceClass>urn:oma:bcast:oma_bsc:st:1.0</ServiceClass>"),
        access(
            "mbms",
            "s",
            "<BDSType><Type>1</Type></BDSType>",
            "<ServiceClass>sdo.oma.fc</ServiceClass>"));
    assertThat(choice(Capabilities.ANY.withNetworks(Access.Network.MBMS, Access.Network.DVB_H)))
        .containsExactly("mbms", "dvb");
    assertThat(choice(Capabilities.ANY.withNetworks(Access.Network.DVB_H))).containsExactly("dvb");
    assertThat(choice(Capabilities.ANY.withServiceClasses("urn:oma:bcast:oma_bsc:fc:1.0")))
        .containsExactly("mbms");
    assertThat(choice(Capabilities.ANY.withKeySystems("oma-bcast-drm-pki")))
        .containsExactly("mbms", "dvb");
    assertThat(rig.get("dvb", Access.class))
        .extracting(Access::isScrambled, Access::keySystems)
        .containsExactly(true, List.of("oma-bcast-gba_u-mbms"));
    assertThat(rig.get("mbms", Access.class).isScrambled()).isFalse();
  }

  @Test
  void anSdpGivesAddressesPortsAndSessionsAlsoInBase64() throws IOException {
    String text =
        "v=0\r\nc=IN IP6 FF3E::1/1\r\na=source-filter: incl IN IP6 * 2001:db8::1\r\na=flute-tsi:3\r\n"
            + "m=audio 6000/2 RTP/AVP 97 0\r\nc=IN IP6 FF3E::2\r\na=rtpmap:97 AMR/8000\r\na=fmtp:97 octet-align=1\r\nm=application 7000 FLUTE/UDP 0\r\n";
    rig.give(
        service("s", ""),
        access(
            "a",
            "s",
            "<SessionDescription><SDP encoding='base64'>"
                + Base64.getMimeEncoder().encodeToString(text.getBytes(UTF_8))
                + "</SDP></SessionDescription>",
            ""));
    Tuning tuning = rig.ask(view -> view.tunings(S, Viewer.ANYONE)).get(0);
    MediaStream audio = tuning.streams().get(0);
    assertThat(audio.flow()).contains(Flow.parse("udp://[2001:db8::1]@[ff3e::2]:6000"));
    assertThat(audio.codecs()).containsExactly("audio/AMR", "audio/PCMU");
    assertThat(audio.attribute("fmtp")).containsExactly("97 octet-align=1");
    assertThat(tuning.fileSessions())
        .containsExactly(
            SessionRequest.flute(Session.of(Flow.parse("udp://[2001:db8::1]@[ff3e::1]:7000"), 3)));
  }

  @Test
  void eachUseHasItsPreviewAndContentOverridesItsService() throws IOException {
    String uses = "<PreviewDataReference idRef='%s' usage='%d'/>";
    List<String> all =
        new ArrayList<>(
            List.of(
                service(
                    "s",
                    uses.formatted("logo", 2)
                        + uses.formatted("locked", 4)
                        + uses.formatted("gone", 3)),
                content("film", uses.formatted("poster", 2)),
                schedule("day", "s", "", showing("film", 0, 30)),
                access("a", "s", "", uses.formatted("zap", 1))));
    Stream.of("logo", "locked", "poster", "zap")
        .forEach(
            id ->
                all.add(
                    "<PreviewData id='%s' version='0'><Picture><PictureData>AQ ID</PictureData><AlternativeText>%1$s</AlternativeText></Picture></PreviewData>"
                        .formatted(id)));
    rig.give(all.toArray(String[]::new));
    Programme film = rig.ask(view -> view.nowNext(S)).now().orElseThrow();
    assertThat(
            Stream.of(Preview.Usage.values())
                .map(
                    use ->
                        rig.ask(view -> view.preview(S, use, Viewer.ANYONE))
                            .map(one -> one.texts().toString())
                            .orElse("-")))
        .containsExactly("-", "zap", "logo", "-", "locked", "-");
    assertThat(
            rig.ask(view -> view.preview(film, Preview.Usage.BROWSING, Viewer.ANYONE))
                .orElseThrow()
                .key()
                .id())
        .isEqualTo("poster");
    assertThat(rig.get("logo", Preview.class).picture().orElseThrow()).containsExactly(1, 2, 3);
    assertThat(rig.findings.codes()).containsExactly("guide.dangling-reference");
  }

  @Test
  void interactivityIsActiveByPriority() throws IOException {
    String data =
        "<InteractivityData id='%s' version='0'><ServiceReference idRef='s'/>%s</InteractivityData>";
    rig.give(
        service("s", ""),
        schedule("day", "s", "", showing("quiz", 10, 20), showing("news", 20, 30)),
        data.formatted("a-service", ""),
        data.formatted("b-content", "<ContentReference idRef='quiz'/>"),
        data.formatted("c-schedule", "<ScheduleReference idRef='day'/>"),
        data.formatted(
            "d-window",
            "<ScheduleReference idRef='day'><PresentationWindowIDRef>10</PresentationWindowIDRef></ScheduleReference>"),
        data.formatted("e-timed", "<InteractivityWindow startTime='@+12' endTime='@+14'/>"));
    IntFunction<List<String>> active =
        minutes ->
            OmaRig.ids(rig.guide().askAt(OmaBytes.at(minutes), view -> view.interactivities(S)));
    assertThat(active.apply(13))
        .containsExactly("e-timed", "d-window", "c-schedule", "b-content", "a-service");
    assertThat(active.apply(25)).containsExactly("c-schedule", "a-service");
    assertThat(active.apply(30)).containsExactly("a-service");
  }

  @Test
  void cachecastWindowsRepeat() throws IOException {
    rig.unit(
        OmaBytes.draft(
            service("s", ""),
            "<Schedule id='night' version='0'><ServiceIDRef>s</ServiceIDRef><ContentIDRef idRef='clip' RepeatPlayback='true'><AutoStart>@+500</AutoStart>"
                + "<Distribution_Window Distribution_Start_Time='@+0' Distribution_End_Time='@+10' Duration='90' DWid='4'><RepeatInterval Num='3'>PT1H</RepeatInterval></Distribution_Window>"
                + "<Presentation_Window Presentation_Start_Time='@+400' Presentation_End_Time='@+600' Duration='300'><RepeatInterval Num='2'>P1D</RepeatInterval></Presentation_Window>"
                + "</ContentIDRef></Schedule>"));
    Schedule.Entry clip = rig.ask(view -> view.cachecasts(S)).get(0);
    assertThat(clip.distributions())
        .extracting(Window::span)
        .containsExactly(
            new Span(OmaBytes.at(0), OmaBytes.at(10)),
            new Span(OmaBytes.at(60), OmaBytes.at(70)),
            new Span(OmaBytes.at(120), OmaBytes.at(130)));
    assertThat(clip.distributions().get(2).duration()).contains(Duration.ofSeconds(90));
    assertThat(clip.presentations())
        .extracting(Window::span)
        .containsExactly(
            new Span(OmaBytes.at(400), OmaBytes.at(600)),
            new Span(OmaBytes.at(1840), OmaBytes.at(2040)));
    assertThat(clip.autoStarts()).containsExactly(OmaBytes.at(500));
    assertThat(clip.repeatsPlayback()).isTrue();
  }
}
