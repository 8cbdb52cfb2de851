package org.airguide.headend;

import static java.util.Collections.emptyList;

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

  NoticeTurns(Station station) {
    board = station.notices;
    choices = station.choices;
  }

  /** Makes all due, as for each round of a recording, however short that is. */
  void rewind() {
    dueMicros.clear();
  }

  /** Sends one at most, so that the guide always has every other datagram. */
  void send(long micros, Signaller.Out out) throws IOException {
    List<Notice> all = board.all();
    if (all.isEmpty()) {
      return;
    } else if (!all.equals(known)) {
      known = all;
      dueMicros.keySet().retainAll(new HashSet<>(all));
    }
    Notice next = null;
    long soonest = micros + 1;
    for (Notice notice : all) {
      long due = dueMicros.getOrDefault(notice, Long.MIN_VALUE);
      boolean onAir = notice.audience.isAll() || notice.audience.flow.isPresent();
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
}
