package org.airguide.oma.http;

import java.io.BufferedInputStream;
import java.io.IOException;
import org.airguide.base.bytes.BulkInputStream;

/**
 * The bytes of a stream up to the end of its root element, in an encoding that extends ASCII. A
 * unit may follow an SGResponse at once (OMA SG 5.4.3.1), and a parser would read on into it.
 */
final class RootElementStream extends BulkInputStream {
  private final BufferedInputStream in;

  /** The last bytes read, the newest lowest. */
  private long recent;

  /** The bytes that end the comment, section, instruction or quotation that is open, or 0. */
  private long closer;

  private boolean inTag;
  private boolean inEndTag;
  private int depth;
  private boolean ended;

  RootElementStream(BufferedInputStream in) {
    this.in = in;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (ended) {
      return -1;
    }
    in.mark(length);
    int read = in.read(into, offset, length);
    for (int i = 0; i < read; i++) {
      take(into[offset + i] & 0xFF);
      if (ended) {
        in.reset();
        return in.read(into, offset, i + 1);
      }
    }
    return read;
  }

  private void take(int next) {
    long before = recent & 0xFF;
    recent = recent << 8 | next;
    if (closer != 0) {
      long mask = closer > 0xFFFF ? 0xFFFFFF : closer > 0xFF ? 0xFFFF : 0xFF;
      closer = (recent & mask) == closer ? 0 : closer;
    } else if (inTag && (next == '"' || next == '\'')) {
      closer = next;
    } else if (inTag && next == '>') {
      depth += inEndTag ? -1 : before == '/' ? 0 : 1;
      inTag = false;
      ended = depth <= 0;
    } else if (!inTag) {
      open(before, next);
    }
  }

  private void open(long before, int next) {
    if ((recent & 0xFFFFFFFFL) == ('<' << 24 | '!' << 16 | '-' << 8 | '-')) {
      closer = '-' << 16 | '-' << 8 | '>';
      recent = 0;
    } else if ((recent & 0xFFFFFF) == ('<' << 16 | '!' << 8 | '[')) {
      closer = ']' << 16 | ']' << 8 | '>';
    } else if (before == '<' && next == '?') {
      closer = '?' << 8 | '>';
    } else if (before == '<' && next != '!') {
      inTag = true;
      inEndTag = next == '/';
    }
  }
}
