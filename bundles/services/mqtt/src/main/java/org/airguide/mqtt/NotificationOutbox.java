package org.airguide.mqtt;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.airguide.api.finding.Findings;
import org.airguide.base.xml.XmlValues;
import org.airguide.store.message.MessageTable;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.jspecify.annotations.Nullable;

/**
 * The notifications that a broker has yet to acknowledge, in the message store. Alerts leave first,
 * and an ordinary message never takes an alert's room. Any thread may call it.
 */
final class NotificationOutbox {
  static final String ALERT = "alert";
  static final String NOTIFICATION = "notification";
  private static final int MAX_IN_FLIGHT = 16;

  /** What may wait in memory while the flash refuses it. */
  private static final int MAX_UNSAVED_BYTES = 256 * 1024;

  /** Publishes a payload under a leaf of the unit's topics. */
  interface Sender {
    void send(String leaf, byte[] payload, Runnable acknowledged) throws MqttException;
  }

  private static final class Item {
    final String name;
    final String leaf;
    final long size;
    byte @Nullable [] unsaved;
    boolean sent;
    volatile boolean acknowledged;

    Item(String name, String leaf, long size) {
      this.name = name;
      this.leaf = leaf;
      this.size = size;
    }
  }

  private final MessageTable table;
  private final MqttSettings settings;
  private final Findings findings;
  private final List<Item> items = new ArrayList<>();
  private long next;
  private long dropped;

  NotificationOutbox(MessageTable table, MqttSettings settings, Findings findings) {
    this.table = table;
    this.settings = settings;
    this.findings = findings;
    try {
      for (MessageTable.Item item : table.items()) {
        items.add(new Item(item.name, item.note.equals(ALERT) ? ALERT : NOTIFICATION, item.size));
        next = Math.max(next, XmlValues.unsigned(item.name).orElse(0) + 1);
      }
    } catch (IOException e) {
      report("it cannot be read: " + e.getMessage());
    }
  }

  /** Returns once the payload is on flash. */
  synchronized void add(String leaf, byte[] payload) {
    Item item = new Item(Long.toString(next++), leaf, payload.length);
    items.add(item);
    List<Item> gone = new ArrayList<>();
    while (items.size() > settings.queueMessages || bytes(any -> true) > settings.queueBytes) {
      gone.add(drop(any -> true, "it is full"));
    }
    try {
      if (items.contains(item)) {
        table.atomically(
            () -> {
              remove(gone);
              table.put(item.name, leaf, payload);
            });
      } else {
        remove(gone);
      }
    } catch (IOException e) {
      report("a message waits in memory alone: " + e.getMessage());
      item.unsaved = payload;
      while (bytes(one -> one.unsaved != null) > MAX_UNSAVED_BYTES) {
        drop(one -> one.unsaved != null, "it cannot be written");
      }
    }
  }

  /** Forgets what has been acknowledged. */
  synchronized void tidy() {
    List<Item> done = items.stream().filter(item -> item.acknowledged).collect(toList());
    items.removeAll(done);
    try {
      if (!done.isEmpty()) {
        table.atomically(() -> remove(done));
      }
    } catch (IOException e) {
      report("a message may be published again: " + e.getMessage());
    }
  }

  /** Sends what there is room in flight for. */
  synchronized void send(Sender sender) throws MqttException {
    for (String leaf : Arrays.asList(ALERT, NOTIFICATION)) {
      List<Item> due =
          items.stream()
              .filter(item -> item.leaf.equals(leaf) && !item.acknowledged)
              .limit(MAX_IN_FLIGHT)
              .collect(toList());
      for (Item item : due) {
        if (!item.sent) {
          item.sent = true;
          try {
            byte[] payload =
                item.unsaved != null
                    ? item.unsaved
                    : table.get(item.name).orElseThrow(() -> new IOException("it is gone"));
            sender.send(leaf, payload, () -> item.acknowledged = true);
          } catch (IOException e) {
            report("a message is lost: " + e.getMessage());
            item.acknowledged = true;
            dropped++;
          }
        }
      }
    }
  }

  /** Says that the connection is a new one. */
  synchronized void rewind() {
    items.forEach(item -> item.sent = false);
  }

  synchronized int size() {
    return items.size();
  }

  synchronized long dropped() {
    return dropped;
  }

  private Item drop(Predicate<Item> among, String why) {
    Item evicted =
        items.stream()
            .filter(among)
            .min(Comparator.comparing(item -> item.leaf.equals(ALERT)))
            .orElseThrow(AssertionError::new);
    items.remove(evicted);
    dropped++;
    report("the oldest " + evicted.leaf + " is dropped, as " + why);
    return evicted;
  }

  private long bytes(Predicate<Item> of) {
    return items.stream().filter(of).mapToLong(item -> item.size).sum();
  }

  private void remove(List<Item> some) throws IOException {
    for (Item item : some) {
      table.remove(item.name);
    }
  }

  private void report(String detail) {
    findings.report(MqttFinding.QUEUE, "the queue for " + settings.broker(), detail);
  }
}
