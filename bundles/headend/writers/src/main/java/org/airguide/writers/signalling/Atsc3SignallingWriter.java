package org.airguide.writers.signalling;

import java.io.IOException;
import java.math.BigInteger;
import java.net.Inet6Address;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.SignallingWriter;
import org.airguide.atsc3.signalling.LlsDatagram;
import org.airguide.atsc3.signalling.ServiceListTable;
import org.airguide.atsc3.signalling.Stsid;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Writes the service list, the system time and the guide service's own signalling. */
@Component(configurationPid = "org.airguide.atsc3.send")
public final class Atsc3SignallingWriter implements SignallingWriter {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(Atsc3SignallingWriter.class, "org.airguide.atsc3.send");

  private static final String DELIVERY = "tag:atsc.org,2016:XMLSchemas/ATSC3/Delivery/";
  private static final String STSID = DELIVERY + "S-TSID/1.0/";
  private static final String USBD_TYPE = "application/route-usd+xml";
  private static final String STSID_TYPE = "application/route-s-tsid+xml";
  private static final int RAPTOR_Q = 6;
  private static final int PACKAGE_MODE = 3;

  /** The bits of a package's TOI that say it holds a USBD and an S-TSID (A/331 annex C). */
  private static final long USBD_AND_STSID = 3 << 16;

  /** RFC 6330 3.3: any length, symbols of 1,400 bytes, one block, one sub-block, aligned to 4. */
  private static final String OTI = "000000000000057801000104";

  private final long bsid;
  private final long serviceId;

  @Activate
  public Atsc3SignallingWriter(Map<String, Object> settings) {
    SettingValues values = DECLARED.read(settings, SettingValues.STRICT);
    bsid = values.number("bsid");
    serviceId = values.number("serviceId");
  }

  @Override
  public String name() {
    return "atsc3";
  }

  @Override
  public boolean usesRoute() {
    return true;
  }

  @Override
  public void signal(List<Session> sessions, int fecEncodingId, long version, Instant now, Out out)
      throws IOException {
    if (fecEncodingId != 0 && fecEncodingId != RAPTOR_Q) {
      throw new IOException("ATSC 3.0 has no FEC but RaptorQ");
    }
    for (Session session : sessions) {
      if (session.flow().destination() instanceof Inet6Address || session.tsi().orElse(0) == 0) {
        throw new IOException(
            "ATSC 3.0 carries no IPv6 and keeps TSI 0 for signalling, so not " + session);
      }
    }
    Flow flow = sessions.get(0).flow();
    Flow lls = llsBeside(flow);
    out.send(lls, LlsDatagram.write(LlsDatagram.SLT, version, serviceList(flow, version)));
    out.send(lls, LlsDatagram.write(LlsDatagram.SYSTEM_TIME, 0, systemTime()));
    FluteSender sls =
        FluteSender.builder(0).route(PACKAGE_MODE).firstInstanceId((int) (version & 0xFF)).build();
    sls.put(
        BigInteger.valueOf(USBD_AND_STSID | (version & 0xFF)),
        OutgoingFile.of("sls", slsPackage(sessions, fecEncodingId == RAPTOR_Q, version))
            .withType("multipart/related"));
    while (sls.next(now.truncatedTo(ChronoUnit.MINUTES))) {
      out.send(flow, sls.datagram());
    }
  }

  @Override
  public boolean signalsAlerts() {
    return true;
  }

  @Override
  public void signalAlerts(byte[] table, long version, Flow guide, Out out) throws IOException {
    out.send(llsBeside(guide), LlsDatagram.write(LlsDatagram.AEAT, version, table));
  }

  private static Flow llsBeside(Flow guide) {
    return new Flow(
        guide.source().orElse(null), LlsDatagram.FLOW.destination(), LlsDatagram.FLOW.port());
  }

  private XmlElement serviceList(Flow flow, long version) {
    String namespace = DELIVERY + "SLT/1.0/";
    XmlElement signalling =
        XmlElement.of(namespace, "BroadcastSvcSignaling")
            .withAttribute("slsProtocol", ServiceListTable.ROUTE)
            .withAttribute("slsDestinationIpAddress", flow.destination().getHostAddress())
            .withAttribute("slsDestinationUdpPort", flow.port());
    return XmlElement.of(namespace, "SLT")
        .withAttribute("bsid", bsid)
        .plus(
            XmlElement.of(namespace, "Service")
                .withAttribute("serviceId", serviceId)
                .withAttribute("sltSvcSeqNum", version & 0xFF)
                .withAttribute("serviceCategory", ServiceListTable.GUIDE_CATEGORY)
                .withAttribute("shortServiceName", "ESG")
                .plus(withSource(signalling, "slsSourceIpAddress", flow)));
  }

  /** TAI has been 37 seconds ahead of UTC since 2017. */
  private static XmlElement systemTime() {
    return XmlElement.of(DELIVERY + "SYSTIME/1.0/", "SystemTime")
        .withAttribute("currentUtcOffset", 37)
        .withAttribute("utcLocalOffset", "PT0H");
  }

  private byte[] slsPackage(List<Session> sessions, boolean repaired, long version) {
    String usd = DELIVERY + "ROUTEUSD/1.0/";
    XmlElement usbd =
        XmlElement.of(usd, "BundleDescriptionROUTE")
            .plus(
                XmlElement.of(usd, "UserServiceDescription").withAttribute("serviceId", serviceId));
    Map<Flow, XmlElement> routeSessions = new LinkedHashMap<>();
    for (Session session : sessions) {
      Flow flow = session.flow();
      XmlElement address =
          XmlElement.of(STSID, "RS")
              .withAttribute("dIpAddr", flow.destination().getHostAddress())
              .withAttribute("dPort", flow.port());
      XmlElement known = routeSessions.getOrDefault(flow, withSource(address, "sIpAddr", flow));
      routeSessions.put(flow, known.plus(channel(session.tsi().orElse(0), repaired)));
    }
    XmlElement stsid =
        XmlElement.of(STSID, Stsid.ROOT).withChildren(new ArrayList<>(routeSessions.values()));
    return new MetadataEnvelopeWriter(version & 0xFF)
        .add(USBD_TYPE, "usbd.rusd", XmlWriter.document(usbd))
        .add(STSID_TYPE, "stsid.sls", XmlWriter.document(stsid))
        .document();
  }

  /** Its file table travels as TOI 0. */
  private static XmlElement channel(long tsi, boolean repaired) {
    XmlElement payload =
        XmlElement.of(STSID, "Payload")
            .withAttribute("codePoint", 1)
            .withAttribute("formatId", 1)
            .withAttribute("srcFecPayloadId", 0);
    XmlElement channel =
        XmlElement.of(STSID, "LS")
            .withAttribute("tsi", tsi)
            .plus(XmlElement.of(STSID, "SrcFlow").plus(payload));
    XmlElement parameters =
        XmlElement.of(STSID, "FECParameters")
            .withAttribute("fecOTI", OTI)
            .plus(XmlElement.of(STSID, "ProtectedObject").withAttribute("tsi", tsi));
    return repaired ? channel.plus(XmlElement.of(STSID, "RepairFlow").plus(parameters)) : channel;
  }

  private static XmlElement withSource(XmlElement element, String attribute, Flow flow) {
    return flow.source()
        .map(source -> element.withAttribute(attribute, source.getHostAddress()))
        .orElse(element);
  }
}
