package org.airguide.notification.message;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.airguide.api.finding.Findings;
import org.airguide.notification.NotificationFinding;

/** The messages of one AEAT, in an order in which none that the table itself ends is shown. */
final class AeatMessages {
  private final List<ReceivedMessage> cancellations = new ArrayList<>();
  private final Map<String, ReceivedMessage> alerts = new LinkedHashMap<>();
  private final Set<String> ended = new HashSet<>();

  /** Of two alerts under one id the last counts, or each repeat would change it twice. */
  AeatMessages(List<ReceivedMessage> messages, Findings findings) {
    for (ReceivedMessage message : messages) {
      message.body.references.forEach(earlier -> ended.add(earlier.id()));
      if (message.body.cancels) {
        cancellations.add(message);
        continue;
      }
      ReceivedMessage duplicate = alerts.put(message.body.id, message);
      if (duplicate != null && duplicate.body.digest() != message.body.digest()) {
        findings.report(
            NotificationFinding.BAD_ALERT,
            message.source(),
            "left out: the first of two alerts with the id " + duplicate + " in one table");
      }
    }
    dropUpdatesOfCancelled();
  }

  /** Gives each message after whatever ends it, with whether something does. Call it once. */
  void forEach(BiConsumer<ReceivedMessage, Boolean> taker) {
    List<ReceivedMessage> heads = new ArrayList<>(cancellations);
    alerts.values().stream().filter(one -> !ended.contains(one.body.id)).forEach(heads::add);
    heads.forEach(head -> takeChain(head, taker));
    // What is left refers in a circle, in which none is known to be the earlier.
    for (ReceivedMessage left : new ArrayList<>(alerts.values())) {
      takeChain(left, taker);
    }
  }

  private void takeChain(ReceivedMessage head, BiConsumer<ReceivedMessage, Boolean> taker) {
    if (head.body.cancels || alerts.remove(head.body.id) != null) {
      taker.accept(head, false);
      for (ReceivedMessage next = alerts.remove(referenceOf(head));
          next != null;
          next = alerts.remove(referenceOf(next))) {
        taker.accept(next, true);
      }
    }
  }

  /** They belong to its chain, and so are cancelled with it. */
  private void dropUpdatesOfCancelled() {
    Map<String, List<String>> updates = new HashMap<>();
    alerts.forEach(
        (id, alert) ->
            updates.computeIfAbsent(referenceOf(alert), any -> new ArrayList<>()).add(id));
    Deque<String> cancelled = new ArrayDeque<>();
    cancellations.forEach(one -> cancelled.add(referenceOf(one)));
    while (!cancelled.isEmpty()) {
      List<String> ids = updates.remove(cancelled.remove());
      if (ids != null) {
        ids.forEach(alerts::remove);
        cancelled.addAll(ids);
      }
    }
  }

  /** The id that it refers to, or the empty string, which is no id. */
  private static String referenceOf(ReceivedMessage message) {
    return message.body.references.isEmpty() ? "" : message.body.references.get(0).id();
  }
}
