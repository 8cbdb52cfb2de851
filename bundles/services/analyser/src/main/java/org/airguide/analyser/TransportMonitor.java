package org.airguide.analyser;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SignalListener;
import org.airguide.api.time.ReceiverClock;

/** Measures transport, in bounded memory and on the receiver's clock. Any thread may call it. */
public final class TransportMonitor implements SignalListener {
  private static final int MAX_SESSIONS = 256;

  private final ReceiverClock clock;
  private final Map<Session, SessionMeter> meters = new HashMap<>();
  private final ReceptionHistory history = new ReceptionHistory();
  private boolean started;
  private long firstMillis;
  private long lastMillis;

  public TransportMonitor(ReceiverClock clock) {
    this.clock = clock;
  }

  @Override
  public void packet(Packet packet) {
    long now = clock.elapsedMillis();
    synchronized (this) {
      firstMillis = started ? firstMillis : now;
      lastMillis = now;
      started = true;
      meter(packet.session()).take(packet, now, history);
    }
  }

  @Override
  public synchronized void repaired(Session session, int symbols) {
    meter(session).figures.repaired += symbols;
    history.at(lastMillis).repaired += symbols;
  }

  @Override
  public synchronized void objectEnded(Session session, boolean whole) {
    SessionMeter meter = meter(session);
    meter.proven |= whole;
    meter.figures.whole += whole ? 1 : 0;
    meter.figures.incomplete += whole ? 0 : 1;
  }

  @Override
  public synchronized void fileTable(Session session, String element) {
    SessionMeter meter = meter(session);
    meter.proven = true;
    if (!element.equals("FDT-Instance")) {
      meter.oldTable = element;
    }
  }

  /** The sessions that have been heard, by address and TSI. */
  public synchronized List<SessionFigures> sessions() {
    return sorted().stream().map(meter -> meter.figures.copy()).collect(Collectors.toList());
  }

  /** From the first packet to the latest. */
  public synchronized Duration duration() {
    return Duration.ofMillis(lastMillis - firstMillis);
  }

  /** How long ago the latest packet came, if one has. */
  public Optional<Duration> silence() {
    long now = clock.elapsedMillis();
    synchronized (this) {
      return started
          ? Optional.of(Duration.ofMillis(Math.max(0, now - lastMillis)))
          : Optional.empty();
    }
  }

  /**
   * Each second up to now, oldest first. While reception is live, the unfinished one is left out.
   */
  public List<ReceptionHistory.Sample> history() {
    long end = clock.elapsedMillis() - (clock.followsRecording() ? 0 : 1000);
    synchronized (this) {
      return started ? history.between(firstMillis, end) : Collections.emptyList();
    }
  }

  /** Whether every session that carries objects has been through so many whole rounds. */
  public synchronized boolean hasHeardRounds(int rounds) {
    List<SessionMeter> carousels =
        sorted().stream().filter(SessionMeter::hasObjects).collect(Collectors.toList());
    return !carousels.isEmpty()
        && carousels.stream().allMatch(meter -> meter.figures.rounds >= rounds);
  }

  /** The time from the first packet to a reading of the clock, unless the source has no clock. */
  synchronized Optional<Duration> timeTo(long millis) {
    return lastMillis == firstMillis
        ? Optional.empty()
        : Optional.of(Duration.ofMillis(Math.max(0, millis - firstMillis)));
  }

  /**
   * Reports the faults of transport, given the sessions that signalling has announced, and where.
   */
  synchronized void judge(Map<Session, String> announced, FindingGroups findings) {
    for (SessionMeter meter : sorted()) {
      SessionFigures figures = meter.figures;
      Session session = figures.session();
      if (figures.lost > 0) {
        findings.add(
            AnalyserFinding.LOSS,
            session.toString(),
            "",
            "at least "
                + figures.lost
                + " of "
                + (figures.lost + figures.packets)
                + " packets are missing");
      }
      if (meter.reservedCodepoints > 0) {
        findings.add(
            AnalyserFinding.CODEPOINT,
            session.toString(),
            "",
            meter.reservedCodepoints + " ROUTE packets have the reserved codepoint 0");
      }
      if (!meter.oldTable.isEmpty()) {
        findings.add(
            AnalyserFinding.OLD_TABLE,
            session.toString(),
            "",
            "its file table has " + meter.oldTable + " in place of FDT-Instance");
      }
      announced.forEach(
          (given, where) -> {
            if (!meters.containsKey(given)
                && given.tsi().equals(session.tsi())
                && given.flow().fromAnySource().includes(session.flow())) {
              findings.add(
                  AnalyserFinding.WRONG_SOURCE,
                  session.toString(),
                  "",
                  "its packets come from "
                      + sourceOf(session)
                      + ", but a descriptor announces "
                      + sourceOf(given)
                      + " ("
                      + where
                      + ")");
            }
          });
    }
  }

  private static String sourceOf(Session session) {
    return session.flow().source().map(InetAddress::getHostAddress).orElse("nowhere");
  }

  /** A repair flow has no table, and an unfinished session may not have had its own yet. */
  private List<SessionMeter> sorted() {
    Set<Flow> flows =
        meters.values().stream()
            .filter(meter -> meter.proven)
            .map(meter -> meter.figures.session().flow())
            .collect(Collectors.toSet());
    return meters.values().stream()
        .filter(
            meter -> flows.contains(meter.figures.session().flow()) || meter.figures.enclosed > 0)
        .sorted(
            Comparator.comparing((SessionMeter meter) -> meter.figures.session().flow().toString())
                .thenComparingLong(meter -> meter.figures.session().tsi().orElse(0)))
        .collect(Collectors.toList());
  }

  private SessionMeter meter(Session session) {
    if (meters.size() >= MAX_SESSIONS && !meters.containsKey(session)) {
      meters
          .values()
          .remove(
              Collections.min(
                  meters.values(),
                  Comparator.comparing((SessionMeter meter) -> meter.proven)
                      .thenComparingLong(meter -> meter.heardMillis)));
    }
    return meters.computeIfAbsent(session, SessionMeter::new);
  }
}
