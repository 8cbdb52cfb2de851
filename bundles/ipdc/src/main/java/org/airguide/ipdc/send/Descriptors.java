package org.airguide.ipdc.send;

import java.net.URI;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.Edition;
import org.airguide.ipdc.bootstrap.AccessPoint;
import org.airguide.ipdc.bootstrap.Esg;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/** Writes the bootstrap descriptors (TS 102 471 9.1, annex H) of a head-end's one provider. */
final class Descriptors {
  private static final String NAMESPACE = "urn:dvb:ipdc:esgbs:2005";
  private static final int PROVIDER_ID = 1;

  private final String provider;
  private final List<AccessPoint> onAir = new ArrayList<>();
  private final List<AccessPoint> onWeb = new ArrayList<>();
  private final AccessPoint legacy;

  Descriptors(Style style, Edition edition) {
    // Two head-ends must not share a provider, as receivers scope ids by it.
    provider =
        "urn:airguide:"
            + edition.flow().destination().getHostAddress()
            + ":"
            + edition.flow().port();
    Session home = Session.of(edition.flow(), Packing.ANNOUNCEMENT);
    legacy = AccessPoint.onAir(1, PROVIDER_ID, style.partitioned, home);
    onAir.add(AccessPoint.onAir(2, 1, style.partitioned, home));
    edition
        .url()
        .ifPresent(
            url -> {
              onAir.add(point(2, AccessPoint.Role.REPAIR, url));
              if (edition.offAirPercent() > 0) {
                onAir.add(point(3, AccessPoint.Role.COMPLEMENTARY, url));
              }
              onWeb.add(point(4, AccessPoint.Role.INTERACTIVE, url));
            });
  }

  /** The path of an access point, below the head-end's URL. */
  static String pathOf(AccessPoint.Role role) {
    return "/ipdc/" + role.name().toLowerCase(Locale.ROOT);
  }

  byte[] providers(int version) {
    return Xml.bytes(discovery(version), NAMESPACE);
  }

  byte[] access(int version) {
    return AccessPoint.write(
        version == 1
            ? Collections.singletonList(legacy)
            : Stream.concat(onAir.stream(), onWeb.stream()).collect(Collectors.toList()));
  }

  /** The answer of 9.2.2.2. */
  byte[] response(long platform) {
    XmlElement descriptors =
        Xml.element(
                "BootstrapDescriptors",
                "IPPlatformID",
                String.format(Locale.ROOT, "%06X", platform))
            .plus(
                Xml.element("ESGProviderDescriptors", "version", 2, "mime-type", Esg.PROVIDERS_TYPE)
                    .plus(Xml.declared(discovery(2), NAMESPACE)),
                Xml.element(
                        "ESGAccessDescriptor", "version", 2, "mime-type", AccessPoint.MEDIA_TYPE_2)
                    .withText(Base64.getEncoder().encodeToString(access(2))));
    return XmlWriter.document(
        Xml.element("BootstrapDescriptorResponse", "xmlns", "urn:dvb:ipdc:esgbs:response:2008")
            .plus(descriptors));
  }

  private XmlElement discovery(int version) {
    XmlElement owner =
        Xml.element("ServiceProvider")
            .plus(
                Xml.leaf("ProviderURI", provider),
                Xml.leaf("ProviderName", "Airguide"),
                Xml.leaf("ProviderID", PROVIDER_ID));
    if (version == 2) {
      owner =
          owner
              .withAttribute("xsi:type", "bs2:ESGProviderExtensionType")
              .withAttribute("format", "urn:dvb:ipdc:esg:2008")
              .plus(guide("broadcast", onAir));
      owner = onWeb.isEmpty() ? owner : owner.plus(guide("interactive", onWeb));
    }
    return Xml.element(Esg.PROVIDERS_ROOT).plus(owner);
  }

  private XmlElement guide(String name, List<AccessPoint> points) {
    boolean needsAir = points.get(0).session.isPresent();
    boolean needsWeb =
        !needsAir
            || points.stream().anyMatch(point -> point.role == AccessPoint.Role.COMPLEMENTARY);
    return Xml.element(
            "bs2:ESG",
            "broadcastAccess",
            needsAir ? "required" : "not required",
            "interactiveAccess",
            needsWeb ? "required" : "not required")
        .plus(Xml.leaf("bs2:ESG_URI", provider + ":" + name))
        .plus(
            points.stream()
                .map(point -> Xml.element("bs2:AccessPoint", "accessPointID", point.id))
                .toArray(XmlElement[]::new));
  }

  private static AccessPoint point(int id, AccessPoint.Role role, URI url) {
    return AccessPoint.onWeb(id, role, Collections.singletonList(url + pathOf(role)));
  }
}
