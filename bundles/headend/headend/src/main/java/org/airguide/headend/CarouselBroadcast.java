package org.airguide.headend;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.math.BigInteger;
import java.net.Inet6Address;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.SignallingWriter;
import org.airguide.api.model.Span;
import org.airguide.flute.send.Carousel;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.LossyChannel;
import org.airguide.headend.notification.NotificationSchedule;

/**
 * Sends a station's editions as a carousel. A round has four passes: sessions about the next six
 * hours go in each, those about the next day in two, and each of the rest in one.
 */
public final class CarouselBroadcast {
  public static final int SYMBOL_LENGTH = 1400;
  public static final int BLOCK_SYMBOLS = 64;

  private static final int PASSES = 4;
  private static final long SIGNALLING_MICROS = 1_000_000;

  /** After a longer hold-up it goes on from the present, and sends no burst to catch up. */
  static final long MOST_LATE_MICROS = 200_000;

  private final EditionPublisher publisher;
  private final SendOptions options;
  private final Map<Session, FluteSender> senders = new LinkedHashMap<>();
  private final LossyChannel air;
  private final NotificationSchedule notices;
  private CarouselContents contents = new CarouselContents(null);
  private long signallingVersion;
  private long dueMicros;
  private long signalMicros;
  private long offsetMicros;
  private boolean passed;

  /** Fails now, before any destination is opened, if the bearer cannot carry the edition. */
  public CarouselBroadcast(EditionPublisher publisher, Instant start) throws IOException {
    this.publisher = publisher;
    this.options = publisher.options;
    notices = new NotificationSchedule(publisher, start.getEpochSecond());
    air = new LossyChannel(options.seed, (flow, datagram) -> passed = true).loss(options.loss);
    dueMicros = ChronoUnit.MICROS.between(Instant.EPOCH, start);
    signallingVersion = start.getEpochSecond();
    takeEdition();
    signal((flow, datagram) -> {}, start);
  }

  /** Has the next round begin at a later time, after a pause in a recording. */
  public void resumeAt(Instant time) {
    dueMicros = Math.max(dueMicros, ChronoUnit.MICROS.between(Instant.EPOCH, time));
  }

  /**
   * Sends rounds, paced if the destination is live. Each has the edition that was the newest at its
   * start.
   *
   * @param roundSent is told the number of rounds sent so far, after each
   */
  public void send(Transmission out, long rounds, LongConsumer roundSent)
      throws IOException, InterruptedException {
    offsetMicros = dueMicros - System.nanoTime() / 1000;
    for (long round = 1; round <= rounds; round++) {
      takeEdition();
      signalMicros = Long.MIN_VALUE;
      if (!out.isLive()) {
        notices.rewind();
      }
      for (List<Session> pass : passes(timeOf(dueMicros))) {
        sendPass(pass, out);
      }
      roundSent.accept(round);
    }
  }

  private List<List<Session>> passes(Instant now) {
    List<List<Session>> passes =
        Stream.<List<Session>>generate(ArrayList::new).limit(PASSES).collect(Collectors.toList());
    int turn = 0;
    for (Session session : senders.keySet()) {
      int step = isAbout(session, now, 6) ? 1 : isAbout(session, now, 24) ? 2 : PASSES;
      // What names no time, such as descriptors, leads the round.
      boolean leads =
          contents.of(session).values().stream().noneMatch(item -> item.about.span().isPresent());
      for (int pass = leads || step == 1 ? 0 : turn++ % step; pass < PASSES; pass += step) {
        passes.get(pass).add(session);
      }
    }
    return passes;
  }

  private boolean isAbout(Session session, Instant now, int hours) {
    Span ahead = new Span(now, now.plus(hours, ChronoUnit.HOURS));
    return contents.of(session).values().stream()
        .anyMatch(item -> item.about.span().filter(ahead::overlaps).isPresent());
  }

  private void sendPass(List<Session> sessions, Transmission out)
      throws IOException, InterruptedException {
    if (out.isLive()) {
      dueMicros = Math.max(dueMicros, System.nanoTime() / 1000 + offsetMicros);
    }
    Carousel carousel = new Carousel(timeOf(dueMicros), options.bitsPerSecond);
    sessions.forEach(session -> carousel.add(session.flow(), requireNonNull(senders.get(session))));
    long heldUp = 0;
    long signalled = 0;
    while (carousel.next()) {
      long micros = carousel.epochMicros() + heldUp + signalled;
      if (out.isLive()) {
        long early = micros - offsetMicros - System.nanoTime() / 1000;
        TimeUnit.MICROSECONDS.sleep(early);
        heldUp += Math.max(0, -early - MOST_LATE_MICROS);
      }
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      dueMicros = micros;
      if (micros >= signalMicros) {
        signalMicros = micros + SIGNALLING_MICROS;
        signal((flow, datagram) -> transmit(out, flow, datagram), timeOf(micros));
        // At a rate too low for the signalling alone, the guide still moves.
        signalMicros = Math.max(signalMicros, dueMicros + (dueMicros - micros));
        signalled += dueMicros - micros;
      }
      long before = dueMicros;
      notices.send(micros, (flow, datagram) -> transmit(out, flow, datagram));
      signalled += dueMicros - before;
      transmit(out, carousel.flow(), carousel.datagram());
    }
  }

  private void transmit(Transmission out, Flow flow, ByteBuffer datagram) throws IOException {
    int bytes = datagram.remaining() + (flow.destination() instanceof Inet6Address ? 48 : 28);
    passed = false;
    air.accept(flow, datagram);
    if (passed) {
      out.send(flow, datagram, dueMicros);
    }
    dueMicros += 8_000_000L * bytes / options.bitsPerSecond;
  }

  private void signal(SignallingWriter.Out out, Instant now) throws IOException {
    if (options.writer.isPresent()) {
      options
          .writer
          .get()
          .signal(
              new ArrayList<>(senders.keySet()),
              options.scheme.encodingId(),
              signallingVersion,
              now,
              out);
    }
  }

  /** Senders live on, so that their file tables count on and their repair symbols stay new. */
  private void takeEdition() throws IOException {
    CarouselContents next = publisher.contents();
    Map<Session, FluteSender> before = new LinkedHashMap<>(senders);
    senders.clear();
    try {
      next.sessions.forEach(
          (session, attributes) -> {
            FluteSender kept =
                attributes.equals(contents.sessions.get(session)) ? before.get(session) : null;
            FluteSender sender = kept != null ? kept : sender(session, attributes);
            Map<Long, CarouselContents.Item> old =
                kept != null ? contents.of(session) : Collections.emptyMap();
            Map<Long, CarouselContents.Item> fresh = next.of(session);
            old.keySet().stream()
                .filter(toi -> !fresh.containsKey(toi))
                .forEach(toi -> sender.remove(BigInteger.valueOf(toi)));
            fresh.forEach(
                (toi, item) -> {
                  if (!item.equals(old.get(toi))) {
                    sender.put(BigInteger.valueOf(toi), item.file);
                  }
                });
            senders.put(session, sender);
          });
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
    if (!before.isEmpty()
        && !new ArrayList<>(before.keySet()).equals(new ArrayList<>(senders.keySet()))) {
      signallingVersion++;
    }
    contents = next;
  }

  private FluteSender sender(Session session, Map<String, String> attributes) {
    FluteSender.Builder builder =
        FluteSender.builder(session.tsi().orElse(0))
            .withTime()
            .symbolLength(SYMBOL_LENGTH)
            .blockSymbols(BLOCK_SYMBOLS)
            .fec(options.scheme, options.repairPercent)
            .tableAttributes(attributes);
    return (options.usesRoute() ? builder.route() : builder).build();
  }

  private static Instant timeOf(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }
}
