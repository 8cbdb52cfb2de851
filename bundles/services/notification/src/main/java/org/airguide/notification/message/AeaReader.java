package org.airguide.notification.message;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.notification.area.AlertArea;

/** Reads one AEA of an Advanced Emergency Alerting Table (ATSC A/331 6.5). */
final class AeaReader {
  static final String TABLE = "AEAT";
  private static final int HIGHEST_PRIORITY = 4;

  private AeaReader() {}

  static MessageBody read(LenientElement root, byte[] document, Consumer<String> faults)
      throws MalformedException {
    MessageBody body = new MessageBody(MessageBody.Format.ATSC, document, root.value("aeaId"));
    AlertDetails alert = readDetails(root, body, faults);
    String origin = "aeat:" + alert.issuer;
    body.origin = Optional.of(origin);
    String type = root.value("aeaType").orElse("");
    Optional<String> reference = root.value("refAEAId");
    body.cancels = type.equalsIgnoreCase("cancel");
    if (body.cancels && !reference.isPresent()) {
      throw new MalformedException("it cancels, but has no refAEAId");
    } else if (reference.isPresent() && type.equalsIgnoreCase("alert")) {
      faults.accept("it is a new alert, so its refAEAId ends no other");
    } else if (reference.isPresent()) {
      alert.references = singletonList(reference.get());
      body.refer(new Key(origin, reference.get()));
    }
    body.titles = root.part("Header").texts("EventDesc");
    body.descriptions = root.texts("AEAText");
    for (LenientElement file : MessageBody.some(root, "Media", faults)) {
      String alternative = file.value("alternateUrl").orElse("");
      body.attachment.add(
          new MessageAttachment(
              file.value("url").orElse(alternative),
              file.value("contentType").orElse(""),
              file.value("mediaType").orElse("file"),
              file.value("lang").orElse(""),
              file.value("mediaDesc").orElse(""),
              alternative));
    }
    body.attachment.removeIf(file -> file.uri().isEmpty());
    return body;
  }

  /** Gives a body what an AEA says of whom it is for, where, when and how urgently. */
  static AlertDetails readDetails(LenientElement root, MessageBody body, Consumer<String> faults) {
    AlertDetails alert = new AlertDetails();
    alert.issuer = UntrustedText.excerpt(root.value("issuer").orElse(""));
    alert.audience = root.value("audience").orElse("public").toLowerCase(Locale.ROOT);
    alert.priority = upTo(HIGHEST_PRIORITY, root, "priority", faults);
    alert.wakesUp = root.flag("wakeup").orElse(false);
    LenientElement header = root.part("Header");
    for (LenientElement code : MessageBody.some(header, "EventCode", faults)) {
      alert.eventCodes.putIfAbsent(code.attribute("type").orElse(""), code.text().trim());
    }
    for (LenientElement place : header.all("Location")) {
      alert
          .locations
          .computeIfAbsent(place.attribute("type").orElse(""), any -> new ArrayList<>(1))
          .add(UntrustedText.collapse(place.text()));
    }
    LenientElement live = root.part("LiveMedia");
    alert.liveService = upTo(0xFFFF, live, "serviceId", faults);
    alert.liveStreams =
        Arrays.stream(live.value("bsid").orElse("").split("\\s+", -1))
            .filter(id -> id.matches("\\d{1,5}"))
            .limit(MessageBody.MAX_PARTS)
            .map(Integer::valueOf)
            .collect(toList());
    alert.liveServiceNames = live.texts("ServiceName");
    body.setAlert(alert);
    body.area = AlertArea.ofAtsc(alert.locations, faults);
    body.validity =
        new Span(
            MessageBody.time(header, "effective", faults),
            MessageBody.time(header, "expires", faults));
    body.delayedUntil = body.validity.start();
    return alert;
  }

  private static OptionalInt upTo(
      int most, LenientElement element, String name, Consumer<String> faults) {
    long number = element.number(name).orElse(Long.MAX_VALUE);
    if (number <= most) {
      return OptionalInt.of((int) number);
    } else if (element.value(name).isPresent()) {
      faults.accept(name + " is no number from 0 to " + most + ", and is taken as absent");
    }
    return OptionalInt.empty();
  }
}
