package org.airguide.writers.ipdc;

import java.net.URI;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.GuideEdition;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.ipdc.bootstrap.EsgAccessPoint;
import org.airguide.ipdc.bootstrap.OfferedEsg;

/** Writes the bootstrap descriptors (TS 102 471 9.1, annex H) of a head-end's one provider. */
final class BootstrapDescriptorWriter {
  private static final String NAMESPACE = "urn:dvb:ipdc:esgbs:2005";
  private static final int PROVIDER_ID = 1;

  private final String provider;
  private final List<EsgAccessPoint> onAir = new ArrayList<>();
  private final List<EsgAccessPoint> onWeb = new ArrayList<>();
  private final EsgAccessPoint legacy;

  BootstrapDescriptorWriter(EsgOutputDialect dialect, GuideEdition edition) {
    // Two head-ends must not share a provider, as receivers scope ids by it.
    provider =
        "urn:airguide:"
            + edition.flow().destination().getHostAddress()
            + ":"
            + edition.flow().port();
    Session home = Session.of(edition.flow(), ContainerPacker.ANNOUNCEMENT);
    legacy = EsgAccessPoint.onAir(1, PROVIDER_ID, dialect.partitioned, home);
    onAir.add(EsgAccessPoint.onAir(2, 1, dialect.partitioned, home));
    edition
        .url()
        .ifPresent(
            url -> {
              onAir.add(point(2, EsgAccessPoint.Role.REPAIR, url));
              if (edition.offAirPercent() > 0) {
                onAir.add(point(3, EsgAccessPoint.Role.COMPLEMENTARY, url));
              }
              onWeb.add(point(4, EsgAccessPoint.Role.INTERACTIVE, url));
            });
  }

  /** The path of an access point, below the head-end's URL. */
  static String pathOf(EsgAccessPoint.Role role) {
    return "/ipdc/" + role.name().toLowerCase(Locale.ROOT);
  }

  byte[] providers(int version) {
    return EsgXml.bytes(discovery(version), NAMESPACE);
  }

  byte[] access(int version) {
    return EsgAccessPoint.write(
        version == 1
            ? Collections.singletonList(legacy)
            : Stream.concat(onAir.stream(), onWeb.stream()).collect(Collectors.toList()));
  }

  /** The answer of 9.2.2.2. */
  byte[] response(long platform) {
    XmlElement descriptors =
        EsgXml.element(
                "BootstrapDescriptors",
                "IPPlatformID",
                String.format(Locale.ROOT, "%06X", platform))
            .plus(
                EsgXml.element(
                        "ESGProviderDescriptors",
                        "version",
                        2,
                        "mime-type",
                        OfferedEsg.PROVIDERS_TYPE)
                    .plus(EsgXml.declared(discovery(2), NAMESPACE)),
                EsgXml.element(
                        "ESGAccessDescriptor",
                        "version",
                        2,
                        "mime-type",
                        EsgAccessPoint.MEDIA_TYPE_2)
                    .withText(Base64.getEncoder().encodeToString(access(2))));
    return XmlWriter.document(
        EsgXml.element("BootstrapDescriptorResponse", "xmlns", "urn:dvb:ipdc:esgbs:response:2008")
            .plus(descriptors));
  }

  private XmlElement discovery(int version) {
    XmlElement owner =
        EsgXml.element("ServiceProvider")
            .plus(
                EsgXml.leaf("ProviderURI", provider),
                EsgXml.leaf("ProviderName", "Airguide"),
                EsgXml.leaf("ProviderID", PROVIDER_ID));
    if (version == 2) {
      owner =
          owner
              .withAttribute("xsi:type", "bs2:ESGProviderExtensionType")
              .withAttribute("format", "urn:dvb:ipdc:esg:2008")
              .plus(guide("broadcast", onAir));
      owner = onWeb.isEmpty() ? owner : owner.plus(guide("interactive", onWeb));
    }
    return EsgXml.element(OfferedEsg.PROVIDERS_ROOT).plus(owner);
  }

  private XmlElement guide(String name, List<EsgAccessPoint> points) {
    boolean needsAir = points.get(0).session.isPresent();
    boolean needsWeb =
        !needsAir
            || points.stream().anyMatch(point -> point.role == EsgAccessPoint.Role.COMPLEMENTARY);
    return EsgXml.element(
            "bs2:ESG",
            "broadcastAccess",
            needsAir ? "required" : "not required",
            "interactiveAccess",
            needsWeb ? "required" : "not required")
        .plus(EsgXml.leaf("bs2:ESG_URI", provider + ":" + name))
        .plus(
            points.stream()
                .map(point -> EsgXml.element("bs2:AccessPoint", "accessPointID", point.id))
                .toArray(XmlElement[]::new));
  }

  private static EsgAccessPoint point(int id, EsgAccessPoint.Role role, URI url) {
    return EsgAccessPoint.onWeb(id, role, Collections.singletonList(url + pathOf(role)));
  }
}
