package org.airguide.atsc3;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.http.WebAddress;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.XmlElement;

/** What a service list table says of guides (A/331 6.3). */
final class ServiceList {
  static final int GUIDE_CATEGORY = 4;
  static final int ROUTE = 1;

  private static final int ALERT_CATEGORY = 5;
  private static final int GUIDE_URL = 2;
  private static final int MAX_GUIDES = 8;

  /** The ids of the broadcast stream. A bonded one has several. */
  final String bsid;

  /** The origin of each guide, by the flow of its signalling. */
  final Map<Flow, String> guides = new LinkedHashMap<>();

  /** The signalling of the emergency alert services, which carry alerts' media. */
  final Set<Flow> alertServices = new LinkedHashSet<>();

  final List<EntryPoint> servers = new ArrayList<>();

  /** Why some guide cannot be received. */
  final List<String> faults = new ArrayList<>();

  final int services;

  ServiceList(XmlElement xml) throws MalformedException {
    Tag root = new Tag(xml);
    bsid = Text.collapse(root.attribute("bsid").orElse("")).replace(' ', '+');
    if (!root.is("SLT") || !bsid.matches("\\d{1,5}(\\+\\d{1,5}){0,7}")) {
      throw new MalformedException("it is no SLT with a bsid");
    }
    services = root.all("Service").size();
    String first = null;
    for (Tag service : root.all("Service")) {
      if (service.number("serviceCategory").orElse(0) == GUIDE_CATEGORY) {
        String origin = "atsc3:" + bsid + "/" + service.number("serviceId").orElse(0);
        first = first == null ? origin : first;
        readGuide(service, origin);
      } else if (service.number("serviceCategory").orElse(0) == ALERT_CATEGORY) {
        readAlertService(service.part("BroadcastSvcSignaling"));
      }
    }
    readServers(root.all("SLTInetUrl"), first == null ? "atsc3:" + bsid : first);
  }

  /**
   * A destination and port. The source is left open, since real packets come from others than the
   * signalling names.
   */
  static Flow flow(String address, long port) throws MalformedException {
    try {
      return new Flow(null, Flow.address(Text.excerpt(address)), (int) Math.min(port, 1 << 16));
    } catch (IllegalArgumentException e) {
      throw new MalformedException(String.valueOf(e.getMessage()), e);
    }
  }

  private void readGuide(Tag service, String origin) throws MalformedException {
    readServers(service.all("SvcInetUrl"), origin);
    if (!service.has("BroadcastSvcSignaling")) {
      return;
    }
    Tag signalling = service.part("BroadcastSvcSignaling");
    if (signalling.number("slsProtocol").orElse(ROUTE) != ROUTE) {
      faults.add("the guide " + origin + " is not sent by ROUTE");
    } else if (guides.size() == MAX_GUIDES) {
      faults.add("the guide " + origin + " is past the limit of " + MAX_GUIDES);
    } else {
      guides.putIfAbsent(
          flow(
              signalling.attribute("slsDestinationIpAddress").orElse(""),
              signalling.number("slsDestinationUdpPort").orElse(-1)),
          origin);
    }
  }

  private void readAlertService(Tag signalling) {
    try {
      if (signalling.number("slsProtocol").orElse(0) == ROUTE
          && alertServices.size() < MAX_GUIDES) {
        alertServices.add(
            flow(
                signalling.attribute("slsDestinationIpAddress").orElse(""),
                signalling.number("slsDestinationUdpPort").orElse(-1)));
      }
    } catch (MalformedException e) {
      faults.add("an emergency alert service is left out: " + e.getMessage());
    }
  }

  private void readServers(List<Tag> urls, String origin) {
    for (Tag url : urls) {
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
