package org.airguide.notification.message;

import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonMap;
import static java.util.stream.Collectors.toList;

import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.api.model.Key;
import org.airguide.api.model.Texts;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.CapAlert;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.NotificationFields;
import org.airguide.base.text.UntrustedText;
import org.airguide.notification.area.AlertArea;

/** Makes a message of a CAP alert. */
final class CapReader {
  private CapReader() {}

  static MessageBody read(LenientElement root, byte[] document, Consumer<String> faults)
      throws MalformedException {
    CapAlert cap = new CapAlert(root, faults);
    if (cap.type == CapAlert.Type.ACK || cap.type == CapAlert.Type.ERROR) {
      throw new MalformedException(
          "its msgType is " + NotificationFields.word(cap.type) + ", which is not for the public");
    } else if (cap.sender.length() > MessageBody.MAX_ID) {
      throw new MalformedException(
          "its sender is past the limit of " + MessageBody.MAX_ID + " characters");
    }
    MessageBody body =
        new MessageBody(MessageBody.Format.CAP, document, Optional.of(cap.identifier));
    body.origin = Optional.of("cap:" + cap.sender);
    body.version = cap.sent.map(Instant::getEpochSecond).orElse(0L) & 0xFFFFFFFFL;
    body.cancels = cap.type == CapAlert.Type.CANCEL;
    cap.references.stream()
        .filter(earlier -> earlier.origin().length() <= MessageBody.MAX_ID)
        .forEach(earlier -> body.refer(new Key("cap:" + earlier.origin(), earlier.id())));
    AlertDetails alert = new AlertDetails();
    alert.status = cap.status;
    alert.issuer = UntrustedText.excerpt(cap.issuer());
    alert.audience = cap.scope;
    alert.priority = cap.priority();
    alert.severity = cap.severity();
    alert.references = cap.references.stream().map(Key::id).collect(toList());
    alert.eventCodes.putAll(cap.eventCodes());
    alert.locations.putAll(cap.locations());
    alert.areaNames = cap.areaNames();
    body.setAlert(alert);
    body.area = AlertArea.ofCap(cap.areas(), faults);
    body.validity = cap.validity;
    // One that was in effect when it was sent does not wait for a clock that is behind.
    body.delayedUntil = cap.validity.start().filter(cap.sent.orElse(Instant.MIN)::isBefore);
    body.titles = cap.headlines();
    body.descriptions = cap.descriptions();
    cap.pages().stream()
        .limit(MessageBody.MAX_PARTS)
        .forEach(url -> body.links.put(url, new Texts(emptyMap())));
    cap.resources()
        .forEach((language, files) -> files.forEach(file -> add(file, language, body, faults)));
    return body;
  }

  /** Pictures, sound and video are fetched. Any other resource is a link. */
  private static void add(
      LenientElement resource, String language, MessageBody body, Consumer<String> faults) {
    String uri = resource.value("uri").orElse("");
    String type = resource.value("mimeType").orElse("");
    String description = UntrustedText.collapse(resource.value("resourceDesc").orElse(""));
    String role = type.toLowerCase(Locale.ROOT).split("/", 2)[0].replace("image", "picture");
    if (body.attachment.size() + body.links.size() >= 2 * MessageBody.MAX_PARTS) {
      faults.accept("its resources are past the limit of " + 2 * MessageBody.MAX_PARTS);
    } else if (role.matches("picture|audio|video")) {
      body.attachment.add(new MessageAttachment(uri, type, role, language, description, ""));
    } else {
      body.links.put(uri, new Texts(singletonMap(language, description)));
    }
  }
}
