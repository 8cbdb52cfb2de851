package org.airguide.analyser;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SignalListener;
import org.airguide.base.collections.BoundedMap;

/**
 * Measures one session. ALC numbers no packets, so a loss shows only as a hole between two packets
 * of a source block, and a round as the return of an object's first packet.
 */
final class SessionMeter {
  private static final int MAX_BLOCKS = 64;
  private static final int MAX_MARKS = 16;
  private static final int KEPT_PERIODS = 31;
  private static final long STALE_MARK_MILLIS = 30 * 60_000;

  /** A packet that returns sooner has come by two bearers, or been captured twice. */
  private static final long ECHO_MILLIS = 2;

  final SessionFigures figures;
  long heardMillis;

  /**
   * Whether a table or a whole object has come, which traffic that only looks like LCT never
   * brings.
   */
  boolean proven;

  String oldTable = "";
  long reservedCodepoints;

  private final Map<Long, Pass> passes = BoundedMap.byArrival(MAX_BLOCKS);
  private final Map<Long, Mark> marks = new HashMap<>();
  private final Deque<Long> periods = new ArrayDeque<>();

  SessionMeter(Session session) {
    figures = new SessionFigures(session);
  }

  void take(SignalListener.Packet packet, long now, ReceptionHistory history) {
    heardMillis = now;
    ReceptionHistory.Sample sample = history.at(now);
    sample.bytes += figures.count(packet);
    sample.packets++;
    if (packet.isRoute() && packet.codepoint() == 0) {
      reservedCodepoints++;
    }
    // Versions of a file table share TOI 0, and it is repeated within a round.
    if (packet.start() >= 0 && packet.toi() != 0) {
      follow(packet, sample);
      mark(packet, now);
    }
  }

  boolean hasObjects() {
    return !marks.isEmpty();
  }

  private void follow(SignalListener.Packet packet, ReceptionHistory.Sample sample) {
    Long key = packet.toi() * 0x9E3779B97F4A7C15L + packet.block();
    Pass pass = passes.remove(key);
    if (pass == null || packet.start() < pass.start) {
      pass = new Pass();
    } else if (packet.start() >= pass.end) {
      pass.longest = Math.max(pass.longest, packet.length());
      long lost = (packet.start() - pass.end + pass.longest - 1) / pass.longest;
      int enclosed = pass.moved ? 1 : 0;
      pass.moved = true;
      if (proven) {
        sample.lost += lost;
        sample.enclosed += enclosed;
      }
      figures.lost += lost;
      figures.enclosed += enclosed;
    }
    pass.start = packet.start();
    pass.end = packet.start() + packet.length();
    pass.longest = Math.max(pass.longest, packet.length());
    passes.put(key, pass);
  }

  private void mark(SignalListener.Packet packet, long now) {
    long place = (long) packet.block() << 32 | packet.start();
    Mark mark = marks.get(packet.toi());
    if (mark == null) {
      long stale = figures.periodMillis > 0 ? 4 * figures.periodMillis : STALE_MARK_MILLIS;
      if (marks.size() < MAX_MARKS || marks.values().removeIf(old -> now - old.millis > stale)) {
        marks.put(packet.toi(), new Mark(place, now));
      }
    } else if (place == mark.place && now - mark.millis >= ECHO_MILLIS) {
      figures.rounds = Math.max(figures.rounds, ++mark.returns);
      notePeriod(now - mark.millis);
      mark.millis = now;
    }
  }

  /** The lower median, since a lost packet makes one period look like two. */
  private void notePeriod(long millis) {
    periods.add(millis);
    if (periods.size() > KEPT_PERIODS) {
      periods.remove();
    }
    List<Long> sorted = new ArrayList<>(periods);
    Collections.sort(sorted);
    figures.periodMillis = sorted.get((sorted.size() - 1) / 2);
  }

  /** One pass through a block, up to its latest packet. */
  private static final class Pass {
    long start;
    long end;
    int longest = 1;
    boolean moved;
  }

  /** The first packet that was heard of an object. */
  private static final class Mark {
    final long place;
    long millis;
    long returns;

    Mark(long place, long millis) {
      this.place = place;
      this.millis = millis;
    }
  }
}
