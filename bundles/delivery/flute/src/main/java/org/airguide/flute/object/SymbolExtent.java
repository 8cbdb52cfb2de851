package org.airguide.flute.object;

import java.nio.ByteBuffer;
import org.airguide.fec.Layout;
import org.airguide.flute.fdt.FileDescription;

/**
 * What the packets of Compact No-Code (RFC 5445 3) show of a transfer length that nobody has
 * stated. MBMS senders may state none for a gzipped file, whose Content-Length is that of the
 * decoded bytes.
 */
final class SymbolExtent {
  private static final int PAYLOAD_ID = 4;

  /** Deflate does no better, so four bytes that say more are no trailer. */
  private static final int MOST_INFLATION = 1032;

  private long bytes;
  private long sumOfIds;

  /** The highest FEC Payload ID, the bytes that came with it, and the last four of those. */
  private long lastId = -1;

  private int lastLength;
  private long lastWord;
  private int longest;

  /** Whether the highest has come round again, with nothing after it. */
  private boolean repeated;

  /** Takes note of a payload, and leaves its position. */
  void add(ByteBuffer payload, boolean isNew) {
    int length = payload.remaining() - PAYLOAD_ID;
    if (length <= 0) {
      return;
    }
    long id = payload.getInt(payload.position()) & 0xFFFF_FFFFL;
    bytes += isNew ? length : 0;
    sumOfIds += isNew ? id : 0;
    longest = Math.max(longest, length);
    if (id >= lastId) {
      repeated = id == lastId;
      lastId = id;
      lastLength = length;
      lastWord = Integer.reverseBytes(payload.getInt(payload.limit() - 4)) & 0xFFFF_FFFFL;
    }
  }

  /** The sum of the distinct symbols. */
  long bytes() {
    return bytes;
  }

  /**
   * Whether the end seems to have come: a short symbol, gzip's trailer with the decoded length (RFC
   * 1952 2.3.1), or as many bytes as a Content-Length that was meant as the transfer length.
   */
  boolean mayBeWhole(FileDescription description) {
    return bytes > 0
        && (lastLength < Math.max(longest, description.symbolLength())
            || repeated
            || lastWord == description.contentLength
            || (bytes == description.contentLength && lastWord <= MOST_INFLATION * bytes));
  }

  /** Whether the packets are just those of a layout for their bytes, so that none is missing. */
  boolean fills(Layout layout) {
    int last = (int) (lastId >>> 16);
    if (last != layout.blocks() - 1
        || (layout.firstSymbol(last) + (lastId & 0xFFFF)) * layout.symbolLength() + lastLength
            != bytes) {
      return false;
    }
    // A symbol fewer may move the blocks' bounds, and leave the last id as it is.
    long sum = 0;
    for (int block = 0; block <= last; block++) {
      long count = layout.symbols(block);
      sum += count * ((long) block << 16) + count * (count - 1) / 2;
    }
    return sum == sumOfIds || longest > layout.symbolLength();
  }
}
