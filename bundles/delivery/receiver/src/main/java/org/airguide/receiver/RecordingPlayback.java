package org.airguide.receiver;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.flute.FluteReceiver;

/** Plays one recording into the core, on the recording's clock and in step with the worker. */
final class RecordingPlayback implements TimedDatagramSink {
  private static final long ADVANCE_MICROS = 50_000;
  private static final long IDLE_MILLIS = 10_000;

  private final FluteReceiver core;
  private final DatagramTaps taps;
  private final ObjectListeners listeners;
  private final ReceiverWorker worker;
  private final ReceiverClocks clocks;
  private final BooleanSupplier closed;
  private boolean started;
  private long advancedAt;
  private long idleAt;
  private long awaited = -1;

  RecordingPlayback(
      FluteReceiver core,
      DatagramTaps taps,
      ObjectListeners listeners,
      ReceiverWorker worker,
      ReceiverClocks clocks,
      BooleanSupplier closed) {
    this.listeners = listeners;
    this.taps = taps;
    this.core = core;
    this.worker = worker;
    this.clocks = clocks;
    this.closed = closed;
  }

  void play(RecordingFormat format, InputStream in, String name) throws IOException {
    try {
      format.replay(in, name, this);
    } catch (Stopped e) {
      throw new InterruptedIOException("the replay of " + name + " was stopped");
    } finally {
      finish();
    }
  }

  @Override
  public void advanceTo(long epochMicros) {
    boolean first = start();
    clocks.stamp(epochMicros);
    if (first || epochMicros / ADVANCE_MICROS != advancedAt) {
      advancedAt = epochMicros / ADVANCE_MICROS;
      advance();
      keepStep(false);
      if (clocks.elapsedMillis() - idleAt >= IDLE_MILLIS) {
        idleAt = clocks.elapsedMillis();
        keepStep(true);
      }
    }
  }

  @Override
  public void accept(Flow flow, ByteBuffer payload) {
    if (start()) {
      advance();
    }
    if (!taps.accept(flow, payload)) {
      core.acceptRecorded(flow, payload);
    }
    keepStep(false);
  }

  private boolean start() {
    if (started) {
      return false;
    }
    started = true;
    clocks.startRecording();
    idleAt = clocks.elapsedMillis();
    return true;
  }

  private void advance() {
    core.advance(clocks.elapsedMillis(), clocks.confirmedNow());
  }

  /** What a listener does about one packet has happened before the next is read. */
  private void keepStep(boolean untilIdle) {
    try {
      if (untilIdle || worker.submitted() != awaited) {
        worker.await(untilIdle);
        awaited = worker.submitted();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (Thread.currentThread().isInterrupted() || closed.getAsBoolean()) {
      throw new Stopped();
    }
  }

  /** Listeners hear all that arrived even after an interrupt, which stays set. */
  private void finish() {
    boolean interrupted = Thread.interrupted();
    try {
      worker.await(true);
      advance();
      worker.await(false);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    core.endRecording();
    try {
      worker.await(true);
      worker.execute(listeners::recordingEnded);
      worker.await(true);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Unwinds through the format, whose sink may throw nothing checked. */
  private static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
