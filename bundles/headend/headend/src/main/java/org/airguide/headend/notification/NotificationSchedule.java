package org.airguide.headend.notification;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.airguide.api.headend.SignallingWriter;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;

/** When each notification is next due in one broadcast. A new one is due at once. */
public final class NotificationSchedule {
  private static final long URGENT_MICROS = 1_000_000;
  private static final long ORDINARY_MICROS = 10_000_000;

  private final ActiveNotifications active;
  private final SendOptions options;
  private final Map<OutgoingNotification, Long> dueMicros = new HashMap<>();
  private List<OutgoingNotification> known = emptyList();

  /** The AEAs on air, their table, and when that is next due. */
  private List<OutgoingNotification> alerts = emptyList();

  private byte[] table = new byte[0];
  private long tableVersion;
  private long tableMicros = Long.MIN_VALUE;

  public NotificationSchedule(EditionPublisher publisher, long firstVersion) {
    tableVersion = firstVersion;
    active = publisher.notices;
    options = publisher.options;
  }

  /** Makes all due, as for each round of a recording, however short that is. */
  public void rewind() {
    dueMicros.clear();
    tableMicros = Long.MIN_VALUE;
  }

  /** Sends one at most, so that the guide always has every other datagram. */
  public void send(long micros, SignallingWriter.Out out) throws IOException {
    List<OutgoingNotification> all = active.all();
    if (all.isEmpty()) {
      return;
    } else if (!all.equals(known)) {
      known = all;
      tableMicros = Long.MIN_VALUE;
      dueMicros.keySet().retainAll(new HashSet<>(all));
    }
    if (micros >= tableMicros && options.signalsAlerts() && sendTable(micros, out)) {
      return;
    }
    OutgoingNotification next = null;
    long soonest = micros + 1;
    for (OutgoingNotification notification : all) {
      long due = dueMicros.getOrDefault(notification, Long.MIN_VALUE);
      boolean onAir =
          !notification.isAea()
              && (notification.audience.isAll() || notification.audience.flow.isPresent());
      if (due < soonest && onAir && micros / 1000 < notification.until.toEpochMilli()) {
        next = notification;
        soonest = due;
      }
    }
    if (next != null) {
      dueMicros.put(next, micros + (next.urgent ? URGENT_MICROS : ORDINARY_MICROS));
      out.send(
          next.audience.flow.orElse(options.notificationFlow()), ByteBuffer.wrap(next.datagram));
    }
  }

  private boolean sendTable(long micros, SignallingWriter.Out out) throws IOException {
    List<OutgoingNotification> current =
        known.stream()
            .filter(one -> one.isAea() && micros / 1000 < one.until.toEpochMilli())
            .collect(toList());
    if (!current.equals(alerts)) {
      alerts = current;
      table = ActiveNotifications.tableOf(current);
      tableVersion++;
    }
    tableMicros = micros + URGENT_MICROS;
    if (!current.isEmpty()) {
      options
          .writer
          .orElseThrow(AssertionError::new)
          .signalAlerts(table, tableVersion, options.flow, out);
    }
    return !current.isEmpty();
  }
}
