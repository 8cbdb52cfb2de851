package org.airguide.notification;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.airguide.api.model.Element;
import org.airguide.api.notification.Notification;
import org.airguide.store.Shelf;
import org.airguide.wire.Hash;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.Text;

/** The files that messages name, and auxiliary data, each kind within its own room. */
final class FileShelves {
  private static final int MAX_FILES = 512;
  private static final String AUXILIARY = "auxiliary";
  private static final String ALERTS = "alert-files";
  private static final String OTHERS = "notification-files";

  private final Services services;

  FileShelves(Services services) {
    this.services = services;
  }

  void keep(Message message, Media file, InputStream in) throws IOException {
    put(shelfOf(message), prefixOf(message) + file.uri(), "", in);
  }

  /**
   * Auxiliary data outlasts the message that brought it. Its name is its content's id and its URI.
   */
  void keepAuxiliary(String contentId, Media file, InputStream in) throws IOException {
    put(AUXILIARY, contentId + "\n" + file.uri(), file.mediaType(), in);
  }

  /** The files of some content, or of any if the id is empty, the latest first. */
  List<Media> auxiliary(String contentId) throws IOException {
    List<Media> files = new ArrayList<>();
    for (Shelf.Item item : auxiliaryItems(contentId)) {
      files.add(new Media(uriOf(item), item.note, "file"));
    }
    return files;
  }

  Optional<InputStream> open(Notification message, String uri) throws IOException {
    if (services.store == null) {
      return Optional.empty();
    }
    Optional<InputStream> own = services.shelf(shelfOf(message)).open(prefixOf(message) + uri);
    if (own.isPresent() || message.kind() != Notification.Kind.AUXILIARY_DATA) {
      return own;
    }
    for (Element trigger : message.element().children("AuxDataTrigger")) {
      for (Shelf.Item item :
          auxiliaryItems(Text.collapse(trigger.value("GlobalContentID").orElse("")))) {
        if (uriOf(item).equals(uri)) {
          return services.shelf(AUXILIARY).open(item.name);
        }
      }
    }
    return Optional.empty();
  }

  /** Removes the files of messages that are no longer held. */
  void sweep(Supplier<List<Message>> held) throws IOException {
    for (String name : Arrays.asList(ALERTS, OTHERS)) {
      Shelf shelf = services.shelf(name);
      List<Shelf.Item> items = shelf.items();
      Set<String> wanted = held.get().stream().map(FileShelves::prefixOf).collect(toSet());
      for (Shelf.Item item : items) {
        if (!wanted.contains(item.name.substring(0, item.name.indexOf(' ') + 1))) {
          shelf.remove(item.name);
        }
      }
    }
  }

  private List<Shelf.Item> auxiliaryItems(String contentId) throws IOException {
    List<Shelf.Item> items = new ArrayList<>(services.shelf(AUXILIARY).items());
    items.removeIf(item -> !contentId.isEmpty() && !item.name.startsWith(contentId + "\n"));
    Collections.reverse(items);
    return items;
  }

  private static String uriOf(Shelf.Item item) {
    return item.name.substring(item.name.indexOf('\n') + 1);
  }

  private void put(String shelfName, String name, String note, InputStream in) throws IOException {
    if (name.length() + note.length() > 2 * Body.MAX_ID) {
      throw new MalformedException(
          "its name is past the limit of " + 2 * Body.MAX_ID + " characters");
    }
    Shelf shelf = services.shelf(shelfName);
    shelf.atomically(
        () -> {
          shelf.put(
              name, note, Streams.limited(in, services.settings.maxFiles, "notifications' files"));
          int gone = shelf.trim(MAX_FILES, services.settings.maxFiles);
          if (gone > 0) {
            services.findings.report(
                NotificationFinding.LIMIT,
                shelfName,
                gone + " older files made room, past the limit of their number or bytes");
          }
        });
  }

  private static String shelfOf(Notification message) {
    return message.kind() == Notification.Kind.EMERGENCY ? ALERTS : OTHERS;
  }

  /** An alert that is updated under its own id has no new version, but has new times or words. */
  private static String prefixOf(Notification message) {
    Object edition =
        Arrays.asList(
            message.version(),
            message.validity(),
            new TreeMap<>(message.descriptions().byLanguage()));
    return Long.toHexString(Hash.of(message.key() + " " + edition)) + " ";
  }
}
