package org.airguide.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.airguide.store.message.MessageTable;
import org.eclipse.paho.client.mqttv3.MqttException;

/**
 * The retained topics. Only the latest value of each matters, so none is queued, and each is sent
 * again to a new connection. It is for the link's thread alone.
 */
final class RetainedTopics {
  private static final int MAX_IN_FLIGHT = 16;
  private static final String LEAVES = "retained";

  private final MessageTable table;
  private final Map<String, byte[]> values = new LinkedHashMap<>();
  private final Set<String> unsent = new LinkedHashSet<>();
  private AtomicInteger inFlight = new AtomicInteger();

  /** The topics of services and alerts that the broker may hold, from earlier runs too. */
  private final Set<String> listed = new TreeSet<>();

  private final Queue<String> cleared = new ConcurrentLinkedQueue<>();
  private String saved = "";

  RetainedTopics(MessageTable table) {
    this.table = table;
    try {
      saved = new String(table.get(LEAVES).orElse(new byte[0]), UTF_8);
    } catch (IOException e) {
      // The worst that follows is a retained topic of a service that has gone.
    }
    Arrays.stream(saved.split(" ", -1))
        .filter(leaf -> leaf.matches("(now|alert)/\\p{XDigit}{16}"))
        .forEach(listed::add);
  }

  void put(String leaf, byte[] payload) {
    if (!Arrays.equals(values.put(leaf, payload), payload)) {
      unsent.add(leaf);
    }
  }

  /**
   * Replaces every topic below a level. An empty payload takes one off the broker (MQTT 3.1.1
   * 3.3.1.3).
   */
  void putAll(String level, Map<String, byte[]> payloads) {
    listed.addAll(payloads.keySet());
    listed.stream()
        .filter(leaf -> leaf.startsWith(level + "/"))
        .forEach(leaf -> put(leaf, payloads.getOrDefault(leaf, new byte[0])));
  }

  void rewind() {
    inFlight = new AtomicInteger();
    unsent.addAll(values.keySet());
  }

  void send(NotificationOutbox.Sender sender) throws MqttException {
    for (String leaf = cleared.poll(); leaf != null; leaf = cleared.poll()) {
      if (values.getOrDefault(leaf, new byte[0]).length == 0) {
        values.remove(leaf);
        unsent.remove(leaf);
        listed.remove(leaf);
      }
    }
    save();
    AtomicInteger count = inFlight;
    for (Iterator<String> next = unsent.iterator();
        next.hasNext() && count.get() < MAX_IN_FLIGHT; ) {
      String leaf = next.next();
      byte[] payload = requireNonNull(values.get(leaf));
      count.incrementAndGet();
      sender.send(
          leaf,
          payload,
          () -> {
            count.decrementAndGet();
            if (payload.length == 0) {
              cleared.add(leaf);
            }
          });
      next.remove();
    }
  }

  private void save() {
    String list = String.join(" ", listed);
    try {
      if (!list.equals(saved)) {
        saved = list;
        table.put(LEAVES, "", list.getBytes(UTF_8));
      }
    } catch (IOException e) {
      // As when it cannot be read.
    }
  }
}
