package org.airguide.writers.ipdc;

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
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.KeySystems;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.FormEncoding;
import org.airguide.base.text.Sdp;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;
import org.airguide.ipdc.container.SessionAddresses;
import org.airguide.ipdc.model.ClassificationSchemes;
import org.airguide.ipdc.model.EsgTypes;

/** Writes an OMA Access as an Acquisition fragment (TS 102 471 5.10). */
final class AcquisitionXml {
  private final SourceGuideIndex index;
  private final Session fileSession;
  private final LenientElement access;

  AcquisitionXml(SourceGuideIndex index, Session fileSession, LenientElement access) {
    this.index = index;
    this.fileSession = fileSession;
    this.access = access;
  }

  /**
   * False for one that leads to a guide, to provisioning or to rights, which the ESG cannot say.
   */
  static boolean isForViewers(LenientElement access) {
    List<String> classes = access.values("ServiceClass");
    return classes.isEmpty()
        || !classes.stream()
            .allMatch(name -> name.matches("urn:oma:bcast:oma_bsc:(c?sg|tp|rifc):.*"));
  }

  XmlElement write() throws MalformedException {
    List<XmlElement> sessions = new ArrayList<>();
    for (LenientElement delivery : access.part("AccessType").all()) {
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
          EsgXml.element("ComponentDescription")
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
                      EsgXml.element(
                          "KeyStream",
                          "xsi:type",
                          "KeyStreamType",
                          "IPDCKMSId",
                          0,
                          "IPDCOperatorID",
                          name)));
    }
    return EsgXml.element(
            "Acquisition",
            "acquisitionID",
            SourceGuideIndex.idOf(access),
            "contentMimeType",
            "application/sdp")
        .withChildren(parts);
  }

  private List<XmlElement> broadcast(LenientElement delivery) throws MalformedException {
    List<XmlElement> sessions = new ArrayList<>();
    for (String sdp : inlineOf(delivery)) {
      sessions.add(
          EsgXml.typed("SessionDescription", "InlinedSDPType").plus(EsgXml.leaf("SDP", sdp)));
    }
    List<String> procedures = SourceGuideIndex.idsOf(delivery, "ADPRef");
    for (String uri : filesOf(delivery)) {
      XmlElement session =
          EsgXml.typed("SessionDescription", "SDPRefType")
              .plus(EsgXml.leaf("SDPStream", fileStream()), EsgXml.leaf("SDPURI", uri));
      sessions.add(
          procedures.isEmpty()
              ? session
              : session.plus(EsgXml.leaf("AssociatedDeliveryProcedure", procedures.get(0))));
    }
    return sessions;
  }

  private List<XmlElement> unicast(LenientElement delivery) throws MalformedException {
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
          EsgXml.typed("SessionDescription", "esg2:" + type + "AccessType")
              .plus(EsgXml.leaf("esg2:" + name, url)));
    }
    List<String> descriptions = inlineOf(delivery);
    filesOf(delivery)
        .forEach(uri -> descriptions.add(new String(requireNonNull(index.files.get(uri)), UTF_8)));
    descriptions.forEach(
        sdp ->
            sessions.add(
                EsgXml.typed(
                        "SessionDescription",
                        "esg2:" + (type.equals("HTTP") ? "RTSP" : type) + "AccessType")
                    .plus(EsgXml.leaf("esg2:InlineSDP", sdp))));
    return sessions;
  }

  private static List<String> inlineOf(LenientElement delivery) throws MalformedException {
    List<String> texts = new ArrayList<>();
    for (LenientElement sdp : delivery.within("SDP")) {
      String text =
          sdp.attribute("encoding").orElse("").equalsIgnoreCase("base64")
              ? new String(
                  XmlValues.base64(sdp.text())
                      .orElseThrow(() -> new MalformedException("its SDP is not base64")),
                  UTF_8)
              : sdp.text();
      Sdp.parse(text);
      texts.add(text.trim().replaceAll("\\s*[\r\n]\\s*", "\r\n") + "\r\n");
    }
    return texts;
  }

  /** The SDP files that it names, itself or through a user service description. */
  private List<String> filesOf(LenientElement delivery) throws MalformedException {
    List<String> uris = SourceGuideIndex.idsOf(delivery, "SDPRef");
    for (String id : SourceGuideIndex.idsOf(delivery, "USBDRef")) {
      index
          .find(id)
          .orElseThrow(() -> lacking(id))
          .within("deliveryMethod")
          .forEach(method -> method.attribute("sessionDescriptionURI").ifPresent(uris::add));
    }
    for (String uri : uris) {
      if (!index.files.containsKey(uri)) {
        throw lacking(uri);
      }
    }
    return uris;
  }

  private String fileStream() {
    Flow flow = fileSession.flow();
    String family = SessionAddresses.isIpv6(fileSession) ? "IN IP6 " : "IN IP4 ";
    String source =
        flow.source()
            .map(InetAddress::getHostAddress)
            .orElse(SessionAddresses.isIpv6(fileSession) ? "::" : "0.0.0.0");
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
        + (SessionAddresses.isIpv6(fileSession) || !flow.destination().isMulticastAddress()
            ? ""
            : "/1")
        + "\r\n";
  }

  private List<XmlElement> components() {
    List<XmlElement> all = new ArrayList<>();
    List<String> classes = access.values("ServiceClass");
    if (!classes.isEmpty()
        && classes.stream().allMatch(name -> name.startsWith("urn:oma:bcast:oma_bsc:nt:"))) {
      all.add(
          EsgXml.element(
              "ComponentCharacteristic",
              "xsi:type",
              "esg2:NotificationComponentType",
              "ComponentID",
              "1",
              "ReplaceSDP",
              false));
    }
    for (LenientElement required :
        access.part("TerminalCapabilityRequirement").within("MIMEType")) {
      String type = required.value("Type").orElse(required.text().trim());
      XmlElement codec =
          EsgXml.element(
                  "Codec", "href", EsgTypes.OWN_NAMESPACE + ":codec:" + FormEncoding.encode(type))
              .plus(EsgXml.leaf("tva:Name", type));
      all.add(
          type.startsWith("video/")
              ? component("Video").plus(EsgXml.element("CodecCharacteristic").plus(codec))
              : type.startsWith("audio/")
                  ? component("Audio").plus(codec)
                  : component("FileDownload").plus(EsgXml.leaf("FileFormat", type)));
    }
    soundTrack().ifPresent(tag -> all.add(component("Audio").plus(EsgXml.leaf("Language", tag))));
    OptionalLong kilobits = access.number("BandwidthRequirement");
    if (kilobits.isPresent()) {
      XmlElement first = all.isEmpty() ? component("Video") : all.remove(0);
      all.add(
          0,
          first
              .withChildren(
                  Collections.singletonList(EsgXml.leaf("Bandwidth", 1000 * kilobits.getAsLong())))
              .plus(first.children().toArray(new XmlElement[0])));
    }
    return all;
  }

  /** The language of the sound track that its schedule is for. */
  private Optional<String> soundTrack() {
    for (String id : SourceGuideIndex.idsOf(access, "ScheduleReference")) {
      LenientElement reference =
          index.find(id).orElse(access.part("ScheduleReference")).part("ServiceReference");
      for (LenientElement track :
          index.find(SourceGuideIndex.targetOf(reference)).orElse(reference).all("AudioLanguage")) {
        if (track.value("AudioLanguageID").isPresent()
            && track.value("AudioLanguageID").equals(reference.value("AudioLanguageIDRef"))) {
          return track.value("languageSDPTag");
        }
      }
    }
    return Optional.empty();
  }

  private Optional<XmlElement> zapping() {
    LenientElement preview =
        access.all("PreviewDataReference").stream()
            .filter(reference -> reference.number("usage").orElse(0) == 1)
            .findFirst()
            .flatMap(reference -> index.find(SourceGuideIndex.targetOf(reference)))
            .orElse(access.part("PreviewData"));
    List<XmlElement> parts = new ArrayList<>();
    preview
        .part("Picture")
        .value("PictureURI")
        .ifPresent(uri -> parts.addAll(located("1.1", EsgXml.leaf("mpeg7:MediaUri", uri))));
    String words = EsgXml.wordsOf(preview.part("Text"));
    if (!words.isEmpty()) {
      parts.addAll(
          located(
              "1.2",
              EsgXml.element("mpeg7:InlineMedia", "type", "text/plain")
                  .plus(
                      EsgXml.leaf(
                          "mpeg7:MediaData64",
                          Base64.getEncoder().encodeToString(words.getBytes(UTF_8))))));
    }
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of(EsgXml.element("ZappingSupport").withChildren(parts));
  }

  private static List<XmlElement> located(String term, XmlElement media) {
    return Arrays.asList(
        EsgXml.element("Type", "href", ClassificationSchemes.ZAPPING + ":" + term),
        EsgXml.element("MediaLocator").plus(media));
  }

  private static XmlElement component(String kind) {
    return EsgXml.typed("ComponentCharacteristic", kind + "ComponentType");
  }

  private static MalformedException lacking(String id) {
    return new MalformedException(
        "it names " + UntrustedText.excerpt(id) + ", which the guide does not hold");
  }
}
