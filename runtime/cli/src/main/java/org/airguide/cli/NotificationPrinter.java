package org.airguide.cli;

import static java.util.Collections.singletonList;

import jakarta.json.spi.JsonProvider;
import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationFilter;
import org.airguide.api.notification.NotificationListener;
import org.airguide.wire.Text;
import org.airguide.wire.model.NotificationFields;
import org.jspecify.annotations.Nullable;

/** Prints each notification as it comes: as a few lines for a person, or as one line of JSON. */
final class NotificationPrinter implements NotificationListener {
  /** How it prints. */
  enum Format {
    TEXT,
    JSON
  }

  private final Terminal terminal;
  private final Format format;
  private final List<String> languages;
  private final long most;
  private final JsonProvider json = JsonProvider.provider();
  private final AtomicLong count = new AtomicLong();
  private volatile @Nullable IOException failure;

  NotificationPrinter(Terminal terminal, Format format, List<String> languages, long most) {
    this.terminal = terminal;
    this.format = format;
    this.languages = languages;
    this.most = most;
  }

  long count() {
    return count.get();
  }

  boolean isDone() {
    return failure != null || count.get() >= most;
  }

  void rethrow() throws IOException {
    IOException cause = failure;
    if (cause != null) {
      throw cause;
    }
  }

  @Override
  public NotificationFilter filter() {
    return NotificationFilter.ALL;
  }

  @Override
  public void notified(Notification message) {
    if (!isDone()) {
      print(NotificationFields.notified(message), lines(message, languages));
      count.incrementAndGet();
    }
  }

  @Override
  public void ended(Notification message, NotificationListener.End why) {
    if (!isDone()) {
      print(
          NotificationFields.ended(message, why),
          singletonList(NotificationFields.word(why) + ": " + message.key().id()));
    }
  }

  /** A headline, and then indented details. They are not escaped. */
  static List<String> lines(Notification message, List<String> languages) {
    List<String> lines = new ArrayList<>();
    String title = message.titles().in(languages);
    lines.add(
        NotificationFields.word(message.kind())
            + (" ("
                + (message.isForUser()
                    ? NotificationFields.word(message.presentation())
                    : "for the terminal")
                + ")")
            + (title.isEmpty() ? "" : ": " + title));
    lines.add("  " + message.descriptions().in(languages));
    message
        .alert()
        .ifPresent(
            alert -> {
              lines.add(
                  "  from "
                      + alert.issuer()
                      + ", audience "
                      + alert.audience()
                      + (alert.priority().isPresent()
                          ? ", priority " + alert.priority().getAsInt()
                          : "")
                      + alert.updates().map(id -> ", updates " + id).orElse(""));
              alert
                  .locations()
                  .forEach(
                      (type, places) ->
                          lines.add(
                              "  area " + type + ": " + Text.excerpt(String.join("; ", places))));
            });
    lines.add(
        message.subjects().isEmpty() ? "" : "  about " + String.join(", ", message.subjects()));
    message.links().keySet().forEach(url -> lines.add("  link " + url));
    message.attachments().forEach(file -> lines.add("  " + file.role() + " " + file.uri()));
    lines.add(
        "  "
            + message.key().id()
            + (message.alert().isPresent() ? "" : ", version " + message.version())
            + message.validity().start().map(time -> ", from " + time).orElse("")
            + message.validity().end().map(time -> ", until " + time).orElse(""));
    lines.add(
        "  by "
            + NotificationFields.word(message.path())
            + " from "
            + message.source()
            + message
                .received()
                .map(time -> " at " + time.truncatedTo(ChronoUnit.SECONDS))
                .orElse("")
            + (message.isVerified() ? ", verified" : ", not verified")
            + (message.isRepeat() ? ", a repeat" : ""));
    lines.removeIf(line -> line.trim().isEmpty());
    return lines;
  }

  private void print(Map<String, Object> fields, List<String> text) {
    try {
      for (String line :
          format == Format.JSON
              ? singletonList(json.createObjectBuilder(fields).build().toString())
              : text) {
        terminal.row(line);
      }
    } catch (IOException e) {
      failure = e;
    }
  }
}
