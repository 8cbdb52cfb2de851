package org.airguide.writers.oma;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.model.Access;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.KeySystems;
import org.airguide.base.model.Money;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.OmaDialect;
import org.airguide.oma.fragment.AccessFragment;

/**
 * Rewrites a published fragment in the draft's vocabulary. What the draft has no word for stays as
 * it is, which the draft allows as a proprietary element.
 */
public final class DraftDialectConverter {
  private static final List<String> CAPITALISED =
      Arrays.asList(
          "weight",
          "closed",
          "duration",
          "repeatPlayback",
          "globalContentID",
          "preListenIndicator",
          "interactivityMediaDocumentPointer");

  private DraftDialectConverter() {}

  /** Rewrites a fragment, unless it uses a number that the draft lacks. */
  public static XmlElement of(XmlElement published) throws MalformedException {
    if (published.name().equals("PrivateExt") || published.name().equals("TermsOfUse")) {
      return published;
    }
    XmlElement element = restructured(published);
    List<XmlElement> children = new ArrayList<>();
    for (XmlElement child : element.children()) {
      children.add(of(child));
    }
    Map<String, String> attributes = new LinkedHashMap<>();
    element
        .attributes()
        .forEach((key, value) -> attributes.put(attributeName(element.name(), key), value));
    boolean ours =
        element.namespace().startsWith("urn:oma:xml:bcast:sg:") || element.namespace().isEmpty();
    return element
        .withAttributes(attributes)
        .withChildren(children)
        .withName(ours ? "" : element.namespace(), elementName(element));
  }

  private static XmlElement restructured(XmlElement element) throws MalformedException {
    DialectElement dialectElement = new DialectElement(element);
    switch (element.name()) {
      case "Service":
        return dialectElement
            .attribute("globalServiceID")
            .map(id -> without(element, "globalServiceID").plus(leaf("GlobalServiceID", id)))
            .orElse(element);
      case "ServiceType":
        if (dialectElement.plain().equals("11")) {
          throw new MalformedException("the draft has no service type for streaming on demand");
        }
        return dialectElement.plain().equals("8") ? element.withText("11") : element;
      case "CellTargetArea":
        long type = dialectElement.number("type").orElse(0);
        if (type == 4 || type == 5 || type > 11) {
          throw new MalformedException("the draft has no cell type like " + type);
        }
        return element.withAttribute("type", type > 3 ? type - 2 : type);
      case "AccessType":
        return accessType(element, dialectElement);
      case "UnicastServiceDelivery":
        int scheme =
            AccessFragment.DRAFT_PROTOCOLS.indexOf(
                AccessFragment.numbered(
                    AccessFragment.PROTOCOLS, dialectElement.attribute("type").orElse(""), ""));
        return without(element, "type")
            .withAttribute("TransmissionSchemeType", scheme < 0 ? 8 : scheme);
      case "KeyManagementSystem":
        return without(element, "kmsType")
            .withText(
                AccessFragment.numbered(
                    KeySystems.NAMES, dialectElement.attribute("kmsType").orElse(""), "other"))
            .withAttribute("protectionType", dialectElement.number("protectionType").orElse(1) + 1);
      case "NotificationReception":
        DialectElement delivery = dialectElement.part("IPBroadcastDelivery");
        Map<String, String> ways = new LinkedHashMap<>(element.attributes());
        delivery.attribute("port").ifPresent(port -> ways.put("NotificationPort", port));
        delivery.attribute("address").ifPresent(group -> ways.put("NotificationAddress", group));
        dialectElement.value("PollURL").ifPresent(url -> ways.put("NotificationPollURL", url));
        dialectElement
            .value("RequestURL")
            .ifPresent(url -> ways.put("NotificationRequestURL", url));
        return element.withAttributes(ways).withChildren(Collections.emptyList());
      case "ServiceClass":
        return element.withText(
            dialectElement
                .plain()
                .replaceFirst("^urn:oma:bcast:oma_bsc:(\\w+):1\\.0$", "sdo.oma.$1"));
      case "AudioLanguage":
        return dialectElement
            .attribute("languageSDPTag")
            .map(tag -> element.withAttribute(XmlElement.LANG, tag))
            .orElse(element);
      case "Length":
        long seconds =
            XmlValues.duration(dialectElement.plain(), Duration.ofMinutes(1))
                .orElse(Duration.ZERO)
                .getSeconds();
        return seconds % 60 == 0 ? element.withText(Long.toString(seconds / 60)) : element;
      case "MonetaryPrice":
        return element.withText("").withAttribute("value", dialectElement.plain());
      case "PriceInfo":
        return priceInfo(element, dialectElement);
      case "CellArea":
        return moveToText(element, "value");
      case "Extension":
      case "PromotionExtension":
        return moveToText(element, "url");
      default:
        return element.children().isEmpty() ? moveToText(element, "idRef") : element;
    }
  }

  /** The draft has BDSType beside the transmission, and no SessionDescription around the SDP. */
  private static XmlElement accessType(XmlElement element, DialectElement dialectElement) {
    List<XmlElement> children = new ArrayList<>();
    for (DialectElement system : dialectElement.within("BDSType")) {
      Access.Network network =
          AccessFragment.numbered(
              AccessFragment.NETWORKS,
              system.value("Type").orElse(""),
              Access.Network.OTHER_BROADCAST);
      int number = AccessFragment.DRAFT_NETWORKS.indexOf(network);
      children.add(leaf("BDSType", Integer.toString(number < 0 ? 200 : number)));
    }
    for (XmlElement delivery : element.children()) {
      List<XmlElement> parts = new ArrayList<>(delivery.children());
      parts.removeIf(
          part -> part.name().equals("BDSType") || part.name().equals("SessionDescription"));
      for (XmlElement description : delivery.children("SessionDescription")) {
        for (XmlElement part : description.children()) {
          parts.add(
              part.name().equals("SDP")
                  ? part
                  : part.withName("", "SessionDescriptionReference")
                      .withAttribute("type", part.name().equals("SDPRef") ? 1 : 2));
        }
      }
      children.add(delivery.withChildren(parts));
    }
    return element
        .withChildren(children)
        .withAttribute(
            "TransmissionMedia",
            dialectElement.first("BroadcastServiceDelivery").isPresent() ? 0 : 1);
  }

  private static XmlElement priceInfo(XmlElement element, DialectElement dialectElement) {
    String period = dialectElement.part("SubscriptionPeriod").plain();
    int unit = Money.UNITS.indexOf(period.replaceFirst("\\d+", "#"));
    if (unit < 0) {
      return element;
    }
    List<XmlElement> children = new ArrayList<>();
    children.add(
        XmlElement.of("", "SubscriptionUnit")
            .withAttribute("type", dialectElement.number("subscriptionType").orElse(0))
            .withAttribute("value", period.replaceAll("\\D", ""))
            .withAttribute("unit", unit / 2));
    children.add(leaf("UnitText", Money.UNITS.get(unit - 1)).withAttribute(XmlElement.LANG, "en"));
    children.addAll(element.children("MonetaryPrice"));
    return without(element, "subscriptionType").withChildren(children);
  }

  private static String elementName(XmlElement element) {
    List<String> names = OmaDialect.namesOf(element.name()).all();
    boolean renamed =
        names.size() > 1
            && names.get(0).equals(element.name())
            && !Arrays.asList("Description", "MIMEType", "PP2CellID", "ContactInfo")
                .contains(element.name());
    return renamed ? names.get(1) : element.name();
  }

  private static String attributeName(String element, String key) {
    if (element.endsWith("Window") && key.matches("startTime|endTime|id")) {
      String kind = element.replace("Window", "");
      String end = key.equals("startTime") ? "Start" : "End";
      return key.equals("id")
          ? kind.charAt(0) + "Wid"
          : kind.equals("Interactivity") ? element + end + "Time" : kind + "_" + end + "_Time";
    }
    if (CAPITALISED.contains(key) || (element.equals("Access") && key.matches("id|version"))) {
      return Character.toUpperCase(key.charAt(0)) + key.substring(1);
    }
    return key.matches("attribute(Name|Value)|languageSDPTag")
        ? OmaDialect.namesOf(key).all().get(1)
        : key;
  }

  private static XmlElement moveToText(XmlElement element, String attribute) {
    boolean stays = element.name().equals("SessionDescriptionReference");
    return element
        .attribute(attribute)
        .filter(value -> !stays)
        .map(value -> without(element, attribute).withText(value))
        .orElse(element);
  }

  private static XmlElement without(XmlElement element, String attribute) {
    Map<String, String> rest = element.attributes();
    rest.remove(attribute);
    return element.withAttributes(rest);
  }

  private static XmlElement leaf(String name, String text) {
    return XmlElement.of("", name).withText(text);
  }
}
