package org.airguide.ipdc.bootstrap;

import static org.airguide.base.bytes.MalformedException.checkLimit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.airguide.api.delivery.Session;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;

/** One guide that a bootstrap offers, by one channel. */
public final class OfferedEsg {
  public static final String PROVIDERS_TYPE = "application/vnd.dvb.ipdcesgpdd";
  public static final String PROVIDERS_ROOT = "ESGProviderDiscovery";

  private static final int MAX_GUIDES = 256;
  private static final int MAX_URI = 1024;

  public final String provider;
  public final String providerName;
  public final long providerId;
  public final String format;

  /** Its ESG_URI, which version 1 lacks. */
  public final String uri;

  /** The server whose bootstrap this is from, unless that came by broadcast. */
  public final Optional<WebAddress> server;

  final LenientElement about;
  final List<LenientElement> areas = new ArrayList<>();

  private final Map<EsgAccessPoint.Role, EsgAccessPoint> points =
      new EnumMap<>(EsgAccessPoint.Role.class);
  private boolean neighbouring;

  private OfferedEsg(LenientElement owner, LenientElement about, Optional<WebAddress> server)
      throws MalformedException {
    this.providerId = owner.number("ProviderID").orElse(-1);
    this.provider = owner.value("ProviderURI").orElse("ESG provider " + providerId);
    this.providerName = UntrustedText.collapse(owner.value("ProviderName").orElse(provider));
    this.format = owner.attribute("format").orElse("urn:dvb:ipdc:esg:2005");
    this.uri = about.value("ESG_URI").orElse("");
    this.about = about;
    this.server = server;
    if (provider.length() > MAX_URI) {
      throw new MalformedException("a ProviderURI is past the limit of " + MAX_URI + " characters");
    }
  }

  /**
   * Joins a ProviderDiscovery (TS 102 471 9.1.1, H.1) to its access points. A guide that can be had
   * by broadcast and by HTTP alone is given once for each.
   */
  public static List<OfferedEsg> of(
      LenientElement discovery, List<EsgAccessPoint> access, Optional<WebAddress> server)
      throws MalformedException {
    Map<Long, EsgAccessPoint> byId = new HashMap<>();
    access.stream()
        .filter(point -> point.version == 2)
        .forEach(point -> byId.putIfAbsent((long) point.id, point));
    List<OfferedEsg> all = new ArrayList<>();
    for (LenientElement owner : discovery.all("ServiceProvider")) {
      int before = all.size();
      for (LenientElement about :
          byId.isEmpty() ? Collections.<LenientElement>emptyList() : owner.all("ESG")) {
        OfferedEsg onAir = new OfferedEsg(owner, about, server);
        OfferedEsg onWeb = new OfferedEsg(owner, about, server);
        for (LenientElement named : about.all("AccessPoint")) {
          EsgAccessPoint point = byId.get(named.number("accessPointID").orElse(-1));
          if (point != null) {
            (point.role == EsgAccessPoint.Role.INTERACTIVE ? onWeb : onAir)
                .add(point, named.part("GeographicInformation"));
          }
        }
        Stream.of(onAir, onWeb).filter(OfferedEsg::isReachable).forEach(all::add);
        checkLimit(all.size(), MAX_GUIDES, "guides");
      }
      long providerId = owner.number("ProviderID").orElse(-1);
      boolean described = all.size() > before;
      for (EsgAccessPoint point : access) {
        if (!described && point.version == 1 && point.id == providerId) {
          OfferedEsg legacy = new OfferedEsg(owner, owner.part("ESG"), server);
          legacy.points.put(point.role, point);
          all.add(legacy);
        }
      }
      if (all.size() == before) {
        all.add(new OfferedEsg(owner, owner.part("ESG"), server));
      }
      checkLimit(all.size(), MAX_GUIDES, "guides");
    }
    return all;
  }

  /** Whether it has one of these URIs, or its provider one of these URIs, names or numbers. */
  public boolean isCalled(Set<String> names) {
    return Stream.of(provider, providerName, uri, Long.toString(providerId))
        .anyMatch(name -> names.stream().anyMatch(name::equalsIgnoreCase));
  }

  public boolean isIpdc() {
    return format.toLowerCase(Locale.ROOT).startsWith("urn:dvb:ipdc:esg");
  }

  public boolean isOma() {
    return format.toLowerCase(Locale.ROOT).startsWith("urn:oma:");
  }

  /** Whether its services are in another transport stream (9.4.3.1). */
  public boolean isNeighbouring() {
    return neighbouring;
  }

  public boolean isReachable() {
    return session().isPresent() || points.containsKey(EsgAccessPoint.Role.INTERACTIVE);
  }

  /** The session with its init container, if it is broadcast. */
  public Optional<Session> session() {
    return points.values().stream()
        .filter(point -> point.session.isPresent())
        .findFirst()
        .flatMap(point -> point.session);
  }

  /** The alternative addresses for a role, as sent. */
  public List<String> urls(EsgAccessPoint.Role role) {
    EsgAccessPoint point = points.get(role);
    return point == null ? Collections.emptyList() : point.urls;
  }

  @Override
  public String toString() {
    return UntrustedText.excerpt(uri.isEmpty() ? provider : uri);
  }

  private void add(EsgAccessPoint point, LenientElement geography) {
    if (points.putIfAbsent(point.role, point) == null) {
      neighbouring |= point.session.isPresent() && geography.has("Broadcast");
      if (point.role == EsgAccessPoint.Role.INTERACTIVE) {
        areas.addAll(geography.all("Interactive"));
      }
    }
  }
}
