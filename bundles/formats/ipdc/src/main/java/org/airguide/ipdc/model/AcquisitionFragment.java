package org.airguide.ipdc.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.MediaStream;
import org.airguide.api.model.Preview;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.PlainAccess;
import org.airguide.base.model.SdpDescription;
import org.airguide.base.xml.XmlValues;

/** An Acquisition fragment (TS 102 471 5.10), with the unicast access of 2008. */
public final class AcquisitionFragment extends EsgFragment implements PlainAccess {
  private static final List<String> URLS =
      Arrays.asList("HTTPAccessServerURL", "RTSPAccessServerURL", "SDPURL");

  /** Each type of unicast session, with its protocol. */
  private static final List<String> UNICAST =
      Arrays.asList(
          "HTTPAccessType",
          "HTTP",
          "PollDownloadType",
          "HTTP",
          "PushDownloadType",
          "OMA Push",
          "RTSPAccessType",
          "RTSP",
          "PSSAccessType",
          "3GPP-PSS",
          "FLUTEAccessType",
          "FLUTE",
          "UnicastAccessType",
          "other");

  AcquisitionFragment(FragmentRecord record, LenientElement root) {
    super(record, root);
  }

  /** The session that carries each file that it names (8.5), by the file's URI. */
  public Map<String, Session> fileSessions() throws MalformedException {
    Map<String, Session> files = new LinkedHashMap<>();
    for (LenientElement session : sessions()) {
      if (session.has("SDPStream")) {
        Session carrier =
            SdpDescription.streamsOf(session.part("SDPStream").text()).stream()
                .map(MediaStream::session)
                .filter(Optional::isPresent)
                .map(Optional::get)
                .findFirst()
                .orElseThrow(
                    () -> new MalformedException("its SDPStream describes no FLUTE session"));
        filesOf(session).forEach(uri -> files.put(uri, carrier));
      }
    }
    return files;
  }

  /** The files without which it cannot be tuned to. */
  public List<String> sdpUris() {
    return sessions().stream()
        .filter(session -> session.has("SDPStream"))
        .flatMap(session -> session.values("SDPURI").stream())
        .collect(Collectors.toList());
  }

  /** The ESG does not say which network broadcasts a session. */
  @Override
  public Set<Network> networks() {
    Set<Network> networks = EnumSet.noneOf(Network.class);
    String channel = root.attribute("DeliveryChannel").orElse("");
    if (channel.matches("Interactive|Both")
        || sessions().stream().anyMatch(AcquisitionFragment::isUnicast)) {
      networks.add(Network.UNICAST);
    }
    if (networks.isEmpty()
        || channel.equals("Both")
        || (channel.isEmpty() && !sessions().stream().allMatch(AcquisitionFragment::isUnicast))) {
      networks.add(Network.BROADCAST);
    }
    return networks;
  }

  /**
   * One that has only notifications gets OMA's class for those, and so is not taken for the
   * picture.
   */
  @Override
  public List<String> serviceClasses() {
    List<LenientElement> parts = root.all("ComponentDescription");
    return !parts.isEmpty() && parts.stream().allMatch(AcquisitionFragment::isNotification)
        ? Collections.singletonList("urn:oma:bcast:oma_bsc:nt:1.0")
        : Collections.emptyList();
  }

  @Override
  public Optional<NotificationChannel> notifications() {
    NotificationChannel channel = null;
    for (LenientElement part : root.all("ComponentDescription")) {
      if (isNotification(part)) {
        channel =
            channel != null ? channel : new NotificationChannel(key().origin()).withFormat("ipdc");
        for (MediaStream stream : streamsOf(part.part("SessionDescription"))) {
          channel =
              stream.session().isPresent()
                  ? channel.withSession(SessionRequest.flute(stream.session().get()))
                  : stream.flow().map(channel::withFlow).orElse(channel);
        }
      }
    }
    return Optional.ofNullable(channel);
  }

  private List<MediaStream> streamsOf(LenientElement session) {
    Optional<String> sdp = session.has("SDP") ? session.value("SDP") : session.value("InlineSDP");
    try {
      return sdp.isPresent() ? SdpDescription.streamsOf(sdp.get()) : Collections.emptyList();
    } catch (MalformedException e) {
      throw new IllegalStateException("it was checked when it arrived", e);
    }
  }

  /** Broadcast sessions are received together, and a unicast one is an alternative to them. */
  @Override
  public OptionalLong bandwidth() {
    double together = 0;
    double alone = 0;
    for (LenientElement part : root.all("ComponentDescription")) {
      double bits =
          part.within("Bandwidth").stream()
              .mapToDouble(
                  rate ->
                      (double)
                          Math.max(
                              XmlValues.unsigned(rate.text().trim()).orElse(0),
                              rate.number("average").orElse(0)))
              .sum();
      if (isUnicast(part.part("SessionDescription"))) {
        alone = Math.max(alone, bits);
      } else {
        together += bits;
      }
    }
    long kilobits = (long) Math.ceil((together > 0 ? together : alone) / 1000);
    return kilobits == 0 ? OptionalLong.empty() : OptionalLong.of(kilobits);
  }

  @Override
  public List<String> mediaTypes() {
    return Stream.concat(
            root.within("FileFormat").stream(),
            root.within("Codec").stream().map(codec -> codec.part("Name")))
        .map(type -> type.text().trim())
        .filter(type -> type.matches("(?s)[a-z]+/[\\w.+-]+(;.*)?"))
        .distinct()
        .collect(Collectors.toList());
  }

  @Override
  public List<SessionDescription> sessionDescriptions() {
    try {
      return inlineDescriptions();
    } catch (MalformedException e) {
      throw new IllegalStateException("it was checked when it arrived", e);
    }
  }

  List<SessionDescription> inlineDescriptions() throws MalformedException {
    List<SessionDescription> descriptions = new ArrayList<>();
    for (LenientElement session : sessions()) {
      for (LenientElement child : session.all()) {
        if (child.is("SDP") || child.is("InlineSDP")) {
          descriptions.add(SdpDescription.of(record, child.text()));
        }
      }
    }
    return descriptions;
  }

  @Override
  public List<String> sessionDescriptionIds() {
    return sessions().stream()
        .filter(session -> session.has("SDPStream"))
        .flatMap(AcquisitionFragment::filesOf)
        .distinct()
        .collect(Collectors.toList());
  }

  @Override
  public List<String> urls() {
    return sessions().stream()
        .flatMap(session -> URLS.stream().flatMap(name -> session.within(name).stream()))
        .map(url -> url.text().trim())
        .filter(url -> !url.isEmpty())
        .distinct()
        .collect(Collectors.toList());
  }

  @Override
  public List<String> unicastProtocols() {
    List<String> protocols = new ArrayList<>();
    for (LenientElement session : sessions()) {
      int type = UNICAST.indexOf(typeOf(session));
      if (isUnicast(session)) {
        protocols.add(
            ClassificationSchemes.protocol(session.part("Profile"))
                .orElse(type % 2 == 0 ? UNICAST.get(type + 1) : "other"));
      }
    }
    return protocols.stream().distinct().collect(Collectors.toList());
  }

  @Override
  public boolean isScrambled() {
    return root.has("KeyStream");
  }

  /** Named as 5.8.2 names them. With the id 0, the operator's field has the name. */
  @Override
  public List<String> keySystems() {
    return root.all("KeyStream").stream()
        .filter(stream -> stream.number("IPDCKMSId").isPresent())
        .map(
            stream ->
                stream.number("IPDCKMSId").orElse(0) == 0
                    ? stream.attribute("IPDCOperatorId").orElse("")
                    : "urn:dvb:casystemid:" + stream.number("IPDCKMSId").orElse(0))
        .filter(name -> !name.isEmpty())
        .distinct()
        .collect(Collectors.toList());
  }

  @Override
  public List<String> audioLanguages() {
    return root.within("ComponentCharacteristic").stream()
        .flatMap(component -> component.values("Language").stream())
        .distinct()
        .collect(Collectors.toList());
  }

  @Override
  public Map<Preview.Usage, String> previewIds() {
    return root.has("ZappingSupport")
        ? Collections.singletonMap(Preview.Usage.SWITCHING, key().id() + EsgTypes.ZAPPING)
        : Collections.emptyMap();
  }

  private List<LenientElement> sessions() {
    return root.within("SessionDescription");
  }

  private static Stream<String> filesOf(LenientElement session) {
    return Stream.concat(
        session.values("SDPURI").stream(), session.values("AssociatedDeliveryProcedure").stream());
  }

  /** A private type is known by the elements of its base type (annex D). */
  private static boolean isUnicast(LenientElement session) {
    return UNICAST.indexOf(typeOf(session)) % 2 == 0
        || session.has("Profile")
        || session.has("InlineSDP")
        || URLS.stream().anyMatch(name -> !session.within(name).isEmpty());
  }

  private static boolean isNotification(LenientElement part) {
    List<LenientElement> components = part.all("ComponentCharacteristic");
    return typeOf(part.part("SessionDescription")).startsWith("DefaultNotification")
        || (!components.isEmpty()
            && components.stream().allMatch(one -> typeOf(one).startsWith("Notification")));
  }
}
