package org.airguide.base.mime;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.BulkInputStream;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;

/** Reads an HTTP entity that stands alone: headers, an empty line and a body (RFC 7230 3). */
public final class HttpEntity {
  private static final int MAX_CHUNK_LINE = 1024;

  private HttpEntity() {}

  /** Gives the headers, and the body with any chunking undone. */
  public static MimePart read(MimePart.Source document) throws IOException {
    try (CountingInputStream in = new CountingInputStream(document)) {
      MimeHeaders headers = MimeHeaders.read(in);
      long start = in.position();
      MimePart.Source body = () -> CountingInputStream.slice(document, start, Long.MAX_VALUE);
      String coding = headers.get("Transfer-Encoding").orElse("identity");
      if (!coding.matches("(?i)identity|chunked")) {
        throw new MalformedException(
            "the transfer coding " + UntrustedText.excerpt(coding) + " is not supported");
      }
      return new MimePart(
          headers, coding.equalsIgnoreCase("chunked") ? () -> new Chunks(body.open()) : body);
    }
  }

  /** RFC 7230 4.1. */
  private static final class Chunks extends BulkInputStream {
    private final InputStream in;
    private long left;
    private boolean started;
    private boolean ended;

    Chunks(InputStream in) {
      this.in = new BufferedInputStream(in);
    }

    @Override
    public int read(byte[] into, int offset, int most) throws IOException {
      if (left == 0 && !ended) {
        startChunk();
      }
      if (ended) {
        return -1;
      }
      int count = in.read(into, offset, (int) Math.min(most, left));
      if (count < 0) {
        throw new MalformedException("its last chunk is cut short");
      }
      left -= count;
      return count;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }

    private void startChunk() throws IOException {
      InputStream limited = BoundedStreams.limited(in, MAX_CHUNK_LINE, "a chunk's size");
      if (started && !MimeHeaders.line(limited).isEmpty()) {
        throw new MalformedException("a chunk is longer than its size");
      }
      started = true;
      String size = MimeHeaders.line(limited).split(";", 2)[0].trim();
      if (!size.matches("\\p{XDigit}{1,15}")) {
        throw new MalformedException("a chunk's size is '" + UntrustedText.excerpt(size) + "'");
      }
      left = Long.parseLong(size, 16);
      ended = left == 0;
    }
  }
}
