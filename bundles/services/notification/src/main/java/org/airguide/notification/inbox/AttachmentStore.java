package org.airguide.notification.inbox;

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
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.notification.NotificationContext;
import org.airguide.notification.NotificationFinding;
import org.airguide.notification.message.MessageAttachment;
import org.airguide.notification.message.MessageBody;
import org.airguide.notification.message.ReceivedMessage;
import org.airguide.store.message.MessageTable;

/** The files that messages name, and auxiliary data, each kind within its own room. */
public final class AttachmentStore {
  private static final int MAX_FILES = 512;
  private static final String AUXILIARY = "auxiliary";
  private static final String ALERTS = "alert-files";
  private static final String OTHERS = "notification-files";

  private final NotificationContext context;

  public AttachmentStore(NotificationContext context) {
    this.context = context;
  }

  public void keep(ReceivedMessage message, MessageAttachment file, InputStream in)
      throws IOException {
    put(tableOf(message), prefixOf(message) + file.uri(), "", in);
  }

  /**
   * Auxiliary data outlasts the message that brought it. Its name is its content's id and its URI.
   */
  public void keepAuxiliary(String contentId, MessageAttachment file, InputStream in)
      throws IOException {
    put(AUXILIARY, contentId + "\n" + file.uri(), file.mediaType(), in);
  }

  /** The files of some content, or of any if the id is empty, the latest first. */
  public List<MessageAttachment> auxiliary(String contentId) throws IOException {
    List<MessageAttachment> files = new ArrayList<>();
    for (MessageTable.Item item : auxiliaryItems(contentId)) {
      files.add(new MessageAttachment(uriOf(item), item.note, "file"));
    }
    return files;
  }

  public Optional<InputStream> open(Notification message, String uri) throws IOException {
    if (context.store == null) {
      return Optional.empty();
    }
    Optional<InputStream> own = context.table(tableOf(message)).open(prefixOf(message) + uri);
    if (own.isPresent() || message.kind() != Notification.Kind.AUXILIARY_DATA) {
      return own;
    }
    for (Element trigger : message.element().children("AuxDataTrigger")) {
      for (MessageTable.Item item :
          auxiliaryItems(UntrustedText.collapse(trigger.value("GlobalContentID").orElse("")))) {
        if (uriOf(item).equals(uri)) {
          return context.table(AUXILIARY).open(item.name);
        }
      }
    }
    return Optional.empty();
  }

  /** Removes the files of messages that are no longer held. */
  void sweep(Supplier<List<ReceivedMessage>> held) throws IOException {
    for (String name : Arrays.asList(ALERTS, OTHERS)) {
      MessageTable table = context.table(name);
      List<MessageTable.Item> items = table.items();
      Set<String> wanted = held.get().stream().map(AttachmentStore::prefixOf).collect(toSet());
      for (MessageTable.Item item : items) {
        if (!wanted.contains(item.name.substring(0, item.name.indexOf(' ') + 1))) {
          table.remove(item.name);
        }
      }
    }
  }

  private List<MessageTable.Item> auxiliaryItems(String contentId) throws IOException {
    List<MessageTable.Item> items = new ArrayList<>(context.table(AUXILIARY).items());
    items.removeIf(item -> !contentId.isEmpty() && !item.name.startsWith(contentId + "\n"));
    Collections.reverse(items);
    return items;
  }

  private static String uriOf(MessageTable.Item item) {
    return item.name.substring(item.name.indexOf('\n') + 1);
  }

  private void put(String tableName, String name, String note, InputStream in) throws IOException {
    if (name.length() + note.length() > 2 * MessageBody.MAX_ID) {
      throw new MalformedException(
          "its name is past the limit of " + 2 * MessageBody.MAX_ID + " characters");
    }
    MessageTable table = context.table(tableName);
    table.atomically(
        () -> {
          table.put(
              name,
              note,
              BoundedStreams.limited(in, context.settings.maxFiles, "notifications' files"));
          int gone = table.trim(MAX_FILES, context.settings.maxFiles);
          if (gone > 0) {
            context.findings.report(
                NotificationFinding.LIMIT,
                tableName,
                gone + " older files made room, past the limit of their number or bytes");
          }
        });
  }

  private static String tableOf(Notification message) {
    return message.kind() == Notification.Kind.EMERGENCY ? ALERTS : OTHERS;
  }

  /** An alert that is updated under its own id has no new version, but has new times or words. */
  private static String prefixOf(Notification message) {
    Object edition =
        Arrays.asList(
            message.version(),
            message.validity(),
            new TreeMap<>(message.descriptions().byLanguage()));
    return Long.toHexString(KeyHash.of(message.key() + " " + edition)) + " ";
  }
}
