package org.airguide.headend;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.Signaller;

/** When each notification is next due in one broadcast. A new one is due at once. */
final class NoticeTurns {
  private static final long URGENT_MICROS = 1_000_000;
  private static final long ORDINARY_MICROS = 10_000_000;

  private final NoticeBoard board;
  private final Choices choices;
  private final Map<Notice, Long> dueMicros = new HashMap<>();
  private List<Notice> known = emptyList();

  /** The AEAs on air, their table, and when that is next due. */
  private List<Notice> alerts = emptyList();

  private byte[] table = new byte[0];
  private long tableVersion;
  private long tableMicros = Long.MIN_VALUE;

  NoticeTurns(Station station, long firstVersion) {
    tableVersion = firstVersion;
    board = station.notices;
    choices = station.choices;
  }

  /** Makes all due, as for each round of a recording, however short that is. */
  void rewind() {
    dueMicros.clear();
    tableMicros = Long.MIN_VALUE;
  }

  /** Sends one at most, so that the guide always has every other datagram. */
  void send(long micros, Signaller.Out out) throws IOException {
    List<Notice> all = board.all();
    if (all.isEmpty()) {
      return;
    } else if (!all.equals(known)) {
      known = all;
      tableMicros = Long.MIN_VALUE;
      dueMicros.keySet().retainAll(new HashSet<>(all));
    }
    if (micros >= tableMicros && choices.signalsAlerts() && sendTable(micros, out)) {
      return;
    }
    Notice next = null;
    long soonest = micros + 1;
    for (Notice notice : all) {
      long due = dueMicros.getOrDefault(notice, Long.MIN_VALUE);
      boolean onAir =
          !notice.isAea() && (notice.audience.isAll() || notice.audience.flow.isPresent());
      if (due < soonest && onAir && micros / 1000 < notice.until.toEpochMilli()) {
        next = notice;
        soonest = due;
      }
    }
    if (next != null) {
      dueMicros.put(next, micros + (next.urgent ? URGENT_MICROS : ORDINARY_MICROS));
      out.send(
          next.audience.flow.orElse(choices.notificationFlow()), ByteBuffer.wrap(next.datagram));
    }
  }

  private boolean sendTable(long micros, Signaller.Out out) throws IOException {
    List<Notice> current =
        known.stream()
            .filter(one -> one.isAea() && micros / 1000 < one.until.toEpochMilli())
            .collect(toList());
    if (!current.equals(alerts)) {
      alerts = current;
      table = NoticeBoard.tableOf(current);
      tableVersion++;
    }
    tableMicros = micros + URGENT_MICROS;
    if (!current.isEmpty()) {
      choices
          .signaller
          .orElseThrow(AssertionError::new)
          .signalAlerts(table, tableVersion, choices.flow, out);
    }
    return !current.isEmpty();
  }
}
