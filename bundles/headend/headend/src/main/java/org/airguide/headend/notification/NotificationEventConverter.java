package org.airguide.headend.notification;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;
import org.airguide.headend.SendOptions;

/** Makes a NotificationMessage of a NotificationEvent (the draft's 8.5), in the guide's dialect. */
final class NotificationEventConverter {
  private static final String LATER = "urn:oma:xml:bcast:notification:message:1.0";

  /** The first event type that both dialects leave to the operator. */
  private static final long ORDINARY = 201;

  private final boolean draft;
  private final Flow flow;

  NotificationEventConverter(SendOptions options) {
    draft = options.dialect.startsWith("oma-draft");
    flow = options.flow;
  }

  /**
   * An event has no event type, so its priority decides: 0 is an emergency, 1 overlays, and the
   * rest is stored.
   */
  XmlElement message(LenientElement event, String id, long version) throws MalformedException {
    long type = number(event, "NotificationType", -1);
    if (type < 0) {
      throw new MalformedException("a NotificationEvent needs a NotificationType");
    }
    // NT-4 has an attribute of this name too, for delivery.
    long priority =
        number(
            new LenientElement(XmlElement.of("", "").withChildren(event.xml().children())),
            "Priority",
            2);
    XmlElement root =
        element("NotificationMessage")
            .withAttribute("id", id)
            .withAttribute("version", version)
            .withAttribute(name("notificationType"), type)
            .withAttribute(
                name("eventType"),
                number(event, "EventType", priority == 0 && type == 0 ? 1 : ORDINARY));
    root = withTime(root, event, "Validity", draft ? "Validity" : "validTo");
    List<XmlElement> parts = new ArrayList<>();
    event.all("Name").forEach(name -> parts.add(text("Title", name)));
    event.all("Description").forEach(description -> parts.add(text("Description", description)));
    parts.add(
        element("PresentationType")
            .withText(priority == 0 ? "0" : (priority == 1) == draft ? "2" : "1"));
    for (String url : event.values("ExtensionURL")) {
      parts.add(
          draft
              ? element("ExtensionURL").withText(url)
              : element("Extension").withAttribute("url", url));
    }
    for (LenientElement session : event.all("SessionInformation")) {
      parts.add(session(session));
    }
    if (event.has("MediaInformation")) {
      parts.add(media(event.part("MediaInformation")));
    }
    return root.withChildren(parts);
  }

  /**
   * An event names no address or port, so they are the guide's unless it gives them all the same.
   */
  private XmlElement session(LenientElement given) throws MalformedException {
    XmlElement session =
        withTime(element("SessionInformation"), given, "ValidFrom", name("validFrom"));
    session = withTime(session, given, "ValidTo", name("validTo"));
    long usage = number(given, "UsageType", 0);
    session = session.withAttribute(name("usageType"), draft || usage > 1 ? usage : usage + 1);
    LenientElement target = given.part("DeliverySession");
    if (given.has("DeliverySession")) {
      XmlElement delivery =
          element("DeliverySession")
              .withAttribute(
                  name("ipAddress"),
                  target.value("IpAddress").orElse(flow.destination().getHostAddress()))
              .withAttribute(name("port"), target.number("Port").orElse(flow.port()))
              .withAttribute(
                  draft ? "TransportSessionID" : "transmissionSessionID",
                  target
                      .value("TransportSessionID")
                      .orElseThrow(
                          () ->
                              new MalformedException(
                                  "a DeliverySession needs a TransportSessionID")));
      if (target.value("SourceIP").isPresent()) {
        delivery = delivery.withAttribute(name("sourceIP"), target.value("SourceIP").get());
      }
      session =
          session.plus(
              delivery.withChildren(
                  given.within("TransportObjectID").stream()
                      .map(toi -> element("TransportObjectID").withText(toi.text().trim()))
                      .collect(toList())));
    }
    Optional<String> alternative = given.value("AlternativeURI");
    return alternative.isPresent()
        ? session.plus(element("AlternativeURI").withText(alternative.get()))
        : session;
  }

  private XmlElement media(LenientElement given) {
    List<XmlElement> files = new ArrayList<>();
    for (String kind : Arrays.asList("Picture", "Video", "Audio")) {
      for (LenientElement file : given.all(kind)) {
        Map<String, String> attributes = new LinkedHashMap<>();
        file.value("MIMEtype")
            .ifPresent(type -> attributes.put(draft ? "MIMEtype" : "mimeType", type));
        file.value(kind + "URI")
            .ifPresent(uri -> attributes.put(name(kind.toLowerCase(Locale.ROOT) + "URI"), uri));
        files.add(element(kind).withAttributes(attributes));
      }
    }
    return element("MediaInformation").withChildren(files);
  }

  private XmlElement text(String name, LenientElement given) {
    XmlElement text = element(name).withText(given.text().trim());
    return given
        .attribute("lang")
        .map(tag -> text.withAttribute(XmlElement.LANG, tag))
        .orElse(text);
  }

  private static XmlElement withTime(
      XmlElement element, LenientElement given, String from, String to) throws MalformedException {
    if (XmlValues.isUnset(given.value(from).orElse(""))) {
      return element;
    }
    return element.withAttribute(
        to,
        NtpTime.seconds(
            given.time(from).orElseThrow(() -> new MalformedException(from + " is no time"))));
  }

  private static long number(LenientElement given, String name, long otherwise)
      throws MalformedException {
    if (given.value(name).isPresent() && given.number(name).orElse(256) > 255) {
      throw new MalformedException(name + " is no number from 0 to 255");
    }
    return given.number(name).orElse(otherwise);
  }

  /** The draft's attributes start with a capital. */
  private String name(String later) {
    return draft ? Character.toUpperCase(later.charAt(0)) + later.substring(1) : later;
  }

  private XmlElement element(String name) {
    return XmlElement.of(draft ? "" : LATER, name);
  }
}
