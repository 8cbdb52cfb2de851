package org.airguide.flute.send;

import java.io.IOException;
import java.net.Inet6Address;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.airguide.api.bearer.Flow;
import org.jspecify.annotations.Nullable;

/**
 * Shares a bit rate among sessions, and gives each datagram its time. It never waits: a live caller
 * sleeps until {@link #epochMicros}, and a recorder just writes that down.
 *
 * <pre>{@code
 * Carousel carousel = new Carousel(Instant.now(), 1_000_000).add(flow, sender);
 * while (carousel.next()) {
 *   transmission.send(carousel.flow(), carousel.datagram(), carousel.epochMicros());
 * }
 * }</pre>
 */
public final class Carousel {
  private final List<Member> members = new ArrayList<>();
  private final Deque<Member> turns = new ArrayDeque<>();
  private final long bitsPerSecond;
  private long dueMicros;
  private long remainder;
  private long micros;
  private boolean inRound;
  private @Nullable Member current;

  /**
   * Makes an empty carousel.
   *
   * @param bitsPerSecond the rate of all sessions together, UDP and IP headers included
   */
  public Carousel(Instant start, long bitsPerSecond) {
    if (bitsPerSecond <= 0) {
      throw new IllegalArgumentException("the bit rate is " + bitsPerSecond + ", not positive");
    }
    this.bitsPerSecond = bitsPerSecond;
    this.dueMicros = start.getEpochSecond() * 1_000_000 + start.getNano() / 1000;
    this.micros = dueMicros;
  }

  /** Adds a session from the next round. Sessions take turns, a datagram each. */
  public Carousel add(Flow flow, FluteSender sender) {
    members.add(new Member(flow, sender));
    return this;
  }

  /**
   * Makes the next datagram.
   *
   * @return false, with no datagram, when each session has sent one round. The next call starts
   *     another.
   */
  public boolean next() throws IOException {
    if (!inRound) {
      turns.addAll(members);
      inRound = true;
    }
    Instant now = Instant.EPOCH.plus(dueMicros, ChronoUnit.MICROS);
    for (Member member = turns.poll(); member != null; member = turns.poll()) {
      if (member.sender.next(now)) {
        turns.add(member);
        current = member;
        micros = dueMicros;
        int headers = member.flow.destination() instanceof Inet6Address ? 48 : 28;
        remainder += 8_000_000L * (headers + member.sender.datagram().remaining());
        dueMicros += remainder / bitsPerSecond;
        remainder %= bitsPerSecond;
        return true;
      }
    }
    inRound = false;
    return false;
  }

  /** Where the datagram last made goes. */
  public Flow flow() {
    return current().flow;
  }

  /** The datagram last made. It is good until the next is made. */
  public ByteBuffer datagram() {
    return current().sender.datagram();
  }

  /** When the datagram last made is due, in microseconds since 1970 UTC. */
  public long epochMicros() {
    return micros;
  }

  private Member current() {
    if (current == null) {
      throw new IllegalStateException("no datagram has been made");
    }
    return current;
  }

  private static final class Member {
    final Flow flow;
    final FluteSender sender;

    Member(Flow flow, FluteSender sender) {
      this.flow = flow;
      this.sender = sender;
    }
  }
}
