package org.airguide.base.bytes;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** Reading streams of unknown length within a limit. */
public final class BoundedStreams {
  private BoundedStreams() {}

  /**
   * Wraps a stream so that it fails on the first byte past a limit.
   *
   * @param what names the limit in the message, such as {@code "a fragment"}
   */
  public static InputStream limited(InputStream in, long limit, String what) {
    return new InputStream() {
      private long left = limit;

      @Override
      public int read() throws IOException {
        int value = in.read();
        count(value < 0 ? 0 : 1);
        return value;
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int read = in.read(into, offset, length);
        count(Math.max(read, 0));
        return read;
      }

      @Override
      public void close() throws IOException {
        in.close();
      }

      private void count(int read) throws MalformedException {
        left -= read;
        if (left < 0) {
          throw new MalformedException("past the limit of " + limit + " bytes for " + what);
        }
      }
    };
  }

  /** Reads to the end. Limit the stream first. */
  public static byte[] readAll(InputStream in) throws IOException {
    return readUpTo(in, Integer.MAX_VALUE);
  }

  /** Reads to the end, and fails as {@link #limited} does. */
  public static byte[] readAll(InputStream in, long limit, String what) throws IOException {
    return readAll(limited(in, limit, what));
  }

  /** Reads past {@code count} bytes, or fewer at the end, and tells how many. */
  public static long discard(InputStream in, long count) throws IOException {
    byte[] chunk = new byte[(int) Math.min(count, 8192)];
    long left = count;
    while (left > 0) {
      int read = in.read(chunk, 0, (int) Math.min(left, chunk.length));
      if (read < 0) {
        break;
      }
      left -= read;
    }
    return count - left;
  }

  /** Reads {@code count} bytes, or fewer at the end. Memory grows only as bytes really come. */
  public static byte[] readUpTo(InputStream in, int count) throws IOException {
    byte[] bytes = new byte[Math.min(count, 4096)];
    int size = 0;
    while (size < count) {
      if (size == bytes.length) {
        bytes = Arrays.copyOf(bytes, (int) Math.min(count, 2L * size));
      }
      int read = in.read(bytes, size, bytes.length - size);
      if (read < 0) {
        return Arrays.copyOf(bytes, size);
      }
      size += read;
    }
    return bytes;
  }

  /** The next bytes of a stream, which stay to be read. */
  public static byte[] peek(BufferedInputStream in, int count) throws IOException {
    in.mark(count);
    byte[] head = readUpTo(in, count);
    in.reset();
    return head;
  }

  /** Copies to the end, and gives the number of bytes. */
  public static long copy(InputStream in, OutputStream out) throws IOException {
    byte[] chunk = new byte[16 * 1024];
    long total = 0;
    for (int read = in.read(chunk); read >= 0; read = in.read(chunk)) {
      out.write(chunk, 0, read);
      total += read;
    }
    return total;
  }
}
