package org.airguide.headend.notification;

import static java.util.Collections.emptyList;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.notification.Alert;
import org.airguide.base.model.CapAlert;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;

/** Writes a CAP alert as an AEA (ATSC A/331 table 6.9). */
final class AeaWriter {
  private static final String NAMESPACE = "tag:atsc.org,2016:XMLSchemas/ATSC3/Delivery/AEAT/1.0/";
  private static final int MAX_ISSUER = 32;
  private static final int MAX_EVENT = 64;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss'-00:00'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  /** An AEA must expire, and CAP leaves that open. */
  private static final Duration USUAL_LIFE = Duration.ofDays(1);

  final Instant expires;
  private final CapAlert cap;
  private final Instant sent;

  AeaWriter(CapAlert cap, Instant sent) {
    this.cap = cap;
    this.sent = sent;
    expires = cap.validity.end().orElse(cap.validity.start().orElse(sent).plus(USUAL_LIFE));
  }

  static XmlElement table(List<XmlElement> alerts) {
    return element("AEAT").withChildren(alerts);
  }

  XmlElement cancellation(String reference) {
    return start("cancel-" + reference, "cancel").withAttribute("refAEAId", reference);
  }

  /** The whole alert, as an update if it has a reference. */
  XmlElement alert(String id, Optional<String> reference, boolean coarse) {
    List<XmlElement> events = new ArrayList<>();
    List<XmlElement> parts = new ArrayList<>();
    cap.headlines()
        .byLanguage()
        .forEach(
            (language, headline) -> {
              boolean fits = cut(headline, MAX_EVENT).equals(headline);
              String event = cap.events().byLanguage().getOrDefault(language, headline);
              events.add(text("EventDesc", language, cut(fits ? headline : event, MAX_EVENT)));
              String words = cap.descriptions().byLanguage().getOrDefault(language, "");
              String lead = headline + (headline.matches(".*\\p{IsPunctuation}") ? " " : ". ");
              parts.add(
                  text(
                      "AEAText",
                      language,
                      words.isEmpty() ? headline : (fits ? "" : lead) + words));
            });
    cap.resources()
        .forEach(
            (language, files) ->
                files.stream()
                    .filter(AeaWriter::isMedia)
                    .forEach(file -> parts.add(media(file, language))));
    XmlElement alert =
        withHeader(start(id, reference.isPresent() ? "update" : "alert"), events, coarse);
    return reference
        .map(earlier -> alert.withAttribute("refAEAId", earlier))
        .orElse(alert)
        .plus(parts.toArray(new XmlElement[0]));
  }

  /** All but its words, for a message that has those in another form. */
  XmlElement particulars(String id, boolean coarse) {
    return withHeader(start(id, "alert"), emptyList(), coarse);
  }

  int priority() {
    return cap.status == Alert.Status.ACTUAL ? cap.priority().orElse(2) : 0;
  }

  static boolean isMedia(LenientElement resource) {
    return resource.value("mimeType").orElse("").matches("(?i)(image|audio|video)/.*")
        && resource.value("uri").orElse("").matches("(?i)https?://.*");
  }

  private XmlElement start(String id, String type) {
    return element("AEA")
        .withAttribute("aeaId", id)
        .withAttribute("issuer", cut(cap.issuer(), MAX_ISSUER))
        .withAttribute("audience", cap.scope)
        .withAttribute("aeaType", type);
  }

  private XmlElement withHeader(XmlElement alert, List<XmlElement> events, boolean coarse) {
    List<XmlElement> parts = new ArrayList<>();
    Map<String, String> codes = cap.eventCodes();
    if (cap.status != Alert.Status.ACTUAL) {
      // An AEA has no status, and so is marked as a demonstration.
      parts.add(typed("EventCode", "SAME", "DMO"));
    } else if (!codes.isEmpty()) {
      String scheme = codes.containsKey("SAME") ? "SAME" : codes.keySet().iterator().next();
      parts.add(typed("EventCode", scheme, codes.getOrDefault(scheme, "")));
    }
    parts.addAll(events);
    parts.addAll(locations(coarse));
    XmlElement header = element("Header");
    // One that is in effect already must not wait for a receiver whose clock is behind.
    Optional<Instant> start = cap.validity.start().filter(sent::isBefore);
    header =
        start.isPresent() ? header.withAttribute("effective", TIME.format(start.get())) : header;
    return alert
        .withAttribute("priority", priority())
        .plus(header.withAttribute("expires", TIME.format(expires)).withChildren(parts));
  }

  /** An area that ATSC has no form for makes it an alert for everywhere. */
  private Set<XmlElement> locations(boolean coarse) {
    Set<XmlElement> all = new LinkedHashSet<>();
    for (Map<String, List<String>> area : cap.areas()) {
      List<XmlElement> forms = new ArrayList<>();
      area.forEach(
          (type, values) -> {
            if (type.matches("FIPS|SGC")) {
              forms.add(typed("Location", type, String.join(",", values)));
            } else if (type.matches("polygon|circle")) {
              values.forEach(
                  shape ->
                      forms.add(
                          typed(
                              "Location",
                              type,
                              coarse && type.equals("polygon") ? boxAround(shape) : shape)));
            }
          });
      if (forms.isEmpty()) {
        return new LinkedHashSet<>();
      }
      all.addAll(forms);
    }
    return all;
  }

  /** A polygon that cannot be read, or that crosses the date line, stays as it is. */
  private static String boxAround(String polygon) {
    DoubleSummaryStatistics north = new DoubleSummaryStatistics();
    DoubleSummaryStatistics east = new DoubleSummaryStatistics();
    for (String corner : polygon.split(" ", -1)) {
      if (!corner.matches("-?\\d+(\\.\\d+)?,-?\\d+(\\.\\d+)?")) {
        return polygon;
      }
      north.accept(Double.parseDouble(corner.substring(0, corner.indexOf(','))));
      east.accept(Double.parseDouble(corner.substring(corner.indexOf(',') + 1)));
    }
    return east.getMax() - east.getMin() >= 180
        ? polygon
        : String.format(
            Locale.ROOT,
            "%1$f,%3$f %1$f,%4$f %2$f,%4$f %2$f,%3$f %1$f,%3$f",
            north.getMin(),
            north.getMax(),
            east.getMin(),
            east.getMax());
  }

  private static XmlElement media(LenientElement resource, String language) {
    String uri = resource.value("uri").orElse("");
    return element("Media")
        .withAttribute(XmlElement.LANG, language)
        .withAttribute(
            "mediaDesc", UntrustedText.collapse(resource.value("resourceDesc").orElse("")))
        .withAttribute("url", uri)
        .withAttribute("alternateUrl", uri)
        .withAttribute("contentType", resource.value("mimeType").orElse(""));
  }

  private static String cut(String text, int most) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most - 1)) + "…";
  }

  private static XmlElement text(String name, String language, String text) {
    return element(name).withAttribute(XmlElement.LANG, language).withText(text);
  }

  private static XmlElement typed(String name, String type, String text) {
    return element(name).withAttribute("type", type).withText(text);
  }

  private static XmlElement element(String name) {
    return XmlElement.of(NAMESPACE, name);
  }
}
