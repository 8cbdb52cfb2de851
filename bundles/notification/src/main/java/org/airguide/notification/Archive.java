package org.airguide.notification;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.airguide.notification.EntryFormat.Stored;
import org.airguide.store.Shelf;
import org.airguide.store.Store;
import org.airguide.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/** Mirrors the register on a shelf, some time after listeners have heard. */
final class Archive {
  private static final String SHELF = "notifications";

  /** Ordinary messages are written so seldom that a flood of them does not wear the flash. */
  private static final long PAUSE_MILLIS = 5000;

  private static final long RETRY_MILLIS = 60_000;

  private final Services services;
  private final Register register;
  private final FileShelves files;
  private final AtomicBoolean littered = new AtomicBoolean();
  private long writeAt = Long.MIN_VALUE;
  private long retryAt = Long.MIN_VALUE;

  Archive(Services services, Register register, FileShelves files) {
    this.services = services;
    this.register = register;
    this.files = files;
  }

  /** Changes the store, and shows each message in force that the new one has. */
  synchronized void use(@Nullable Store store, BiConsumer<Entry, Message> inForce) {
    write();
    services.store = store;
    if (store == null) {
      return;
    }
    List<Entry> entries = new ArrayList<>();
    Shelf shelf = store.shelf(SHELF);
    try {
      for (Shelf.Item item : shelf.items()) {
        try {
          entries.add(
              EntryFormat.read(
                  new Stored(item.note, shelf.get(item.name).orElse(new byte[0])),
                  services.clock.elapsedMillis()));
        } catch (MalformedException e) {
          report("a kept message is left out: " + e.getMessage());
          shelf.remove(item.name);
        }
      }
    } catch (IOException e) {
      report("the kept messages cannot be read: " + e.getMessage());
    }

    register.restore(entries, inForce);
    littered.set(true);
  }

  /** Says that some files may have lost their message. */
  void litter() {
    littered.set(true);
  }

  synchronized void tick() {
    long now = services.clock.elapsedMillis();
    AtomicBoolean urgent = new AtomicBoolean();
    register.withEntries(entries -> urgent.set(entries.hasUrgentChanges()));
    if (now >= retryAt && (now >= writeAt || urgent.get())) {
      write();
    }
  }

  synchronized void write() {
    Store store = services.store;
    if (store == null) {
      return;
    }
    Map<String, Stored> changes = new LinkedHashMap<>();
    register.withEntries(entries -> changes.putAll(entries.takeChanges()));
    Shelf shelf = store.shelf(SHELF);
    try {
      if (!changes.isEmpty()) {
        writeAt = services.clock.elapsedMillis() + PAUSE_MILLIS;
        shelf.atomically(() -> apply(changes, shelf));
      }
      if (littered.getAndSet(false)) {
        files.sweep(register::all);
      }
    } catch (IOException e) {
      register.withEntries(entries -> entries.putBack(changes));
      retryAt = services.clock.elapsedMillis() + RETRY_MILLIS;
      report("messages cannot be kept: " + e.getMessage());
    }
  }

  private static void apply(Map<String, Stored> changes, Shelf shelf) throws IOException {
    for (Map.Entry<String, Stored> change : changes.entrySet()) {
      if (change.getValue().bytes.length == 0) {
        shelf.remove(change.getKey());
      } else {
        shelf.put(change.getKey(), change.getValue().note, change.getValue().bytes);
      }
    }
  }

  private void report(String detail) {
    services.findings.report(NotificationFinding.NOT_KEPT, "the store", detail);
  }
}
