package org.airguide.atsc3.signalling;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.SltEntry;
import org.airguide.base.port.EntryPointPublisher;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;

/** What a service list table says of guides and alerts (A/331 6.3). */
public final class ServiceListTable {
  public static final int GUIDE_CATEGORY = 4;
  public static final int ROUTE = 1;
  static final int MAX_BYTES = 32 * 1024;

  private static final int ALERT_CATEGORY = 5;
  private static final int GUIDE_URL = 2;
  private static final int MAX_GUIDES = 8;

  /** The ids of the broadcast stream. A bonded one has several. */
  public final String bsid;

  /** The origin of each guide, by the flow of its signalling. */
  public final Map<Flow, String> guides = new LinkedHashMap<>();

  /** The signalling of the emergency alert services, which carry alerts' media. */
  final Set<Flow> alertServices = new LinkedHashSet<>();

  public final List<EntryPoint> servers = new ArrayList<>();

  /** Why some guide or service cannot be received. */
  public final List<String> faults = new ArrayList<>();

  public final int services;

  /** The origins of its guides, on the air or not. */
  final Set<String> origins = new LinkedHashSet<>();

  /** The table for the guide, which takes tunings from it. It is empty if past the limit. */
  private final byte[] document;

  public ServiceListTable(XmlElement xml) throws MalformedException {
    LenientElement root = new LenientElement(xml);
    bsid = SltEntry.bsidsOf(root).stream().map(String::valueOf).collect(Collectors.joining("+"));
    services = root.all("Service").size();
    String first = null;
    for (LenientElement service : root.all("Service")) {
      if (service.number("serviceCategory").orElse(0) == GUIDE_CATEGORY) {
        String origin = "atsc3:" + bsid + "/" + service.number("serviceId").orElse(0);
        first = first == null ? origin : first;
        readGuide(service, origin);
      } else if (service.number("serviceCategory").orElse(0) == ALERT_CATEGORY) {
        readAlertService(service);
      }
    }
    readServers(root.all("SLTInetUrl"), first == null ? "atsc3:" + bsid : first);
    origins.addAll(guides.values());
    servers.forEach(server -> origins.add(server.origin()));
    byte[] whole = XmlWriter.document(xml);
    document = whole.length <= MAX_BYTES ? whole : new byte[0];
    if (document.length == 0) {
      faults.add("it gives no tunings: it is past the limit of " + MAX_BYTES + " bytes");
    } else if (faults.isEmpty()) {
      SltEntry.all(root, faults::add);
    }
  }

  /**
   * Passes it on to the guide. It is for the receiver's worker.
   *
   * @param scope tells it from other lists with its bsid
   */
  void announce(EntryPointPublisher published, String scope, Set<String> guideOrigins) {
    if (document.length > 0) {
      published.tell(guide -> guide.serviceList(bsid + " " + scope, guideOrigins, document));
    }
  }

  private void readGuide(LenientElement service, String origin) throws MalformedException {
    readServers(service.all("SvcInetUrl"), origin);
    if (!service.has("BroadcastSvcSignaling")) {
      return;
    }
    LenientElement signalling = service.part("BroadcastSvcSignaling");
    if (signalling.number("slsProtocol").orElse(ROUTE) != ROUTE) {
      faults.add("the guide " + origin + " is not sent by ROUTE");
    } else if (guides.size() == MAX_GUIDES) {
      faults.add("the guide " + origin + " is past the limit of " + MAX_GUIDES);
    } else {
      guides.putIfAbsent(SltEntry.signallingOf(service), origin);
    }
  }

  private void readAlertService(LenientElement service) {
    LenientElement signalling = service.part("BroadcastSvcSignaling");
    try {
      if (signalling.number("slsProtocol").orElse(0) == ROUTE
          && alertServices.size() < MAX_GUIDES) {
        alertServices.add(SltEntry.signallingOf(service));
      }
    } catch (MalformedException e) {
      faults.add("an emergency alert service is left out: " + e.getMessage());
    }
  }

  private void readServers(List<LenientElement> urls, String origin) {
    for (LenientElement url : urls) {
      try {
        if (url.number("urlType").orElse(0) == GUIDE_URL && servers.size() < MAX_GUIDES) {
          servers.add(EntryPoint.onWeb(origin, WebAddress.fromAir(url.text().trim()), ""));
        }
      } catch (IllegalArgumentException e) {
        faults.add("a guide server is left out: " + e.getMessage());
      }
    }
  }
}
