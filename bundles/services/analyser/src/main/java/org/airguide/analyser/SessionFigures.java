package org.airguide.analyser;

import java.net.Inet6Address;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SignalListener;

/** What has been counted of one session. A copy is handed out, and does not change. */
public final class SessionFigures {
  /** The IPv4 and UDP headers, which a bit rate includes. */
  private static final int HEADERS = 28;

  private final Session session;
  boolean route;
  long packets;
  long bytes;
  long lost;

  /** The packets that arrived between two others of their block, where a loss would have shown. */
  long enclosed;

  long repaired;
  long whole;
  long incomplete;
  long rounds;
  long periodMillis;

  SessionFigures(Session session) {
    this.session = session;
  }

  public Session session() {
    return session;
  }

  /** {@code ROUTE}, or else {@code FLUTE}, which stands for plain ALC too. */
  public String protocol() {
    return route ? "ROUTE" : "FLUTE";
  }

  public long packets() {
    return packets;
  }

  /** With IP and UDP headers. */
  public long bytes() {
    return bytes;
  }

  /** The packets that are known to be missing. */
  public long lost() {
    return lost;
  }

  /** The share of packets that is lost, from 0 to 1, unless no loss could have shown. */
  public OptionalDouble loss() {
    return lost + enclosed == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of((double) lost / (lost + enclosed));
  }

  /** The source symbols that FEC has made up for. */
  public long repaired() {
    return repaired;
  }

  public long whole() {
    return whole;
  }

  public long incomplete() {
    return incomplete;
  }

  /** The time from one round to the next, once there have been two. */
  public Optional<Duration> period() {
    return periodMillis == 0 ? Optional.empty() : Optional.of(Duration.ofMillis(periodMillis));
  }

  /** Its mean bit rate over so long, unless no time has passed. */
  public OptionalLong bitsPerSecond(Duration over) {
    return over.isZero() ? OptionalLong.empty() : OptionalLong.of(bytes * 8000 / over.toMillis());
  }

  /** Counts a packet, and gives its bytes. */
  int count(SignalListener.Packet packet) {
    int size =
        packet.bytes() + HEADERS + (session.flow().destination() instanceof Inet6Address ? 20 : 0);
    packets++;
    bytes += size;
    route |= packet.isRoute();
    return size;
  }

  SessionFigures copy() {
    SessionFigures copy = new SessionFigures(session);
    copy.route = route;
    copy.packets = packets;
    copy.bytes = bytes;
    copy.lost = lost;
    copy.enclosed = enclosed;
    copy.repaired = repaired;
    copy.whole = whole;
    copy.incomplete = incomplete;
    copy.rounds = rounds;
    copy.periodMillis = periodMillis;
    return copy;
  }
}
