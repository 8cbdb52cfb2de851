package org.airguide.mbms;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;

/**
 * How an announced service is stored: as small XML documents, in which {@code format="1"} is the
 * version of this layout. A record's context is a hash of its bytes and validity.
 */
final class AnnouncedServiceXml {
  private static final String FORMAT = "1";

  private final String origin;
  private final UserService service;
  private final List<FragmentRecord> all = new ArrayList<>();

  AnnouncedServiceXml(String origin, UserService service, Optional<Instant> now)
      throws MalformedException {
    this.origin = origin;
    this.service = service;
    XmlElement root = root("Service").plus(service.xml);
    boolean everywhere = service.methods.stream().anyMatch(one -> one.areas.isEmpty());
    for (DeliveryMethod method :
        everywhere ? Collections.<DeliveryMethod>emptyList() : service.methods) {
      root = root.plus(texts("Area", method.areas));
    }
    add("", service.bundle.validity, root);
    for (int i = 0; i < service.methods.size(); i++) {
      addAccess(i + 1, service.methods.get(i));
    }
    addSchedule(now);
  }

  List<FragmentRecord> all() {
    return all;
  }

  /** Takes the modem's service areas, for a host that does not give its own. */
  static Fragment decode(FragmentRecord record, Supplier<Set<Integer>> here)
      throws MalformedException {
    LenientElement root = new LenientElement(new XmlReader().document(record.bytes()));
    if (!root.attribute("format").equals(Optional.of(FORMAT))) {
      throw new MalformedException("it was stored by a later release");
    }
    switch (root.name()) {
      case "Service":
        return new AnnouncedService(record, root, here);
      case "Content":
        return new AnnouncedContent(record, root);
      case "Access":
        return new AnnouncedAccess(record, root);
      default:
        return new AnnouncedSchedule(record, root);
    }
  }

  private void addAccess(int number, DeliveryMethod method) throws MalformedException {
    XmlElement root =
        root("Access")
            .withAttribute("serviceClass", service.serviceClass)
            .plus(method.method, element("SDP").withText(method.sdp.text()))
            .plus(service.xml.children("appService").toArray(new XmlElement[0]));
    if (method.procedure.isPresent()) {
      root = root.plus(method.procedure.get().xml());
    }
    add("#access" + number, method.sdp.validity.orElse(service.bundle.validity), root);
  }

  /** A session has no title, so it is listed under the service's name. A file is under its URI. */
  private void addSchedule(Optional<Instant> now) throws MalformedException {
    List<XmlElement> sessions = new ArrayList<>();
    Map<String, List<Span>> files = new LinkedHashMap<>();
    for (ServiceSchedule schedule : service.schedules) {
      schedule.sessions(now).forEach(span -> sessions.add(window("Presentation", span)));
      files.putAll(schedule.files());
    }
    List<XmlElement> entries = new ArrayList<>();
    if (!sessions.isEmpty()) {
      add(
          "#session",
          service.bundle.validity,
          root("Content").withChildren(service.xml.children("name")));
      entries.add(
          element("Entry").withAttribute("id", service.id + "#session").withChildren(sessions));
    }
    files.forEach(
        (uri, spans) -> {
          add(
              "#file=" + uri,
              service.bundle.validity,
              root("Content").plus(element("name").withText(uri)));
          entries.add(
              element("Entry")
                  .withAttribute("id", service.id + "#file=" + uri)
                  .withAttribute("location", uri)
                  .withChildren(
                      spans.stream()
                          .map(span -> window("Distribution", span))
                          .collect(Collectors.toList())));
        });
    if (!entries.isEmpty()) {
      add("#schedule", service.bundle.validity, root("Schedule").withChildren(entries));
    }
  }

  private void add(String suffix, Span validity, XmlElement root) {
    int context = (int) KeyHash.of(validity + " " + root);
    all.add(
        new FragmentRecord(
            new Key(origin, service.id + suffix),
            service.bundle.version & 0xFFFF_FFFFL,
            validity,
            false,
            context,
            XmlWriter.document(root)));
  }

  private XmlElement root(String name) {
    return element(name).withAttribute("format", FORMAT).withAttribute("service", service.id);
  }

  private static XmlElement window(String name, Span span) {
    return element(name)
        .withAttribute("start", span.start().map(Instant::toString).orElse(""))
        .withAttribute("end", span.end().map(Instant::toString).orElse(""));
  }

  private static XmlElement[] texts(String name, Collection<?> values) {
    return values.stream()
        .map(value -> element(name).withText(value.toString()))
        .toArray(XmlElement[]::new);
  }

  private static XmlElement element(String name) {
    return XmlElement.of("", name);
  }
}
