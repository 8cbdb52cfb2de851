package org.airguide.writers.oma;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.base.xml.XmlElement;
import org.airguide.oma.sgdu.SgduEntry;
import org.airguide.oma.sgdu.SgduLayout;

/** A dialect on the air: a layout, a vocabulary and a family of MIME types. */
enum OmaOutputDialect {
  PUBLISHED(
      "oma",
      SgduLayout.PUBLISHED,
      "application/vnd.oma.bcast.sgdd+xml",
      "application/vnd.oma.bcast.sgdu"),
  DRAFT("oma-draft", SgduLayout.DRAFT, "application/sgdd", "application/sgdu"),
  UPDATES(
      "oma-draft-updates", SgduLayout.UPDATES, "application/bcast-sgdd", "application/bcast-sgdu"),
  ENVELOPED("oma-draft-3gpp", SgduLayout.DRAFT, "application/bcast-sgdd", "application/bcast-sgdu");

  final String label;
  final SgduLayout layout;
  final String descriptorType;
  final String unitType;

  OmaOutputDialect(String label, SgduLayout layout, String descriptorType, String unitType) {
    this.label = label;
    this.layout = layout;
    this.descriptorType = descriptorType;
    this.unitType = unitType;
  }

  boolean isDraft() {
    return this != PUBLISHED;
  }

  /** An element of a descriptor. */
  XmlElement element(String name) {
    return XmlElement.of(isDraft() ? "" : "urn:oma:xml:bcast:sg:sgdd:1.0", name);
  }

  String name(String published, String inDraft) {
    return isDraft() ? inDraft : published;
  }

  /** An element that names a session, as a Transport does. */
  XmlElement session(String name, Flow flow, long tsi) {
    XmlElement transport =
        element(name)
            .withAttribute(name("ipAddress", "IpAddress"), flow.destination().getHostAddress())
            .withAttribute(name("port", "Port"), flow.port())
            .withAttribute(name("transmissionSessionID", "SessionID"), tsi);
    return flow.source()
        .map(
            source ->
                transport.withAttribute(
                    name("srcIpAddress", "SrcIpAddress"), source.getHostAddress()))
        .orElse(transport);
  }

  /** A descriptor's entries, with the elements that announce its notifications. */
  List<XmlElement> withNotifications(List<XmlElement> entries, NotificationChannel channel) {
    XmlElement reception = element("NotificationReception");
    for (Flow flow : channel.flows()) {
      XmlElement delivery =
          (isDraft() ? reception : element("IPBroadcastDelivery"))
              .withAttribute(name("port", "NotificationPort"), flow.port())
              .withAttribute(
                  name("address", "NotificationAddress"), flow.destination().getHostAddress());
      reception = isDraft() ? delivery : reception.plus(delivery);
    }
    for (WebAddress poll : channel.polls()) {
      reception =
          isDraft()
              ? reception.withAttribute("NotificationPollURL", poll)
              : reception.plus(element("PollURL").withText(poll.toString()));
    }
    if (channel.period().isPresent() && !isDraft()) {
      reception =
          reception.plus(
              element("PollPeriod").withText(Long.toString(channel.period().get().getSeconds())));
    }
    List<XmlElement> all = new ArrayList<>(entries);
    Optional<String> request = channel.subscription().map(WebAddress::toString);
    if (request.isPresent() && isDraft()) {
      reception = reception.withAttribute("NotificationRequestURL", request.get());
    } else if (request.isPresent()) {
      // The published descriptor has no place of its own for it.
      all.add(
          element("PrivateExt")
              .plus(XmlElement.of("urn:airguide:sgdd", "RequestURL").withText(request.get())));
    }
    all.add(0, reception);
    return all;
  }

  /** The most that a piece adds to a unit's payload. */
  static int sizeOf(SgduEntry entry) {
    return entry.bytes().length + entry.id().length() + 24;
  }
}
