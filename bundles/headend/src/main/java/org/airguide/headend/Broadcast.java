package org.airguide.headend;

import java.io.IOException;
import java.math.BigInteger;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Signaller;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.GuideWriter;
import org.airguide.flute.send.Carousel;
import org.airguide.flute.send.Encoding;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.jspecify.annotations.Nullable;

/** The sessions of one guide on one flow, sent as a FLUTE carousel. Every object is gzipped. */
public final class Broadcast implements GuideWriter.Carousel {
  private static final long SIGNALLING_MICROS = 1_000_000;

  private final Flow flow;
  private final @Nullable Signaller signaller;
  private final Map<Long, FluteSender> sessions = new TreeMap<>();
  private int objects;

  public Broadcast(Flow flow) {
    this(flow, null);
  }

  /** Sends it as a broadcast system does, with the signalling that leads to it. */
  public Broadcast(Flow flow, @Nullable Signaller signaller) {
    this.flow = flow;
    this.signaller = signaller;
  }

  @Override
  public void add(long tsi, long toi, String location, String contentType, byte[] content) {
    sessions
        .computeIfAbsent(tsi, this::sender)
        .put(
            BigInteger.valueOf(toi),
            OutgoingFile.of(location, content, Encoding.GZIP).withType(contentType));
    objects++;
  }

  public int objects() {
    return objects;
  }

  /**
   * Sends rounds of the carousel, paced if the destination is live.
   *
   * @param roundSent is told the number of rounds sent so far, after each
   */
  public void send(
      Transmission out, Instant start, long bitsPerSecond, long rounds, LongConsumer roundSent)
      throws IOException, InterruptedException {
    Carousel carousel = new Carousel(start, bitsPerSecond);
    sessions.values().forEach(sender -> carousel.add(flow, sender));
    long startMicros = ChronoUnit.MICROS.between(Instant.EPOCH, start);
    long startNanos = System.nanoTime();
    for (long round = 1; round <= rounds; round++) {
      long signalAt = Long.MIN_VALUE;
      while (carousel.next()) {
        if (out.isLive()) {
          TimeUnit.MICROSECONDS.sleep(
              carousel.epochMicros() - startMicros - (System.nanoTime() - startNanos) / 1000);
        }
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        if (carousel.epochMicros() >= signalAt) {
          signalAt = carousel.epochMicros() + SIGNALLING_MICROS;
          signal(out, start, carousel.epochMicros());
        }
        out.send(carousel.flow(), carousel.datagram(), carousel.epochMicros());
      }
      roundSent.accept(round);
    }
  }

  private FluteSender sender(long tsi) {
    FluteSender.Builder builder = FluteSender.builder(tsi).withTime();
    return (signaller != null && signaller.usesRoute() ? builder.route() : builder).build();
  }

  private void signal(Transmission out, Instant start, long micros) throws IOException {
    if (signaller != null) {
      List<Session> all =
          sessions.keySet().stream().map(tsi -> Session.of(flow, tsi)).collect(Collectors.toList());
      signaller.signal(
          all,
          0,
          start.getEpochSecond(),
          Instant.EPOCH.plus(micros, ChronoUnit.MICROS),
          (to, datagram) -> out.send(to, datagram, micros));
    }
  }
}
