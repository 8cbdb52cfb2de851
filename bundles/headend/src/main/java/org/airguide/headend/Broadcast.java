package org.airguide.headend;

import java.io.IOException;
import java.math.BigInteger;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.format.GuideWriter;
import org.airguide.flute.send.Carousel;
import org.airguide.flute.send.Encoding;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;

/** The sessions of one guide on one flow, sent as a FLUTE carousel. Every object is gzipped. */
public final class Broadcast implements GuideWriter.Carousel {
  private final Flow flow;
  private final Map<Long, FluteSender> sessions = new TreeMap<>();
  private int objects;

  public Broadcast(Flow flow) {
    this.flow = flow;
  }

  @Override
  public void add(long tsi, long toi, String location, String contentType, byte[] content) {
    sessions
        .computeIfAbsent(tsi, id -> FluteSender.builder(id).withTime().build())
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
      while (carousel.next()) {
        if (out.isLive()) {
          TimeUnit.MICROSECONDS.sleep(
              carousel.epochMicros() - startMicros - (System.nanoTime() - startNanos) / 1000);
        }
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        out.send(carousel.flow(), carousel.datagram(), carousel.epochMicros());
      }
      roundSent.accept(round);
    }
  }
}
