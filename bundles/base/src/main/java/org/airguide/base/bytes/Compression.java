package org.airguide.base.bytes;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/** The three wrappings of deflate that broadcasts use. */
public enum Compression {
  /** RFC 1950. */
  ZLIB,
  /** RFC 1951, with no wrapping. */
  DEFLATE,
  /** RFC 1952. */
  GZIP;

  /** The most inflated bytes that are worth keeping in the heap, to spare inflating them again. */
  public static final int KEPT_BYTES = 5 << 18;

  private static final int BUFFER = 8192;

  public static boolean isGzip(byte[] head) {
    return head.length >= 3 && head[0] == 0x1F && head[1] == (byte) 0x8B && head[2] == 8;
  }

  /** Inflates a stream if it starts as gzip does. Closing the result closes the stream. */
  public static BufferedInputStream gunzipIfNeeded(InputStream in) throws IOException {
    BufferedInputStream buffered = new BufferedInputStream(in);
    return isGzip(BoundedStreams.peek(buffered, 3))
        ? new BufferedInputStream(GZIP.inflate(buffered))
        : buffered;
  }

  /**
   * Inflates a stream, without limit: see {@link BoundedStreams#limited}. Damage is a {@link
   * MalformedException}. Close the result, which frees native memory and closes the stream.
   */
  public InputStream inflate(InputStream in) throws IOException {
    try {
      return new Checked(this == GZIP ? new GZIPInputStream(in, BUFFER) : new Plain(in, this));
    } catch (ZipException | EOFException e) {
      throw damaged(e);
    }
  }

  public byte[] compress(byte[] plain) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, this == DEFLATE);
    try (OutputStream out =
        this == GZIP ? new GZIPOutputStream(packed) : new DeflaterOutputStream(packed, deflater)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return packed.toByteArray();
  }

  private MalformedException damaged(IOException cause) {
    String what = cause instanceof EOFException ? "cut short" : "damaged: " + cause.getMessage();
    return new MalformedException(name().toLowerCase(Locale.ROOT) + " data is " + what, cause);
  }

  private static final class Plain extends InflaterInputStream {
    Plain(InputStream in, Compression kind) {
      super(in, new Inflater(kind == DEFLATE), BUFFER);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = super.read(into, offset, length);
      if (read < 0 && inf.needsDictionary()) {
        throw new ZipException("it needs a preset dictionary");
      }
      return read;
    }

    @Override
    public void close() throws IOException {
      inf.end();
      super.close();
    }
  }

  private final class Checked extends BulkInputStream {
    private final InputStream in;

    Checked(InputStream in) {
      this.in = in;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        return in.read(into, offset, length);
      } catch (ZipException | EOFException e) {
        throw damaged(e);
      }
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
