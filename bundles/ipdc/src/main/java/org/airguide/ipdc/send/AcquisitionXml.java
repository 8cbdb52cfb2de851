package org.airguide.ipdc.send;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.ipdc.container.Addresses;
import org.airguide.ipdc.model.EsgTypes;
import org.airguide.ipdc.model.Schemes;
import org.airguide.wire.Form;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Sdp;
import org.airguide.wire.Text;
import org.airguide.wire.model.KeySystems;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;

/** Writes an OMA Access as an Acquisition fragment (TS 102 471 5.10). */
final class AcquisitionXml {
  private final Survey survey;
  private final Session fileSession;
  private final Tag access;

  AcquisitionXml(Survey survey, Session fileSession, Tag access) {
    this.survey = survey;
    this.fileSession = fileSession;
    this.access = access;
  }

  /**
   * False for one that leads to a guide, to provisioning or to rights, which the ESG cannot say.
   */
  static boolean isForViewers(Tag access) {
    List<String> classes = access.values("ServiceClass");
    return classes.isEmpty()
        || !classes.stream()
            .allMatch(name -> name.matches("urn:oma:bcast:oma_bsc:(c?sg|tp|rifc):.*"));
  }

  XmlElement write() throws MalformedException {
    List<XmlElement> sessions = new ArrayList<>();
    for (Tag delivery : access.part("AccessType").all()) {
      sessions.addAll(
          delivery.is("UnicastServiceDelivery") ? unicast(delivery) : broadcast(delivery));
    }
    if (sessions.isEmpty()) {
      throw new MalformedException(
          "it has no session description and no URL, one of which an Acquisition needs");
    }
    List<XmlElement> parts = new ArrayList<>();
    for (XmlElement session : sessions) {
      parts.add(
          Xml.element("ComponentDescription")
              .withChildren(parts.isEmpty() ? components() : Collections.emptyList())
              .plus(session));
    }
    zapping().ifPresent(parts::add);
    // OMA's key systems have no number that is known here, so the operator's field names them.
    List<String> systems =
        access.all("KeyManagementSystem").stream()
            .map(system -> KeySystems.nameOf(system.attribute("kmsType").orElse("")))
            .distinct()
            .collect(Collectors.toList());
    if (access.has("EncryptionType")) {
      (systems.isEmpty() ? Collections.singletonList("") : systems)
          .forEach(
              name ->
                  parts.add(
                      Xml.element(
                          "KeyStream",
                          "xsi:type",
                          "KeyStreamType",
                          "IPDCKMSId",
                          0,
                          "IPDCOperatorID",
                          name)));
    }
    return Xml.element(
            "Acquisition",
            "acquisitionID",
            Survey.idOf(access),
            "contentMimeType",
            "application/sdp")
        .withChildren(parts);
  }

  private List<XmlElement> broadcast(Tag delivery) throws MalformedException {
    List<XmlElement> sessions = new ArrayList<>();
    for (String sdp : inlineOf(delivery)) {
      sessions.add(Xml.typed("SessionDescription", "InlinedSDPType").plus(Xml.leaf("SDP", sdp)));
    }
    List<String> procedures = Survey.idsOf(delivery, "ADPRef");
    for (String uri : filesOf(delivery)) {
      XmlElement session =
          Xml.typed("SessionDescription", "SDPRefType")
              .plus(Xml.leaf("SDPStream", fileStream()), Xml.leaf("SDPURI", uri));
      sessions.add(
          procedures.isEmpty()
              ? session
              : session.plus(Xml.leaf("AssociatedDeliveryProcedure", procedures.get(0))));
    }
    return sessions;
  }

  private List<XmlElement> unicast(Tag delivery) throws MalformedException {
    String number = delivery.attribute("type").orElse("0");
    String type =
        number.equals("4")
            ? "PSS"
            : number.matches("[35]") ? "RTSP" : number.equals("6") ? "FLUTE" : "HTTP";
    List<XmlElement> sessions = new ArrayList<>();
    for (String url : delivery.values("AccessServerURL")) {
      String name =
          type.equals("HTTP")
              ? "HTTPAccessServerURL"
              : type.equals("FLUTE") ? "SDPURL" : "RTSPAccessServerURL";
      sessions.add(
          Xml.typed("SessionDescription", "esg2:" + type + "AccessType")
              .plus(Xml.leaf("esg2:" + name, url)));
    }
    List<String> descriptions = inlineOf(delivery);
    filesOf(delivery)
        .forEach(uri -> descriptions.add(new String(requireNonNull(survey.files.get(uri)), UTF_8)));
    descriptions.forEach(
        sdp ->
            sessions.add(
                Xml.typed(
                        "SessionDescription",
                        "esg2:" + (type.equals("HTTP") ? "RTSP" : type) + "AccessType")
                    .plus(Xml.leaf("esg2:InlineSDP", sdp))));
    return sessions;
  }

  private static List<String> inlineOf(Tag delivery) throws MalformedException {
    List<String> texts = new ArrayList<>();
    for (Tag sdp : delivery.within("SDP")) {
      String text =
          sdp.attribute("encoding").orElse("").equalsIgnoreCase("base64")
              ? new String(
                  Values.base64(sdp.text())
                      .orElseThrow(() -> new MalformedException("its SDP is not base64")),
                  UTF_8)
              : sdp.text();
      Sdp.parse(text);
      texts.add(text.trim().replaceAll("\\s*[\r\n]\\s*", "\r\n") + "\r\n");
    }
    return texts;
  }

  /** The SDP files that it names, itself or through a user service description. */
  private List<String> filesOf(Tag delivery) throws MalformedException {
    List<String> uris = Survey.idsOf(delivery, "SDPRef");
    for (String id : Survey.idsOf(delivery, "USBDRef")) {
      survey
          .find(id)
          .orElseThrow(() -> lacking(id))
          .within("deliveryMethod")
          .forEach(method -> method.attribute("sessionDescriptionURI").ifPresent(uris::add));
    }
    for (String uri : uris) {
      if (!survey.files.containsKey(uri)) {
        throw lacking(uri);
      }
    }
    return uris;
  }

  private String fileStream() {
    Flow flow = fileSession.flow();
    String family = Addresses.isIpv6(fileSession) ? "IN IP6 " : "IN IP4 ";
    String source =
        flow.source()
            .map(InetAddress::getHostAddress)
            .orElse(Addresses.isIpv6(fileSession) ? "::" : "0.0.0.0");
    return "v=0\r\no=- 1 1 "
        + family
        + source
        + "\r\ns=Session descriptions\r\nt=0 0\r\n"
        + (flow.source().isPresent()
            ? "a=source-filter: incl " + family + "* " + source + "\r\n"
            : "")
        + "a=flute-tsi:"
        + fileSession.tsi().orElse(0)
        + "\r\nm=application "
        + flow.port()
        + " FLUTE/UDP 0\r\nc="
        + family
        + flow.destination().getHostAddress()
        + (Addresses.isIpv6(fileSession) || !flow.destination().isMulticastAddress() ? "" : "/1")
        + "\r\n";
  }

  private List<XmlElement> components() {
    List<XmlElement> all = new ArrayList<>();
    List<String> classes = access.values("ServiceClass");
    if (!classes.isEmpty()
        && classes.stream().allMatch(name -> name.startsWith("urn:oma:bcast:oma_bsc:nt:"))) {
      all.add(
          Xml.element(
              "ComponentCharacteristic",
              "xsi:type",
              "esg2:NotificationComponentType",
              "ComponentID",
              "1",
              "ReplaceSDP",
              false));
    }
    for (Tag required : access.part("TerminalCapabilityRequirement").within("MIMEType")) {
      String type = required.value("Type").orElse(required.text().trim());
      XmlElement codec =
          Xml.element("Codec", "href", EsgTypes.OWN_NAMESPACE + ":codec:" + Form.encode(type))
              .plus(Xml.leaf("tva:Name", type));
      all.add(
          type.startsWith("video/")
              ? component("Video").plus(Xml.element("CodecCharacteristic").plus(codec))
              : type.startsWith("audio/")
                  ? component("Audio").plus(codec)
                  : component("FileDownload").plus(Xml.leaf("FileFormat", type)));
    }
    soundTrack().ifPresent(tag -> all.add(component("Audio").plus(Xml.leaf("Language", tag))));
    OptionalLong kilobits = access.number("BandwidthRequirement");
    if (kilobits.isPresent()) {
      XmlElement first = all.isEmpty() ? component("Video") : all.remove(0);
      all.add(
          0,
          first
              .withChildren(
                  Collections.singletonList(Xml.leaf("Bandwidth", 1000 * kilobits.getAsLong())))
              .plus(first.children().toArray(new XmlElement[0])));
    }
    return all;
  }

  /** The language of the sound track that its schedule is for. */
  private Optional<String> soundTrack() {
    for (String id : Survey.idsOf(access, "ScheduleReference")) {
      Tag reference =
          survey.find(id).orElse(access.part("ScheduleReference")).part("ServiceReference");
      for (Tag track :
          survey.find(Survey.targetOf(reference)).orElse(reference).all("AudioLanguage")) {
        if (track.value("AudioLanguageID").isPresent()
            && track.value("AudioLanguageID").equals(reference.value("AudioLanguageIDRef"))) {
          return track.value("languageSDPTag");
        }
      }
    }
    return Optional.empty();
  }

  private Optional<XmlElement> zapping() {
    Tag preview =
        access.all("PreviewDataReference").stream()
            .filter(reference -> reference.number("usage").orElse(0) == 1)
            .findFirst()
            .flatMap(reference -> survey.find(Survey.targetOf(reference)))
            .orElse(access.part("PreviewData"));
    List<XmlElement> parts = new ArrayList<>();
    preview
        .part("Picture")
        .value("PictureURI")
        .ifPresent(uri -> parts.addAll(located("1.1", Xml.leaf("mpeg7:MediaUri", uri))));
    String words = Xml.wordsOf(preview.part("Text"));
    if (!words.isEmpty()) {
      parts.addAll(
          located(
              "1.2",
              Xml.element("mpeg7:InlineMedia", "type", "text/plain")
                  .plus(
                      Xml.leaf(
                          "mpeg7:MediaData64",
                          Base64.getEncoder().encodeToString(words.getBytes(UTF_8))))));
    }
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of(Xml.element("ZappingSupport").withChildren(parts));
  }

  private static List<XmlElement> located(String term, XmlElement media) {
    return Arrays.asList(
        Xml.element("Type", "href", Schemes.ZAPPING + ":" + term),
        Xml.element("MediaLocator").plus(media));
  }

  private static XmlElement component(String kind) {
    return Xml.typed("ComponentCharacteristic", kind + "ComponentType");
  }

  private static MalformedException lacking(String id) {
    return new MalformedException(
        "it names " + Text.excerpt(id) + ", which the guide does not hold");
  }
}
