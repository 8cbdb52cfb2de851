package org.airguide.writers.signalling;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigInteger;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.SignallingWriter;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.mbms.UserService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Writes a service announcement with one service: the guide. */
@Component(configurationPid = "org.airguide.mbms.send")
public final class MbmsSignallingWriter implements SignallingWriter {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(MbmsSignallingWriter.class, "org.airguide.mbms.send");

  private static final String USD = "urn:3GPP:metadata:2005:MBMS:userServiceDescription";
  private static final String RELEASE_7 = "urn:3GPP:metadata:2007:MBMS:userServiceDescription";
  private static final String SDP_URI = "file:///guide.sdp";
  private static final int RAPTOR = 1;

  private final Session announcement;
  private final String serviceId;
  private final long tmgi;
  private final Set<String> areas;

  @Activate
  public MbmsSignallingWriter(Map<String, Object> settings) {
    SettingValues values = DECLARED.read(settings, SettingValues.STRICT);
    announcement = Session.of(Flow.parse(values.text("announcement")), values.number("tsi"));
    serviceId = values.text("serviceId");
    tmgi = values.number("tmgi");
    areas = values.list("serviceAreas");
  }

  @Override
  public String name() {
    return "mbms";
  }

  @Override
  public boolean usesRoute() {
    return false;
  }

  @Override
  public void signal(List<Session> sessions, int fecEncodingId, long version, Instant now, Out out)
      throws IOException {
    if (fecEncodingId > RAPTOR) {
      throw new IOException("MBMS has no FEC but Raptor");
    }
    Session first = sessions.get(0);
    if (sessions.stream().anyMatch(session -> !session.flow().equals(first.flow()))) {
      throw new IOException("a guide that is announced on MBMS must keep to one address and port");
    }
    byte[] document =
        new MetadataEnvelopeWriter(version)
            .add(
                "application/mbms-user-service-description+xml",
                "file:///usd.xml",
                XmlWriter.document(bundle()))
            .add("application/sdp", SDP_URI, sdp(first, fecEncodingId, version).getBytes(UTF_8))
            .document();
    // The table's expiry moves on each minute, and makes a new instance.
    Instant minute = now.truncatedTo(ChronoUnit.MINUTES);
    FluteSender sender =
        FluteSender.builder(announcement.tsi().orElse(0))
            .firstInstanceId((int) ((minute.getEpochSecond() / 60 + version) & 0xFFFFF))
            .build();
    sender.put(
        BigInteger.valueOf(1 + version % 0xFFFF),
        OutgoingFile.of("file:///announcement.multipart", document).withType("multipart/related"));
    Flow to = announcement.flow();
    boolean sameFamily =
        to.destination().getAddress().length == first.flow().destination().getAddress().length;
    Flow flow =
        to.source().isPresent() || !sameFamily
            ? to
            : new Flow(first.flow().source().orElse(null), to.destination(), to.port());
    while (sender.next(minute)) {
      out.send(flow, sender.datagram());
    }
  }

  private XmlElement bundle() {
    XmlElement service =
        XmlElement.of(USD, "userServiceDescription")
            .withAttribute("serviceId", serviceId)
            .withAttribute("{" + RELEASE_7 + "}serviceClass", UserService.GUIDE_CLASS)
            .plus(
                XmlElement.of(USD, "name").withText("Service guide"),
                XmlElement.of(USD, "deliveryMethod")
                    .withAttribute("sessionDescriptionURI", SDP_URI));
    String release9 = "urn:3GPP:metadata:2009:MBMS:userServiceDescription";
    XmlElement binding = XmlElement.of(release9, "infoBinding");
    for (String area : areas) {
      binding = binding.plus(XmlElement.of(release9, "serviceArea").withText(area));
    }
    return XmlElement.of(USD, "bundleDescription")
        .plus(
            areas.isEmpty()
                ? service
                : service.plus(XmlElement.of(release9, "availabilityInfo").plus(binding)));
  }

  private String sdp(Session session, int fecEncodingId, long version) {
    Flow flow = session.flow();
    boolean v6 = flow.destination() instanceof Inet6Address;
    String family = v6 ? "IN IP6 " : "IN IP4 ";
    Optional<String> source = flow.source().map(InetAddress::getHostAddress);
    return String.join(
            "\r\n",
            "v=0",
            "o=- " + tmgi + " " + version + " " + family + source.orElse(v6 ? "::" : "0.0.0.0"),
            "s=Service guide",
            "t=0 0",
            "a=mbms-mode:broadcast-mbsfn " + tmgi,
            "a=FEC-declaration:0 encoding-id=" + fecEncodingId,
            source
                    .map(address -> "a=source-filter: incl " + family + "* " + address + "\r\n")
                    .orElse("")
                + "a=flute-tsi:"
                + session.tsi().orElse(0),
            "m=application " + flow.port() + " FLUTE/UDP 0",
            "c=" + family + flow.destination().getHostAddress() + (v6 ? "" : "/1"),
            "a=FEC:0")
        + "\r\n";
  }
}
