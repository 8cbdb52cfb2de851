package org.airguide.notification.inbox;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.airguide.base.bytes.MalformedException;
import org.airguide.notification.NotificationContext;
import org.airguide.notification.NotificationFinding;
import org.airguide.notification.inbox.MessageEntryCodec.Stored;
import org.airguide.notification.message.ReceivedMessage;
import org.airguide.store.GuideStore;
import org.airguide.store.message.MessageTable;
import org.jspecify.annotations.Nullable;

/** Mirrors the registry in the message store, some time after listeners have heard. */
public final class MessagePersistence {
  private static final String TABLE = "notifications";

  /** Ordinary messages are written so seldom that a flood of them does not wear the flash. */
  private static final long PAUSE_MILLIS = 5000;

  private static final long RETRY_MILLIS = 60_000;

  private final NotificationContext context;
  private final MessageRegistry registry;
  private final AttachmentStore files;
  private final AtomicBoolean hasStaleFiles = new AtomicBoolean();
  private long writeAt = Long.MIN_VALUE;
  private long retryAt = Long.MIN_VALUE;

  public MessagePersistence(
      NotificationContext context, MessageRegistry registry, AttachmentStore files) {
    this.context = context;
    this.registry = registry;
    this.files = files;
  }

  /** Changes the store, and shows each message in force that the new one has. */
  public synchronized void use(
      @Nullable GuideStore store, BiConsumer<MessageEntry, ReceivedMessage> inForce) {
    write();
    context.store = store;
    if (store == null) {
      return;
    }
    List<MessageEntry> entries = new ArrayList<>();
    MessageTable table = store.table(TABLE);
    try {
      for (MessageTable.Item item : table.items()) {
        try {
          entries.add(
              MessageEntryCodec.read(
                  new Stored(item.note, table.get(item.name).orElse(new byte[0])),
                  context.clock.elapsedMillis()));
        } catch (MalformedException e) {
          report("a kept message is left out: " + e.getMessage());
          table.remove(item.name);
        }
      }
    } catch (IOException e) {
      report("the kept messages cannot be read: " + e.getMessage());
    }

    registry.restore(entries, inForce);
    hasStaleFiles.set(true);
  }

  /** Says that some files may have lost their message. */
  public void markStaleFiles() {
    hasStaleFiles.set(true);
  }

  public synchronized void tick() {
    long now = context.clock.elapsedMillis();
    AtomicBoolean urgent = new AtomicBoolean();
    registry.withEntries(entries -> urgent.set(entries.hasUrgentChanges()));
    if (now >= retryAt && (now >= writeAt || urgent.get())) {
      write();
    }
  }

  public synchronized void write() {
    GuideStore store = context.store;
    if (store == null) {
      return;
    }
    Map<String, Stored> changes = new LinkedHashMap<>();
    registry.withEntries(entries -> changes.putAll(entries.takeChanges()));
    MessageTable table = store.table(TABLE);
    try {
      if (!changes.isEmpty()) {
        writeAt = context.clock.elapsedMillis() + PAUSE_MILLIS;
        table.atomically(() -> apply(changes, table));
      }
      if (hasStaleFiles.getAndSet(false)) {
        files.sweep(registry::all);
      }
    } catch (IOException e) {
      registry.withEntries(entries -> entries.putBack(changes));
      retryAt = context.clock.elapsedMillis() + RETRY_MILLIS;
      report("messages cannot be kept: " + e.getMessage());
    }
  }

  private static void apply(Map<String, Stored> changes, MessageTable table) throws IOException {
    for (Map.Entry<String, Stored> change : changes.entrySet()) {
      if (change.getValue().bytes.length == 0) {
        table.remove(change.getKey());
      } else {
        table.put(change.getKey(), change.getValue().note, change.getValue().bytes);
      }
    }
  }

  private void report(String detail) {
    context.findings.report(NotificationFinding.NOT_KEPT, "the store", detail);
  }
}
