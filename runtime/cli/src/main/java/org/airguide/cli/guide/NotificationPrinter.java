package org.airguide.cli.guide;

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
import org.airguide.base.model.NotificationFields;
import org.airguide.base.text.UntrustedText;
import org.airguide.cli.Terminal;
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
  private final boolean closedAudiences;
  private final JsonProvider json = JsonProvider.provider();
  private final AtomicLong count = new AtomicLong();
  private volatile boolean withheld;
  private volatile @Nullable IOException failure;

  NotificationPrinter(
      Terminal terminal,
      Format format,
      List<String> languages,
      long most,
      boolean closedAudiences) {
    this.terminal = terminal;
    this.format = format;
    this.languages = languages;
    this.most = most;
    this.closedAudiences = closedAudiences;
  }

  long count() {
    return count.get();
  }

  /** Whether an alert was left out for its audience. */
  boolean withheld() {
    return withheld;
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
    if (!isPrinted(message)) {
      withheld = true;
    } else if (!isDone()) {
      print(NotificationFields.notified(message), lines(message, languages));
      count.incrementAndGet();
    }
  }

  @Override
  public void ended(Notification message, NotificationListener.End why) {
    if (!isDone() && isPrinted(message)) {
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
                    ? NotificationFields.word(message.presentation()) + holds(message)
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
                      + alert.severity().map(word -> ", severity " + word).orElse("")
                      + (alert.references().isEmpty()
                          ? ""
                          : ", updates " + String.join(" ", alert.references())));
              String names = alert.areaNames().in(languages);
              lines.add(names.isEmpty() ? "" : "  area " + names);
              alert
                  .locations()
                  .forEach(
                      (type, places) ->
                          lines.add(
                              "  area "
                                  + type
                                  + ": "
                                  + UntrustedText.excerpt(String.join("; ", places))));
            });
    if (message.doubts().contains(Notification.Doubt.PLACE)) {
      lines.add("  it is not known whether this receiver is in that area");
    }
    if (message.doubts().contains(Notification.Doubt.TIME)) {
      lines.add("  the time is not known, so it may not be in force");
    }
    lines.add(
        message.subjects().isEmpty() ? "" : "  about " + String.join(", ", message.subjects()));
    message.links().keySet().forEach(url -> lines.add("  link " + url));
    message.attachments().forEach(file -> lines.add("  " + file.role() + " " + file.uri()));
    lines.add(
        "  "
            + message.key().id()
            + (message.alert().isPresent() ? "" : ", version " + message.version())
            + (message.revision() > 1 ? ", revision " + message.revision() : "")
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

  private static String holds(Notification message) {
    StringBuilder words = new StringBuilder();
    for (Notification.Hold hold : message.heldBack()) {
      words
          .append(", ")
          .append(
              NotificationFields.word(
                  hold == Notification.Hold.TEST && message.alert().isPresent()
                      ? message.alert().get().status()
                      : hold));
    }
    return words.toString();
  }

  private boolean isPrinted(Notification message) {
    return closedAudiences
        || !message.alert().isPresent()
        || NotificationFilter.FOR_USER.matches(message);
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
