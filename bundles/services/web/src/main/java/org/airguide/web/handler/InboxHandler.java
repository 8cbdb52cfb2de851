package org.airguide.web.handler;

import jakarta.json.stream.JsonGenerator;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Inbox;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.Notifications;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.model.LogoPictures;
import org.airguide.web.HttpStatusException;
import org.airguide.web.WebExchange;

/** The inbox, alerts included. Without the notification bundle it is empty. */
public final class InboxHandler {
  private final Supplier<Optional<Notifications>> service;
  private final ServerSentEvents events;

  public InboxHandler(Supplier<Optional<Notifications>> service, ServerSentEvents events) {
    this.service = service;
    this.events = events;
  }

  public boolean isPresent() {
    return service.get().isPresent();
  }

  /** Emergencies come first, so that no page of newer notices hides one. */
  public void list(WebExchange exchange) throws IOException {
    List<String> languages = exchange.viewer().languages();
    List<Notification> all = messages();
    Set<Key> unread =
        all.stream()
            .map(Notification::key)
            .filter(key -> service.get().filter(known -> !known.inbox().isRead(key)).isPresent())
            .collect(Collectors.toSet());
    Pagination page = new Pagination(exchange, 20, 50);
    exchange.sendJson(
        WebExchange.json(
            json ->
                page.writeList(
                    json.write("total", all.size()).write("unread", unread.size()),
                    all,
                    message ->
                        write(
                            json.write("read", !unread.contains(message.key())),
                            message,
                            languages))));
  }

  public void markRead(WebExchange exchange) {
    change(exchange, (inbox, seen) -> inbox.markRead(seen.key(), seen.revision()));
  }

  public void delete(WebExchange exchange) {
    change(exchange, (inbox, seen) -> inbox.delete(seen.key(), seen.revision()));
  }

  public void picture(WebExchange exchange) throws IOException {
    PictureHandler.send(
        exchange,
        pictureOf(find(exchange), LogoPictures.MAX_BYTES)
            .orElseThrow(() -> new HttpStatusException(404, "it has no picture yet")));
  }

  private void change(WebExchange exchange, BiPredicate<Inbox, Notification> action) {
    Notification seen = find(exchange);
    if (!service.get().filter(known -> action.test(known.inbox(), seen)).isPresent()) {
      throw new HttpStatusException(404, "there is no such message");
    }
    events.post("inbox");
    exchange.response.setStatus(204);
  }

  private List<Notification> messages() {
    return service.get().map(known -> known.inbox().messages()).orElse(Collections.emptyList());
  }

  /**
   * A reference is to one revision, so that dismissing an alert cannot dismiss its unseen update.
   * It has the words too, since a receiver that loses its store counts revisions from the start.
   */
  private static String refOf(Notification message) {
    Object words =
        Arrays.asList(
            message.version(),
            message.validity(),
            message.titles().byLanguage(),
            message.descriptions().byLanguage());
    return GuideQueries.refOf(message.key())
        + "-"
        + message.revision()
        + "-"
        + Long.toHexString(KeyHash.of(words.toString()));
  }

  private Notification find(WebExchange exchange) {
    String ref = exchange.text("message");
    return messages().stream()
        .filter(one -> refOf(one).equals(ref))
        .findFirst()
        .orElseThrow(() -> new HttpStatusException(404, "there is no such message"));
  }

  private void write(JsonGenerator json, Notification message, List<String> languages) {
    json.write("ref", refOf(message))
        .write("id", GuideQueries.refOf(message.key()))
        .write("revision", message.revision())
        .write("gravity", message.gravity())
        .write("kind", JsonMembers.word(message.kind()))
        .write("presentation", JsonMembers.word(message.presentation()))
        .write("title", message.titles().in(languages))
        .write("text", message.descriptions().in(languages))
        .write("reminder", message.isReminder())
        .write("verified", message.isVerified())
        .write("hasPicture", pictureOf(message, 16).isPresent());
    JsonMembers.optional(json, "received", message.received());
    JsonMembers.optional(json, "from", message.validity().start());
    JsonMembers.optional(json, "until", message.validity().end());
    JsonMembers.optional(json, "issuer", message.alert().map(Alert::issuer));
    JsonMembers.optional(
        json, "status", message.alert().map(alert -> JsonMembers.word(alert.status())));
    message
        .alert()
        .flatMap(alert -> areaOf(alert, languages))
        .ifPresent(area -> json.write("area", area));
    JsonMembers.strings(json, "heldBack", message.heldBack().stream().map(JsonMembers::word));
    JsonMembers.strings(json, "doubts", message.doubts().stream().map(JsonMembers::word));
    JsonMembers.strings(json, "links", message.links().keySet().stream());
  }

  private static Optional<String> areaOf(Alert alert, List<String> languages) {
    String names = alert.areaNames().in(languages);
    if (!names.isEmpty() || alert.locations().isEmpty()) {
      return Optional.of(names).filter(text -> !text.isEmpty());
    }
    return Optional.of(
        alert.locations().entrySet().stream()
            .filter(typed -> !typed.getKey().matches("(?i)polygon|circle"))
            .map(
                typed ->
                    typed.getKey()
                        + " "
                        + String.join(",", typed.getValue()).replaceAll(" ?, ?", ", "))
            .collect(Collectors.joining("; ")));
  }

  /** The first bytes of its first attachment that has arrived and is a picture. */
  private Optional<byte[]> pictureOf(Notification message, int bytes) {
    Optional<Notifications> known = service.get();
    for (Attachment file :
        known.isPresent() ? message.attachments() : Collections.<Attachment>emptyList()) {
      try (InputStream in =
          known
              .get()
              .open(message, file.uri())
              .orElseGet(() -> new ByteArrayInputStream(new byte[0]))) {
        byte[] head = BoundedStreams.readUpTo(in, bytes);
        if (LogoPictures.isPicture(head)) {
          return Optional.of(head);
        }
      } catch (IOException evicted) {
        // The message is shown without it.
      }
    }
    return Optional.empty();
  }
}
