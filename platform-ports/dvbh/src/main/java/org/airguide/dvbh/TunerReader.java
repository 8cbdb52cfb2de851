package org.airguide.dvbh;

import java.io.EOFException;
import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.airguide.base.concurrent.DaemonThreads;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.ts.PacketSync;
import org.jspecify.annotations.Nullable;

/**
 * Reads a tuner on a thread of its own, so that the bearer's thread can keep time while no bytes
 * come.
 */
final class TunerReader {
  private static final int CHUNKS = 8;
  private static final int CHUNK_BYTES = 64 * PacketSync.PACKET;
  private static final int JOIN_MILLIS = 2000;

  /** The bytes of one read. */
  static final class Chunk {
    final byte[] bytes = new byte[CHUNK_BYTES];
    int length;
    long readAt;
  }

  private final BlockingQueue<Chunk> empty = new ArrayBlockingQueue<>(CHUNKS);
  private final BlockingQueue<Chunk> full = new ArrayBlockingQueue<>(CHUNKS);
  private final Tuner tuner;
  private final LongSupplier millis;
  private final Thread thread = DaemonThreads.create("airguide-tuner", this::run);
  private volatile @Nullable IOException end;

  TunerReader(Tuner tuner, LongSupplier millis) {
    this.tuner = tuner;
    this.millis = millis;
    Stream.generate(Chunk::new).limit(CHUNKS).forEach(empty::add);
    thread.start();
  }

  /**
   * The next chunk, or null if none comes in time. Give it back when it is used.
   *
   * @throws IOException once all is taken, if the tuner has failed; an {@link EOFException} if it
   *     has ended
   */
  @Nullable Chunk take(long waitMillis) throws IOException, InterruptedException {
    IOException cause = end;
    Chunk chunk = full.poll(cause == null ? waitMillis : 0, TimeUnit.MILLISECONDS);
    if (chunk == null && cause != null) {
      throw cause;
    }
    return chunk;
  }

  void giveBack(Chunk chunk) {
    empty.add(chunk);
  }

  /** Closes the tuner, and waits for its read to end. */
  void close() throws IOException, InterruptedException {
    try {
      tuner.close();
    } finally {
      thread.interrupt();
      thread.join(JOIN_MILLIS);
    }
    if (thread.isAlive()) {
      throw new IOException("its read did not return when it was closed");
    }
  }

  private void run() {
    try {
      while (true) {
        Chunk chunk = empty.take();
        chunk.length = tuner.read(chunk.bytes);
        chunk.readAt = millis.getAsLong();
        if (chunk.length < 0 || chunk.length > CHUNK_BYTES) {
          throw chunk.length < 0
              ? new EOFException("its stream has ended")
              : new IOException("it read more than there was room for");
        }
        full.add(chunk);
      }
    } catch (IOException e) {
      end = e;
    } catch (InterruptedException | RuntimeException | Error e) {
      end = new IOException(e.toString(), e);
    }
  }
}
