package org.airguide.base.model;

import static java.util.stream.Collectors.toList;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;

/** A notification as the plain maps, lists and values of its documented JSON form. */
public final class NotificationFields {
  private NotificationFields() {}

  public static Map<String, Object> notified(Notification message) {
    Map<String, Object> fields = head("notified", message);
    fields.put("presentation", word(message.presentation()));
    fields.put("heldBack", words(message.heldBack()));
    fields.put("doubts", words(message.doubts()));
    fields.put("test", message.heldBack().contains(Notification.Hold.TEST));
    fields.put("gravity", message.gravity());
    fields.put("forUser", message.isForUser());
    message.eventType().ifPresent(type -> fields.put("eventType", type));
    fields.put("titles", message.titles().byLanguage());
    fields.put("descriptions", message.descriptions().byLanguage());
    message.validity().start().ifPresent(time -> fields.put("effective", time.toString()));
    message.validity().end().ifPresent(time -> fields.put("expires", time.toString()));
    fields.put("subjects", message.subjects());
    fields.put("links", new ArrayList<>(message.links().keySet()));
    fields.put(
        "attachments",
        message.attachments().stream().map(NotificationFields::of).collect(toList()));
    message.alert().ifPresent(alert -> fields.put("alert", of(alert)));
    fields.put("path", word(message.path()));
    fields.put("source", message.source());
    fields.put("verified", message.isVerified());
    fields.put("repeat", message.isRepeat());
    message
        .received()
        .ifPresent(time -> fields.put("received", time.truncatedTo(ChronoUnit.SECONDS).toString()));
    return fields;
  }

  public static Map<String, Object> ended(Notification message, NotificationListener.End why) {
    return head(word(why), message);
  }

  /** A constant's name in lower case, with hyphens. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static List<String> words(Set<? extends Enum<?>> constants) {
    return constants.stream().map(NotificationFields::word).collect(toList());
  }

  private static Map<String, Object> head(String event, Notification message) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("event", event);
    fields.put("origin", message.key().origin());
    fields.put("id", message.key().id());
    fields.put("version", message.version());
    fields.put("kind", word(message.kind()));
    fields.put("revision", message.revision());
    return fields;
  }

  private static Map<String, Object> of(Attachment file) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("uri", file.uri());
    fields.put("type", file.mediaType());
    fields.put("role", file.role());
    fields.put("language", file.language());
    return fields;
  }

  private static Map<String, Object> of(Alert alert) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("issuer", alert.issuer());
    fields.put("status", word(alert.status()));
    fields.put("audience", alert.audience());
    alert.priority().ifPresent(priority -> fields.put("priority", priority));
    alert.severity().ifPresent(severity -> fields.put("severity", severity));
    fields.put("wakeUp", alert.wakesUp());
    alert.updates().ifPresent(id -> fields.put("updates", id));
    fields.put("references", alert.references());
    fields.put("eventCodes", alert.eventCodes());
    fields.put("locations", alert.locations());
    fields.put("areaNames", alert.areaNames().byLanguage());
    alert.liveService().ifPresent(id -> fields.put("liveService", id));
    fields.put("liveStreams", alert.liveStreams());
    return fields;
  }
}
