package org.airguide.base.io;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that are written and then read back. Past some number of them in the heap, they go to a
 * temporary file that has no name, so that a killed process leaves nothing behind.
 */
public final class SpillBuffer extends OutputStream {
  private static final int CHUNK = 1 << 14;

  private final int maxChunks;
  private final List<byte[]> chunks = new ArrayList<>();
  private final Deque<byte[]> spare;
  private ByteBuffer last = ByteBuffer.allocate(0);
  private @Nullable FileChannel file;
  private long size;

  public SpillBuffer(int heapBytes) {
    this(heapBytes, new ArrayDeque<>());
  }

  /**
   * Makes one that takes its memory from some spare chunks, and leaves it there. Memory that lives
   * as long as a buffer does is dear to collect.
   */
  public SpillBuffer(int heapBytes, Deque<byte[]> spare) {
    this.maxChunks = heapBytes / CHUNK;
    this.spare = spare;
  }

  public long size() {
    return size;
  }

  @Override
  public void write(int value) throws IOException {
    room().put((byte) value);
    size++;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int count = Math.min(length - done, room().remaining());
      last.put(bytes, offset + done, count);
      done += count;
    }
    size += length;
  }

  /** Gives all that has been written. After this it is only closed. */
  public InputStream read() throws IOException {
    List<InputStream> parts = new ArrayList<>();
    if (file != null) {
      parts.add(Channels.newInputStream(file.position(0)));
    }
    for (int i = 0; i < chunks.size(); i++) {
      parts.add(
          new ByteArrayInputStream(
              chunks.get(i), 0, i + 1 < chunks.size() ? CHUNK : last.position()));
    }
    return new BufferedInputStream(new SequenceInputStream(Collections.enumeration(parts)));
  }

  /** Fills an array from a position. More may be written afterwards. */
  public void readAt(long position, byte[] into) throws IOException {
    long spilled = size - (chunks.isEmpty() ? 0 : (chunks.size() - 1L) * CHUNK + last.position());
    ByteBuffer out = ByteBuffer.wrap(into);
    while (out.hasRemaining()) {
      long at = position + out.position();
      if (at >= spilled && at < size) {
        int offset = (int) ((at - spilled) % CHUNK);
        int count = (int) Math.min(Math.min(out.remaining(), CHUNK - offset), size - at);
        out.put(chunks.get((int) ((at - spilled) / CHUNK)), offset, count);
      } else if (file == null || file.read(out, at) < 0) {
        throw new EOFException("the buffer ends at " + size);
      }
    }
  }

  @Override
  public void close() throws IOException {
    release();
    if (file != null) {
      file.close();
    }
  }

  private ByteBuffer room() throws IOException {
    if (!last.hasRemaining()) {
      if (chunks.size() >= maxChunks || file != null) {
        spill();
      }
      byte[] chunk = spare.isEmpty() ? new byte[CHUNK] : spare.pop();
      chunks.add(chunk);
      last = ByteBuffer.wrap(chunk);
    }
    return last;
  }

  private void release() {
    spare.addAll(chunks);
    chunks.clear();
  }

  private void spill() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("airguide-", ".spill"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    OutputStream out = Channels.newOutputStream(file);
    for (byte[] chunk : chunks) {
      out.write(chunk);
    }
    release();
  }
}
