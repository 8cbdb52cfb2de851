package org.airguide.base.mime;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.airguide.base.bytes.MalformedException;

/** A document's stream, which knows where in the document it is. One thread uses it. */
final class CountingInputStream extends BufferedInputStream {
  private final Window window;

  CountingInputStream(MimePart.Source source) throws IOException {
    this(new Window(source.open(), Long.MAX_VALUE));
  }

  private CountingInputStream(Window window) {
    super(window);
    this.window = window;
  }

  /** Opens some bytes of a document. */
  static InputStream slice(MimePart.Source source, long from, long length) throws IOException {
    InputStream in = source.open();
    try {
      skip(in, from);
      return new Window(in, length);
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  long position() {
    return window.taken - (count - pos);
  }

  void skipFully(long bytes) throws IOException {
    skip(this, bytes);
  }

  private static void skip(InputStream in, long bytes) throws IOException {
    for (long left = bytes; left > 0; ) {
      long skipped = in.skip(left);
      if (skipped == 0 && in.read() < 0) {
        throw new MalformedException("it is cut short");
      }
      left -= Math.max(1, skipped);
    }
  }

  /** The first bytes of a stream. */
  private static final class Window extends InputStream {
    private final InputStream in;
    private final long length;
    long taken;

    Window(InputStream in, long length) {
      this.in = in;
      this.length = length;
    }

    @Override
    public int read() throws IOException {
      int value = taken < length ? in.read() : -1;
      taken += value < 0 ? 0 : 1;
      return value;
    }

    @Override
    public int read(byte[] into, int offset, int most) throws IOException {
      if (most == 0 || taken == length) {
        return most == 0 ? 0 : -1;
      }
      int count = in.read(into, offset, (int) Math.min(most, length - taken));
      taken += Math.max(0, count);
      return count;
    }

    @Override
    public long skip(long count) throws IOException {
      long skipped = in.skip(Math.min(count, length - taken));
      taken += skipped;
      return skipped;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
