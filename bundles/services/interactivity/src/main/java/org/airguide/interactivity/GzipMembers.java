package org.airguide.interactivity;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.airguide.base.bytes.BulkInputStream;
import org.airguide.base.bytes.MalformedException;

/** Reads the members of a gzip file one by one (RFC 1952), which the JDK would run together. */
final class GzipMembers extends BulkInputStream {
  private static final int BUFFER = 8192;
  private static final int MAX_NAME = 1024;

  private final PushbackInputStream in;
  private final Inflater inflater = new Inflater(true);
  private final CRC32 crc = new CRC32();
  private final byte[] buffer = new byte[BUFFER];
  private int filled;
  private boolean inMember;

  GzipMembers(InputStream in) {
    this.in = new PushbackInputStream(new BufferedInputStream(in), BUFFER);
  }

  /**
   * Moves to the next member, once the last has been read to its end, and gives its FNAME or "".
   */
  Optional<String> next() throws IOException {
    int first = in.read();
    if (first < 0) {
      return Optional.empty();
    } else if (first != 0x1F || number(2) != 0x088B) {
      throw new MalformedException("it is no gzip archive");
    }
    long flags = number(1);
    number(6);
    for (long extra = (flags & 4) == 0 ? 0 : number(2); extra > 0; extra--) {
      number(1);
    }
    String name = (flags & 8) == 0 ? "" : text();
    if ((flags & 16) != 0) {
      text();
    }
    number((flags & 2) == 0 ? 0 : 2);
    inflater.reset();
    crc.reset();
    inMember = true;
    return Optional.of(name);
  }

  /** Reads the current member, and checks it at its end. */
  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    try {
      while (inMember && length > 0) {
        int count = inflater.inflate(into, offset, length);
        if (count > 0) {
          crc.update(into, offset, count);
          return count;
        } else if (inflater.finished()) {
          in.unread(buffer, filled - inflater.getRemaining(), inflater.getRemaining());
          inMember = false;
          if (number(4) != crc.getValue()
              || number(4) != (inflater.getBytesWritten() & 0xFFFFFFFFL)) {
            throw new MalformedException("a gzip member fails its check");
          }
        } else if (inflater.needsInput()) {
          filled = in.read(buffer);
          if (filled < 0) {
            throw new MalformedException("the gzip archive is cut short");
          }
          inflater.setInput(buffer, 0, filled);
        } else if (inflater.needsDictionary()) {
          throw new DataFormatException("it needs a preset dictionary");
        }
      }
    } catch (DataFormatException e) {
      throw new MalformedException("a gzip member is damaged: " + e.getMessage(), e);
    }
    return inMember ? 0 : -1;
  }

  @Override
  public void close() {
    inflater.end();
  }

  private String text() throws IOException {
    StringBuilder text = new StringBuilder();
    for (long next = number(1); next != 0; next = number(1)) {
      if (text.length() < MAX_NAME) {
        text.append((char) next);
      }
    }
    return text.toString();
  }

  private long number(int width) throws IOException {
    long value = 0;
    for (int i = 0; i < width; i++) {
      int next = in.read();
      if (next < 0) {
        throw new MalformedException("the gzip archive is cut short");
      }
      value |= (long) next << (8 * i);
    }
    return value;
  }
}
