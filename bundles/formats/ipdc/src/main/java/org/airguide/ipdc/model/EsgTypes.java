package org.airguide.ipdc.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.SdpDescription;
import org.airguide.base.model.XmlSessionDescription;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;

/** Makes the model's view of a fragment. A stored one is an SDP, or XML that stands alone. */
public final class EsgTypes {
  public static final String NAMESPACE = "urn:dvb:ipdc:esg:2005";
  public static final String OWN_NAMESPACE = "urn:airguide:ipdc:1";
  public static final String MAIN = "ESGMain";
  public static final String PROCEDURE = "associatedProcedureDescription";
  public static final int MAX_ID = 1024;

  static final String LOGO = "#logo";
  static final String ZAPPING = "#zapping";
  static final String STREAM = "-stream";

  /** The roots in the order of table 3, each with the attribute that has its id. */
  private static final List<String> ROOTS =
      Arrays.asList(
          MAIN,
          "",
          "Content",
          "contentID",
          "ScheduleEvent",
          "scheduleID",
          "Service",
          "serviceID",
          "ServiceBundle",
          "serviceBundleID",
          "Acquisition",
          "acquisitionID",
          "Purchase",
          "purchaseID",
          "PurchaseChannel",
          "purchaseChannelID");

  private EsgTypes() {}

  /** A root's ESG_XML_fragment_type, or -1 for a private one. */
  public static int numberOf(String root) {
    int index = ROOTS.indexOf(root);
    return index % 2 == 0 ? 0x20 + index / 2 : -1;
  }

  /** Empty for a fragment that has none. */
  public static Optional<String> idOf(XmlElement root) {
    int index = ROOTS.indexOf(root.name());
    return index == 0
        ? Optional.of(MAIN)
        : new LenientElement(root)
            .attribute(index % 2 == 0 ? ROOTS.get(index + 1) : "id")
            .filter(id -> !id.isEmpty());
  }

  public static Span validityOf(XmlElement root) {
    return root.name().equals("Purchase")
        ? span(new LenientElement(root), "start", "end")
        : Span.ALWAYS;
  }

  /** The parts of a fragment that the model has as fragments of their own, by their ids. */
  public static Map<String, XmlElement> partsOf(String id, XmlElement root) {
    Map<String, XmlElement> parts = new LinkedHashMap<>();
    if (root.name().equals("Service")) {
      root.child("ServiceLogo").ifPresent(logo -> parts.put(id + LOGO, logo));
    } else if (root.name().equals("Acquisition")) {
      for (XmlElement zapping : root.children("ZappingSupport")) {
        parts.put(id + ZAPPING, zapping);
        zapping
            .child("ZappingSDP")
            .ifPresent(
                session ->
                    parts.put(
                        id + ZAPPING + STREAM,
                        XmlElement.of(NAMESPACE, "Acquisition")
                            .plus(
                                XmlElement.of(NAMESPACE, "ComponentDescription")
                                    .plus(session.withName(NAMESPACE, "SessionDescription")))));
      }
    }
    return parts;
  }

  /** Every id that {@link #partsOf} may give. */
  public static List<String> partIdsOf(String id) {
    return Arrays.asList(id + LOGO, id + ZAPPING, id + ZAPPING + STREAM);
  }

  public static Fragment decode(FragmentRecord record, XmlReader reader) throws MalformedException {
    return XmlReader.startsLikeXml(record.bytes())
        ? of(record, reader.document(record.bytes()))
        : SdpDescription.of(record, new String(record.bytes(), UTF_8));
  }

  /** The view of a record whose XML has been read already. */
  public static Fragment of(FragmentRecord record, XmlElement xml) {
    LenientElement root = new LenientElement(xml);
    switch (xml.name()) {
      case "Service":
        return new EsgServiceFragment(record, root);
      case "Content":
        return new EsgContentFragment(record, root);
      case "ScheduleEvent":
        return new ScheduleEventFragment(record, root);
      case "Acquisition":
        return new AcquisitionFragment(record, root);
      case "ServiceBundle":
        return new ServiceBundleFragment(record, root);
      case "Purchase":
        return new PurchaseFragment(record, root);
      case "PurchaseChannel":
        return new EsgPurchaseChannelFragment(record, root);
      case "ServiceLogo":
      case "ZappingSupport":
        return new EsgPreviewFragment(record, root);
      case PROCEDURE:
        return new XmlSessionDescription(
            record, root, SessionDescription.Type.ADP, Collections.emptySet());
      default:
        return new EsgFragment(record, root);
    }
  }

  static Span span(LenientElement root, String from, String to) {
    return new Span(
        root.value(from).flatMap(XmlValues::dateTime).orElse(null),
        root.value(to).flatMap(XmlValues::dateTime).orElse(null));
  }
}
