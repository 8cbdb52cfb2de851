package org.airguide.headend;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.flute.send.LossyChannel;
import org.jspecify.annotations.Nullable;

/**
 * Sends a guide as the tables of a transport stream, in datagrams of seven packets. An edition that
 * fails changes nothing.
 */
public final class TableBroadcast implements Closeable {
  private static final int DATAGRAM = 7 * 188;

  private final SendOptions options;
  private final TableWriter.Stream stream;
  private final VersionLog versionLog;
  private final @Nullable FileChannel lock;
  private final Optional<Instant> start;
  private final Datagrams datagrams = new Datagrams();
  private final LossyChannel air;
  private @Nullable Transmission out;
  private boolean passed;

  /**
   * Opens the state folder, if there is one, for itself alone.
   *
   * @see TableWriter#open
   */
  public TableBroadcast(
      TableWriter writer,
      SendOptions options,
      Optional<Instant> start,
      OptionalInt kilobits,
      Consumer<String> warnings)
      throws IOException {
    this.options = options;
    this.start = start;
    stream = writer.open(datagrams, start, kilobits, warnings);
    air = new LossyChannel(options.seed, (flow, datagram) -> passed = true).loss(options.loss);
    lock = options.state.isPresent() ? EditionPublisher.lock(options.state.get()) : null;
    try {
      versionLog = VersionLog.of(options);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** The codes of the findings that can be provoked. */
  public static List<String> faults(TableWriter writer) {
    List<String> codes =
        new ArrayList<>(Arrays.asList(GuideFaultInjector.GAP, GuideFaultInjector.OVERLAP));
    codes.addAll(writer.faults());
    return codes;
  }

  /** Puts a guide on air from the next round, in place of the last. Any thread may call it. */
  public synchronized void publish(Iterable<FragmentGroup> guide) throws IOException {
    Instant now = Instant.now();
    VersionLog.Draft draft = versionLog.draft(now);
    Runnable onAir =
        stream.prepare(GuideFaultInjector.inject(guide, options.faults, start.orElse(now)), draft);
    draft.commit();
    onAir.run();
  }

  /**
   * Sends rounds, paced if the destination is live.
   *
   * @param roundSent is told the number of rounds sent so far, after each
   */
  public void send(Transmission to, long rounds, LongConsumer roundSent)
      throws IOException, InterruptedException {
    out = to;
    if (to.isLive()) {
      stream.resumeAt(Instant.now());
    }
    try {
      for (long round = 1; round <= rounds; round++) {
        stream.sendRound();
        roundSent.accept(round);
      }
      datagrams.flush();
    } catch (InterruptedIOException e) {
      throw (InterruptedException) new InterruptedException().initCause(e);
    }
  }

  public String summary() {
    return stream.summary();
  }

  @Override
  public void close() throws IOException {
    if (lock != null) {
      lock.close();
    }
  }

  private final class Datagrams extends OutputStream {
    private final ByteBuffer datagram = ByteBuffer.allocate(DATAGRAM);

    @Override
    public void write(int one) throws IOException {
      write(new byte[] {(byte) one}, 0, 1);
    }

    @Override
    public void write(byte[] packet, int offset, int length) throws IOException {
      if (!datagram.put(packet, offset, length).hasRemaining()) {
        flush();
      }
    }

    @Override
    public void flush() throws IOException {
      Transmission to = requireNonNull(out);
      if (to.isLive()) {
        pace();
      }
      if (Thread.interrupted()) {
        throw new InterruptedIOException("interrupted");
      }
      datagram.flip();
      passed = false;
      air.accept(options.flow, datagram.duplicate());
      if (passed && datagram.hasRemaining()) {
        to.send(options.flow, datagram, ChronoUnit.MICROS.between(Instant.EPOCH, stream.time()));
      }
      datagram.clear();
    }

    /**
     * The stream tells receivers the time, so it goes by the time of day. After a hold-up, or if
     * the clock is set, it goes on from the present.
     */
    private void pace() {
      Instant now = Instant.now();
      long early = ChronoUnit.MICROS.between(now, stream.time());
      if (Math.abs(early) > CarouselBroadcast.MOST_LATE_MICROS) {
        stream.resumeAt(now);
        return;
      }
      try {
        TimeUnit.MICROSECONDS.sleep(early);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
