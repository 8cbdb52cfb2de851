package org.airguide.oma.fragment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Access;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.KeySystems;
import org.airguide.base.model.SdpDescription;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.NotificationReception;

/** An Access fragment (OMA SG 5.1.2.4). */
public final class AccessFragment extends OmaFragment implements Access {
  public static final List<String> PROTOCOLS =
      Arrays.asList("HTTP", "WAP 1", "WAP 2", "RTSP", "3GPP-PSS", "3GPP2-MSS", "FLUTE");
  public static final List<String> DRAFT_PROTOCOLS =
      Arrays.asList("other", "other", "MMS", "WAP 1", "WAP 2", "SMS", "HTTP", "voice");
  public static final List<Network> NETWORKS =
      Arrays.asList(Network.DVB_H, Network.MBMS, Network.BCMCS);
  public static final List<Network> DRAFT_NETWORKS =
      Arrays.asList(
          Network.BROADCAST,
          Network.UNICAST,
          Network.DVB_H,
          Network.MBMS,
          Network.MBMS,
          Network.BCMCS,
          Network.BCMCS,
          Network.BCMCS);

  private final DialectElement type;

  AccessFragment(FragmentRecord record, DialectElement root) {
    super(record, root);
    type = root.part("AccessType");
  }

  @Override
  public List<String> scheduleIds() {
    return root.values("ScheduleReference");
  }

  @Override
  public Optional<NotificationChannel> notifications() {
    boolean isForThem = serviceClasses().stream().anyMatch(name -> name.contains("oma_bsc:nt:"));
    Optional<DialectElement> reception = root.first("NotificationReception");
    if (!isForThem && !reception.isPresent()) {
      return Optional.empty();
    }
    NotificationChannel channel = new NotificationChannel(key().origin());
    for (WebAddress address :
        NotificationReception.addresses(
            isForThem ? urls() : Collections.emptyList(), WebAddress::fromAir, fault -> {})) {
      channel = channel.withPoll(address);
    }
    return Optional.of(
        NotificationReception.read(
            root.part("NotificationReception"),
            channel,
            WebAddress::fromAir,
            fault -> {},
            Optional::of));
  }

  @Override
  public Set<Network> networks() {
    Set<Network> networks = EnumSet.noneOf(Network.class);
    for (DialectElement system : type.within("BDSType")) {
      String number = system.value("Type").orElse(system.plain());
      boolean draft = !system.value("Type").isPresent();
      if (!number.isEmpty()) {
        networks.add(numbered(draft ? DRAFT_NETWORKS : NETWORKS, number, Network.OTHER_BROADCAST));
      }
    }
    if (type.first("UnicastServiceDelivery").isPresent()
        || type.number("TransmissionMedia").orElse(0) == 1) {
      networks.add(Network.UNICAST);
    }
    if (networks.isEmpty()) {
      networks.add(Network.BROADCAST);
    }
    return networks;
  }

  @Override
  public List<String> serviceClasses() {
    return root.values("ServiceClass").stream()
        .map(name -> name.replaceFirst("^sdo\\.oma\\.(.+)", "urn:oma:bcast:oma_bsc:$1:1.0"))
        .collect(Collectors.toList());
  }

  @Override
  public Optional<Referral> referral() {
    for (String name : serviceClasses()) {
      if (name.matches("urn:oma:bcast:oma_bsc:c?sg:.*")) {
        return Optional.of(name.contains(":csg:") ? Referral.COMPLEMENTARY : Referral.STAND_ALONE);
      }
    }
    return Optional.empty();
  }

  @Override
  public OptionalLong bandwidth() {
    return root.number("BandwidthRequirement");
  }

  @Override
  public List<String> mediaTypes() {
    List<DialectElement> types = new ArrayList<>();
    for (DialectElement requirement :
        root.part("TerminalCapabilityRequirement").within("MIMEType")) {
      types.add(requirement);
      types.addAll(requirement.all("Type"));
    }
    return DialectElement.plain(types);
  }

  @Override
  public OptionalLong videoHeight() {
    return root.part("TerminalCapabilityRequirement")
        .part("Video")
        .part("Complexity")
        .part("Resolution")
        .number("vertical");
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
    for (DialectElement sdp : type.within("SDP")) {
      String text = sdp.text();
      if (sdp.attribute("encoding").filter("base64"::equalsIgnoreCase).isPresent()) {
        text =
            new String(
                XmlValues.base64(text)
                    .orElseThrow(() -> new MalformedException("its SDP is not base64")),
                UTF_8);
      }
      descriptions.add(SdpDescription.of(record, text));
    }
    return descriptions;
  }

  @Override
  public List<String> sessionDescriptionIds() {
    return Stream.of("SDPRef", "USBDRef", "ADPRef", "SessionDescriptionReference")
        .flatMap(name -> type.within(name).stream())
        .map(
            reference ->
                reference
                    .attribute("idRef")
                    .orElseGet(() -> reference.attribute("uri").orElse(reference.plain())))
        .filter(id -> !id.isEmpty())
        .distinct()
        .collect(Collectors.toList());
  }

  @Override
  public List<FileEntry> files() {
    return filesOf(type);
  }

  @Override
  public List<String> urls() {
    List<DialectElement> urls = type.within("AccessServerURL");
    urls.addAll(root.all("AlternativeAccessURL"));
    return DialectElement.plain(urls);
  }

  @Override
  public List<String> unicastProtocols() {
    return type.all("UnicastServiceDelivery").stream()
        .map(
            delivery ->
                numbered(
                    delivery.name().startsWith("Unicast") ? PROTOCOLS : DRAFT_PROTOCOLS,
                    delivery.attribute("type").orElse(""),
                    "other"))
        .collect(Collectors.toList());
  }

  @Override
  public boolean isScrambled() {
    // The draft has no EncryptionType, and says it by the key system.
    return root.first("EncryptionType").isPresent()
        || root.isSet("ServiceProtection")
        || (isDraft() && !keySystems().isEmpty());
  }

  @Override
  public List<String> keySystems() {
    return root.all("KeyManagementSystem").stream()
        .map(system -> system.attribute("kmsType").map(KeySystems::nameOf).orElse(system.plain()))
        .distinct()
        .collect(Collectors.toList());
  }

  public static <T> T numbered(List<T> values, String number, T other) {
    long index = XmlValues.unsigned(number).orElse(Long.MAX_VALUE);
    return index < values.size() ? values.get((int) index) : other;
  }
}
